"""The kinds that the office has chosen for the names in its lists."""

from collections.abc import Iterable, Iterator, Mapping

from common.reading import ReadingError
from common.reading.cells import words
from exchange.layouts.rows import ListRow, kind_named
from exchange.models import ChosenName
from regulations.certificates.names import without_numbering
from regulations.certificates.table import TYPES

CHOSEN_OUT = "Rows of names that the office leaves out"


def chosen_kinds(given: Mapping[str, str]) -> dict[str, str]:
    """Give the remembered choices and the `given` ones, by key. "" leaves a name out."""
    stored = ChosenName.objects.filter(kind__in=["", *TYPES]).values_list("key", "kind")
    return dict(stored) | _checked(given)


def remember(given: Mapping[str, str]) -> None:
    for key, kind in _checked(given).items():
        # That is what becomes of an unknown name anyway.
        if kind == "OTHER" and not kind_named(key):
            ChosenName.objects.filter(key=key).delete()
        else:
            ChosenName.objects.update_or_create(key=key, defaults={"kind": kind})


def with_chosen_kinds(
    rows: Iterable[ListRow], names: str, chosen: Mapping[str, str]
) -> Iterator[ListRow]:
    """Put the chosen kind in the column `names`. An export's rows stay as they are."""
    for row in rows:
        name = row.text(names)
        kind = chosen.get(_key(name)) if name and not row.text("carried_over") else None
        if (
            kind is not None
            and row.in_table
            and row.dated
            and (kind != "OTHER" or kind_named(name))
        ):
            row.unknown_name = without_numbering(name).strip(" :") or name
            if not kind:
                row.left_out = CHOSEN_OUT
            else:
                row.values[names] = kind
            if kind and TYPES[kind].several and names == "kind" and not row.text("title"):
                row.values["title"] = row.unknown_name
        yield row


def _key(name: str) -> str:
    return " ".join(words(without_numbering(name[:400])))[:200]


def _checked(given: Mapping[str, str]) -> dict[str, str]:
    checked = {}
    for name, kind in given.items():
        if not _key(name) or (kind and kind_named(kind) not in TYPES):
            raise ReadingError(
                f"“{name[:60]}” cannot be read as “{kind[:40]}”. The kinds are {', '.join(TYPES)}.",
                option="names",
            )
        checked[_key(name)] = kind and kind_named(kind)
    return checked
