"""Finding the ship in the register that a row is about."""

import re
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

from common.folding import fold
from common.reading import ReadingError
from common.reading.cells import words
from exchange.importing.carried_fields import NAMESAKE
from exchange.reading.identifiers import parse_imo
from regulations.reasons import Refusal
from ships.models import Ship
from ships.roles import Actor

_LESSER = ("official_number", "call_sign")
PREFIX = re.compile(r"(?:[ms]\s?[./]\s?[vtsy]\b\.?|m[vt]\b\.?|lpg/c|lng/c|т/х)\s*(?=\S)", re.I)


class _Known(NamedTuple):
    pk: int
    imo: str
    folded_name: str
    flag: str | None
    official_number: str
    call_sign: str


class Register:
    """The identifiers of every ship, or of those that `actor` may see, read in one query."""

    def __init__(self, actor: Actor | None = None) -> None:
        ships = Ship.objects.visible_to(actor) if actor else Ship.objects.all()
        self._by_imo: dict[str, int] = {}
        self._by_lesser: dict[tuple[str, str], list[_Known]] = defaultdict(list)
        self._ships: list[_Known] = []
        for values in ships.values_list(*_Known._fields).iterator(5000):
            ship = _Known(*values)
            self._ships.append(ship)
            if ship.imo:
                self._by_imo[ship.imo] = ship.pk
            for name in _LESSER:
                if identifier := getattr(ship, name):
                    self._by_lesser[name, identifier.casefold()].append(ship)

    @cached_property
    def _by_name(self) -> dict[str, list[_Known]]:
        found = defaultdict(list)
        for ship in self._ships:
            found[bare_name(ship.folded_name)].append(ship)
        return found

    def named(self, name: str) -> list[_Known]:
        """Find the ships of this name, with or without "M/V" and punctuation."""
        return self._by_name.get(bare_name(fold(name)), []) if words(name) else []

    def keys(self, row: Mapping[str, Any]) -> set[int]:
        """Find the ships that a title's IMO number or, failing that, its name could mean."""
        if row.get("imo") in self._by_imo:
            return {self._by_imo[row["imo"]]}
        return {ship.pk for ship in self.named(str(row.get("name") or ""))}

    def knows(self, row: Mapping[str, Any]) -> bool:
        return bool(self.keys(row))

    def tells_apart(self, one: Mapping[str, Any], other: Mapping[str, Any]) -> bool:
        return self.knows(one) and self.knows(other) and not self.keys(one) & self.keys(other)

    def find_named(self, name: str) -> int:
        """Give the key of the one ship of this name. Raises Refusal."""
        found = self.named(name)
        if not found:
            raise Refusal(
                "No ship of this name is in the register. Give her IMO number, or import the "
                "ships first.",
                field="name",
            )
        if len(found) > 1:
            numbers = sorted(
                f"IMO {s.imo}" if s.imo else s.official_number or s.call_sign for s in found
            )
            raise Refusal(
                f"{len(found)} ships have this name: {' and '.join(numbers)}. Give her number.",
                field="name",
            )
        return found[0].pk

    def chosen(self, text: str) -> dict[str, str]:
        """Give the cells that name the ship whom the user has chosen for a whole file."""
        imo = ""
        with suppress(ValueError):
            imo = parse_imo(text.strip())
        try:
            key = self._by_imo.get(imo) or (not self.named(text) and self._by_any_lesser(text))
            key = key or self.find_named(text)
        except Refusal as refusal:
            cause = refusal if self.named(text) else "No such ship is in the register."
            raise ReadingError(f"The ship “{text[:80]}”: {cause}", option="ship") from None
        ship = next(ship for ship in self._ships if ship.pk == key)
        name = next(name for name in ("imo", *_LESSER) if getattr(ship, name))
        return {name: getattr(ship, name)}

    def _by_any_lesser(self, text: str) -> int | None:
        return self.find({"official_number": text}) or self.find({"call_sign": text})

    def find(self, row: Mapping[str, Any]) -> int | None:
        """Return the ship's key, or None if she is not in the register."""
        imo = row.get("imo")
        if imo in self._by_imo:
            return self._by_imo[imo]
        if not imo and not any(name in row for name in _LESSER):
            raise Refusal(
                "Give an IMO number or, if she has none, an official number or call sign.",
                field="imo",
            )
        if NAMESAKE.name in row and not imo:
            name = next(name for name in _LESSER if name in row)
            sharing = self._by_lesser.get((name, row[name].casefold()), ())
            keys = sorted(ship.pk for ship in sharing if not ship.imo)
            return next(iter(keys[row[NAMESAKE.name] - 1 :]), None)
        for name in _LESSER:
            holders = self._by_lesser.get((name, row.get(name, "").casefold()), ())
            found = [ship for ship in holders if _could_be(ship, row, by=name)]
            if len(found) > 1:
                folded = fold(row.get("name", ""))
                found = [ship for ship in found if ship.folded_name == folded] or found
                found = [ship for ship in found if not ship.imo] or found
            if len(found) > 1:
                raise Refusal("Several ships have this identifier. Give her name too.", field=name)
            if found:
                return found[0].pk
        return None


def bare_name(name: str) -> str:
    """Give a folded name without "M/V", spaces or punctuation."""
    prefix = PREFIX.match(name)
    return "".join(words(name[prefix.end() :] if prefix else name))


def namesakes() -> dict[int, int]:
    """Number the ships without an IMO number that share an identifier, by id."""
    holders, own = defaultdict(list), dict[int, tuple[str, str]]()
    for pk, *identifiers in Ship.objects.filter(imo="").order_by("pk").values_list("pk", *_LESSER):
        keys = [(n, text.casefold()) for n, text in zip(_LESSER, identifiers, strict=True) if text]
        for key in keys:
            holders[key].append(pk)
            own.setdefault(pk, key)
    return {pk: holders[key].index(pk) + 1 for pk, key in own.items() if len(holders[key]) > 1}


def _could_be(ship: _Known, row: Mapping[str, Any], *, by: str) -> bool:
    """Tell whether a row could be about a ship that has its official number or call sign.

    Each flag gives out its own official numbers, and call signs pass from ship to ship.
    """
    if ship.imo and "imo" in row:
        return False
    theirs, ours = row.get("official_number", "").casefold(), ship.official_number.casefold()
    if by == "call_sign" and theirs and ours and theirs != ours:
        return False
    if "name" not in row or fold(row["name"]) == ship.folded_name:
        return True
    # Under another name, only a ship that is known by this identifier alone was renamed.
    same_flag = not (ship.flag and "flag" in row and ship.flag != row["flag"])
    return same_flag and not ship.imo and "imo" not in row


def new_ship_key(row: Mapping[str, Any]) -> str:
    """Return the key that the rows of one ship share if she is not in the register yet."""
    if "imo" in row:
        return str(row["imo"])
    turn = row.get(NAMESAKE.name, "")
    if "official_number" in row:
        return f"{turn}:{row.get('flag', '')} number {row['official_number'].casefold()}"
    return f"{turn}:call sign {row['call_sign']}"
