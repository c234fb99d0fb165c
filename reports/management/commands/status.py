"""`sextant status`: print each ship's status and what is due."""

import csv
import json
import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from datetime import date
from typing import Any

from django.core.management import BaseCommand
from django.utils import timezone

from common.arguments import day_argument
from common.plain_text import as_cell, one_line
from regulations.certificates.table import ANNEX_VI, TYPES
from regulations.dates import spell
from regulations.imo import without_prefix
from regulations.reasons import Refusal
from ships.models import Ship
from surveys.due.records import load
from surveys.due.rewrite import batches
from surveys.due.status import ShipStatus, status_on
from surveys.models import DueItem

ITEM_COLUMNS = ("kind", "opens", "due", "closes", "state", "regulation")
SHIP_COLUMNS = ("imo", "name", "iapp_status", "valid_until", "iee_status")
# Filled on the rows of her other certificates: each column, and its key in the JSON.
CERTIFICATE_COLUMNS = {
    "certificate": "kind",
    "certificate_title": "title",
    "certificate_number": "number",
    "certificate_status": "status",
    "certificate_valid_until": "valid_until",
}
LINE = "{:<9}{:<29}{:<14}{:<13}{:<14}{:<31}{:<13}{:<13}{:<10}{}"
ALL = "all"


class Command(BaseCommand):
    help = "Print each ship's status and what is due."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("ships", nargs="*", metavar="IMO", help="default: every ship")
        parser.add_argument("--on", type=day_argument, metavar="DATE", help="default: today")
        parser.add_argument("--format", choices=["table", "json", "csv"], default="table")
        parser.add_argument(
            "--certificate",
            action="append",
            metavar="KIND",
            help="list all that is due for this other certificate, or for all; may be repeated",
        )

    def handle(self, *, ships: list[str], on: date | None, format: str, **options: Any) -> None:
        self.asked = set(options.get("certificate") or ())
        if unknown := sorted(self.asked - {ALL, *TYPES}):
            raise Refusal(f"{unknown[0]!r} is not one of the kinds: {', '.join([ALL, *TYPES])}.")
        day = on or timezone.localdate()
        everyone = Ship.objects.order_by("pk").values_list("pk", flat=True)
        ids = list(dict.fromkeys(map(find_ship, ships))) if ships else list(everyone)
        getattr(self, f"print_{format}")(statuses(ids, day))
        if not ids:
            print("The register is empty. Load it with `sextant import ships`.", file=sys.stderr)

    def print_json(self, found: Iterator[ShipStatus]) -> None:
        # Written ship by ship, so that a large fleet is never held in memory.
        self.stdout.write("[", ending="")
        for index, status in enumerate(found):
            text = json.dumps(status.as_json(), ensure_ascii=False)
            self.stdout.write(f"{',' if index else ''}\n{text}", ending="")
        self.stdout.write("\n]")

    def print_csv(self, found: Iterator[ShipStatus]) -> None:
        """Write a row for each item. Other certificates get rows only when they are asked for."""
        columns = [*SHIP_COLUMNS, *ITEM_COLUMNS, "may_trade", "other_certificates"]
        columns += [*CERTIFICATE_COLUMNS, "track"] if self.asked else []
        rows = csv.DictWriter(self.stdout, columns, extrasaction="ignore", lineterminator="\n")
        rows.writeheader()
        for status in found:
            ship = status.as_json()
            others = [each for each in ship["certificates"] if each["kind"] not in ANNEX_VI]
            head = {
                **{name: ship[name] for name in ("imo", "may_trade")},
                "name": as_cell(ship["name"]),
                "iapp_status": ship["iapp"]["status"],
                "valid_until": ship["iapp"]["valid_until"],
                "iee_status": ship["iee"]["status"],
                "other_certificates": " ".join(f"{c['kind']}:{c['status']}" for c in others),
            }
            rows.writerows(head | item for item in ship["due"] or [{}])
            for each in (each for each in others if self.asked & {ALL, each["kind"]}):
                own = {name: as_cell(each[key] or "") for name, key in CERTIFICATE_COLUMNS.items()}
                rows.writerows(head | own | item for item in each["due"] or [{}])

    def print_table(self, found: Iterator[ShipStatus]) -> None:
        titles = ("IMO", "Ship", "IAPP", "Valid until", "IEE", "Due", "Opens", "Closes", "State")
        self.stdout.write(LINE.format(*titles, "May trade"))
        for status in found:
            ship, iapp = status.ship, status.iapp
            head = [ship.imo, one_line(ship.name)[:28], _words(iapp.status), _day(iapp.valid_until)]
            head.append(_words(status.iee.status))
            self.print_items(head, status.due, status.on, _words(status.trading.answer))
            for each in status.certificates:
                series, standing = each.series, each.standing
                if series.kind not in ANNEX_VI:
                    title = f"  {one_line(series.short_title)[:26]}"
                    head = ["", title, _words(standing.status), _day(standing.valid_until), ""]
                    due = each.due if self.asked & {ALL, series.kind} else each.due[:1]
                    self.print_items(head, due, status.on)

    def print_items(self, head: list[str], due: list[DueItem], on: date, verdict: str = "") -> None:
        items = [
            [_what(each), _day(each.opens), _day(each.closes), each.state_on(on)] for each in due
        ]
        for item in items or [[""] * 4]:
            self.stdout.write(LINE.format(*head, *item, verdict).rstrip())
            head, verdict = [""] * len(head), ""


def find_ship(identifier: str) -> int:
    imo = without_prefix(identifier)
    for lookup in ({"imo": imo}, {"official_number": identifier}, {"call_sign": identifier}):
        matches = (
            list(Ship.objects.filter(**lookup).values_list("pk", flat=True)[:2]) if imo else []
        )
        if len(matches) > 1:
            raise Refusal(f"Several ships answer to {identifier!r}. Give the IMO number.")
        if matches:
            return matches[0]
    raise Refusal(f"No ship in the register has the IMO number {identifier!r}.")


def statuses(ids: list[int], day: date) -> Iterator[ShipStatus]:
    for batch in batches(ids):
        ship_records = {records.ship.pk: records for records in load(batch)}
        yield from (status_on(ship_records[pk], day) for pk in batch)


def _what(item: DueItem) -> str:
    """Name an item without its certificate, which the line already names."""
    name = one_line(str(item).removeprefix(f"{item.certificate_title}: "))
    return (name[:1].upper() + name[1:])[:30]


def _day(day: date | None) -> str:
    return spell(day) if day else ""


def _words(status: str) -> str:
    return status.replace("_", " ")
