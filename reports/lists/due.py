from datetime import date
from typing import Any, cast

from django.db.models import Case, Q, QuerySet, Value, When
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from reports.lists.filters import Choice, span, yes_or_no
from reports.lists.listing import SHIP, TRUTH, Column, Heading, Listing, ship_columns
from ships import labels
from ships.models import User
from surveys.models import DueItem, DueKind
from surveys.models.due import WINDOW_KINDS
from surveys.next_actions import SURVEY_KINDS, next_actions


def in_state(state: str, today: date) -> Q:
    not_closed = Q(closes=None) | Q(closes__gte=today)
    return {
        "overdue": Q(closes__lt=today),
        "open": not_closed & (Q(opens=None) | Q(opens__lte=today)),
        "upcoming": not_closed & Q(opens__gt=today),
    }[state]


class DueList(Listing):
    route, title, model = "due-list", _("What is due"), DueItem
    counted = ngettext_lazy("%(count)s item", "%(count)s items", "number")
    template, default_sort = "due.html", "closes"

    state = Choice(_("State"), labels.DUE_STATES, in_state)
    kind = Choice(
        _("What"),
        DueKind.choices,
        "kind",
        groups={
            "survey": (_("All surveys"), tuple(SURVEY_KINDS)),
            "window": (_("Annual, intermediate and renewal"), WINDOW_KINDS),
        },
    )
    booked = yes_or_no(_("Booked"), lambda today: Q(booked_for__isnull=False), secondary=True)
    unconfirmed = yes_or_no(_("Unconfirmed"), lambda today: Q(unconfirmed=True), secondary=True)
    due_from, due_to = span(_("Due"), "due")
    closes_from, closes_to = span(_("Closes"), "closes")

    shortcuts = [
        (_("Overdue"), {"state": "overdue"}),
        (_("Open"), {"state": "open"}),
        (_("Open and not booked"), {"state": "open", "kind": "survey", "booked": "no"}),
        (_("Upcoming"), {"state": "upcoming"}),
    ]
    headings = [
        SHIP,
        Heading(_("What"), "kind", "kind"),
        Heading(_("State")),
        Heading(_("Opens"), "opens", "opens"),
        Heading(_("Due"), "due", "due"),
        Heading(_("Closes"), "closes", "closes"),
        Heading(_("Booked for"), "booked", "booked_for"),
        Heading(_("Next action")),
    ]
    columns = [
        *ship_columns(),
        Column(_("What"), "kind", dict(DueKind.choices), width=30),
        Column(_("State"), "state_today", labels.DUE_STATES),
        Column(_("Unconfirmed"), "unconfirmed", TRUTH),
        Column(_("Opens"), "opens"),
        Column(_("Due"), "due"),
        Column(_("Closes"), "closes"),
        Column(_("Booked for"), "booked_for"),
        Column(_("Regulation"), "regulation"),
        Column(_("Why"), "reason", width=80),
    ]

    def everything(self) -> QuerySet[Any]:
        states = [When(in_state(state, self.today), Value(state)) for state in labels.DUE_STATES]
        return DueItem.objects.outstanding(self.today).annotate(state_today=Case(*states))

    def dress(self, record: Any) -> Any:
        record.state_today = record.state_on(self.today).value
        record.next_action = next(iter(next_actions(record, cast(User, self.user))), None)
        return record
