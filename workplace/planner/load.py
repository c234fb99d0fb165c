"""Each surveyor's bookings week by week, and the days on which one is due on two ships."""

from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby

from django.db.models import Count, Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _

from regulations.dates import DAY
from reports.lists.links import list_url
from ships.models.users import with_role
from ships.roles import Role
from surveys.models import Survey

WEEKS = 8
WEEK = timedelta(weeks=1)
CLASHING_SURVEYS_SHOWN = 40


@dataclass(frozen=True)
class Load:
    surveyor: str
    # For each week, the number of bookings and the list behind it.
    weeks: list[tuple[int, str]]


def mondays(today: date) -> list[date]:
    return [today - timedelta(days=today.weekday()) + WEEK * n for n in range(WEEKS)]


def loads(today: date) -> list[Load]:
    """Count each surveyor's bookings by week, over the whole fleet whatever the filter."""
    weeks = mondays(today)
    counts: dict[tuple[int | None, int], int] = {}
    booked = _bookings(weeks[0], weeks[-1] + WEEK - DAY).values_list("surveyor", "scheduled_for")
    for surveyor, day, count in booked.annotate(Count("pk")):
        key = (surveyor, ((day or today) - weeks[0]).days // 7)
        counts[key] = counts.get(key, 0) + count
    names: dict[int | None, str] = {user.pk: str(user) for user in with_role(Role.SURVEYOR)}
    names[None] = _("Not yet assigned")

    def link(pk: int | None, monday: date) -> str:
        week = {"booked_from": monday, "booked_to": monday + WEEK - DAY}
        return list_url("survey-list", state="unfinished", surveyor=pk or "none", **week)

    return [
        Load(name, [(counts.get((pk, n), 0), link(pk, monday)) for n, monday in enumerate(weeks)])
        for pk, name in names.items()
    ]


def clashes(today: date) -> list[list[Survey]]:
    """Find the groups of surveys that share a surveyor and a day but not a ship."""
    booked = _bookings(today, mondays(today)[-1] + WEEK - DAY)
    rivals = booked.filter(surveyor=OuterRef("surveyor"), scheduled_for=OuterRef("scheduled_for"))
    clashing = (
        booked.filter(Exists(rivals.exclude(ship=OuterRef("ship"))))
        # One survey stands for all of a ship's on that day.
        .filter(~Exists(rivals.filter(ship=OuterRef("ship"), pk__lt=OuterRef("pk"))))
        .select_related("ship", "surveyor")
        .order_by("scheduled_for", "surveyor_id", "pk")[:CLASHING_SURVEYS_SHOWN]
    )
    groups = [list(g) for _key, g in groupby(clashing, lambda s: (s.scheduled_for, s.surveyor_id))]
    return [group for group in groups if len(group) > 1]


def _bookings(first_day: date, last_day: date) -> QuerySet[Survey]:
    return Survey.objects.filter(
        state__in=Survey.UNFINISHED, scheduled_for__range=(first_day, last_day)
    )
