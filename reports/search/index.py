"""Keeps the search terms equal to what the records imply. It follows every change of a ship."""

from collections.abc import Collection, Iterator
from datetime import date

from django.db import connection

from certificates.models import Certificate
from reports.models import SearchTerm
from reports.search.terms import name_terms, number_terms, term
from ships.models import FormerName, Ship
from surveys.due.rewrite import batches

Entry = tuple[int, str, str]
# Three parameters each, within the 999 that the oldest SQLite allows.
ROWS_A_STATEMENT = 333


def reindex(ship_ids: Collection[int], today: date) -> None:
    for batch in batches(ship_ids):
        missing, surplus = set(_entries(batch)), []
        stored = SearchTerm.objects.filter(ship__in=batch)
        for pk, ship_id, text, source in stored.values_list("pk", "ship", "term", "source"):
            if (ship_id, text, source) in missing:
                missing.remove((ship_id, text, source))
            else:
                surplus.append(pk)
        for stale in batches(surplus):
            SearchTerm.objects.filter(pk__in=stale).delete()
        _insert(sorted(missing))


def _entries(ship_ids: list[int]) -> Iterator[Entry]:
    ships = Ship.objects.filter(pk__in=ship_ids)
    for pk, name, *numbers in ships.values_list(
        "pk", "name", "imo", "call_sign", "official_number"
    ):
        for text in name_terms(name) | {term(number) for number in numbers if number}:
            yield pk, text, ""
    for model, column, terms in (
        (FormerName, "name", name_terms),
        (Certificate, "number", number_terms),
    ):
        for pk, source in model.objects.filter(ship__in=ship_ids).values_list("ship", column):
            for text in terms(source):
                yield pk, text, source


def _insert(entries: list[Entry]) -> None:
    # An import writes several terms a ship: making a model of each would take most of the time.
    head = f"INSERT INTO {SearchTerm._meta.db_table} (ship_id, term, source) VALUES "
    with connection.cursor() as cursor:
        for start in range(0, len(entries), ROWS_A_STATEMENT):
            rows = entries[start : start + ROWS_A_STATEMENT]
            values = [value for row in rows for value in row]
            cursor.execute(head + ", ".join(["(%s, %s, %s)"] * len(rows)), values)
