"""Finds ships by ranges of the index, so the time does not depend on the size of the fleet."""

import re
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, Q, QuerySet

from reports.models import SearchTerm
from reports.search.terms import LONGEST, term, words
from ships.models import Ship, User

LONGEST_QUERY = 200
MOST_WORDS = 5
IMO_PREFIX = re.compile(r"^\s*imo\W*(?:no\W*|number\W*)?(?=\d)", re.IGNORECASE)


@dataclass(frozen=True)
class Hit:
    ship: Ship
    # The former name or certificate number that matched, if not the ship's own name or numbers.
    source: str
    # The whole of a name or number was typed.
    exact: bool


def find(text: str, user: User, limit: int) -> list[Hit]:
    """Find the ships that match the text as a phrase or, failing that, by every word."""
    text, visible = _tidy(text), SearchTerm.objects.visible_to(user)
    matches: list[tuple[int, str]] = []
    for condition in _conditions(text):
        terms = visible.filter(condition).order_by("term", "ship_id")
        # A ship can match by several of her terms.
        if matches := list(terms.values_list("ship", "source")[: limit * 4]):
            break
    sources: dict[int, str] = {}
    for ship_id, source in matches:
        sources[ship_id] = source and sources.get(ship_id, source)
    ids = list(sources)[:limit]
    ships = Ship.objects.select_related("flag", "company", "standing").in_bulk(ids)
    typed = term(text)
    hits = [Hit(ships[pk], sources[pk], typed in _whole(ships[pk], sources[pk])) for pk in ids]
    return sorted(
        hits,
        key=lambda hit: (
            not hit.exact,
            bool(hit.source),
            not term(hit.ship.name).startswith(typed),
            hit.ship.folded_name,
        ),
    )


def ship_ids(text: str) -> QuerySet[SearchTerm, int]:
    """Return a subquery of the ships that match. The caller checks who may see them."""
    either = Q(pk=None)
    for condition in _conditions(_tidy(text)):
        either |= condition
    return SearchTerm.objects.filter(either).values_list("ship", flat=True)


def _tidy(text: str) -> str:
    return IMO_PREFIX.sub("", text[:LONGEST_QUERY])


def _conditions(text: str) -> list[Q]:
    parts = sorted(dict.fromkeys(words(text)), key=len, reverse=True)[:MOST_WORDS]
    if not parts:
        return []
    # The longest word is likely the rarest, so it leads and the others are checked ship by ship.
    each_word = _begins(parts[0])
    for word in parts[1:]:
        each_word &= Q(Exists(SearchTerm.objects.filter(_begins(word), ship=OuterRef("ship"))))
    return [_begins(term(text)), each_word] if len(parts) > 1 else [_begins(term(text))]


def _begins(beginning: str) -> Q:
    return Q(term__gte=beginning[:LONGEST], term__lt=beginning[:LONGEST] + "\U0010ffff")


def _whole(ship: Ship, source: str) -> set[str]:
    texts = (ship.name, ship.imo, ship.call_sign, ship.official_number, source)
    return {term(text) for text in texts}
