"""Queries whose SQL is built once.

Django takes several times longer to build a small query than the database takes to answer it, and a
ship's page or a transition makes a couple of dozen.
"""

from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from functools import cached_property
from typing import Any, Generic, TypeVar

from django.db import connection, models
from django.db.models import QuerySet

M = TypeVar("M", bound=models.Model)

# Values that no query holds for another reason, so that their places can be found.
AN_ID = 987_654_321
A_MOMENT = datetime(1901, 2, 3, 4, 5, 6, tzinfo=UTC)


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


class OfShip(Generic[M]):
    """The records among `rows` that belong to a ship; with `first`, only so many."""

    def __init__(self, rows: QuerySet[M], *, first: int | None = None) -> None:
        self.rows = rows
        self._of_one = Prepared(lambda ship_id: rows.filter(ship=ship_id)[:first])

    def __call__(self, ship: models.Model) -> list[M]:
        records = self._of_one(ship.pk)
        for record in records:
            record._state.fields_cache["ship"] = ship
        return records

    def of_several(self, ships: Sequence[models.Model]) -> list[M]:
        if len(ships) == 1:
            return self(ships[0])
        return list(self.rows.filter(ship__in=[ship.pk for ship in ships]))


def _adapted(value: Any) -> Any:
    return connection.ops.adapt_datetimefield_value(value) if isinstance(value, datetime) else value
