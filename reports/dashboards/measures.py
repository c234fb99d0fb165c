"""What is tallied. Each measure is a list, a fixed filter on it, and the filters to group by.

The rows come from the list itself, so a number cannot mean something else than its link.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import Exists, F, OuterRef, QuerySet, Value

from common.bulk import among
from regulations.certificates.windows import state_on
from regulations.dates import DAY, add_months
from reports.fuel.listing import FuelList
from reports.lists.certificate_filter import OF_ANNEX_VI, OF_OTHERS
from reports.lists.certificates import CertificateList
from reports.lists.due import DueList
from reports.lists.findings import FindingList
from reports.lists.indices import IndexList
from reports.lists.listing import Listing
from reports.lists.ships import ShipList
from reports.lists.standings import StandingList
from reports.lists.surveys import SurveyList
from ships.roles import Operator
from surveys.due.kinds import VERIFICATION_KINDS
from surveys.models import CertificateStanding, Standing, Survey

ALWAYS = date.min.isoformat()
# Parts the values in the name of a group.
BETWEEN = "\t"
# Indices are summed as whole numbers, so that taking a ship away again leaves nothing behind.
INDEX_SCALE = 1_000_000

# From which day on a row has which further group, in date order. None: it no longer counts.
Turns = Iterator[tuple[date, str | None]]
# The month, since, group and former group of a tally.
Key = tuple[str, str, str, str]
# The ship, the tally and the amount.
Fact = tuple[int, Key, int]


@dataclass(frozen=True)
class Measure:
    name: str
    listing: type[Listing]
    where: Mapping[str, Any]
    by: Sequence[str] = ()
    # The list's span of days that gives the month: "issued" for `issued_from` and `issued_to`.
    over: str = ""
    # A field to add up, in place of counting rows.
    sums: str = ""
    # For what changes with the day alone: the fields that `turns` takes.
    reads: Sequence[str] = ()
    turns: Callable[..., Turns] = field(default=lambda: iter([(date.min, "")]))
    # The list's filter by certificate, if each kind is to be tallied under a name of its own.
    apart: str = ""

    def of_kind(self, kind: str) -> "Measure":
        """Return the part of a measure with `apart` that counts one kind of certificate."""
        return replace(self, name=f"{self.name}:{kind}", where={**self.where, self.apart: kind})

    def facts(self, ship_ids: Collection[int]) -> Iterator[Fact]:
        for ship_id, _kind, *row in self.rows_of(ship_ids):
            for key, amount in self.amounts(*row):
                yield ship_id, key, amount

    def amounts(self, day: date, value: float, *rest: Any) -> Iterator[tuple[Key, int]]:
        """What one of `rows` counts for."""
        split = len(self.by)
        month = day.replace(day=1).isoformat() if self.over else ALWAYS
        amount = round(value * INDEX_SCALE) if self.sums else 1
        former = ""
        for since, further in self.turns(*rest[split:]):
            group = "" if further is None else BETWEEN.join(filter(None, [*rest[:split], further]))
            if group != former:
                yield (month, since.isoformat(), group, former), amount
            former = group

    def rows_of(self, ship_ids: Collection[int]) -> QuerySet[Any]:
        return self.rows.filter(among(self.listing.ship_path or "pk", ship_ids))

    @cached_property
    def rows(self) -> QuerySet[Any, Any]:
        """The list's rows: the ship, the kind if `apart`, then the arguments of `amounts`."""
        listing, ship = self.listing, self.listing.ship_path or "pk"
        all_time = {f"{self.over}_from": date(1900, 1, 1)} if self.over else {}
        # As of the first day there is, so that nothing has run out yet. `turns` sees to that.
        form = listing.of(Operator(), date.min, **self.where, **all_time)
        assert form.is_valid(), form.errors
        columns = [
            F(ship),
            listing.choice(self.apart).option(date.min) if self.apart else Value(""),
            listing.choice(f"{self.over}_from").option(date.min) if self.over else Value(0),
            F(self.sums) if self.sums else Value(1),
            *(listing.choice(name).option(date.min) for name in self.by),
            *map(F, self.reads),
        ]
        named = {f"column{number}": column for number, column in enumerate(columns)}
        # The list's filters stay in a subquery. Beside the ships' own, SQLite without statistics
        # would take an index on kind or state, and read the whole fleet's rows for each change.
        listed = Exists(form.rows().filter(pk=OuterRef("pk")))
        return form.everything().filter(listed).order_by().annotate(**named).values_list(*named)


def _turning(*last_days: date | None) -> list[date]:
    return [date.min, *sorted({day + DAY for day in last_days if day and day < date.max})]


STANDING_FIELDS = ("iapp", "valid_until", "lapses_after", "unconfirmed_after", "exempt_until")


