"""Offering to follow the types of certificate that a file holds."""

from exchange.importing.entries import Entry
from exchange.importing.importer import Importer
from ships.models import Office
from surveys.services.following import follow_kinds, followable_kinds


def offer_to_follow(importer: Importer, entries: list[Entry]) -> None:
    """Report the file's kinds that the office does not follow, and follow them if it has asked.

    It comes before the rows are saved, while judging every ship afresh costs least.
    """
    listed, followed = {entry.values["kind"] for entry in entries}, Office.current().followed_kinds
    report, options = importer.report, importer.options
    report.unfollowed = [k for k in followable_kinds() if k in listed and k not in followed]
    if report.unfollowed and options.follow and not options.dry_run:
        follow_kinds([*followed, *report.unfollowed], actor=importer.actor, today=importer.today)
        report.followed = True
