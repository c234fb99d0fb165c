"""Selecting and inserting many rows. Django spends most of the time compiling each value."""

import json
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from operator import attrgetter
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections, models, transaction

# Of one statement. Statements of one size are parsed once, and longer ones gain nothing.
MOST_VALUES = 900
_PLAIN = frozenset({str, int, float, bool, type(None)})

# By the name of each field: its value in every row.
Columns = Mapping[str, Sequence[Any]]


def among(field: str, ids: Collection[int]) -> models.Q:
    """Match like `field__in`, but by a range where the ids have no gap, as after an import."""
    if len(ids) > 2 and len(set(ids)) == max(ids) - min(ids) + 1:
        return models.Q((f"{field}__gte", min(ids)), (f"{field}__lte", max(ids)))
    return models.Q((f"{field}__in", ids))


def insert(records: Sequence[models.Model]) -> None:
    """Like `bulk_create` for unsaved records of one model, with no file or `auto_now` field."""
    if not records:
        return
    model = type(records[0])
    meta, columns = model._meta, _columns(records)
    keys: Iterable[int]
    with transaction.atomic(savepoint=False), connection.cursor() as cursor:
        if connection.vendor == "sqlite" and meta.auto_field:
            # It has one writer at a time, so their keys run on to the last without a gap.
            store_columns(model, columns)
            (last,) = cursor.execute("SELECT last_insert_rowid()").fetchone()
            keys = range(last - len(records) + 1, last + 1)
        else:
            keys = list(_returning_keys(cursor, model, columns))
    for record, key in zip(records, keys, strict=True):
        record.pk = key
        record._state.adding, record._state.db = False, DEFAULT_DB_ALIAS


def store(records: Sequence[models.Model]) -> None:
    """A quicker `insert` for records that are not used again: they do not learn their keys."""
    if records:
        store_columns(type(records[0]), _columns(records))


def store_columns(
    model: type[models.Model], columns: Columns, *, update: Sequence[str] = ()
) -> None:
    """Without making the records. A row that has the same primary key gets the fields `update`."""
    meta: Any = model._meta
    quote, conflict = connection.ops.quote_name, ""
    if update:
        names = [quote(meta.get_field(name).column) for name in update]
        changes = ", ".join(f"{name} = excluded.{name}" for name in names)
        conflict = f" ON CONFLICT ({quote(meta.pk.column)}) DO UPDATE SET {changes}"
    with transaction.atomic(savepoint=False), connection.cursor() as cursor:
        for sql, runs in _statements(model, columns):
            cursor.executemany(sql + conflict, runs)


def _returning_keys(cursor: Any, model: type[models.Model], columns: Columns) -> Iterator[int]:
    returning = f" RETURNING {connection.ops.quote_name(str(model._meta.pk.column))}"
    for sql, runs in _statements(model, columns):
        for values in runs:
            cursor.execute(sql + returning, values)
            yield from (key for (key,) in cursor.fetchall())


def _columns(records: Sequence[models.Model]) -> Columns:
    meta = records[0]._meta
    fields = [field for field in meta.concrete_fields if field is not meta.auto_field]
    links = [field for field in fields if field.is_relation]
    for link in links:
        for record in records:
            # The other record may have been saved only after it was assigned.
            if getattr(record, link.attname) is None and (
                other := getattr(record, link.name, None)
            ):
                if other.pk is None:
                    raise ValueError(f"{link} points at a record that is not saved.")
                setattr(record, link.name, other)
    rows = map(attrgetter(*(field.attname for field in fields)), records)
    return dict(zip((field.name for field in fields), zip(*rows, strict=True), strict=True))


def _statements(
    model: type[models.Model], columns: Columns
) -> Iterator[tuple[str, list[list[Any]]]]:
    """The SQL for full statements and for the rest, each with the values of its every run."""
    meta: Any = model._meta
    names, adapted = [], []
    for name, values in columns.items():
        # A column that is empty throughout need not be sent.
        if (kinds := set(map(type, values))) != {type(None)}:
            field = meta.get_field(name)
            names.append(connection.ops.quote_name(field.column))
            adapted.append(_adapted(field, values, plain=kinds <= _PLAIN))
    flat, width = list(chain.from_iterable(zip(*adapted, strict=True))), len(names)
    size = max(MOST_VALUES // width, 1) * width
    runs = [flat[start : start + size] for start in range(0, len(flat), size)]
    # Any failure undoes the transaction, so SQLite need keep no journal to undo one statement.
    verb = "INSERT OR FAIL" if connection.vendor == "sqlite" else "INSERT"
    head = f"{verb} INTO {connection.ops.quote_name(meta.db_table)} ({', '.join(names)}) VALUES "
    marks = f"({', '.join(['%s'] * width)})"
    for alike in filter(None, (runs[:-1], runs[-1:])):
        yield head + ", ".join([marks] * (len(alike[0]) // width)), alike


def _adapted(field: Any, values: Sequence[Any], *, plain: bool) -> Sequence[Any]:
    """Each distinct value is converted once."""
    if isinstance(field, models.JSONField):
        encode = (field.encoder or json.JSONEncoder)().encode
        distinct = {id(value): value for value in values}
        texts = {key: None if value is None else encode(value) for key, value in distinct.items()}
        return [texts[id(value)] for value in values]
    if plain:
        return values
    database = connections[DEFAULT_DB_ALIAS]
    converted = {value: field.get_db_prep_save(value, database) for value in set(values)}
    return list(map(converted.__getitem__, values))
