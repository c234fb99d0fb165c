"""The `audit` command: check derived data, numbers and documents against the records."""

import json
import sys
from dataclasses import asdict
from typing import Any

from django.core.management.base import BaseCommand, CommandParser
from django.utils import timezone

from common.plain_text import one_line
from operations import audit
from operations.deriving import derive_afresh
from regulations.reasons import Refusal
from reports.dashboards.recounting import recount
from ships.models import Ship

ADVICE = {
    "due": "`sextant audit --repair` derives what is due afresh.",
    "dashboard": "`sextant audit --repair` counts the dashboards afresh.",
    "document": "Put missing or changed files back from a backup.",
    "number": "A fault in the numbers means that the database was edited outside Sextant.",
}
JUDGED_OTHERWISE = (
    "\nRecords that today's rules would judge otherwise: {:,}. "
    "They stay as they are, unless a certifier voids or replaces them."
)


class Command(BaseCommand):
    help = "Check what is due, the certificate numbers and every document against the records."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--repair",
            action="store_true",
            help="first derive afresh all that follows from the records; no record is changed",
        )
        parser.add_argument("--format", choices=["table", "json"], default="table")

    def handle(self, *, repair: bool, format: str, **options: Any) -> None:
        today = timezone.localdate()
        if repair:
            derive_afresh(Ship.objects.all(), today)
            recount(today)
        run, problems = audit.Audit(today), []
        for problem in run.problems():
            problems.append(problem)
            if format == "table":
                what = one_line(f"{problem.subject}: {problem.detail}")
                self.stdout.write(f"{problem.check:<9} {what}")
        checked = "{ships:,} ships, {numbers:,} certificate numbers and {documents:,} documents"
        checked = checked.format(**run.checked)
        otherwise = run.judged_otherwise()
        if format == "json":
            report = {
                "checked": run.checked,
                "problems": [asdict(each) for each in problems],
                "judged_otherwise": otherwise,
            }
            self.stdout.write(json.dumps(report, indent=2))
        else:
            if not problems:
                self.stdout.write(f"All is in order: {checked} checked.")
            if otherwise:
                self.stdout.write(JUDGED_OTHERWISE.format(len(otherwise)))
                self.stdout.write("\n".join(f"  {one_line(line)}" for line in otherwise))
        # Only problems fail it: a frozen record may rightly stay as it is for years.
        if problems:
            sys.stdout.flush()
            advice = " ".join(ADVICE[check] for check in sorted({p.check for p in problems}))
            raise Refusal(f"Problems found: {len(problems):,}, in {checked}. {advice}")
