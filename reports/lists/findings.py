"""The list of findings."""

from datetime import date
from typing import Any, cast

from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from reports.lists.certificate_filter import CertificateChoice
from reports.lists.filters import Choice, Text, span, yes_or_no
from reports.lists.listing import SHIP, Column, Heading, Listing, certificate_column, ship_columns
from ships.models import User
from surveys.models import Finding
from ui.dialogs import actions_for


def overdue(today: date) -> Q:
    return Q(state__in=Finding.OUTSTANDING, due_on__lt=today)


class FindingList(Listing):
    route, title, model = "finding-list", _("Findings"), Finding
    counted = ngettext_lazy("%(count)s finding", "%(count)s findings", "number")
    template, related = "findings.html", ("ship", "survey")

    state = Choice(
        _("State"),
        Finding.State.choices,
        "state",
        groups={
            "outstanding": (_("Outstanding"), Finding.OUTSTANDING),
            "not_void": (_("Not void"), (*Finding.OUTSTANDING, "closed")),
        },
    )
    severity = Choice(_("Severity"), Finding.Severity.choices, "severity")
    certificate = CertificateChoice()
    regulation = Text(_("Regulation"), "regulation")
    overdue = yes_or_no(_("Overdue"), overdue, secondary=True)
    raised_from, raised_to = span(_("Raised"), "raised_on")
    due_from, due_to = span(_("Due"), "due_on")

    shortcuts = [
        (_("Outstanding"), {"state": "outstanding", "sort": "due"}),
        (_("Overdue"), {"overdue": "yes", "sort": "due"}),
        (_("Major and outstanding"), {"state": "outstanding", "severity": "major"}),
    ]
    headings = [
        SHIP,
        Heading(_("Finding")),
        Heading(_("Severity"), "severity", "severity"),
        Heading(_("State")),
        Heading(_("Raised"), "raised", "raised_on"),
        Heading(_("To be corrected by"), "due", "due_on"),
        Heading(_("Next action")),
    ]
    columns = [
        *ship_columns(),
        Column(_("Regulation"), "regulation"),
        Column(_("Finding"), "description", width=60),
        Column(_("Severity"), "severity", dict(Finding.Severity.choices)),
        Column(_("State"), "state", dict(Finding.State.choices), width=24),
        Column(_("Raised on"), "raised_on"),
        Column(_("To be corrected by"), "due_on", width=18),
        Column(_("Closed on"), "closed_on"),
    ]

    def export_columns(self) -> list[Column]:
        return [*self.columns, certificate_column()]

    def dress(self, record: Any) -> Any:
        record.outstanding = record.state in Finding.OUTSTANDING
        user = cast(User, self.user)
        offered = actions_for(record, user, self.today) if record.outstanding else []
        likeliest = ("close-finding", "report-rectified")
        record.next_actions = sorted(offered, key=lambda action: action.slug not in likeliest)
        return record
