from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from ships.models import User
from surveys.models import DueItem, Survey
from ui.pages import for_roles, render_page, user_of
from ui.paging import Page
from workplace import first_run
from workplace.page_sections import HOME_SECTIONS
from workplace.queue.queues import Queue, queues_for
from workplace.queue.rows import Row, item_row, survey_row

SHOWN = 5
# Counting further would make the page slower as the fleet grows.
CAP = 500


@dataclass
class Pile:
    queue: Queue
    model: Any
    ids: list[int]
    rows: list[Row] = field(default_factory=list)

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
        piles.append(Pile(each, records.model, [*records.values_list("pk", flat=True)[: CAP + 1]]))
    listed = [pile for pile in piles if pile.queue.listed]
    for model in (DueItem, Survey):
        _fill([pile for pile in listed if pile.model is model], model, user, today)
    context = {
        "title": _("Work queue"),
        "today": today,
        "guide": first_run.guide(user),
        "sections": [section(request, today) for section in HOME_SECTIONS],
        "tiles": [pile for pile in piles if pile.queue.tone],
        "piles": [pile for pile in listed if pile.rows],
        "clear": [pile.queue.title for pile in listed if not pile.rows and not pile.queue.tone],
    }
    return render_page(request, "workplace/queue/home.html", context)


@for_roles()
def queue(request: HttpRequest, slug: str) -> HttpResponse:
    user, today = user_of(request), timezone.localdate()
    chosen = next((each for each in queues_for(user) if each.slug == slug), None)
    if chosen is None:
        raise Http404
    page = Page.of(chosen.select(user, today).select_related("ship"), request)
    rows = [_row(record, user, today) for record in page.records]
    context = {"title": chosen.title, "today": today, "rows": rows, "page": page}
    return render_page(request, "workplace/queue/one.html", context)


def _fill(piles: list[Pile], model: Any, user: User, today: date) -> None:
    wanted = {pk for pile in piles for pk in pile.ids[:SHOWN]}
    records = model.objects.select_related("ship").in_bulk(wanted)
    for pile in piles:
        # Somebody may have dealt with a record since its id was read.
        pile.rows = [_row(records[pk], user, today) for pk in pile.ids[:SHOWN] if pk in records]


def _row(record: DueItem | Survey, user: User, today: date) -> Row:
    if isinstance(record, Survey):
        return survey_row(record, user, today)
    return item_row(record, user, today)
