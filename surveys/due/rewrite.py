"""Keeps the stored rows of `surveys.models.due` equal to what the records imply."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Generic, TypeVar

from django.db import models

from common.bulk import among, store
from regulations.certificates.cycle import cycle
from regulations.certificates.standing import gaps
from regulations.certificates.windows import renewal_window
from surveys.due.items import every_item
from surveys.due.records import ShipRecords, load
from surveys.due.series import Series
from surveys.due.standings import stored_standings
from surveys.models import CertificateStanding, DueItem, Gap, Standing, Survey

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
        for difference in compare_all(ship_records, today):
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
    """Compare the three tables of the first release: standings, due items and gaps."""
    return compare_all(ship_records, today)[:3]


def compare_all(ship_records: list[ShipRecords], today: date) -> list[Difference[Any]]:
    """How the stored rows differ from what the records imply."""
    ids = [records.ship.id for records in ship_records]
    standings, others, items, ended = [], list[CertificateStanding](), list[DueItem](), list[Gap]()
    for records in ship_records:
        standing, of_others = stored_standings(records, today)
        standings.append(standing)
        others += of_others
        items += every_item(records, today)
        ended += _ended_gaps(records, today)
        # They point back at her records, and would keep them for the garbage collector.
        records.efficiency_by_day.clear()
    return [
        _compare(Standing, ids, standings, lambda row: row.ship_id),
        _compare(DueItem, ids, items, lambda row: (row.ship_id, row.key)),
        _compare(
            Gap,
            ids,
            ended,
            lambda row: (row.ship_id, row.certificate_kind, row.series, row.first_day),
        ),
        _compare(CertificateStanding, ids, others, lambda row: (row.ship_id, row.kind, row.series)),
    ]


def _compare(
    model: type[M], ship_ids: list[int], wanted: list[M], key: Callable[[M], Hashable]
) -> Difference[M]:
    stored = {key(row): row for row in model._default_manager.filter(among("ship", ship_ids))}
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


def _ended_gaps(records: ShipRecords, today: date) -> list[Gap]:
    return [
        Gap(
            ship=records.ship,
            certificate_kind=series.kind,
            series=series.number,
            certificate_title=series.short_title,
            status=gap.status,
            first_day=gap.first_day,
            last_day=gap.last_day,
        )
        for series in (records.series(), *records.other_series)
        if series.certificates
        for gap in gaps(series.in_law, today)
        if gap.last_day
    ]


def _mark_timings(ship_records: list[ShipRecords]) -> None:
    """Store whether each completed survey was inside its window."""
    moved: dict[str, list[int]] = defaultdict(list)
    for series in (s for each in ship_records for s in (each.series(), *each.other_series)):
        if not series.surveys:
            continue
        periodic = {
            (endorsement.completed_on, endorsement.track): timing.value
            for certificate in series.in_law
            for endorsement, timing in cycle(certificate).timings.items()
        }
        for survey in series.surveys:
            timing = ""
            if survey.completed_on and survey.kind in Survey.PERIODIC:
                timing = periodic.get((survey.completed_on, survey.track), "")
            elif survey.completed_on and survey.kind == Survey.Kind.RENEWAL:
                timing = _renewal_timing(series, survey.completed_on)
            if timing != survey.timing:
                moved[timing].append(survey.pk)
    for timing, ids in moved.items():
        for batch in batches(ids):
            Survey.objects.filter(pk__in=batch).update(timing=timing)


def _renewal_timing(series: Series, completed_on: date) -> str:
    before = [c for c in series.in_law if c.in_force_from < completed_on]
    if not before:
        return ""
    window = renewal_window(before[-1], completed_on)
    if window.contains(completed_on):
        return Survey.Timing.IN_WINDOW
    return Survey.Timing.EARLY if completed_on < window.opens else Survey.Timing.LATE