def _iapp_status(*values: Any) -> Turns:
    standing = Standing(**dict(zip(STANDING_FIELDS, values, strict=True)))
    for day in _turning(*values[1:]):
        yield day, standing.iapp_on(day).value


def _verdict(barred_after: date, doubtful_after: date) -> Turns:
    standing = Standing(barred_after=barred_after, doubtful_after=doubtful_after)
    for day in _turning(barred_after, doubtful_after):
        # What is barred after the first day there is, is barred from the start.
        yield day, standing.may_trade_on(max(day, date.min + DAY)).value


CERTIFICATE_FIELDS = ("status", "ceases_after", "valid_until", "lapses_after", "unconfirmed_after")


def _certificate_status(*values: Any) -> Turns:
    standing = CertificateStanding(**dict(zip(CERTIFICATE_FIELDS, values, strict=True)))
    for day in _turning(*values[1:]):
        yield day, standing.status_on(day).value


def _state(opens: date | None, closes: date | None, ends_on: date) -> Turns:
    for day in _turning(opens and opens - DAY, closes, ends_on):
        yield day, state_on(day, opens, closes).value if day <= ends_on else None


def _while_outstanding(due: date, ends_on: date) -> Turns:
    yield date.min, ""
    # A month that is over is no longer shown, so a later end need not be written down.
    if ends_on < add_months(due.replace(day=1), 1):
        yield ends_on + DAY, None


VERIFICATIONS = VERIFICATION_KINDS
ACTIVE = {"service": "active"}
ANNEX_VI = {"certificate": OF_ANNEX_VI}
WITH_A_REQUIRED_EEDI = {"index": "eedi", "verdict": ["complies", "fails"]}

IAPP = Measure(
    "iapp",
    ShipList,
    ACTIVE,
    reads=[f"standing__{name}" for name in STANDING_FIELDS],
    turns=_iapp_status,
)
IEE = Measure("iee", ShipList, ACTIVE, ["iee"])
FALLING_DUE = Measure(
    "falling_due",
    DueList,
    {"kind": "survey", **ANNEX_VI},
    ["kind"],
    "due",
    reads=["due", "ends_on"],
    turns=_while_outstanding,
)
OWED = Measure(
    "verifications",
    DueList,
    {"kind": VERIFICATIONS},
    ["kind"],
    reads=["opens", "closes", "ends_on"],
    turns=_state,
)
COMPLETED = Measure(
    "completed",
    SurveyList,
    {"state": "completed", "timing": Survey.Timing.values, **ANNEX_VI},
    ["timing"],
    "completed",
)
RAISED = Measure(
    "raised", FindingList, {"state": "not_void", **ANNEX_VI}, ["regulation", "severity"], "raised"
)
ISSUED = Measure(
    "issued", CertificateList, {"state": "not_void", "kind": OF_ANNEX_VI}, ["kind"], "issued"
)
EXPIRING = Measure("expiring", CertificateList, {"kind": "IAPP"}, ["kind"], "valid_until")
INDICES = Measure(
    "eedi", IndexList, {"index": "eedi"}, ["assessed_as", "phase", "verdict"], "verified"
)
ATTAINED, REQUIRED = (
    Measure(name, IndexList, WITH_A_REQUIRED_EEDI, ["assessed_as", "phase"], "verified", sums=name)
    for name in ("attained", "required")
)
FUEL = Measure("fuel", FuelList, {}, ["stage", "rating"], "ended")
VERDICT = Measure(
    "verdict",
    ShipList,
    ACTIVE,
    reads=["standing__barred_after", "standing__doubtful_after"],
    turns=_verdict,
)
STANDINGS = Measure(
    "standings",
    StandingList,
    ACTIVE,
    ["certificate"],
    reads=CERTIFICATE_FIELDS,
    turns=_certificate_status,
)


def _of_others(measure: Measure, apart: str = "certificate") -> Measure:
    where = {**measure.where, apart: OF_OTHERS}
    return replace(measure, name=f"other_{measure.name}", where=where, apart=apart)


# By the name of a measure of Annex VI: what counts the same for each other kind of certificate.
OF_EACH_KIND = {
    FALLING_DUE.name: _of_others(FALLING_DUE),
    COMPLETED.name: _of_others(COMPLETED),
    ISSUED.name: _of_others(ISSUED, "kind"),
    EXPIRING.name: Measure(
        "other_expiring", StandingList, ACTIVE, ["certificate"], "valid_until", apart="certificate"
    ),
}

MEASURES = (
    *(VERDICT, STANDINGS, *OF_EACH_KIND.values()),
    *(IAPP, IEE, FALLING_DUE, OWED, COMPLETED, RAISED),
    *(ISSUED, EXPIRING, INDICES, ATTAINED, REQUIRED, FUEL),
)
