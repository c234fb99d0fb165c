"""A user's private iCalendar feed of windows and bookings."""

from collections.abc import Iterator
from datetime import date, timedelta
from uuid import uuid5

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseNotFound
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from icalendar import Calendar, Event

from common.plain_text import one_line
from regulations.dates import DAY
from reminders.digests import office_name
from reminders.grouping import group_by_visit
from reminders.models import Preference, Pulse
from reminders.wording import Line, absolute
from ships.models import Ship, User
from surveys.models import DueItem, Survey
from surveys.models.due import WINDOW_KINDS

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
    items = (items.filter(survey__surveyor=user) if mine else items).select_related("ship__company")
    recent = items.filter(closes__gte=today - KEEP_PAST).order_by("closes", "pk")
    found = list(recent[: MOST_ITEMS + 1])
    if len(found) > MOST_ITEMS:
        yield _cut("windows", found.pop().closes or today, _("Later windows are not shown here"))
    elif room := MOST_ITEMS - len(found):
        found += items.filter(closes__lt=today - KEEP_PAST).order_by("-closes", "pk")[:room]
    for item, verifications in group_by_visit(found):
        line = Line.of(item, today, verifications=verifications)
        name = {"ship": line.ship, "what": line.what}
        ends = {"closes": (item.closes, _("%(ship)s: last day, %(what)s") % name)}
        if item.kind in WINDOW_KINDS:
            ends["opens"] = (item.opens, _("%(ship)s: window opens, %(what)s") % name)
        for end, (day, summary) in ends.items():
            if day:
                event = _event(f"{item.ship_id}/{item.key}/{end}", day, summary, item.ship)
                event.add("description", "\n".join([line.identifier, line.window, *line.notes]))
                event.add("url", line.link)
                yield event


def _bookings(user: User, today: date, mine: bool) -> Iterator[Event]:
    surveys = Survey.objects.visible_to(user).select_related("ship", "surveyor")
    surveys = surveys.filter(state__in=Survey.UNFINISHED, scheduled_for__isnull=False)
    surveys = surveys.filter(surveyor=user) if mine else surveys
    found = list(surveys.order_by("scheduled_for", "pk")[: MOST_BOOKINGS + 1])
    if len(found) > MOST_BOOKINGS:
        day = found.pop().scheduled_for or today
        yield _cut("bookings", day, _("Later bookings are not shown here"))
    for survey in found:
        ship, surveyor = survey.ship, survey.surveyor
        summary = f"{one_line(ship.name)}: {survey}"
        event = _event(f"survey/{survey.pk}", survey.scheduled_for or today, summary, ship)
        who = _("Surveyor: %s") % one_line(str(surveyor)) if surveyor else _("No surveyor yet")
        event.add("description", f"{one_line(ship.identifier)}\n{who}")
        event.add("url", absolute("survey", survey.pk))
        if survey.place:
            event.add("location", one_line(survey.place))
        yield event


def _cut(name: str, day: date, summary: str) -> Event:
    event = _event(f"cut/{name}", day, summary)
    event.add("description", _("The fleet is too large for one calendar. Sextant lists the rest."))
    event.add("url", absolute("home"))
    return event


def _event(name: str, day: date, summary: str, ship: Ship | None = None) -> Event:
    event = Event(uid=name)
    event.add("dtstamp", timezone.now())
    event.add("dtstart", day)
    event.add("dtend", day + DAY)
    event.add("summary", summary)
    event.add("sequence", ship.revision if ship else 0)
    event.add("transp", "TRANSPARENT")
    return event
