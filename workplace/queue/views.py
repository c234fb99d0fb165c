from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from ships.models import User
from surveys.models import DueItem, Survey
from ui.pages import for_roles, render_page, user_of
from ui.paging import SIZE, Page, page_number
from workplace import first_run
from workplace.page_sections import HOME_SECTIONS
from workplace.queue.lines import Line, read_lines
from workplace.queue.queues import Queue, queues_for
from workplace.queue.rows import Row, items_row, surveys_row

SHOWN = 5
# Counting further would make the page slower as the fleet grows.
CAP = 500


@dataclass
class Pile:
    queue: Queue
    model: Any
    # The first record of each line.
    ids: list[int]
    rows: list[Row] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)

    @property
    def count(self) -> str:
        return f"{CAP}+" if len(self.ids) > CAP else str(len(self.ids))

    @property
    def has_more(self) -> bool:
        return len(self.ids) > len(self.rows)


@for_roles()
def home(request: HttpRequest) -> HttpResponse:
    user, today = user_of(request), timezone.localdate()
    piles = []
    for each in queues_for(user):
        records = each.select(user, today)
        shown = slice(SHOWN if each.listed else 0)
        lines = read_lines(records, CAP + 1, shown)
        piles.append(Pile(each, records.model, [line[0] for line in lines], lines=lines))
    listed = [pile for pile in piles if pile.queue.listed]
    for model in (DueItem, Survey):
        own = [pile for pile in listed if pile.model is model]
        loaded = _load(model, (line for pile in own for line in pile.lines[:SHOWN]))
        for pile in own:
            pile.rows = _rows(pile.lines[:SHOWN], loaded, user, today)
    context = {
        "title": _("Work queue"),
        "today": today,
        "guide": first_run.guide(user),
        "sections": [section(request, today) for section in HOME_SECTIONS],
        "tiles": [pile for pile in piles if pile.queue.tone],
        "piles": [pile for pile in listed if pile.rows],
        "clear": [
            pile.queue.title
            for pile in listed
            if pile.queue.named_when_empty and not (pile.rows or pile.queue.tone)
        ],
    }
    return render_page(request, "workplace/queue/home.html", context)


@for_roles()
def queue(request: HttpRequest, slug: str) -> HttpResponse:
    user, today = user_of(request), timezone.localdate()
    chosen = next((each for each in queues_for(user) if each.slug == slug), None)
    if chosen is None:
        raise Http404
    records, number = chosen.select(user, today), page_number(request)
    shown = slice((number - 1) * SIZE, number * SIZE)
    lines = read_lines(records, shown.stop + 1, shown)
    loaded = _load(records.model, lines[shown])
    firsts = [loaded[line[0]] for line in lines[shown] if line[0] in loaded]
    page = Page(number, firsts, has_next=len(lines) > shown.stop)
    rows = _rows(lines[shown], loaded, user, today)
    context = {"title": chosen.title, "today": today, "rows": rows, "page": page}
    return render_page(request, "workplace/queue/one.html", context)


def _load(model: Any, lines: Iterable[Line]) -> dict[int, Any]:
    related = ("ship", "company") if model is Survey else ("ship__company",)
    wanted = {pk for line in lines for pk in line}
    return dict(model.objects.select_related(*related).in_bulk(wanted))


def _rows(lines: list[Line], records: dict[int, Any], user: User, today: date) -> list[Row]:
    rows = []
    for line in lines:
        # Somebody may have dealt with a record since its id was read.
        if found := [records[pk] for pk in line if pk in records]:
            make: Any = surveys_row if isinstance(found[0], Survey) else items_row
            rows.append(make(found, user, today))
    return rows
