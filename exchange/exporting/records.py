"""The records of a batch of ships, loaded once and only so far as an export needs them."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

from django.db.models import F, Min, Q, QuerySet

from certificates.models import Endorsement, Extension
from ships.models import Office, Ship, User
from surveys.due.records import RECORDS, ShipRecords, first_days
from surveys.due.rewrite import batches
from surveys.models import FlagChange, Incident, StabilityCheck, StabilityDuty, TechnicalFile, Visit


@dataclass
class ExportedRecords(ShipRecords):
    """A ship's records, with those that an export needs but her status does not.

    Its `certificates` and `surveys` are of every kind. A company's are with the first of its ships.
    """

    endorsements: list[Endorsement] = field(default_factory=list)
    extensions: list[Extension] = field(default_factory=list)
    flag_changes: list[FlagChange] = field(default_factory=list)
    visits: list[Visit] = field(default_factory=list)
    incidents: list[Incident] = field(default_factory=list)
    stability_checks: list[StabilityCheck] = field(default_factory=list)
    stability_duties: list[StabilityDuty] = field(default_factory=list)
    # Of every user, by key.
    usernames: dict[int, str] = field(default_factory=dict)


_QUERIES: dict[str, QuerySet[Any]] = {
    **RECORDS,
    # A Statement of Compliance goes with its fuel report, if it has one.
    "certificates": RECORDS["certificates"].filter(fuel_reports=None),
    "findings": RECORDS["findings"].annotate(
        survey_kind=F("survey__kind"), survey_certificate=F("survey__certificate_kind")
    ),
    "technical_files": TechnicalFile.objects.exclude(state="void").defer("result"),
    "flag_changes": FlagChange.objects.filter(voided_on=None),
    "visits": Visit.objects.all(),
    "incidents": Incident.objects.all(),
    "stability_checks": StabilityCheck.objects.filter(voided_on=None).defer("loading", "result"),
    "stability_duties": StabilityDuty.objects.all(),
    # Not prefetched, which costs several times as much.
    **{
        name: model.objects.filter(voided_on=None).annotate(
            ship_id=F("certificate__ship"), company_id=F("certificate__company")
        )
        for name, model in (("endorsements", Endorsement), ("extensions", Extension))
    },
}
_NEEDED = {
    "ships": ("flag_changes",),
    "certificates": (
        *("certificates", "extensions"),
        *("technical_files", "seemp", "conversions", "waivers"),
    ),
    "surveys": (
        *("certificates", "endorsements", "seemp", "conversions", "surveys", "incidents"),
        "visits",
        *("findings", "tasks", "stability_checks", "stability_duties"),
    ),
}


def load_for_export(ships: QuerySet[Ship], kinds: Collection[str]) -> Iterator[ExportedRecords]:
    """Yield each ship's records, loading only what these `kinds` of file need."""
    # In this order, so that an incident reported meanwhile is there if its survey is.
    needed = dict.fromkeys(name for kind in kinds for name in _NEEDED[kind])
    usernames = dict(User.objects.values_list("pk", "username"))
    followed = tuple(Office.current().followed_kinds)
    fleets = Ship.objects.filter(pk__in=ships.values("pk"), company__isnull=False).order_by()
    companies = {first: pk for pk, first in fleets.values_list("company").annotate(Min("pk"))}
    for batch in batches(ships.order_by("pk").values_list("pk", flat=True)):
        firsts = {companies[pk]: pk for pk in batch if pk in companies}
        loaded = {name: _by_ship(name, batch, firsts) for name in needed}
        found, known_since = Ship.objects.filter(pk__in=batch).order_by("pk"), {}
        if "ships" in kinds:
            found = found.prefetch_related("company__contacts")
            known_since = first_days(list(found))
        for ship in found:
            records: dict[str, Any] = {name: rows[ship.pk] for name, rows in loaded.items()}
            for certificate in records.get("certificates", ()):
                certificate.ship = ship
            yield ExportedRecords(
                ship,
                known_since=known_since.get(ship.pk),
                followed=followed,
                usernames=usernames,
                **records,
            )


def _by_ship(name: str, batch: list[int], firsts: dict[int, int]) -> dict[int, list[Any]]:
    """Group one kind of record by ship. `firsts` has the ship for each company's own."""
    records, grouped = _QUERIES[name], defaultdict(list)
    path = "certificate__" if records.model in (Endorsement, Extension) else ""
    wanted, shared = Q((f"{path}ship__in", batch)), path or name in ("certificates", "surveys")
    if shared:
        wanted = (wanted & Q((f"{path}company", None))) | Q((f"{path}company__in", list(firsts)))
    for record in records.filter(wanted):
        company = record.company_id if shared else None
        grouped[firsts[company] if company else record.ship_id].append(record)
    return grouped
