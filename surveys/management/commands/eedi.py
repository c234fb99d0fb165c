"""The `eedi` command: calculate the energy efficiency indices of the ships in a file."""

import json
from argparse import ArgumentParser
from collections.abc import Iterator
from datetime import date
from typing import Any

from django.core.management import BaseCommand
from django.utils import timezone

from common.arguments import day_argument
from common.calculating import calculate_each
from common.json_input import read_json_file
from common.plain_text import one_line
from common.spellings import parse_typed_date
from regulations.efficiency.calculator import calculate
from regulations.efficiency.checking import InvalidInput

DATES = ("contract_date", "keel_date", "delivery_date", "rebuilt_on")
ANSWERS = {True: "yes", False: "no", None: "unknown"}


class Command(BaseCommand):
    help = "Work out the attained and required EEDI and EEXI of the ships in a JSON file."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE.json", help="a ship, or a list; - reads stdin")
        parser.add_argument("--format", choices=["table", "json"], default="table")
        parser.add_argument(
            "--on", type=day_argument, metavar="DATE", help="the day of the tables; default: today"
        )

    def handle(self, *, file: str, format: str, on: date | None, **options: Any) -> None:
        given = read_json_file(file)
        several = isinstance(given, list)
        results = results_for(given if several else [given], on or timezone.localdate())
        if format == "json":
            self.stdout.write(json.dumps(results if several else results[0], indent=2))
            return
        for number, result in enumerate(results, 1):
            if title := result["name"] or (several and f"Ship {number}"):
                self.stdout.write(f"== {one_line(title)}\n\n")
            self.stdout.write("\n".join(table(result)))


def results_for(ships: list[Any], on: date) -> list[dict[str, Any]]:
    """Calculate the result of every ship, or raise a refusal that names the faults of each."""
    return calculate_each(ships, lambda ship: calculate(_with_dates_read(ship), on))


def _with_dates_read(ship: Any) -> Any:
    """Parse a ship's dates, which may be spelled in any way that can mean only one day."""
    if not isinstance(ship, dict):
        return ship
    days, faults = {}, {}
    for key in DATES:
        if isinstance(ship.get(key), str):
            try:
                days[key] = parse_typed_date(ship[key])
            except ValueError as error:
                faults[key] = one_line(str(error)).removesuffix(".")
    if faults:
        raise InvalidInput(faults)
    return ship | days


def table(result: dict[str, Any]) -> Iterator[str]:
    yield f"{'':<6}{'Attained':>10}{'Required':>10}{'Margin':>9}{'Phase':>7}  Verdict"
    for index in (result["eedi"], result["eexi"]):
        margin, phase = index["margin_percent"], index["phase"]
        yield (
            f"{index['index'].upper():<6}{_value(index['attained']):>10}"
            f"{_value(index['required']):>10}{'-' if margin is None else f'{margin:.1f}%':>9}"
            f"{'-' if phase is None else phase:>7}  {index['verdict'].replace('_', ' ')}"
        )
    yield ""
    yield from (f"{result[index]['reason']}." for index in ("eedi", "eexi"))
    yield f"Minimum propulsion power: {one_line(result['eedi']['minimum_power']['reason'])}."
    yield from (f"Warning: {warning}" for warning in result["warnings"])
    yield "\nWhat applies"
    for rule in result["applies"]:
        answer = ANSWERS[rule["applies"]]
        yield f"  {rule['rule']:<16}{answer:<9}{rule['regulation']:<8}{rule['reason']}"
    eedi, eexi = result["eedi"], result["eexi"]
    yield from _terms(eedi)
    # Most ships' EEXI is their EEDI over again.
    if eexi["attained"] != eedi["attained"]:
        yield from _terms(eexi)
    yield "\n"


def _terms(index: dict[str, Any]) -> Iterator[str]:
    if index["terms"]:
        yield f"\nTerms of the attained {index['index'].upper()}"
    for term in index["terms"]:
        value = f"{term['value']:,.4f}"
        yield f"  {term['symbol']:<16}{value:>16} {term['unit']:<12}{one_line(term['text'])}"


def _value(value: float | None) -> str:
    return "-" if value is None else f"{value:.4f}"
