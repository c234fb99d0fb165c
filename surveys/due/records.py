"""A ship's records, loaded for many ships in a fixed number of queries."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import Min, QuerySet, prefetch_related_objects

from certificates.models import Certificate
from certificates.models.certificate import with_terms
from regulations.certificates import record as law
from ships.models import HistoryEntry, Ship
from surveys.models import (
    Conversion,
    Finding,
    SeempVerification,
    Survey,
    Task,
    TechnicalFile,
    Waiver,
)


@dataclass
class ShipRecords:
    """Nothing void is in it. Lists are oldest first."""

    ship: Ship
    certificates: list[Certificate] = field(default_factory=list)
    surveys: list[Survey] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    tasks: list[Task] = field(default_factory=list)
    # Without their inputs and results, which are large.
    technical_files: list[TechnicalFile] = field(default_factory=list)
    seemp: list[SeempVerification] = field(default_factory=list)
    conversions: list[Conversion] = field(default_factory=list)
    waivers: list[Waiver] = field(default_factory=list)
    # The day of her first history entry.
    known_since: date | None = None
    # Kept by `Position.of`.
    efficiency_by_day: dict[date, Any] = field(default_factory=dict, repr=False, compare=False)

    @cached_property
    def iapps(self) -> list[Certificate]:
        return [c for c in self.certificates if c.kind == Certificate.Kind.IAPP]

    @cached_property
    def iapps_in_law(self) -> list[law.Certificate]:
        return with_terms([each.as_written() for each in self.iapps], self.surveys)

    def iapp_on(self, day: date) -> tuple[Certificate, law.Certificate] | None:
        if not self.certificates:
            return None
        pairs = zip(self.iapps, self.iapps_in_law, strict=True)
        return next(reversed([pair for pair in pairs if pair[0].valid_from <= day]), None)

    def withdrawn_by(self, day: date) -> bool:
        if self.ship.withdrawn_on:
            return self.ship.withdrawn_on <= day
        return bool(self.ship.state == Ship.State.WITHDRAWN)

    def completed_by(self, day: date) -> list[Survey]:
        done = [s for s in self.surveys if s.completed_on and s.completed_on <= day]
        return sorted(done, key=lambda survey: (survey.completed_on, survey.pk))

    def unfinished_on(self, day: date) -> list[Survey]:
        return [
            survey
            for survey in self.surveys
            if survey.requested_on <= day
            and (survey.unfinished or day < (survey.completed_on or survey.closed_on or day))
        ]

    def awaiting_certificate(self, day: date) -> Survey | None:
        """The initial or renewal survey on which no IAPP certificate had been issued by `day`."""
        full = [survey for survey in self.completed_by(day) if survey.kind in Survey.FULL]
        if not full:
            return None
        survey, current = full[-1], self.iapp_on(day)
        completed_on = survey.completed_on or day
        if any(c.pk == survey.certificate_id and c.valid_from <= day for c in self.iapps):
            return None
        # A survey held for the former flag, or before a withdrawal, is no basis for a new paper.
        breaks = [self.ship.flag_since, current and current[0].ground and current[0].ended_on]
        if any(when and completed_on < when <= day for when in breaks):
            return None
        if current is None:
            return survey
        issued_on = current[1].issued_on
        same_day = completed_on == issued_on and survey.held_by_office and not survey.certificate_id
        return survey if completed_on > issued_on or same_day else None

    def awaiting_full_term(self, day: date) -> Survey | None:
        """Find the survey on which, by `day`, only an interim certificate had been issued."""
        current = self.iapp_on(day)
        if not (current and current[1].awaits_full_term(day)):
            return None
        cessation = current[1].cessation
        full = [survey for survey in self.completed_by(day) if survey.kind in Survey.FULL]
        if not full or (cessation and cessation.on <= day):
            return None
        return full[-1] if full[-1].completed_on == current[1].term.full_survey_on else None


RECORDS: dict[str, QuerySet[Any]] = {
    "certificates": Certificate.objects.exclude(state="void").order_by("valid_from", "pk"),
    "surveys": Survey.objects.exclude(state="void").order_by("pk"),
    "findings": Finding.objects.exclude(state="void").order_by("pk"),
    "tasks": Task.objects.order_by("pk"),
    "technical_files": TechnicalFile.objects.exclude(state="void").defer("design", "result"),
    "seemp": SeempVerification.objects.exclude(state="void"),
    "conversions": Conversion.objects.filter(voided_on=None),
    "waivers": Waiver.objects.all(),
}


def load(ship_ids: Collection[int]) -> list[ShipRecords]:
    """Pass at most a few hundred ids: SQLite limits the parameters of a query."""
    return load_for(Ship.objects.filter(pk__in=ship_ids).select_related("flag").order_by("pk"))


def load_for(ships: Iterable[Ship]) -> list[ShipRecords]:
    """Load the records of these ships, in their order."""
    ships = list(ships)
    ids, known_since = [ship.pk for ship in ships], first_days(ships)
    found = {ship.pk: ShipRecords(ship, known_since=known_since.get(ship.pk)) for ship in ships}
    loaded = {name: list(rows.filter(ship__in=ids)) for name, rows in RECORDS.items()}
    prefetch_related_objects(loaded["certificates"], "endorsements", "extensions")
    for name, rows in loaded.items():
        for row in rows:
            row.ship = found[row.ship_id].ship
            getattr(found[row.ship_id], name).append(row)
    return [found[pk] for pk in ids]


def load_one(ship: Ship) -> ShipRecords:
    return load_for([ship])[0]


def first_days(ships: list[Ship]) -> dict[int, date]:
    """Find the day of each ship's first history entry, by her id."""
    entries = HistoryEntry.objects.filter(ship__in=[ship.pk for ship in ships]).order_by()
    return dict(entries.values_list("ship").annotate(Min("on")))
