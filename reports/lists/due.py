"""The list of what is due."""

from datetime import date, timedelta
from typing import Any, cast

from django.db.models import Case, Q, QuerySet, Value, When
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from reports.lists.certificate_filter import CertificateChoice
from reports.lists.filters import YES_NO, Choice, span, yes_or_no
from reports.lists.listing import (
    SHIP,
    TRUTH,
    Column,
    Heading,
    Listing,
    certificate_column,
    ship_columns,
)
from ships import labels
from ships.models import User
from surveys.due.booked import booked_in_time
from surveys.due.kinds import SURVEY_KINDS
from surveys.models import DueItem, DueKind
from surveys.models.due import ANNEX_VI_ITEMS, WINDOW_KINDS, in_state
from surveys.next_actions import next_actions

CLOSING_SOON = timedelta(days=60)


BOOKINGS = YES_NO | {"not_in_time": _("Not in time")}


def is_booked(answer: str, today: date) -> Q:
    return {
        "yes": Q(booked_for__isnull=False),
        "no": Q(booked_for=None),
        "not_in_time": ~booked_in_time(today),
    }[answer]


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
            "window": (_("Surveys with a window"), WINDOW_KINDS),
        },
    )
    certificate = CertificateChoice(annex_vi=ANNEX_VI_ITEMS)
    booked = Choice(_("Booked"), BOOKINGS, is_booked, secondary=True)
    unconfirmed = yes_or_no(_("Unconfirmed"), lambda today: Q(unconfirmed=True), secondary=True)
    due_from, due_to = span(_("Due"), "due")
    closes_from, closes_to = span(_("Closes"), "closes")

    shortcuts = [
        (_("Overdue"), {"state": "overdue"}),
        (_("Open"), {"state": "open"}),
        (_("Open and not booked"), {"state": "open", "kind": "survey", "booked": "not_in_time"}),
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

    def export_columns(self) -> list[Column]:
        title = Column(_("Title"), "certificate_title", width=24)
        return [*self.columns, certificate_column(), title, Column(_("Track"), "track")]

    def everything(self) -> QuerySet[Any]:
        states = [When(in_state(state, self.today), Value(state)) for state in labels.DUE_STATES]
        return DueItem.objects.outstanding(self.today).annotate(state_today=Case(*states))

    def dress(self, record: Any) -> Any:
        record.state_today = record.state_on(self.today).value
        record.what = str(record)
        record.next_actions = next_actions(record, cast(User, self.user))
        return record
