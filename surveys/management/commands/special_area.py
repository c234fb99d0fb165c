"""The `special_area` command: say whether a position is in the North West European waters."""

import json
import re
from argparse import ArgumentParser
from collections.abc import Callable
from datetime import date
from typing import Any

from django.core.management import BaseCommand
from django.utils import timezone

from common.arguments import day_argument
from common.positions import parse_latitude, parse_longitude, spell_position
from regulations.annex_i import SOURCE
from regulations.annex_i.special_area import CAVEAT, in_special_area
from regulations.reasons import Refusal


class Command(BaseCommand):
    help = "Say whether a position lies in the North West European waters (Annex I regulation 10)."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        # Otherwise argparse takes -6,4 or -6°25' for an option.
        parser._negative_number_matcher = re.compile(r"-[0-9]")
        parser.add_argument("--lat", required=True, metavar="DEGREES", help="57.75 or '57 45 N'")
        parser.add_argument("--lon", required=True, metavar="DEGREES", help="-6.5 or '6 30 W'")
        parser.add_argument("--on", type=day_argument, metavar="DATE", help="default: today")
        parser.add_argument("--format", choices=["table", "json"], default="table")

    def handle(self, *, lat: str, lon: str, on: date | None, format: str, **options: Any) -> str:
        position = _read("latitude", lat, parse_latitude), _read("longitude", lon, parse_longitude)
        verdict = in_special_area(*position, on or timezone.localdate())
        if format == "json":
            return json.dumps({"north_west_european_waters": verdict.applies})
        source = f"{SOURCE}, regulation {verdict.reason.paragraph}"
        return f"{spell_position(*position)}: {verdict.reason.text} ({source}).\n{CAVEAT}"


def _read(name: str, text: str, parse: Callable[[str], float]) -> float:
    try:
        return parse(text)
    except ValueError as error:
        raise Refusal(f"{text[:40]!r} is not a {name}. {error}") from None
