"""A ship's records, loaded for many ships in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any

from django.conf import settings
from django.db.models import Min, QuerySet, prefetch_related_objects
from django.utils.module_loading import import_string

from certificates.models import Certificate
from common.bulk import among
from regulations.certificates import record as law
from regulations.certificates.table import TYPES, type_of
from ships.models import HistoryEntry, Office, Ship
from surveys.due.series import Series
from surveys.due.sources import Source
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
    # Filled by `EfficiencyStatus.of`.
    efficiency_by_day: dict[date, Any] = field(default_factory=dict, repr=False, compare=False)
    # `certificates` and `surveys` are Annex VI's. These are the others, her company's among them.
    other_certificates: list[Certificate] = field(default_factory=list)
    other_surveys: list[Survey] = field(default_factory=list)
    # The kinds that the office follows, beside those of Annex VI.
    followed: tuple[str, ...] = ()
    # By kind of certificate, where another package keeps its dates.
    sources: dict[str, Source] = field(default_factory=dict, repr=False, compare=False)

    def series(self, kind: str = "IAPP", number: int = 0) -> Series:
        """Return her certificates of one kind with their surveys, even if she has none."""
        if (kind, number) not in self._series:
            depends_on = type_of(kind).depends_on
            ours = kind in Certificate.ANNEX_VI
            certificates = self.certificates if ours else self.other_certificates
            surveys = self.surveys if ours else self.other_surveys
            self._series[kind, number] = Series(
                self.ship,
                kind,
                number,
                [each for each in certificates if (each.kind, each.series) == (kind, number)],
                [survey for survey in surveys if survey.certificate_kind == kind],
                self.series(depends_on) if depends_on else None,
            )
        return self._series[kind, number]

    @cached_property
    def other_series(self) -> list[Series]:
        """List those that she has a record of or that the office follows, in the table's order."""
        keys = {certificate.series_key for certificate in self.other_certificates}
        wanted = {
            *self.followed,
            *self.sources,
            *(survey.certificate_kind for survey in self.other_surveys),
        }
        keys |= {(kind, 0) for kind in wanted - {kind for kind, _number in keys}}
        order = {kind: place for place, kind in enumerate(TYPES)}
        return [self.series(*key) for key in sorted(keys, key=lambda k: (order.get(k[0], 999), k))]

    @cached_property
    def _series(self) -> dict[tuple[str, int], Series]:
        return {}

    @property
    def iapps(self) -> list[Certificate]:
        return self.series().certificates

    @property
    def iapps_in_law(self) -> list[law.Certificate]:
        return self.series().in_law

    def iapp_on(self, day: date) -> tuple[Certificate, law.Certificate] | None:
        return self.series().on(day)

    def withdrawn_by(self, day: date) -> bool:
        if self.ship.withdrawn_on:
            return self.ship.withdrawn_on <= day
        return bool(self.ship.state == Ship.State.WITHDRAWN)

    def completed_by(self, day: date) -> list[Survey]:
        return self.series().completed_by(day)

    def unfinished_on(self, day: date) -> list[Survey]:
        return self.series().unfinished_on(day)

    def awaiting_certificate(self, day: date) -> Survey | None:
        return self.series().awaiting_certificate(day)

    def awaiting_full_term(self, day: date) -> Survey | None:
        return self.series().awaiting_full_term(day)

    def add(self, name: str, record: Any) -> None:
        """Put a loaded record in the list `name`, or in its like for the other certificates."""
        if (name == "certificates" and record.kind not in Certificate.ANNEX_VI) or (
            name == "surveys" and not record.is_annex_vi
        ):
            name = f"other_{name}"
        getattr(self, name).append(record)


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
    ships = Ship.objects.filter(among("pk", ship_ids))
    return load_for(ships.select_related("flag").order_by("pk"))


def load_for(ships: Iterable[Ship]) -> list[ShipRecords]:
    """Load the records of these ships, in their order."""
    ships = list(ships)
    ids, known_since = [ship.pk for ship in ships], first_days(ships)
    office = Office.current()
    followed = tuple(office.followed_kinds)
    found = {
        pk: ShipRecords(ship, known_since=known_since.get(pk), followed=followed)
        for pk, ship in zip(ids, ships, strict=True)
    }
    fleets = defaultdict(list)
    for records in found.values():
        fleets[records.ship.company_id].append(records)
    certificates: list[Certificate] = []
    for name, rows in RECORDS.items():
        loaded = [
            row for row in rows.filter(among("ship", ids)) if not getattr(row, "company_id", None)
        ]
        for row in loaded:
            row.ship = found[row.ship_id].ship
            found[row.ship_id].add(name, row)
        if name in ("certificates", "surveys"):
            loaded += (shared := list(rows.filter(company__in=fleets.keys() - {None})))
            for row in shared:
                for records in fleets[row.company_id]:
                    records.add(name, row)
        certificates += loaded if name == "certificates" else []
    prefetch_related_objects(certificates, "endorsements", "extensions")
    for path in settings.DUE_SOURCES:
        import_string(path)(list(found.values()), office)
    return [found[pk] for pk in ids]


def load_one(ship: Ship) -> ShipRecords:
    return load_for([ship])[0]


def first_days(ships: list[Ship]) -> dict[int, date]:
    """Find the day of each ship's first history entry, by her id."""
    entries = HistoryEntry.objects.filter(among("ship", [ship.pk for ship in ships])).order_by()
    return dict(entries.values_list("ship").annotate(Min("on")))
