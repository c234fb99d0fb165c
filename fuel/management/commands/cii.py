import json
from argparse import ArgumentParser
from collections.abc import Iterator
from math import ceil
from typing import Any

from django.core.management import BaseCommand

from common.calculating import calculate_each
from common.json_input import read_json_file
from common.plain_text import one_line
from regulations.efficiency.rulings import fact_names
from regulations.fuel.calculator import calculate
from regulations.fuel.rating import BOUNDARY_NAMES, printed

PLAN = {True: "needed", False: "", None: "depends on earlier ratings"}


class Command(BaseCommand):
    help = "Work out the attained and required CII and the rating of the ships in a JSON file."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE.json", help="a ship, or a list; - reads stdin")
        parser.add_argument("--format", choices=["table", "json"], default="table")

    def handle(self, *, file: str, format: str, **options: Any) -> None:
        given = read_json_file(file)
        several = isinstance(given, list)
        results = calculate_each(given if several else [given], calculate)
        if format == "json":
            self.stdout.write(json.dumps(results if several else results[0], indent=2))
            return
        for number, result in enumerate(results, 1):
            title = result["name"] or (several and f"Ship {number}")
            heading = [f"== {one_line(title)}", ""] if title else []
            self.stdout.write("\n".join([*heading, *table(result), "\n"]))


def table(result: dict[str, Any]) -> Iterator[str]:
    yield f"Year{'Before corrections':>20}{'Attained':>12}{'Required':>12}  Rating"
    yield (
        f"{result['year']}{_value(result['attained_before_corrections']):>20}"
        f"{_value(result['attained_cii']):>12}{_value(result['required_cii']):>12}"
        f"  {result['rating'] or result['outcome'].replace('_', ' ')}"
    )
    yield f"\n{result['reason']} (regulation {result['regulation']})."
    if result["missing"]:
        yield f"Whether regulation 28 covers her depends on her {fact_names(result['missing'])}."
    yield from (f"Warning: {warning}" for warning in result["warnings"])
    if result["terms"]:
        yield "\nTerms"
    for term in result["terms"]:
        value = f"{term['value']:,.4f}" if term["value"] < 1e10 else f"{term['value']:.4e}"
        yield (
            f"  {term['symbol']:<14}{value:>16} {term['unit']:<12}"
            f"{term['text']} [{term['evidence']}]"
        )
    if result["projection"]:
        yield from _projection(result["projection"]["years"])


def _projection(years: list[dict[str, Any]]) -> Iterator[str]:
    yield "\nProjection, if her CII stays as it is"
    names = "".join(f"{name:>9}" for name in BOUNDARY_NAMES)
    yield f"  Year{names}  Rating  Saving for C  Corrective plan"
    for year in years:
        boundaries = "".join(f"{printed(value):>9}" for value in year["boundaries"])
        # Rounded up, so that the saving shown is enough.
        saving = f"{ceil(year['saving_percent'] * 10) / 10}%" if year["saving_percent"] else "-"
        plan = PLAN[year["needs_plan"]]
        yield f"  {year['year']}{boundaries}  {year['rating']:<6}{saving:>14}  {plan}".rstrip()


def _value(value: float | None) -> str:
    return "-" if value is None else printed(value)
