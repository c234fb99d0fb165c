"""The list of surveys."""

from typing import Any

from django.db.models import Q, QuerySet, Value
from django.db.models.functions import Coalesce, Concat, NullIf, Trim
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from reports.lists.certificate_filter import CertificateChoice
from reports.lists.filters import Choice, span
from reports.lists.listing import (
    SHIP,
    TRUTH,
    Column,
    Heading,
    Listing,
    certificate_column,
    ship_columns,
)
from ships.models import User
from ships.roles import STAFF
from surveys.models import Survey


class SurveyList(Listing):
    route, title, model = "survey-list", _("Surveys"), Survey
    counted = ngettext_lazy("%(count)s survey", "%(count)s surveys", "number")
    template, related = "surveys.html", ("ship", "company", "surveyor")

    state = Choice(
        _("State"),
        Survey.State.choices,
        "state",
        groups={"unfinished": (_("Unfinished"), Survey.UNFINISHED)},
    )
    kind = Choice(_("Kind"), Survey.Kind.choices, "kind")
    certificate = CertificateChoice()
    surveyor = Choice(_("Surveyor"), {}, "surveyor", secondary=True)
    timing = Choice(_("Timing"), Survey.Timing.choices, "timing", secondary=True)
    booked_from, booked_to = span(_("Booked"), "scheduled_for")
    completed_from, completed_to = span(_("Completed"), "completed_on")

    shortcuts = [
        (_("Requested"), {"state": "requested"}),
        (_("Unfinished"), {"state": "unfinished", "sort": "booked"}),
        (_("Completed"), {"state": "completed", "sort": "-completed"}),
    ]
    headings = [
        SHIP,
        Heading(_("Survey"), "kind", "kind"),
        Heading(_("State")),
        Heading(_("Booked for"), "booked", "scheduled_for"),
        Heading(_("Place")),
        Heading(_("Surveyor")),
        Heading(_("Completed"), "completed", "completed_on"),
    ]
    columns = [
        *ship_columns(),
        Column(_("Survey"), "kind", dict(Survey.Kind.choices), width=26),
        Column(_("State"), "state", dict(Survey.State.choices)),
        Column(_("Booked for"), "scheduled_for"),
        Column(_("Place"), "place", width=20),
        Column(_("Surveyor"), "surveyor_name", width=22),
        Column(_("Completed on"), "completed_on"),
        Column(_("Timing"), "timing", dict(Survey.Timing.choices), width=18),
        Column(_("Held by others"), "recorded", TRUTH),
    ]

    def export_columns(self) -> list[Column]:
        return [*self.columns, certificate_column(), Column(_("Track"), "track")]

    def offer(self, name: str) -> None:
        super().offer(name)
        if name != "surveyor":
            return
        field: Any = self.fields[name]
        people = {"none": None, "me": self.user.pk}
        field.test = lambda who, today: Q(surveyor=people.get(who, who))
        field.offer({"none": _("Nobody yet")})
        if self.user.has_role(*STAFF):
            # Those who have left are offered too: their surveys remain.
            staff = User.objects.filter(Q(is_surveyor=True) | Q(is_superuser=True))
            field.offer({"me": _("Me"), **field.widget.options, **{str(s.pk): s for s in staff}})

    def never_empty(self, path: str) -> bool:
        completed = path == "completed_on" and self.chosen.get("state") == ["completed"]
        return completed or super().never_empty(path)

    def for_export(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        name = Trim(Concat("surveyor__first_name", Value(" "), "surveyor__last_name"))
        return rows.annotate(surveyor_name=Coalesce(NullIf(name, Value("")), "surveyor__username"))
