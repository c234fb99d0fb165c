"""A user's private iCalendar feed of windows and bookings, with one event for one visit."""

from collections.abc import Hashable, Iterator, Sequence
from datetime import date, timedelta
from uuid import uuid5

from django.contrib.auth.decorators import login_not_required
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseNotFound
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from icalendar import Calendar, Event

from common.plain_text import one_line
from regulations.dates import DAY, spell
from reminders.digests import office_name
from reminders.grouping import group_by_visit
from reminders.models import Preference, Pulse
from reminders.wording import Line, absolute
from reports.same_visit import BOOKING_FIELDS, SURVEYS_A_VISIT, booking_key, company_of
from ships.models import Ship, User
from surveys.models import DueItem, Survey
from surveys.models.due import ANNEX_VI_ITEMS, WINDOW_KINDS

# Calendar programs refuse or stall on a feed of more than a few megabytes.
MOST_ITEMS = 1500
MOST_BOOKINGS = 1000
KEEP_PAST = timedelta(days=30)


@login_not_required
@never_cache
@require_safe
def feed(request: HttpRequest, token: str) -> HttpResponse:
    preferences = Preference.objects.exclude(calendar_token="").select_related("user")
    preference = preferences.filter(calendar_token=one_line(token)).first()
    if preference is None or not preference.user.roles:
        return HttpResponseNotFound(_("This calendar has been revoked."), content_type="text/plain")
    mine = preference.calendar_scope == Preference.Scope.MINE
    content = calendar(preference.user, timezone.localdate(), mine=mine).to_ical()
    return HttpResponse(content, content_type="text/calendar; charset=utf-8")


def calendar(user: User, today: date, *, mine: bool = False) -> Calendar:
    made = Calendar(prodid="-//Sextant//Surveys//EN", version="2.0")
    made.add("x-wr-calname", _("Surveys: %s") % office_name())
    made.add("refresh-interval", timedelta(hours=4), parameters={"VALUE": "DURATION"})
    installation = Pulse.current().installation
    for event in (*_windows(user, today, mine), *_bookings(user, today, mine)):
        event["uid"] = str(uuid5(installation, str(event["uid"])))
        made.add_component(event)
    return made


def _windows(user: User, today: date, mine: bool) -> Iterator[Event]:
    """Make a one-day event for each end of a window: a long bar would bury the calendar."""
    items = DueItem.objects.visible_to(user).outstanding(today).filter(unconfirmed=False)
    items = items.filter(survey__surveyor=user) if mine else items
    items = items.select_related("ship__company")
    found, cut = _nearest(items.of_annex_vi(), today, MOST_ITEMS)
    if cut:
        yield _cut("windows", cut, _("Later windows are not shown here"))
    others = items.exclude(certificate_kind__in=ANNEX_VI_ITEMS)
    visits, cut = _visits(*_nearest(others, today, MOST_ITEMS * SURVEYS_A_VISIT))
    if cut:
        yield _cut("others", cut, _("Later windows of other certificates are not shown here"))
    for item, verifications in group_by_visit(found):
        # The event of an Annex VI window takes the others in, and so keeps its UID.
        joined = visits.pop(_visit_name(item), []) if item.kind in WINDOW_KINDS else []
        yield from _ends(f"{item.ship_id}/{item.key}", [item, *joined], today, verifications)
    for name, together in visits.items():
        yield from _ends(name, together, today)


def _nearest(items: QuerySet[DueItem], today: date, most: int) -> tuple[list[DueItem], date | None]:
    """Read the items that close soonest, and give the day from which some are left out."""
    recent = items.filter(closes__gte=today - KEEP_PAST).order_by("closes", "pk")
    found = list(recent[: most + 1])
    if len(found) > most:
        return found[:most], found[most].closes
    past = items.filter(closes__lt=today - KEEP_PAST).order_by("-closes", "pk")
    return [*found, *past[: most - len(found)]], None


def _visits(items: list[DueItem], cut: date | None) -> tuple[dict[str, list[DueItem]], date | None]:
    """Gather the items of other certificates by the name of their event."""
    visits: dict[str, list[DueItem]] = {}
    for item in items:
        name = _visit_name(item)
        if name not in visits and len(visits) == MOST_ITEMS:
            return visits, item.closes
        together = visits.setdefault(name, [])
        if not (together and company_of(item)):
            together.append(item)
    return visits, cut


def _visit_name(item: DueItem) -> str:
    if company := company_of(item):
        return f"company/{company.pk}/{item.key}"
    return f"{item.ship_id}/{f'visit/{item.closes}' if item.kind in WINDOW_KINDS else item.key}"


