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
from regulations.dates import spell
from regulations.imo import without_prefix
from regulations.reasons import Refusal
from ships.models import Ship
from surveys.due.records import load
from surveys.due.rewrite import batches
from surveys.due.status import ShipStatus, status_on

ITEM_COLUMNS = ("kind", "opens", "due", "closes", "state", "regulation")
LINE = "{:<9}{:<29}{:<14}{:<13}{:<14}{:<31}{:<13}{:<13}{}"


class Command(BaseCommand):
    help = "Print each ship's status and what is due."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("ships", nargs="*", metavar="IMO", help="default: every ship")
        parser.add_argument("--on", type=day_argument, metavar="DATE", help="default: today")
        parser.add_argument("--format", choices=["table", "json", "csv"], default="table")

    def handle(self, *, ships: list[str], on: date | None, format: str, **options: Any) -> None:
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
        rows = csv.writer(self.stdout, lineterminator="\n")
        rows.writerow(["imo", "name", "iapp_status", "valid_until", "iee_status", *ITEM_COLUMNS])
        for status in found:
            ship = status.as_json()
            iapp = ship["iapp"]
            head = [ship["imo"], as_cell(ship["name"]), iapp["status"], iapp["valid_until"]]
            for item in ship["due"] or [{}]:
                rows.writerow([*head, ship["iee"]["status"], *map(item.get, ITEM_COLUMNS)])

    def print_table(self, found: Iterator[ShipStatus]) -> None:
        titles = ("IMO", "Ship", "IAPP", "Valid until", "IEE", "Due", "Opens", "Closes", "State")
        self.stdout.write(LINE.format(*titles))
        for status in found:
            ship, iapp = status.ship, status.iapp
            head = [ship.imo, one_line(ship.name)[:28], _words(iapp.status), _day(iapp.valid_until)]
            head.append(_words(status.iee.status))
            items = [
                [str(item)[:30], _day(item.opens), _day(item.closes), item.state_on(status.on)]
                for item in status.due
            ]
            for item in items or [[""] * 4]:
                self.stdout.write(LINE.format(*head, *item).rstrip())
                head = [""] * len(head)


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


def _day(day: date | None) -> str:
    return spell(day) if day else ""


def _words(status: str) -> str:
    return status.replace("_", " ")
