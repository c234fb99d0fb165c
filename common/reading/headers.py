"""Matching headings to columns. A heading matches whole or not at all."""

# ruff: noqa: SIM905
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from common.reading.cells import words

_NUMBER = frozenset("no nr n num nbr nro numero номер".split())
_FILLERS = frozenset("of the de du des del d la le l el s".split())
_BRACKETS = re.compile(r"\(([^()]*)\)|\[([^\[\]]*)\]")
# In brackets, these make the column a different one, or give it a unit that we would misread.
_QUALIFIERS = frozenset(
    "ex former formerly previous prev old new next last original planned required ancien anterior "
    "precedent прежнее прежнии бывшее net suez panama kg kt lt long lbs 000 1000 thousand "
    "thousands тыс".split()
)
_LONGEST = 200


@dataclass(frozen=True, slots=True)
class Column:
    """A column to look for. `aliases` are its other headings, best first: the better one wins."""

    name: str
    aliases: tuple[str, ...] = ()
    required: bool = False
    # A file that has one of these columns may hold only rows that do without this one.
    unless: tuple[str, ...] = ()

    def lacking(self, named: Collection[str]) -> bool:
        return self.required and not any(name in named for name in (self.name, *self.unless))


@dataclass(frozen=True, slots=True)
class Match:
    mapping: dict[int, str]
    # Columns for which the file has two equally good headings.
    doubled: frozenset[str]


class Vocabulary:
    def __init__(self, columns: Sequence[Column]) -> None:
        self._known: dict[str, tuple[str, int]] = {}
        for column in columns:
            for rank, alias in enumerate((column.name, *column.aliases)):
                for key in _keys(alias):
                    self._known.setdefault(key, (column.name, rank))

    def match(self, headings: Sequence[str]) -> Match:
        claims: dict[str, list[tuple[tuple[int, int], int]]] = {}
        for index, heading in enumerate(headings):
            if found := self._look_up(heading):
                claims.setdefault(found[0], []).append((found[1], index))
        for rivals in claims.values():
            rivals.sort()
        return Match(
            dict(sorted((rivals[0][1], name) for name, rivals in claims.items())),
            frozenset(name for name, r in claims.items() if len(r) > 1 and r[0][0] == r[1][0]),
        )

    def _look_up(self, heading: str) -> tuple[str, tuple[int, int]] | None:
        if not heading or len(heading) > _LONGEST:
            return None
        for looseness, forms in enumerate(_forms(heading)):
            hits = [self._known[key] for form in forms for key in _keys(form) if key in self._known]
            if len({name for name, _ in hits}) == 1:
                return hits[0][0], (min(rank for _, rank in hits), looseness)
        return None


def _forms(heading: str) -> Iterator[list[str]]:
    """Yield the heading whole, then without its unit, then the halves of one in two languages."""
    yield [heading]
    asides = " ".join(a or b for a, b in _BRACKETS.findall(heading))
    if _QUALIFIERS.intersection(words(asides)):
        return
    bare = re.sub(r",\s*(t|mt|m|т|м|deg|°)\.?\s*$", "", _BRACKETS.sub(" ", heading))
    yield [bare]
    halves = re.split(r"[/\n]", bare)
    if len(halves) == 2 and (halves[0].isascii() != halves[1].isascii()):
        yield halves


def _keys(heading: str) -> tuple[str, ...]:
    """Return keys that ignore spacing and order: "IMONumber" and "No. IMO" are "IMO number"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).replace("#", " no ").replace("№", " no ")
    kept = ["number" if word in _NUMBER else word for word in words(spaced) if word not in _FILLERS]
    return ("".join(words(heading)), " ".join(sorted(kept))) if kept else ()
