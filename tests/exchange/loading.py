import csv
import io

from exchange.importing.options import Options
from exchange.importing.run import import_file
from ships.models import Ship
from tests.exchange import cycles
from tests.fleet import OFFICE, day, status

TODAY = "2026-12-20"


def load(kind, text, *, today=TODAY, actor=OFFICE, **options):
    """The report, with the file of refused rows as its `refused`."""

    def finish(report, refused):
        report.refused = refused

    data = text.encode() if isinstance(text, str) else text
    return import_file(kind, data, Options(**options), actor=actor, today=day(today), finish=finish)


def table(ship, *rows):
    """A CSV file of these rows about one ship, each a dictionary by column."""
    columns = dict.fromkeys(["imo", *(column for row in rows for column in row)])
    writer = csv.DictWriter(text := io.StringIO(), columns)
    writer.writeheader()
    writer.writerows({"imo": ship.imo, **row} for row in rows)
    return text.getvalue()


def load_cycles(**options):
    return [
        load("ships", cycles.SHIPS),
        load("certificates", cycles.CERTIFICATES, **options),
        load("surveys", cycles.SURVEYS),
    ]


def iapp(imo, on=TODAY):
    return status(Ship.objects.get(imo=imo), on).iapp.status


def errors(report):
    return [(error.place.row, error.column, error.value) for error in report.errors]
