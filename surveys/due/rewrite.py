"""Keeps the stored rows of `surveys.models.due` equal to what the records imply."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, Generic, TypeVar

from django.db import models

from common.bulk import store
from regulations.certificates.cycle import cycle
from regulations.certificates.scope import needs_certificate
from regulations.certificates.standing import Status, gaps
from surveys.due.items import outstanding
from surveys.due.records import ShipRecords, load
from surveys.due.status import iee_standing
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import DueItem, Gap, Standing, Survey

M = TypeVar("M", bound=models.Model)
BATCH = 500


@dataclass
class Difference(Generic[M]):
    model: type[M]
    missing: list[M] = field(default_factory=list)
    changed: list[M] = field(default_factory=list)
    surplus: list[M] = field(default_factory=list)


def batches(ids: Iterable[int], size: int = BATCH) -> Iterator[list[int]]:
    ids = list(ids)
    for start in range(0, len(ids), size):
        yield ids[start : start + size]


def rewrite(ship_ids: Collection[int], today: date) -> None:
    """Store what the records of these ships imply: status, due items and gaps."""
    for batch in batches(ship_ids):
        ship_records = load(batch)
        for difference in compare(ship_records, today):
            rows = difference.model._default_manager
            for surplus in batches(row.pk for row in difference.surplus):
                rows.filter(pk__in=surplus).delete()
            store(difference.missing)
            # Rows keep their ids, so links and acknowledgements survive a change of dates.
            rows.bulk_create(
                difference.changed,
                update_conflicts=True,
                unique_fields=[difference.model._meta.pk.name],
                update_fields=[f.name for f in _columns(difference.model)],
            )
        _mark_timings(ship_records)


def compare(ship_records: list[ShipRecords], today: date) -> list[Difference[Any]]:
    """How the stored rows differ from what the records imply."""
    ids = [records.ship.id for records in ship_records]
    standings, items, ended = [], list[DueItem](), list[Gap]()
    for records in ship_records:
        standings.append(_standing(records, today))
        items += outstanding(records, today)
        ended += _ended_gaps(records, today) if records.iapps else []
        # They point back at her dossier, and would keep it for the garbage collector.
        records.efficiency_by_day.clear()
    return [
        _compare(Standing, ids, standings, lambda row: row.ship_id),
        _compare(DueItem, ids, items, lambda row: (row.ship_id, row.key)),
        _compare(Gap, ids, ended, lambda row: (row.ship_id, row.first_day)),
    ]


def _compare(
    model: type[M], ship_ids: list[int], wanted: list[M], key: Callable[[M], Hashable]
) -> Difference[M]:
    stored = {key(row): row for row in model._default_manager.filter(ship__in=ship_ids)}
    if not stored:
        return Difference(model, missing=wanted)
    columns = [column.attname for column in _columns(model)]
    difference = Difference(model)
    for row in wanted:
        old = stored.pop(key(row), None)
        if old is None:
            difference.missing.append(row)
        elif any(getattr(old, name) != getattr(row, name) for name in columns):
            row.pk = old.pk
            difference.changed.append(row)
    difference.surplus = list(stored.values())
    return difference


def _columns(model: type[models.Model]) -> list[Any]:
    return [column for column in model._meta.concrete_fields if not column.primary_key]


def _standing(records: ShipRecords, today: date) -> Standing:
    ship, efficiency = records.ship, EfficiencyStatus.of(records, today)
    row = Standing(
        ship_id=ship.id,
        exempt_until=ship.exempt_until,
        iee=iee_standing(records, today).status.value,
    )
    _add_eedi(row, efficiency)
    if not records.iapps:
        unexempted = efficiency.registered
        if unexempted.exempt_until:
            unexempted = replace(unexempted, exempt_until=None)
        needed = needs_certificate(unexempted, today).applies
        row.iapp = (Status.NOT_REQUIRED if needed is False else Status.NONE).value
    elif (certificate := records.iapps_in_law[-1]).cessation:
        row.iapp = Status.CEASED.value
    else:
        found = cycle(certificate)
        row.iapp, row.valid_until = Status.VALID.value, certificate.last_day(date.max)
        row.lapses_after = next((w.closes for w in found.owed if not w.unconfirmed), None)
        row.unconfirmed_after = next((w.closes for w in found.owed if w.unconfirmed), None)
    return row


def _ended_gaps(records: ShipRecords, today: date) -> list[Gap]:
    return [
        Gap(ship=records.ship, status=gap.status, first_day=gap.first_day, last_day=gap.last_day)
        for gap in gaps(records.iapps_in_law, today)
        if gap.last_day
    ]


def _add_eedi(row: Standing, efficiency: EfficiencyStatus) -> None:
    applies = efficiency.applies
    if not (applies.chapter_4.applies and applies.new_ship.applies) or efficiency.background.waived:
        return
    if file := efficiency.verified_file("eedi"):
        row.eedi_phase, row.required_eedi, row.attained_eedi = (
            file.phase,
            file.required,
            file.attained,
        )
    elif applies.attained_eedi.applies:
        row.eedi_phase, row.required_eedi = applies.phase.number, applies.required_eedi.value


def _mark_timings(ship_records: list[ShipRecords]) -> None:
    moved: dict[str, list[int]] = defaultdict(list)
    for records in ship_records:
        if not records.surveys:
            continue
        periodic = {
            endorsement.completed_on: timing.value
            for certificate in records.iapps_in_law
            for endorsement, timing in cycle(certificate).timings.items()
        }
        for survey in records.surveys:
            timing = ""
            if survey.completed_on and survey.kind in Survey.PERIODIC:
                timing = periodic.get(survey.completed_on, "")
            elif survey.completed_on and survey.kind == Survey.Kind.RENEWAL:
                timing = _renewal_timing(records, survey.completed_on)
            if timing != survey.timing:
                moved[timing].append(survey.pk)
    for timing, ids in moved.items():
        for batch in batches(ids):
            Survey.objects.filter(pk__in=batch).update(timing=timing)


def _renewal_timing(records: ShipRecords, completed_on: date) -> str:
    before = [c for c in records.iapps_in_law if c.in_force_from < completed_on]
    if not before:
        return ""
    window = cycle(before[-1], completed_on).renewal
    if window.contains(completed_on):
        return Survey.Timing.IN_WINDOW
    return Survey.Timing.EARLY if completed_on < window.opens else Survey.Timing.LATE
