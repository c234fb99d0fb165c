"""Keeps the tallies in step with every change, and reads them."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from datetime import date
from typing import Any

from django.db import connection
from django.db.models import Sum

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


def retally(ship_ids: Collection[int], today: date) -> None:
    """The follower. It takes no lock beyond the ships' own."""
    for batch in batches(ship_ids):
        changes: Amounts = Counter()
        shares = []
        for ship_id, old, new in outdated_shares(batch):
            add_up(old, changes, sign=-1)
            add_up(new, changes)
            shares.append(Share(ship_id=ship_id, entries=new))
        Share.objects.bulk_create(
            shares, update_conflicts=True, unique_fields=["ship"], update_fields=["entries"]
        )
        write(changes)


def outdated_shares(ship_ids: list[int]) -> Iterator[tuple[int, list[Any], list[Any]]]:
    """Each ship whose stored share is not what her records give: both, after her id."""
    ships = Ship.objects.filter(pk__in=ship_ids).values_list("pk", "flag", "ship_type")
    fleet = {pk: (flag or "", ship_type) for pk, flag, ship_type in ships}
    wanted: dict[int, Amounts] = {pk: Counter() for pk in fleet}
    for measure in MEASURES:
        for pk, key, amount in measure.facts(ship_ids):
            wanted[pk][(measure.name, *key, *fleet[pk])] += amount
    stored = dict(Share.objects.filter(pk__in=ship_ids).values_list("pk", "entries"))
    for pk, amounts in wanted.items():
        entries = [[*key, amount] for key, amount in sorted(amounts.items())]
        if entries != stored.get(pk):
            yield pk, stored.get(pk, []), entries


def add_up(entries: Iterable[Any], amounts: Amounts, sign: int = 1) -> None:
    for *key, amount in entries:
        amounts[tuple(key)] += sign * amount


def write(amounts: Amounts, *, settled: bool = False) -> None:
    """Add rows, or add to the settled ones. The order keeps two settlers from deadlocking."""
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
            self._shares = {each.name: [] for each in MEASURES}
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