def _ends(
    name: str, items: list[DueItem], today: date, verifications: Sequence[DueItem] = ()
) -> Iterator[Event]:
    first, company = items[0], company_of(items[0])
    line = Line.of(first, today, verifications=verifications)
    words = {
        "ship": one_line(company.name) if company else line.ship,
        "what": line.what if first.is_annex_vi else one_line(str(first)),
    }
    notes = [*([] if company else [line.identifier]), line.window, *line.notes]
    if len(items) > 1:
        words["what"] = _("%d surveys") % len(items)
        notes = [line.identifier, *map(_with_window, items), *filter(None, [line.also])]
    ends = {"closes": (first.closes, _("%(ship)s: last day, %(what)s") % words)}
    if first.kind in WINDOW_KINDS:
        # From that day on, one visit can meet them all.
        opens = max(filter(None, (item.opens for item in items)), default=None)
        ends["opens"] = (opens, _("%(ship)s: window opens, %(what)s") % words)
    for end, (day, summary) in ends.items():
        if day:
            event = _event(f"{name}/{end}", day, summary, first.ship)
            event.add("description", "\n".join(notes))
            event.add("url", line.link)
            yield event


def _with_window(item: DueItem) -> str:
    days = " to ".join(spell(day) for day in (item.opens, item.closes) if day)
    return one_line(f"{'IAPP: ' if item.is_annex_vi else ''}{item}, {days}")


def _bookings(user: User, today: date, mine: bool) -> Iterator[Event]:
    surveys = Survey.objects.visible_to(user).select_related("ship", "company", "surveyor", "visit")
    surveys = surveys.filter(state__in=Survey.UNFINISHED, scheduled_for__isnull=False)
    surveys = surveys.filter(surveyor=user) if mine else surveys
    most = MOST_BOOKINGS * SURVEYS_A_VISIT
    bookings: dict[Hashable, list[Survey]] = {}
    for read, survey in enumerate(surveys.order_by("scheduled_for", "pk")[: most + 1]):
        key = booking_key(*(getattr(survey, name) for name in BOOKING_FIELDS))
        if read == most or (key not in bookings and len(bookings) == MOST_BOOKINGS):
            day = survey.scheduled_for or today
            yield _cut("bookings", day, _("Later bookings are not shown here"))
            break
        bookings.setdefault(key, []).append(survey)
    for together in bookings.values():
        first, *rest = sorted(together, key=lambda survey: (not survey.is_annex_vi, survey.pk))
        # Outside a visit, each survey of Annex VI keeps the event that it has always had.
        apart = [] if first.visit else [survey for survey in rest if survey.is_annex_vi]
        yield _booking([first, *(survey for survey in rest if survey not in apart)], today)
        yield from (_booking([survey], today) for survey in apart)


def _booking(surveys: list[Survey], today: date) -> Event:
    first = surveys[0]
    ship, visit, attended_by = first.ship, first.visit, first.surveyor or ""
    what = first if len(surveys) == 1 else _("%d surveys") % len(surveys)
    summary = f"{one_line((first.company or ship).name)}: {what}"
    day, last_day = (visit.first_day, visit.last_day) if visit else (first.scheduled_for, None)
    event = _event(f"survey/{first.pk}", day or today, summary, ship, last_day)
    who = one_line(str(attended_by or (visit.society if visit else "")))
    notes = [] if first.company else [one_line(ship.identifier)]
    notes.append(_("Surveyor: %s") % who if who else _("No surveyor yet"))
    event.add("description", "\n".join([*notes, *map(str, surveys if surveys[1:] else ())]))
    event.add("url", absolute("visit", visit.pk) if visit else absolute("survey", first.pk))
    if first.place:
        event.add("location", one_line(first.place))
    return event


def _cut(name: str, day: date, summary: str) -> Event:
    event = _event(f"cut/{name}", day, summary)
    event.add("description", _("The fleet is too large for one calendar. Sextant lists the rest."))
    event.add("url", absolute("home"))
    return event


def _event(
    name: str, day: date, summary: str, ship: Ship | None = None, last_day: date | None = None
) -> Event:
    event = Event(uid=name)
    event.add("dtstamp", timezone.now())
    event.add("dtstart", day)
    event.add("dtend", (last_day or day) + DAY)
    event.add("summary", summary)
    event.add("sequence", ship.revision if ship else 0)
    event.add("transp", "TRANSPARENT")
    return event
