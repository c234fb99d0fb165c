"""Grows a fleet by copying each ship's history in SQL, under a new name, flag and company."""

import json
from collections import Counter
from datetime import date
from random import Random
from typing import Any

from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.models import Max

from benchmarks.fleet.loading import insert, without_indexes
from benchmarks.fleet.particulars import Registrar
from certificates.models import Certificate, Endorsement
from reminders.models import Pulse, Reminder, Watch
from reports.dashboards.compaction import as_of
from reports.dashboards.recounting import miscounted_ships
from reports.dashboards.tallies import Amounts
from reports.models import SearchTerm, Share, Tally
from reports.models.tallies import TALLY_KEY
from reports.search.index import reindex
from reports.search.terms import name_terms, term
from ships.models import Contact, HistoryEntry, Ship
from surveys.due.records import load
from surveys.due.rewrite import compare_all
from surveys.models import (
    CertificateStanding,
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
    *(
        HistoryEntry,
        Standing,
        CertificateStanding,
        DueItem,
        Gap,
        SearchTerm,
        Share,
        Watch,
        Reminder,
    ),
]
# Added to every id for each copy. It is above any id of the originals.
STRIDE = 1_000_000
# What differs in a copy of the row `t`, other than ids.
RENAMED = "replace(t.{}, old_ship.imo, new_ship.imo)"
REWRITTEN = {
    # No real one has a U.
    "tracking_number": "substr(t.tracking_number, 1, 15) || 'U' || (1000 + copy)",
    "number": RENAMED.format("number"),
    "term": RENAMED.format("term"),
    "source": RENAMED.format("source"),
    "entries": "replace(CAST(t.entries AS text), "
    """'"' || old_ship.flag_id || '"', '"' || new_ship.flag_id || '"')""",
    "address": "replace(t.address, "
    "'company' || old_ship.company_id, 'company' || new_ship.company_id)",
}


def grow(today: date, ships: int) -> None:
    with transaction.atomic():
        with without_indexes([Ship, Tally, *COPIED]), connection.cursor() as cursor:
            copies = _register(ships)
            cursor.execute(f"ANALYZE {Ship._meta.db_table}")
            for model in COPIED:
                cursor.execute(_copying(model, ships // (ships - len(copies))))
            for statement in connection.ops.sequence_reset_sql(no_style(), [Ship, *COPIED]):
                cursor.execute(statement)
            _index_names(copies)
            _tally(today)
            _rename_duties()
        Pulse.objects.update(last_contact=Contact.objects.aggregate(last=Max("pk"))["last"])
    _check(Random(0).sample([ship["id"] for ship in copies], 200), today)


def _register(ships: int) -> list[dict[str, Any]]:
    originals = list(Ship.objects.order_by("pk").values())
    for ship in originals:
        ship["certificates_needed"] = json.dumps(ship["certificates_needed"])
    registrar = Registrar(Random(ships), ships=ships, already=len(originals))
    copies = [
        ship | registrar.identity() | {"id": ship["id"] + copy * STRIDE}
        for copy in range(1, ships // len(originals))
        for ship in originals
    ]
    insert(Ship, list(copies[0]), [list(ship.values()) for ship in copies])
    return copies


def _copying(model: Any, count: int) -> str:
    quote, columns, source = connection.ops.quote_name, {}, f"{model._meta.db_table} t"
    for field in model._meta.concrete_fields:
        value = f"t.{quote(field.column)}"
        is_id = field.primary_key or field.name in ("subject_id", "item_id")
        if is_id or field.related_model in (Ship, *COPIED):
            value += f" + copy * {STRIDE}"
        elif field.name in REWRITTEN:
            value = REWRITTEN[field.name]
            if field.name == "entries" and connection.vendor == "postgresql":
                value += "::jsonb"
        columns[quote(field.column)] = value
    if any("old_ship." in value for value in columns.values()):
        source += " CROSS JOIN ships_ship old_ship CROSS JOIN ships_ship new_ship"
        source += f" WHERE old_ship.id = t.ship_id AND new_ship.id = t.ship_id + copy * {STRIDE}"
        source += " AND t.source <> ''" if model is SearchTerm else ""
    return (
        "WITH RECURSIVE copies(copy) AS "
        f"(SELECT 1 UNION ALL SELECT copy + 1 FROM copies WHERE copy < {count - 1}) "
        f"INSERT INTO {model._meta.db_table} ({', '.join(columns)}) "
        f"SELECT {', '.join(columns.values())} FROM copies CROSS JOIN {source}"
    )


def _index_names(copies: list[dict[str, Any]]) -> None:
    rows = [
        (ship["id"], text, "")
        for ship in copies
        for text in (*name_terms(ship["name"]), ship["imo"], term(ship["call_sign"]))
    ]
    insert(SearchTerm, ["ship_id", "term", "source"], rows)


def _tally(today: date) -> None:
    """Write the compacted tallies: each history, times its ships by flag."""
    flown: dict[int, Counter[str]] = {}
    for pk, flag in Ship.objects.values_list("pk", "flag"):
        flown.setdefault(pk % STRIDE, Counter())[flag] += 1
    amounts: Amounts = Counter()
    for pk, entries in Share.objects.filter(pk__lt=STRIDE).values_list("pk", "entries"):
        for (*what, _flag, ship_type), amount in as_of(today, entries).items():
            for flag, ships in flown[pk].items():
                amounts[(*what, flag, ship_type)] += amount * ships
    Tally.objects.all().delete()
    rows = [(*key, amount, True) for key, amount in amounts.items() if amount]
    insert(Tally, [*TALLY_KEY, "amount", "settled"], rows)


def _rename_duties() -> None:
    """The name of some duties ends in a record's id, which a copy does not share."""
    named = DueItem.objects.filter(pk__lt=STRIDE, key__regex=r"^\w+:\d+$")
    kinds = {key.split(":")[0] for key in named.values_list("key", flat=True)}
    with connection.cursor() as cursor:
        for prefix in (f"{kind}:" for kind in kinds):
            record = f"CAST(substr(key, {len(prefix) + 1}) AS bigint) + id / {STRIDE} * {STRIDE}"
            cursor.execute(
                f"UPDATE {DueItem._meta.db_table} SET key = '{prefix}' || ({record}) "
                f"WHERE substr(key, 1, {len(prefix)}) = '{prefix}'"
            )


def _check(sample: list[int], today: date) -> None:
    """Fail unless a sample of the copies is exactly what the product would derive."""
    wrong: list[Any] = miscounted_ships(sample)
    for difference in compare_all(load(sample), today):
        wrong += map(vars, difference.missing + difference.changed + difference.surplus)
    terms = SearchTerm.objects.filter(ship__in=sample).values_list("ship", "term", "source")
    copied = set(terms.all())
    reindex(sample, today)
    wrong += copied ^ set(terms.all())
    if wrong:
        raise RuntimeError(f"A copy is not what the product would derive: {wrong[0]}")
