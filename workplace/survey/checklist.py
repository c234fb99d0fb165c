"""Reads the checklist's form. Only what this person changed is saved, so two can share a survey."""

from dataclasses import dataclass

from django.http import QueryDict
from django.utils.translation import gettext as _

from ships.changes import Stale
from surveys.models import ChecklistItem


@dataclass
class Line:
    item: ChecklistItem
    result: str
    note: str
    # What the item held when the form was opened.
    seen: tuple[str, str]

    @property
    def entered(self) -> tuple[str, str]:
        return self.result, self.note

    @property
    def stored(self) -> tuple[str, str]:
        return self.item.result, self.item.note


def read(items: list[ChecklistItem], posted: QueryDict | None = None) -> list[Line]:
    def typed(name: str, item: ChecklistItem, stored: str) -> str:
        return (posted.get(f"{name}-{item.pk}", stored) if posted else stored).strip()

    lines = []
    for item in items:
        seen = typed("seen-result", item, item.result), typed("seen-note", item, item.note)
        line = Line(item, typed("result", item, seen[0]), typed("note", item, seen[1]), seen)
        if line.entered == seen:
            line.result, line.note = line.seen = line.stored
        lines.append(line)
    return lines


def changes(lines: list[Line], *, rest_satisfactory: bool) -> dict[int, tuple[str, str]]:
    crossed = [line for line in lines if line.stored not in (line.seen, line.entered)]
    if crossed:
        for line in crossed:
            # They have now been told, so saving again goes through.
            line.seen = line.stored
        text = _("Somebody else has just changed: %(items)s. Save again to overrule them.")
        theirs = (f"{x.item} ({x.item.get_result_display() or x.item.note})" for x in crossed)
        raise Stale(text % {"items": ", ".join(theirs)})
    default = ChecklistItem.Result.SATISFACTORY.value if rest_satisfactory else ""
    wanted = {line.item.pk: (line.result or default, line.note) for line in lines}
    return {x.item.pk: wanted[x.item.pk] for x in lines if wanted[x.item.pk] != x.stored}
