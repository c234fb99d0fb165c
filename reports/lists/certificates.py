"""The list of certificates."""

from datetime import date
from typing import Any

from django.db.models import Case, F, Q, QuerySet, When
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from certificates.models import Certificate
from reports.lists.filters import Choice, Text, span
from reports.lists.listing import SHIP, TRUTH, Column, Heading, Listing, ship_columns
from ships import labels
from surveys.models.due import iapp_status

# The certificate that the ship's status speaks of. Its last day includes any extension.
CURRENT_IAPP = Q(kind="IAPP", state="issued")
LAST_DAY = "ship__standing__valid_until"


def current_iapp(today: date) -> Q:
    return CURRENT_IAPP


class CertificateList(Listing):
    route, title, model = "certificate-list", _("Certificates"), Certificate
    counted = ngettext_lazy("%(count)s certificate", "%(count)s certificates", "number")
    template, default_sort = "certificates.html", "-issued"

    kind = Choice(_("Kind"), Certificate.Kind.choices, "kind")
    state = Choice(
        _("State"),
        Certificate.State.choices,
        "state",
        groups={"not_void": (_("Not void"), ("issued", "superseded", "withdrawn", "ceased"))},
    )
    number = Text(_("Number"), "number", "icontains")
    origin = Choice(
        _("Origin"),
        {"issued": _("Issued by this office"), "recorded": _("Issued by others")},
        lambda origin, today: Q(recorded=origin == "recorded"),
        secondary=True,
    )
    issued_from, issued_to = span(_("Issued"), "issued_on")
    valid_until_from, valid_until_to = span(_("Last day"), LAST_DAY, current_iapp)

    shortcuts = [
        (_("Current IAPP"), {"kind": "IAPP", "state": "issued"}),
        (_("Current IEE"), {"kind": "IEE", "state": "issued"}),
        (_("Withdrawn or ceased"), {"state": "withdrawn,ceased"}),
    ]
    headings = [
        SHIP,
        Heading(_("Certificate"), "number", "number"),
        Heading(_("Status")),
        Heading(_("Issued"), "issued", "issued_on"),
        Heading(_("Expires"), "expires", "expires_on"),
        Heading(_("Issued by")),
    ]
    columns = [
        *ship_columns(),
        Column(_("Certificate"), "kind"),
        Column(_("Number"), "number", width=22),
        Column(
            _("Standing"),
            "standing_today",
            labels.STATUSES | dict(Certificate.State.choices),
        ),
        Column(_("Issued on"), "issued_on"),
        Column(_("Expires on"), "expires_on"),
        Column(_("Last day, with extensions"), "last_day", width=24),
        Column(_("Ended on"), "ended_on"),
        Column(_("Issuer"), "issuer", width=30),
        Column(_("Issued by others"), "recorded", TRUTH),
    ]

    def for_page(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        return rows.annotate(
            last_day=Case(When(CURRENT_IAPP, LAST_DAY)),
            standing_today=Case(
                When(CURRENT_IAPP, iapp_status(self.today, "ship__standing__")),
                When(kind="IEE", state="issued", then="ship__standing__iee"),
                default=F("state"),
                output_field=Certificate._meta.get_field("number"),
            ),
        )

    for_export = for_page
