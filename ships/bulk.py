"""Inserting many rows. `bulk_create` spends most of its time compiling SQL for each value."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, models, transaction

# Under the limits of SQLite (32,766) and PostgreSQL (65,535) on the values in one statement.
MOST_VALUES = 30_000
_PLAIN = frozenset({str, int, float, bool, type(None)})


def insert(records: Sequence[models.Model]) -> None:
    """Like `bulk_create` for unsaved records of one model, with no file or `auto_now` field."""
    if not records:
        return
    connection, meta = connections[DEFAULT_DB_ALIAS], records[0]._meta
    fields = [field for field in meta.concrete_fields if field is not meta.auto_field]
    rows = list(zip(*(_column(field, records, connection) for field in fields), strict=True))
    quote: Any = connection.ops.quote_name
    names = ", ".join(quote(field.column) for field in fields)
    marks, size = f"({', '.join(['%s'] * len(fields))})", MOST_VALUES // len(fields)
    keys = []
    with transaction.atomic(savepoint=False), connection.cursor() as cursor:
        for start in range(0, len(rows), size):
            batch = rows[start : start + size]
            cursor.execute(
                f"INSERT INTO {quote(meta.db_table)} ({names}) "
                f"VALUES {', '.join([marks] * len(batch))} RETURNING {quote(meta.pk.column)}",
                list(chain.from_iterable(batch)),
            )
            keys += cursor.fetchall()
    for record, (key,) in zip(records, keys, strict=True):
        record.__dict__[meta.pk.attname] = key
        record._state.adding, record._state.db = False, DEFAULT_DB_ALIAS


def _column(field: Any, records: Sequence[models.Model], connection: Any) -> list[Any]:
    name = field.attname
    if field.is_relation:
        # The other record may have been saved only after it was assigned.
        for record in records:
            if record.__dict__[name] is None and (other := field.get_cached_value(record, None)):
                if other.pk is None:
                    raise ValueError(f"{field} points at a record that is not saved.")
                record.__dict__[name] = other.pk
    plain = () if isinstance(field, models.JSONField) else _PLAIN
    values = (record.__dict__[name] for record in records)
    return [v if type(v) in plain else field.get_db_prep_save(v, connection) for v in values]
