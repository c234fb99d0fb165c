"""A small fleet, and ways to write its lists and read them back as plain rows."""

import io
from datetime import date

import xlsxwriter

from exchange.importing.importer import Importer
from exchange.importing.options import Options
from exchange.importing.register import Register
from exchange.importing.run import IMPORTERS, read_entries
from regulations.imo import check_digit
from regulations.reasons import Refusal
from ships.models import Ship
from tests.fleet import OFFICE

TODAY = date(2026, 12, 21)
_TREES = (
    "ALDER BIRCH CEDAR DAMSON ELDER FIR GORSE HAZEL IVY JUNIPER KAURI LARCH MAPLE NUTMEG OLIVE "
    "POPLAR QUINCE ROWAN SPRUCE TEAK UMBER VETCH"
)
IMO = {tree: f"{n}{check_digit(str(n))}" for n, tree in enumerate(_TREES.split(), start=340000)}
SHIPS = "imo,name,flag,gross_tonnage,ship_type\n" + "".join(
    f"{imo},{tree} BAY,PA,4000,Tug\n" for tree, imo in IMO.items()
)


def workbook(sheets, **options):
    """An XLSX file of the sheets, each a list of rows."""
    with xlsxwriter.Workbook(out := io.BytesIO(), {"in_memory": True} | options) as book:
        style = book.add_format({"num_format": "d mmm yyyy"})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                for at, cell in enumerate(row):
                    sheet.write(number, at, cell, style if isinstance(cell, date) else None)
    return out.getvalue()


def plain(text, kind="certificates", **options):
    """Each row that would be imported, in a line, and the report so far."""
    data, chosen = text.encode() if isinstance(text, str) else text, Options(**options)
    source, entries = read_entries(kind, data, chosen, today=TODAY)
    importer = IMPORTERS[kind](source, chosen, actor=OFFICE, today=TODAY, file_name="")
    register, lines = Register(), []
    for entry in entries:
        try:
            ship = Ship.objects.get(pk=Importer.identify(importer, entry, register))
        except Refusal as refusal:
            source.refuse(entry, refusal)
            continue
        row = {k: v for k, v in entry.values.items() if k not in ("imo", "name", "kind")}
        row = {k: v for k, v in row.items() if (k, v) != ("certificate", "IAPP")}
        rest = (f"{name}={value}" for name, value in sorted(row.items()))
        lines.append(" ".join([ship.name.split()[0], entry.values["kind"], *rest]))
    return lines, source.report
