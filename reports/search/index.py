"""Keeps the search terms equal to what the records imply. It follows every change of a ship."""

from collections.abc import Collection, Iterator
from datetime import date

from certificates.models import Certificate
from common.bulk import among, store_columns
from reports.models import SearchTerm
from reports.search.terms import name_terms, number_terms, term
from ships.models import FormerName, Ship
from surveys.due.rewrite import batches

Entry = tuple[int, str, str]
_COLUMNS = ("ship", "term", "source")


def reindex(ship_ids: Collection[int], today: date) -> None:
    for batch in batches(ship_ids):
        missing, surplus = set(_entries(batch)), []
        stored = SearchTerm.objects.filter(among("ship", batch)).values_list("pk", *_COLUMNS)
        for pk, ship_id, text, source in stored:
            if (ship_id, text, source) in missing:
                missing.remove((ship_id, text, source))
            else:
                surplus.append(pk)
        for stale in batches(surplus):
            SearchTerm.objects.filter(pk__in=stale).delete()
        if missing:
            columns = zip(*sorted(missing), strict=True)
            store_columns(SearchTerm, dict(zip(_COLUMNS, columns, strict=True)))


def _entries(ship_ids: list[int]) -> Iterator[Entry]:
    ships = Ship.objects.filter(among("pk", ship_ids))
    for pk, name, *numbers in ships.values_list(
        "pk", "name", "imo", "call_sign", "official_number"
    ):
        for text in name_terms(name) | {term(number) for number in numbers if number}:
            yield pk, text, ""
    for sources, terms in (
        (FormerName.objects.values_list("ship", "name"), name_terms),
        (Certificate.objects.values_list("ship", "number"), number_terms),
    ):
        for pk, source in sources.filter(among("ship", ship_ids)):
            for text in terms(source):
                yield pk, text, source
