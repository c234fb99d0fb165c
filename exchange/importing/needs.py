"""The columns of a file of ships for the certificates that she needs and the office follows."""

from collections.abc import Iterable

from exchange.importing import values
from exchange.importing.entries import Entry
from exchange.importing.fields import Field
from exchange.importing.importer import Importer
from exchange.importing.record_columns import Row
from regulations.certificates.table import TYPES
from regulations.reasons import Refusal
from ships.changes import in_words
from ships.models import Office, Ship
from surveys.services.following import follow_kinds, followable_kinds

MARKS = {"marked_as_needing": True, "marked_as_not_needing": False}
_FOLLOWS = "office_follows"
FIELDS = (
    Field("marked_as_needing", values.certificate_kinds, "Kinds of certificate, such as NLS; HSC."),
    Field("marked_as_not_needing", values.certificate_kinds, "Kinds that she does not need."),
    Field(_FOLLOWS, values.certificate_kinds, "The kinds that the exporting office follows."),
)


def cells(ship: Ship, followed: Iterable[str]) -> Row:
    marks = sorted(ship.certificates_needed.items())
    return {_FOLLOWS: "; ".join(followed)} | {
        column: "; ".join(kind for kind, mark in marks if mark is needed)
        for column, needed in MARKS.items()
    }


def mark(ship: Ship, row: Row) -> dict[str, list[str]]:
    """Put the row's marks on her, and return those that changed, in words."""
    marks, changes = dict[str, bool](), {}
    for column, needed in MARKS.items():
        for kind in row.get(column, ()):
            if kind not in followable_kinds() or marks.setdefault(kind, needed) != needed:
                raise Refusal(f"She cannot be marked so for the {TYPES[kind].title}.", field=column)
            if (old := ship.certificates_needed.get(kind)) != needed:
                changes[f"Needs the {TYPES[kind].title}"] = [in_words(old), in_words(needed)]
    if changes:
        ship.certificates_needed = ship.certificates_needed | marks
    return changes


def take_followed(importer: Importer, entries: list[Entry]) -> None:
    """Follow what the exporting office does, if this one has no ships yet."""
    listed = {kind for entry in entries for kind in entry.values.pop(_FOLLOWS, ())}
    followed = Office.current().followed_kinds if listed else []
    if not (new := [kind for kind in followable_kinds() if kind in listed - {*followed}]):
        return
    if Ship.objects.exists():
        note = f"The exporting office follows {', '.join(new)}, which this one does not."
    else:
        note = f"This office will follow {', '.join(new)}, as the exporting office does."
        if not importer.options.dry_run:
            follow_kinds([*followed, *new], actor=importer.actor, today=importer.today)
    importer.report.notes.append(note)
