"""The list of the ships' certificates beyond Annex VI, held or missing, with today's status."""

from datetime import date
from typing import Any

from django.db.models import DateField, Q, QuerySet
from django.db.models.functions import Cast, Coalesce, Least
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from regulations.certificates.standing import NOT_VALID
from reports.lists.certificate_filter import CertificateChoice
from reports.lists.filters import Choice, span
from reports.lists.listing import SHIP, Column, Heading, Listing, ship_columns
from reports.lists.ships import DayAfter, service
from ships import labels
from surveys.models import CertificateStanding
from surveys.models.due import certificate_status


def out_of_date(today: date) -> Q:
    return Q(status_today__in=["lapsed", "expired"])


def not_ceased(today: date) -> Q:
    return Q(ceases_after=None)


class StandingList(Listing):
    route, title, model = "standing-list", _("Status of other certificates"), CertificateStanding
    counted = ngettext_lazy("%(count)s certificate", "%(count)s certificates", "number")
    template, related = "standings.html", ("ship", "certificate")

    certificate = CertificateChoice("kind", annex_vi=())
    status = Choice(_("Status"), labels.STATUSES, "status_today")
    service = service("ship__state")
    valid_until_from, valid_until_to = span(_("Last day"), "valid_until", not_ceased)
    lapsed_from, lapsed_to = span(_("Still lapsed, began"), "lapsed_on", out_of_date)

    shortcuts = [
        (_("Not valid"), {"status": ",".join(NOT_VALID), "service": "active"}),
        (_("Unconfirmed"), {"status": "unconfirmed", "service": "active"}),
        (_("No certificate"), {"status": "none", "service": "active"}),
    ]
    headings = [
        SHIP,
        Heading(_("Certificate"), "certificate", "title"),
        Heading(_("Status")),
        Heading(_("Valid until"), "valid_until", "valid_until"),
    ]
    columns = [
        *ship_columns(),
        Column(_("Certificate"), "title", width=24),
        Column(_("Number"), "certificate__number", width=22),
        Column(_("Status"), "status_today", labels.STATUSES),
        Column(_("Valid until"), "valid_until"),
    ]

    def everything(self) -> QuerySet[Any]:
        first_missed = Least(
            Coalesce("lapses_after", "valid_until"), Coalesce("valid_until", "lapses_after")
        )
        return self.for_page(CertificateStanding.objects.all()).alias(
            lapsed_on=DayAfter(Cast(first_missed, DateField()))
        )

    def for_page(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        return rows.annotate(status_today=certificate_status(self.today))
