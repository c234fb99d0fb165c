"""Queries whose SQL is built once.

Django takes several times longer to build a small query than the database takes to answer it, and a
ship's page or a transition makes a couple of dozen.
"""

import re
from collections.abc import Callable, Collection, Sequence
from datetime import UTC, datetime
from functools import cached_property, lru_cache
from operator import attrgetter
from typing import Any, Generic, TypeVar

from django.db import connection, models
from django.db.models import QuerySet
from django.db.models.expressions import RawSQL

M = TypeVar("M", bound=models.Model)

# Values that no query holds for another reason, so that their places can be found.
AN_ID = 987_654_321
A_MOMENT = datetime(1901, 2, 3, 4, 5, 6, tzinfo=UTC)
SHIPS = "/* ships */"


class Prepared(Generic[M]):
    """A queryset with one variable, for which `build` is given `stand_in`. No `select_related`."""

    def __init__(self, build: Callable[[Any], QuerySet[M]], stand_in: Any = AN_ID) -> None:
        self.build, self.stand_in = build, stand_in

    @cached_property
    def _compiled(self) -> tuple[type[M], str, Sequence[Any]]:
        rows = self.build(self.stand_in)
        sql, params = rows.query.sql_with_params()
        assert _adapted(self.stand_in) in params and not rows.query.select_related
        return rows.model, sql, params

    def __call__(self, value: Any) -> list[M]:
        model, sql, params = self._compiled
        stand_in = _adapted(self.stand_in)
        given = [_adapted(value) if param == stand_in else param for param in params]
        return list(model._base_manager.raw(sql, given))


class ForShips(Generic[M]):
    """The `rows` whose `path` leads to one of many ships. No `select_related`.

    Their ids are written into the SQL: as parameters, each would cost more than its row.
    """

    def __init__(self, rows: QuerySet[M, Any], path: str = "ship") -> None:
        self.rows, self.path = rows, path

    @cached_property
    def _compiled(self) -> tuple[str, Sequence[Any]]:
        rows = self.rows.filter(**{f"{self.path}__in": RawSQL(SHIPS, [])})
        sql, params = rows.query.sql_with_params()
        if connection.vendor == "sqlite":
            # Without statistics it prefers the index on kind or state to the ships', and reads the
            # whole fleet's rows. A unary plus keeps a term from choosing the index.
            sql = re.sub(r'"\w+"\."(?:kind|state)" (?:IN|=) ', r"+\g<0>", sql)
        return sql, params

    def _for(self, ship_ids: Collection[int]) -> tuple[str, Any]:
        sql, params = self._compiled
        return sql.replace(f"IN ({SHIPS})", _among(tuple(ship_ids))), params

    def __call__(self, ship_ids: Collection[int]) -> list[M]:
        return list(self.rows.model._base_manager.raw(*self._for(ship_ids)))

    def values(self, ship_ids: Collection[int]) -> list[Any]:
        """For a `values_list`. They are the driver's own: no JSON is read, no truth value made."""
        with connection.cursor() as cursor:
            cursor.execute(*self._for(ship_ids))
            return list(cursor.fetchall())


class OfShip(Generic[M]):
    """The records among `rows` that belong to a ship; with `first`, only so many."""

    def __init__(self, rows: QuerySet[M], *, first: int | None = None) -> None:
        self.rows = rows
        self._of_one = Prepared(lambda ship_id: rows.filter(ship=ship_id)[:first])
        self._of_several = ForShips(rows)

    def __call__(self, ship: models.Model) -> list[M]:
        records = self._of_one(ship.pk)
        for record in records:
            record._state.fields_cache["ship"] = ship
        return records

    def of_several(self, ships: Sequence[models.Model]) -> list[M]:
        if len(ships) == 1:
            return self(ships[0])
        return self._of_several(list(map(attrgetter("id"), ships)))


@lru_cache(maxsize=1)
def _among(ids: tuple[int, ...]) -> str:
    """Remembered, because the same ships are asked for in one table after another."""
    if len(ids) > 1 and len(set(ids)) == max(ids) - min(ids) + 1:
        # As after an import. A range is found once, where each id in a list is looked up.
        return f"BETWEEN {min(ids):d} AND {max(ids):d}"
    # PostgreSQL refuses an empty list.
    return f"IN ({','.join(f'{pk:d}' for pk in ids) or 'NULL'})"


def _adapted(value: Any) -> Any:
    return connection.ops.adapt_datetimefield_value(value) if isinstance(value, datetime) else value
