"""Keeps the tallies in step with every change, and reads them."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from datetime import date
from typing import Any

from django.db import connection
from django.db.models import Sum

from common.bulk import among, store_columns
from reports.dashboards.measures import BETWEEN, MEASURES, Measure
from reports.lists.fleet import FleetFilter
from reports.models import Share, Tally
from reports.models.tallies import TALLY_KEY
from ships.models import Ship
from ships.roles import STAFF
from surveys.due.rewrite import batches

# By the values of TALLY_KEY, with days in ISO form.
Amounts = Counter[tuple[str, ...]]
# By month, and by the value of each filter that the measure groups by.
Counts = Counter[tuple[Any, ...]]
# Where in `MEASURES`, and the kind of certificate with the arguments of its `amounts`.
Row = tuple[int, tuple[Any, ...]]


def retally(ship_ids: Collection[int], today: date) -> None:
    """Update the tallies after a change. It takes no lock beyond the ships' own."""
    changes: Amounts = Counter()
    for batch in batches(ship_ids):
        shares: dict[str, list[Any]] = {"ship": [], "entries": []}
        for ships, old, new in _outdated(batch):
            add_up(old, changes, sign=-len(ships))
            add_up(new, changes, sign=len(ships))
            shares["ship"] += ships
            shares["entries"] += [new] * len(ships)
        store_columns(Share, shares, update=["entries"])
    write(changes)


def outdated_shares(ship_ids: list[int]) -> Iterator[tuple[int, list[Any], list[Any]]]:
    """Each ship whose stored share is not what her records give: both, after her id."""
    return ((pk, old, new) for ships, old, new in _outdated(ship_ids) for pk in ships)


def _outdated(ship_ids: list[int]) -> Iterator[tuple[list[int], list[Any], list[Any]]]:
    """The same, with new ships that are alike together: a fleet just imported has few sorts."""
    rows: dict[int, list[Row]] = defaultdict(list)
    for at, measure in enumerate(MEASURES):
        for row in measure.rows_of(ship_ids):
            rows[row[0]].append((at, row[1:]))
    alike = defaultdict(list)
    ships = Ship.objects.filter(among("pk", ship_ids))
    for pk, flag, ship_type in ships.values_list("pk", "flag", "ship_type"):
        alike[tuple(rows[pk]), flag or "", ship_type].append(pk)
    stored = dict(Share.objects.filter(among("pk", ship_ids)).values_list("pk", "entries"))
    for (counted, flag, ship_type), ids in alike.items():
        entries = [[*key, flag, ship_type, amount] for key, amount in _amounts(counted)]
        if new := [pk for pk in ids if pk not in stored]:
            yield new, [], entries
        for pk in ids:
            if stored.get(pk, entries) != entries:
                yield [pk], stored[pk], entries


def _amounts(rows: tuple[Row, ...]) -> list[tuple[tuple[str, ...], int]]:
    amounts: Amounts = Counter()
    for at, (kind, *row) in rows:
        name = f"{MEASURES[at].name}:{kind}" if kind else MEASURES[at].name
        for key, amount in MEASURES[at].amounts(*row):
            amounts[(name, *key)] += amount
    return sorted(amounts.items())


def add_up(entries: Iterable[Any], amounts: Amounts, sign: int = 1) -> None:
    for *key, amount in entries:
        amounts[tuple(key)] += sign * amount


def write(amounts: Amounts, *, settled: bool = False) -> None:
    """Add rows, or add to the compacted ones. The order keeps two writers from deadlocking."""
    rows: list[Any] = [(*key, amount, settled) for key, amount in sorted(amounts.items()) if amount]
    table, key = Tally._meta.db_table, ", ".join(map(connection.ops.quote_name, TALLY_KEY))
    sql = f"INSERT INTO {table} ({key}, amount, settled) VALUES ({'%s, ' * len(TALLY_KEY)}%s, %s)"
    if settled:
        # The ORM's own upsert can only overwrite.
        sql += f" ON CONFLICT ({key}) WHERE settled"
        sql += f" DO UPDATE SET amount = {table}.amount + excluded.amount"
    if rows:
        with connection.cursor() as cursor:
            cursor.executemany(sql, rows)


def all_months(counts: Counts) -> Counts:
    together: Counts = Counter()
    for (_month, *group), count in counts.items():
        together[tuple(group)] += count
    return together


class Reader:
    """The counts for the ships of one filter, as of its day."""

    def __init__(self, fleet: FleetFilter) -> None:
        self.fleet = fleet
        self._shares: dict[str, list[Any]] | None = None

    def counts(self, measure: Measure, first: date = date.min, last: date = date.max) -> Counts:
        """Of the months from `first` to `last`."""
        whole_office = self.fleet.user.has_role(*STAFF) and "company" not in self.fleet.chosen
        read = self._from_tallies if whole_office else self._from_shares
        counts: Counts = Counter()
        for month, group, former, amount in read(measure, first, last):
            for name, sign in ((group, 1), (former, -1)):
                if name:
                    counts[(month, *name.split(BETWEEN))] += sign * int(amount)
        return +counts

    def _from_tallies(self, measure: Measure, first: date, last: date) -> Iterable[Any]:
        rows = Tally.objects.filter(
            measure=measure.name,
            # One value where there are no months, so that the index also bounds `since`.
            **{"month__range": (first, last)} if measure.over else {"month": date.min},
            since__lte=self.fleet.today,
        )
        for name, column in (("flag", "flag"), ("type", "ship_type")):
            if values := self.fleet.stored(name):
                rows = rows.filter(**{f"{column}__in": values})
        return rows.values_list("month", "group", "former").annotate(Sum("amount")).order_by()

    def _from_shares(self, measure: Measure, first: date, last: date) -> Iterable[Any]:
        """A company has few enough ships to add up, which spares the tallies a column."""
        if self._shares is None:
            self._shares = defaultdict(list)
            shares = self.fleet.narrow(Share.objects.all())
            for entries in shares.values_list("entries", flat=True):
                for entry in entries:
                    self._shares[entry[0]].append(entry)
        today, start, end = (day.isoformat() for day in (self.fleet.today, first, last))
        return (
            (date.fromisoformat(month), group, former, amount)
            for _name, month, since, group, former, _flag, _type, amount in self._shares[
                measure.name
            ]
            if since <= today and start <= month <= end
        )
