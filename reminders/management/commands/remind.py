"""`sextant remind`: checks for reminders and sends them, or shows what would be sent."""

import time
from argparse import ArgumentParser
from datetime import date
from typing import Any

from django.core.management.base import BaseCommand
from django.utils import timezone
from django.utils.translation import ngettext

from common.arguments import day_argument
from common.plain_text import one_line
from regulations.dates import spell
from regulations.reasons import Refusal
from reminders.delivery import deliver
from reminders.models import Mail
from reminders.preview import check_day, preview
from reminders.recipients import ships_without_contact
from reminders.smtp import has_server
from reminders.summary import subscribers
from reminders.sweep import SweepRunning, Swept, sweep
from reminders.wording import items_in

LONGEST_LISTING = 1000


class Command(BaseCommand):
    help = "Queue the reminders that are due, then send what is queued."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--dry-run", action="store_true", help="print what would be queued; change nothing"
        )
        parser.add_argument(
            "--on", type=day_argument, metavar="DATE", help="with --dry-run: check as on this day"
        )

    def handle(self, *args: Any, dry_run: bool, on: date | None, **options: Any) -> None:
        today = timezone.localdate()
        if on and not dry_run:
            raise Refusal("--on needs --dry-run: reminders are only ever sent for today.")
        if dry_run:
            self.show(on or today, today)
            return
        swept = self.sweep(today)
        self.stdout.write(f"Queued {_reminders(swept.reminders)} in {_digests(swept.digests)}.")
        if swept.summaries:
            self.stdout.write(f"Weekly summaries queued: {swept.summaries}.")
        if count := ships_without_contact().count():
            self.stderr.write(f"Ships with something due and no company contact: {count}.")
        self.send(today)

    def sweep(self, today: date) -> Swept:
        waited = False
        while True:
            try:
                return sweep(today=today)
            except SweepRunning:
                if not waited:
                    self.stderr.write(
                        "Reminders are already being checked. Waiting for that to end."
                    )
                waited = True
                time.sleep(0.5)

    def send(self, today: date) -> None:
        started = timezone.now()
        delivered = deliver(today=today, at_once=True)
        waiting = Mail.objects.filter(state=Mail.State.QUEUED).count()
        self.stdout.write(
            f"Sent {delivered.sent}, failed {delivered.failed}, waiting in the outbox {waiting}."
        )
        if not has_server() and waiting:
            self.stderr.write("No mail server is set (EMAIL_URL), so nothing was sent.")
        if delivered.failed or delivered.postponed:
            refused = Mail.objects.filter(failing_since__isnull=False, due_at__gt=started)
            for address, error in refused.values_list("address", "error")[:20]:
                self.stderr.write(f"Not sent to {one_line(address)}: {error}")
        if delivered.server_error:
            raise Refusal(
                f"The mail server takes no mail ({delivered.server_error}). "
                "The mail stays in the outbox and will be tried again."
            )

    def show(self, day: date, today: date) -> None:
        check_day(day, today)
        digests = preview(day, today=today, longest=LONGEST_LISTING)
        for digest in digests:
            self.stdout.write(f"To {one_line(digest.address)}")
            lines = digest.lines(day)
            for line in lines:
                cells = (line.ship, line.identifier, line.what, line.window, line.left)
                self.stdout.write("  " + " | ".join(filter(None, (*cells, *line.parts, line.also))))
            if digest.total > items_in(lines):
                self.stdout.write(f"  and {digest.total - items_in(lines):,} more")
        for preference in subscribers(day):
            self.stdout.write(f"To {one_line(preference.user.email)}\n  The weekly summary")
        total = sum(digest.total for digest in digests)
        self.stdout.write(
            f"A check on {spell(day)} would queue {_reminders(total)} in {_digests(len(digests))}. "
            "Nothing was queued or sent."
        )
        if waiting := Mail.objects.filter(state=Mail.State.QUEUED).count():
            self.stdout.write(f"Already waiting in the outbox: {waiting}.")


def _reminders(count: int) -> str:
    return ngettext("%d reminder", "%d reminders", count) % count


def _digests(count: int) -> str:
    return ngettext("%d digest", "%d digests", count) % count
