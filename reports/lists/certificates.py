"""The list of certificates."""

from datetime import date
from typing import Any

from django.db.models import (
    Case,
    CharField,
    Exists,
    F,
    OuterRef,
    Q,
    QuerySet,
    Subquery,
    Value,
    When,
)
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from certificates.models import Certificate
from reports.lists.certificate_filter import CertificateChoice
from reports.lists.filters import Choice, Day, Text, span
from reports.lists.listing import SHIP, TRUTH, Column, Heading, Listing, ship_columns
from ships import labels
from surveys.models import CertificateStanding
from surveys.models.due import certificate_status, iapp_status

# The certificate that the ship's status speaks of. Its last day includes any extension.
CURRENT_IAPP = Q(kind="IAPP", state="issued")
LAST_DAY = "ship__standing__valid_until"
CURRENT_OTHER = Q(state="issued") & ~Q(kind__in=Certificate.ANNEX_VI)
STATUSES = labels.STATUSES | {"not_yet": _("Not yet in force")}


def current_iapp(today: date) -> Q:
    return CURRENT_IAPP


def its_standing() -> QuerySet[CertificateStanding]:
    return CertificateStanding.objects.filter(certificate=OuterRef("pk"))


def status_today(today: date) -> Case:
    """Return a current certificate's status as an expression, and any other's state."""
    stored = its_standing().values(today=certificate_status(today))[:1]
    # One that counts for no ship has no stored status, and is never called valid.
    unused = Case(
        When(expires_on__lt=today, then=Value("expired")),
        When(valid_from__gt=today, then=Value("not_yet")),
        default=Value("unconfirmed"),
    )
    return Case(
        When(CURRENT_IAPP, iapp_status(today, "ship__standing__")),
        When(kind="IEE", state="issued", then="ship__standing__iee"),
        When(CURRENT_OTHER, Coalesce(Subquery(stored), unused)),
        default=F("state"),
        output_field=CharField(),
    )


class LastDay(Day):
    """One end of a span for the last day of a current certificate, with any extension."""

    def __init__(self, label: Any, lookup: str) -> None:
        super().__init__(label, LAST_DAY, lookup, current_iapp)

    def condition(self, value: date, today: date) -> Q:
        other = Exists(its_standing().filter(**{f"valid_until__{self.lookup}": value}))
        return super().condition(value, today) | (CURRENT_OTHER & Q(other))


class CertificateList(Listing):
    route, title, model = "certificate-list", _("Certificates"), Certificate
    counted = ngettext_lazy("%(count)s certificate", "%(count)s certificates", "number")
    template, default_sort = "certificates.html", "-issued"
    related = ("ship", "company")

    kind = CertificateChoice("kind", Certificate.ANNEX_VI, dict(Certificate.Kind.choices))
    status = Choice(_("Status"), STATUSES, "standing_today")
    state = Choice(
        _("State"),
        Certificate.State.choices,
        "state",
        groups={"not_void": (_("Not void"), ("issued", "superseded", "withdrawn", "ceased"))},
        secondary=True,
    )
    number = Text(_("Number"), "number", "icontains")
    origin = Choice(
        _("Origin"),
        {"issued": _("Issued by this office"), "recorded": _("Issued by others")},
        lambda origin, today: Q(recorded=origin == "recorded"),
        secondary=True,
    )
    issued_from, issued_to = span(_("Issued"), "issued_on")
    valid_until_from = LastDay(_("Last day from"), "gte")
    valid_until_to = LastDay(_("Last day to"), "lte")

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
            STATUSES | dict(Certificate.State.choices),
        ),
        Column(_("Issued on"), "issued_on"),
        Column(_("Expires on"), "expires_on"),
        Column(_("Last day, with extensions"), "last_day", width=24),
        Column(_("Ended on"), "ended_on"),
        Column(_("Issuer"), "issuer", width=30),
        Column(_("Issued by others"), "recorded", TRUTH),
        Column(_("Title"), "title", width=30),
    ]

    def everything(self) -> QuerySet[Any]:
        rows = Certificate.objects.all()
        return (
            rows.alias(standing_today=status_today(self.today)) if "status" in self.chosen else rows
        )

    def for_page(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        of_other = Subquery(its_standing().values("valid_until")[:1])
        return rows.annotate(
            last_day=Case(When(CURRENT_IAPP, LAST_DAY), When(CURRENT_OTHER, of_other)),
            standing_today=status_today(self.today),
        )

    for_export = for_page
