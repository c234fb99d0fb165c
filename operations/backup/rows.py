"""Dumping and loading rows as lines of JSON, in one format for both databases."""

import base64
import json
from collections.abc import Callable, Iterator
from datetime import date, time
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, models

PART_BYTES = 2 * 1024 * 1024
# What JSON gives back unchanged, and both databases take as it is.
PLAIN = (
    models.IntegerField,
    models.FloatField,
    models.BooleanField,
    models.CharField,
    models.TextField,
)


def _columns(model: type[models.Model]) -> dict[str, Any]:
    fields = model._meta.local_concrete_fields
    return {field.attname: field for field in fields if not getattr(field, "generated", False)}


def _as_text(value: Any) -> str:
    # Not Django's encoder, which drops microseconds.
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return str(value)


def dump(model: type[models.Model]) -> Iterator[tuple[int, bytes]]:
    """Yield a table in parts, each with its number of rows."""
    names = list(_columns(model))
    encode = json.JSONEncoder(default=_as_text, separators=(",", ":")).encode
    lines: list[str] = []
    size = 0
    for row in model._base_manager.order_by("pk").values_list(*names).iterator(chunk_size=500):
        lines.append(encode(row))
        size += len(lines[-1])
        if size >= PART_BYTES:
            yield len(lines), "\n".join([encode(names), *lines]).encode()
            lines, size = [], 0
    if lines:
        yield len(lines), "\n".join([encode(names), *lines]).encode()


def load(model: type[models.Model], part: bytes) -> None:
    """Insert rows as stored: `save()` and `bulk_create()` would stamp them with new times."""
    connection = connections[DEFAULT_DB_ALIAS]
    names, *rows = map(json.loads, part.split(b"\n"))
    columns = _columns(model)
    fields = [columns[name] for name in names]
    for index, field in enumerate(fields):
        if convert := _converter(field, connection):
            for row in rows:
                row[index] = convert(row[index])
    quote = connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(quote(f.column) for f in fields)})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            marks = ", ".join(["%s"] * len(fields))
            cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", rows)


def last_id(model: type[models.Model]) -> int | None:
    """Return the last id given out. Its row may be gone, while a link in a mail still names it."""
    connection, table = connections[DEFAULT_DB_ALIAS], model._meta.db_table
    if not model._meta.auto_field:
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s)::regclass)",
                [table, model._meta.auto_field.column],
            )
        else:
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [table])
        given = cursor.fetchone()[0]
    highest = model._base_manager.aggregate(highest=models.Max("pk"))["highest"]
    return max(given or 0, highest or 0)


def continue_after(model: type[models.Model], last: int) -> None:
    connection, table = connections[DEFAULT_DB_ALIAS], model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            statement = "SELECT setval(pg_get_serial_sequence(%s, %s), %s)"
            cursor.execute(statement, [table, model._meta.pk.column, last])
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, last])


def _converter(field: Any, connection: Any) -> Callable[[Any], Any] | None:
    if isinstance(field, models.JSONField):
        # Where the column cannot be NULL, None is JSON's own null.
        return lambda value: None if value is None and field.null else json.dumps(value)
    while field.is_relation:
        field = field.target_field
    if isinstance(field, (*PLAIN, models.FileField)):
        return None
    return lambda value: field.get_db_prep_save(field.to_python(value), connection)
