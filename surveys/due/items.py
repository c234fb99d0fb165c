"""Everything that a ship has outstanding on a day, as unsaved `DueItem`s."""

from collections.abc import Iterator
from datetime import date

from certificates.ledger import SHOWN
from regulations.certificates.scope import is_surveyed
from regulations.certificates.standing import Status
from ships.models import Ship
from surveys.due.booked import book
from surveys.due.cycle_items import cycle_items, initial_survey, of_series
from surveys.due.efficiency import efficiency_items
from surveys.due.other_certificates import status_of
from surveys.due.records import ShipRecords
from surveys.due.series import Series
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import DueItem, DueKind, Survey
from surveys.models.due import WINDOW_KINDS


def outstanding(records: ShipRecords, on: date) -> list[DueItem]:
    """List what Annex VI and Annex I ask of her. The IAPP windows come first, in date order."""
    return [item for item in every_item(records, on) if item.is_annex_vi]


def every_item(records: ShipRecords, on: date) -> list[DueItem]:
    """List the same, and then the items of her other certificates."""
    items: list[DueItem] = []
    if not records.withdrawn_by(on):
        items += _iapp(records, on)
        windows = [item for item in items if item.kind in WINDOW_KINDS]
        items += _additional_surveys(records.series(), on)
        items += efficiency_items(records, on, windows)
        items += _reissues(records, on)
        items += _findings(records, on)
    items += _tasks(records, on)
    if not records.withdrawn_by(on):
        items += _other_certificates(records, on)
    for source in records.sources.values():
        items += source.items(on)
    for item in items:
        item.ship = records.ship
    return items


def _iapp(records: ShipRecords, on: date) -> list[DueItem]:
    """List the IAPP's cycle or, before her first certificate, what regulation 5.1 asks."""
    ship, series = records.ship, records.series()
    registered = EfficiencyStatus.of(records, on).registered
    surveyed = is_surveyed(registered, on)
    if surveyed.reason.paragraph == "3.4":
        text, by = f"Her exemption ends. {surveyed.reason.text}", ship.exempt_until
        return [of_series(series, initial_survey(series, text, by, on))]
    if series.on(on):
        return cycle_items(series, on)
    if series.awaiting_certificate(on):
        return [] if registered.domestic_only else cycle_items(series, on)
    text = "No IAPP certificate is on record. Record hers, or hold an initial survey."
    if registered.domestic_only:
        text = "No survey is on record. On domestic voyages she is surveyed all the same."
    building = ship.state == Ship.State.UNDER_CONSTRUCTION
    item = initial_survey(series, text, ship.delivery_date if building else ship.exempt_until, on)
    return [of_series(series, item)] if surveyed.applies or item.survey else []


def _other_certificates(records: ShipRecords, on: date) -> Iterator[DueItem]:
    for series in records.other_series:
        if series.kind in records.sources:
            continue
        status = status_of(records, series, on)
        held = status.certificate and status.standing.status is not Status.NOT_REQUIRED
        if held or not series.on(on):
            yield from cycle_items(series, on)
        yield from (of_series(series, item) for item in _additional_surveys(series, on))


def _additional_surveys(series: Series, on: date) -> Iterator[DueItem]:
    for survey in series.unfinished_on(on):
        if survey.kind == Survey.Kind.ADDITIONAL:
            item = DueItem(
                key=f"survey:{survey.pk}",
                kind=DueKind.ADDITIONAL,
                opens=survey.requested_on,
                regulation=survey.regulation,
                reason=survey.note or "An additional survey has been called for.",
            )
            yield book(item, survey)


def _reissues(records: ShipRecords, on: date) -> Iterator[DueItem]:
    ship = records.ship
    for certificate in records.certificates:
        shown = certificate.particulars
        standing = certificate.state == "issued" and certificate.issued_on <= on
        if not (standing and certificate.issued_by_office):
            continue
        efficiency = EfficiencyStatus.of(records, on)
        if certificate.kind == "IEE" and (efficiency.unsurveyed_conversion or efficiency.basis):
            # Its survey leads to a new one anyway.
            continue
        if changed := [name for name in SHOWN if shown.get(name) != getattr(ship, name)]:
            labels = ", ".join(str(Ship._meta.get_field(name).verbose_name) for name in changed)  # type: ignore[union-attr]
            yield DueItem(
                key=f"reissue:{certificate.pk}",
                kind=DueKind.REISSUE,
                regulation="8",
                reason=f"{certificate} no longer matches the register: {labels}.",
                subject_id=certificate.pk,
            )


def _findings(records: ShipRecords, on: date) -> Iterator[DueItem]:
    for finding in records.findings:
        if finding.raised_on <= on < (finding.closed_on or date.max):
            item = DueItem(
                key=f"finding:{finding.pk}" + ("" if finding.survey_id else f":{finding.severity}"),
                kind=DueKind.FINDING,
                opens=finding.raised_on,
                due=finding.due_on,
                closes=finding.due_on,
                regulation=finding.citation,
                reason=f"{finding.get_severity_display()}: {finding.description}",
                subject_id=finding.pk,
            )
            if not finding.is_annex_vi:
                item.certificate_kind = finding.certificate_kind
                item.certificate_title = finding.certificate_type.short_title
            yield item


def _tasks(records: ShipRecords, on: date) -> Iterator[DueItem]:
    for task in records.tasks:
        if task.raised_on <= on < (task.done_on or date.max):
            yield DueItem(
                key=f"task:{task.pk}",
                kind=task.kind,
                opens=task.raised_on,
                due=task.due_on,
                closes=task.due_on,
                regulation=task.regulation,
                reason=task.reason,
                subject_id=task.pk,
            )
