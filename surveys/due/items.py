"""Everything that a ship has outstanding on a day, as unsaved `DueItem`s."""

from collections.abc import Iterator
from datetime import date

from certificates.ledger import SHOWN
from certificates.models import Certificate
from regulations.certificates import record as law
from regulations.certificates.record import Kind
from regulations.certificates.scope import is_surveyed
from regulations.certificates.standing import Status, certificate_standing
from regulations.certificates.succession import may_carry_on
from regulations.certificates.windows import Window
from regulations.dates import spell
from ships.models import Ship
from surveys.due.booked import book
from surveys.due.efficiency import efficiency_items
from surveys.due.records import ShipRecords
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import DueItem, DueKind, Survey
from surveys.models.due import WINDOW_KINDS


def outstanding(records: ShipRecords, on: date) -> list[DueItem]:
    """The IAPP windows come first, in date order."""
    items: list[DueItem] = []
    if not records.withdrawn_by(on):
        items += _iapp(records, on)
        windows = [item for item in items if item.kind in WINDOW_KINDS]
        items += _additional_surveys(records, on)
        items += efficiency_items(records, on, windows)
        items += _reissues(records, on)
        items += _findings(records, on)
    items += _tasks(records, on)
    for item in items:
        item.ship = records.ship
    return items


def _iapp(records: ShipRecords, on: date) -> Iterator[DueItem]:
    ship = records.ship
    registered = EfficiencyStatus.of(records, on).registered
    surveyed = is_surveyed(registered, on)
    current, awaiting = records.iapp_on(on), records.awaiting_certificate(on)
    standing = current and certificate_standing(current[1], on)
    unfinished = records.unfinished_on(on)
    full = next((s for s in unfinished if s.kind in Survey.FULL), None)
    if surveyed.reason.paragraph == "3.4":
        yield book(_initial(f"Her exemption ends. {surveyed.reason.text}", ship.exempt_until), full)
        return
    if current and standing and standing.status is not Status.CEASED:
        periodic = next((s for s in unfinished if s.kind in Survey.PERIODIC), None)
        # The keys are the term's, so the reminders sent carry over to its next certificate.
        term, ends_on = current[1].term.expires_on, current[1].term_last_day(on)
        for window in standing.owed:
            if window.kind is not Kind.RENEWAL:
                item = _window(window, f"window:{term}:{window.number}")
                item.ends_on = ends_on
                # One late survey clears every missed window and the open one.
                meets = (
                    periodic and periodic.scheduled_for and window.opens <= periodic.scheduled_for
                )
                yield book(item, periodic if meets or window is standing.owed[0] else None)
            elif not awaiting:
                yield book(_window(window, f"renewal:{term}"), full)
        if standing.owed and standing.owed[0].unconfirmed:
            yield DueItem(
                key=f"confirm:{term}",
                kind=DueKind.CONFIRM_RECORD,
                ends_on=ends_on,
                regulation="9.9.1",
                reason=f"No survey is on record for the window {standing.owed[0].span}. "
                "Enter it, or confirm that it was missed.",
                subject_id=current[0].pk,
            )
        if not awaiting and current[1].last_day(on) < ends_on and on <= ends_on:
            yield _next_certificate(records, *current, on)
    elif not awaiting and (standing or surveyed.applies or full):
        if current and standing:
            text = f"{standing.reason.text} She needs an initial survey for a new one."
            if may_carry_on(current[1], on):
                text += " After an inspection, her new flag may instead keep the same expiry."
        elif registered.domestic_only:
            text = "No survey is on record. On domestic voyages she is surveyed all the same."
        else:
            text = "No IAPP certificate is on record. Record hers, or hold an initial survey."
        building = ship.state == Ship.State.UNDER_CONSTRUCTION
        yield book(_initial(text, ship.delivery_date if building else ship.exempt_until), full)
    if awaiting and awaiting.completed_on and (current or not registered.domestic_only):
        last_day = standing.valid_until if standing else None
        yield DueItem(
            key=f"issue:{awaiting.pk}",
            kind=DueKind.IAPP_ISSUE,
            opens=awaiting.completed_on,
            due=last_day,
            closes=last_day,
            regulation="6.1",
            reason=f"{awaiting} completed on {spell(awaiting.completed_on)}; "
            "its certificate has not been issued or recorded.",
            survey=awaiting,
        )


def _next_certificate(
    records: ShipRecords, record: Certificate, certificate: law.Certificate, on: date
) -> DueItem:
    """Make the item for what follows a certificate that ends before its term."""
    survey, last_day = records.awaiting_full_term(on), certificate.last_day(on)
    term_ends = spell(certificate.term_expiry(on))
    if survey:
        follows = (
            "The full-term certificate is due, on the same survey of "
            f"{spell(certificate.term_starts)}, and may run to {term_ends}."
        )
    else:
        follows = f"The next certificate is due, and no renewal: the term runs to {term_ends}."
    return DueItem(
        key=f"next:{record.expires_on}",
        kind=DueKind.IAPP_ISSUE,
        opens=record.issued_on,
        due=last_day,
        closes=last_day,
        ends_on=certificate.term_last_day(on),
        regulation="6.1",
        reason=f"{record} ends on {spell(last_day)}. {follows}",
        survey=survey,
        subject_id=None if survey else record.pk,
    )


def _window(window: Window, key: str) -> DueItem:
    return DueItem(
        key=key,
        kind=window.kind.value,
        opens=window.opens,
        due=window.due,
        closes=window.closes,
        regulation=window.reason.paragraph,
        reason=window.reason.text,
        unconfirmed=window.unconfirmed,
    )


def _initial(reason: str, by: date | None) -> DueItem:
    return DueItem(
        key="initial", kind=DueKind.INITIAL, due=by, closes=by, regulation="5.1.1", reason=reason
    )


def _additional_surveys(records: ShipRecords, on: date) -> Iterator[DueItem]:
    for survey in records.unfinished_on(on):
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
            yield DueItem(
                key=f"finding:{finding.pk}",
                kind=DueKind.FINDING,
                opens=finding.raised_on,
                due=finding.due_on,
                closes=finding.due_on,
                regulation=finding.regulation,
                reason=f"{finding.get_severity_display()}: {finding.description}",
                subject_id=finding.pk,
            )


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
