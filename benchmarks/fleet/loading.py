"""Loading millions of rows quickly, on either database."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import connection


@contextmanager
def without_indexes(models: list[Any]) -> Iterator[None]:
    """Building an index or checking a foreign key once is far quicker than row by row."""
    tables = ", ".join(f"'{model._meta.db_table}'" for model in models)
    if connection.vendor == "postgresql":
        finding = f"""
            SELECT 'DROP INDEX ' || indexname, indexdef FROM pg_indexes
            WHERE tablename IN ({tables}) AND indexname NOT IN (SELECT conname FROM pg_constraint)
            UNION ALL
            SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname),
                format('ALTER TABLE %s ADD CONSTRAINT %I %s',
                    conrelid::regclass, conname, pg_get_constraintdef(oid))
            FROM pg_constraint WHERE contype = 'f' AND conrelid::regclass::text IN ({tables})"""
    else:
        finding = f"""
            SELECT 'DROP INDEX ' || name, sql FROM sqlite_master
            WHERE type = 'index' AND sql IS NOT NULL AND tbl_name IN ({tables})"""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET LOCAL maintenance_work_mem = '256MB'")
        cursor.execute(finding)
        statements = cursor.fetchall()
        for drop, _create in statements:
            cursor.execute(drop)
        yield
        for _drop, create in statements:
            cursor.execute(create)


def insert(model: Any, columns: list[str], rows: list[Any]) -> None:
    into = f"{model._meta.db_table} ({', '.join(map(connection.ops.quote_name, columns))})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {into} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            cursor.executemany(
                f"INSERT INTO {into} VALUES ({', '.join(['%s'] * len(columns))})", rows
            )
