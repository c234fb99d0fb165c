"""Grows a fleet by copying each ship's history in SQL, under a new name, flag and company."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from itertools import chain
from random import Random
from typing import Any

from django.core.management.color import no_style
from django.db import connection, transaction

from benchmarks.fleet.particulars import Registrar
from certificates.models import Certificate, Endorsement
from reports.dashboards.settling import as_of
from reports.dashboards.tallies import Amounts, add_up, outdated_shares, write
from reports.models import Share
from reports.search.index import reindex
from ships.models import HistoryEntry, Ship
from surveys.due.dossier import load
from surveys.due.rewrite import batches, compare, rewrite
from surveys.models import (
    DueItem,
    Finding,
    Gap,
    SeempVerification,
    Standing,
    Survey,
    Task,
    TechnicalFile,
)

COPIED: list[Any] = [
    *(Certificate, Endorsement, Survey, Finding, Task, TechnicalFile, SeempVerification),
    *(HistoryEntry, Standing, DueItem, Gap),
]
# Added to every id for each copy. It is above any id of the originals.
STRIDE = 100_000


def grow(today: date, ships: int) -> None:
    originals = list(Ship.objects.order_by("pk").values())
    copies = ships // len(originals)
    registrar = Registrar(Random(ships), ships=ships, already=len(originals))
    with transaction.atomic(), _without_indexes([Ship, *COPIED]), connection.cursor() as cursor:
        for copy in range(1, copies):
            Ship.objects.bulk_create(
                Ship(**ship | registrar.identity() | {"id": ship["id"] + copy * STRIDE})
                for ship in originals
            )
        for model in COPIED:
            cursor.execute(_copying(model, copies))
        for statement in connection.ops.sequence_reset_sql(no_style(), [Ship, *COPIED]):
            cursor.execute(statement)
    connection.cursor().execute("ANALYZE")
    new = Ship.objects.filter(pk__gt=STRIDE).order_by("pk").values_list("pk", flat=True)
    # The name of such a duty holds a record's id, which the copy does not share.
    named = DueItem.objects.filter(ship__gt=STRIDE, key__regex=r"^\w+:\d+$")
    with transaction.atomic():
        rewrite(sorted(set(named.values_list("ship", flat=True))), today)
        reindex(list(new), today)
        _tally(list(new), today)
    _check(Random(0).sample(list(new), min(len(new), 300)), today)


def _copying(model: Any, copies: int) -> str:
    quote, columns = connection.ops.quote_name, {}
    for field in model._meta.concrete_fields:
        value = name = quote(field.column)
        if (
            field.primary_key
            or field.related_model in (Ship, *COPIED)
            or field.name == "subject_id"
        ):
            value = f"{name} + copy * {STRIDE}"
        elif field.name == "tracking_number":
            value = f"substr({name}, 1, 16) || (1000 + copy)"
        elif field.name == "number":
            value = f"{name} || '-' || copy"
        columns[name] = value
    table = model._meta.db_table
    return (
        "WITH RECURSIVE copies(copy) AS "
        f"(SELECT 1 UNION ALL SELECT copy + 1 FROM copies WHERE copy < {copies - 1}) "
        f"INSERT INTO {table} ({', '.join(columns)}) "
        f"SELECT {', '.join(columns.values())} FROM copies CROSS JOIN {table} "
        f"ORDER BY copy, {quote(model._meta.pk.column)}"
    )


@contextmanager
def _without_indexes(models: list[Any]) -> Iterator[None]:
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
        cursor.execute(finding)
        statements = cursor.fetchall()
        for drop, _create in statements:
            cursor.execute(drop)
        yield
        for _drop, create in statements:
            cursor.execute(create)


def _tally(ship_ids: list[int], today: date) -> None:
    """What the follower and then the settling would leave, written once."""
    amounts: Amounts = Counter()
    for batch in batches(ship_ids):
        shares = [Share(ship_id=pk, entries=new) for pk, _old, new in outdated_shares(batch)]
        Share.objects.bulk_create(shares)
        add_up(chain.from_iterable(share.entries for share in shares), amounts)
    write(as_of(today, ((*key, amount) for key, amount in amounts.items())), settled=True)


def _check(sample: list[int], today: date) -> None:
    for difference in compare(load(sample), today):
        if wrong := difference.missing + difference.changed + difference.surplus:
            raise RuntimeError(f"A copy is not what the product would derive: {vars(wrong[0])}")
