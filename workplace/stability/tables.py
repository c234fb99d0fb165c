"""GZ curves from a pasted table or a file, as loading conditions that may still lack their GM."""

from math import degrees
from typing import Any

from django.utils.translation import gettext as _

from common.json_input import parse_json
from common.reading import Cell, Column, Limits, ReadingError, Row, Table, read_table
from common.reading.cells import as_text, clean, words
from common.reading.limits import MEGABYTE
from common.reading.numbers import (
    AmbiguousNumber,
    DecimalMark,
    find_decimal_mark,
    is_number,
    parse_number,
)
from regulations.annex_i.loading import read_loading

LIMITS = Limits(size=MEGABYTE, unpacked_size=20 * MEGABYTE, rows=20_000, workbook_time=30)
_HEADINGS = {
    "heel": "heel angle|angle of heel|angle|heeling angle|inclination|θ|φ|gîte|angle de gîte|"
    "escora|ángulo de escora|угол крена|крен|угол",
    "gz": "righting lever|righting arm|righting lever GZ|bras de levier|brazo adrizante|плечо",
    "name": "condition|loading condition|load case|cas de chargement|condición|случай загрузки",
    "at_sea": "where|sea or port",
    "gm": "GM0|GMo|GM corrected|GM fluid|metacentric height|метацентрическая высота",
    "flooding_angle": "downflooding angle|angle d'envahissement|ángulo de inundación|"
    "угол заливания",
}
COLUMNS = [
    Column(name, tuple(headings.split("|")), required=name in ("heel", "gz"))
    for name, headings in _HEADINGS.items()
]
_METRES = {"cm": 0.01, "см": 0.01, "mm": 0.001, "мм": 0.001, "ft": 0.3048, "feet": 0.3048}
_DEGREES = dict.fromkeys(["rad", "radians", "рад"], degrees(1))
_PLACES = dict.fromkeys(["sea", "at sea", "yes", "true", "1"], True) | dict.fromkeys(
    ["port", "in port", "no", "false", "0"], False
)


def read_conditions(source: bytes | str) -> list[dict[str, Any]]:
    """Read loading conditions, each with the keys given. Raises ReadingError or a Refusal."""
    LIMITS.check_size(len(source))
    if isinstance(source, bytes) and source.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1] == b"{":
        return [c.model_dump(mode="json") for c in read_loading(parse_json(source)).conditions]
    table = read_table(source, COLUMNS, headerless=True, limits=LIMITS)
    rows = list(table.rows())
    # Without headings, a third column could as well be the GZ as the second.
    third = [as_text(row.values.get("name", "")) for row in rows[:1]]
    if table.header[:3] == ("heel", "gz", "name") and any(map(is_number, third)):
        raise ReadingError(_("Give two columns, heel and GZ, or put a heading over each column."))
    mark = find_decimal_mark(cell for row in rows for cell in row.values.values())
    conditions: list[dict[str, Any]] = []
    sheet = None
    for row in rows:
        facts = _facts(table, row, mark)
        # A name holds until the next, as in a table with merged cells.
        name = facts.pop("name", None) or (row.sheet if row.sheet != sheet else None)
        if name is not None and (row.sheet != sheet or name != conditions[-1]["name"]):
            conditions.append({"name": name, "gz": []})
        sheet, condition = row.sheet, conditions[-1]
        if "heel" in facts:
            condition["gz"].append([facts.pop("heel"), facts.pop("gz")])
        for key, value in facts.items():
            if condition.setdefault(key, value) != value:
                text = _("In %(place)s, %(column)s differs from the rest of its condition.")
                raise ReadingError(text % {"place": row.place, "column": table.heading(key)})
    if not conditions:
        raise ReadingError(_("The table has no rows."))
    return conditions


def read_number(cell: Cell, mark: DecimalMark | None = None) -> float:
    """Read metres or degrees, where 1,250 can only be one and a quarter."""
    try:
        return parse_number(cell, mark)
    except AmbiguousNumber:
        return parse_number(as_text(cell).replace(",", "."), DecimalMark.POINT)


def _facts(table: Table, row: Row, mark: DecimalMark | None) -> dict[str, Any]:
    given = {key: cell for key, cell in row.values.items() if cell != ""}
    if row.fault:
        raise ReadingError(f"{row.place.capitalize()}: {row.fault}")
    if ("heel" in given) != ("gz" in given):
        raise ReadingError(_("In %s, the heel or its GZ is missing.") % row.place)
    facts = {}
    for key, cell in given.items():
        try:
            facts[key] = _value(table, key, cell, mark)
        except ValueError as error:
            where = f"{row.place.capitalize()}, {table.heading(key)} “{as_text(cell)[:40]}”"
            raise ReadingError(f"{where}: {error}") from None
    return facts


def _value(table: Table, key: str, cell: Cell, mark: DecimalMark | None) -> Any:
    if key == "name":
        return as_text(cell)
    if key == "at_sea":
        if (place := _PLACES.get(as_text(cell).casefold())) is None:
            raise ValueError(_("Write sea or port."))
        return place
    at = next(at for at, name in table.mapping.items() if name == key)
    said = words(" ".join([table.header[at], *table.units[at : at + 1]]))
    scales = _METRES if key in ("gz", "gm") else _DEGREES
    scale = next((scales[word] for word in said if word in scales), 1)
    cell = clean(cell.rstrip("°º")) if isinstance(cell, str) else cell
    return round((parse_number if scale < 0.1 else read_number)(cell, mark) * scale, 9)
