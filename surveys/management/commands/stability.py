"""The `stability` command: check an oil tanker's intact stability (Annex I, 25A)."""

import json
from argparse import ArgumentParser
from collections.abc import Iterator
from typing import Any

from django.core.management import BaseCommand

from common.json_input import read_json_file
from common.plain_text import one_line
from regulations.annex_i.loading import read_loading
from regulations.annex_i.stability import assess, figures

LINE = "  {:<36}{:>9}{:>10}{:>10}  {:<7}{:<8}{}"


class Command(BaseCommand):
    help = "Check an oil tanker's loading conditions against Annex I regulation 25A."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE.json", help="or - for standard input")
        parser.add_argument("--format", choices=["table", "json"], default="table")

    def handle(self, *, file: str, format: str, **options: Any) -> str:
        result = assess(read_loading(read_json_file(file)))
        if format == "json":
            return json.dumps(result, ensure_ascii=False, indent=2)
        return "\n".join(table(result))


def table(result: dict[str, Any]) -> Iterator[str]:
    for condition in result["conditions"]:
        where = "at sea" if condition["at_sea"] else "in port"
        yield f"{one_line(condition['name'])} ({where}): {_verdict(condition)}"
        yield LINE.format("Criterion", "Value", "Limit", "Margin", "Unit", "Result", "Regulation")
        for each in condition["criteria"]:
            numbers, unit = figures(each).values(), each["unit"]
            yield LINE.format(each["name"], *numbers, unit, _verdict(each), each["regulation"])
        notes = [*(each["note"] for each in condition["criteria"]), *condition["warnings"]]
        yield from (f"  Note: {note}" for note in dict.fromkeys(notes) if note)
        yield ""
    yield f"Intact stability ({result['source']}): {_verdict(result)}"
    yield result["method"]


def _verdict(judged: dict[str, Any]) -> str:
    return "passed" if judged["passed"] else "FAILED"
