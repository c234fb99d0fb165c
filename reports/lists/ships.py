"""The list of ships."""

from datetime import date
from typing import Any

from django.db.models import DateField, Func, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Cast, Coalesce, Least
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from regulations.certificates.standing import NOT_VALID
from reports.lists.filters import Choice, span
from reports.lists.listing import Column, Heading, Listing, ship_columns
from ships import labels
from ships.models import Ship
from surveys.models import DueItem, MayTrade
from surveys.models.due import WINDOW_KINDS, iapp_status, may_trade

ACTIVE = tuple(state.value for state in Ship.State if state != Ship.State.WITHDRAWN)


class DayAfter(Func):
    template = "(%(expressions)s + 1)"
    output_field = DateField()

    def as_sqlite(self, compiler: Any, connection: Any, **context: Any) -> Any:
        return self.as_sql(compiler, connection, template="date(%(expressions)s, '+1 day')")


def out_of_date(today: date) -> Q:
    # The first test is implied by the second, but far cheaper.
    passed = Q(standing__lapses_after__lt=today) | Q(standing__valid_until__lt=today)
    return passed & Q(iapp__in=["lapsed", "expired"])


def service(path: str = "state") -> Choice:
    groups = {"active": (_("Not withdrawn"), ACTIVE)}
    return Choice(_("Service"), Ship.State.choices, path, groups=groups, secondary=True)


def has_verdict(answer: str, today: date) -> Q:
    """Return `Standing.may_trade_on` as a condition on ships that an index can serve."""
    if answer == MayTrade.NO:
        return Q(standing__barred_after__lt=today)
    doubt = "lt" if answer == MayTrade.CANNOT_TELL else "gte"
    return Q(standing__barred_after__gte=today, **{f"standing__doubtful_after__{doubt}": today})


def verdict() -> Choice:
    return Choice(_("Verdict"), MayTrade.choices, has_verdict)


class ShipList(Listing):
    route, title, model, ship_path = "ship-list", _("Ships"), Ship, ""
    counted = ngettext_lazy("%(count)s ship", "%(count)s ships", "number")
    template, related, default_sort = "ships.html", ("flag", "company", "standing"), "ship"

    may_trade = verdict()
    iapp = Choice(_("IAPP"), labels.STATUSES, "iapp")
    service = service()
    iee = Choice(_("IEE"), labels.STATUSES, "standing__iee", secondary=True)
    valid_until_from, valid_until_to = span(_("Last day"), "standing__valid_until")
    lapsed_from, lapsed_to = span(_("Still lapsed, began"), "lapsed_on", out_of_date)

    shortcuts = [
        (_("May not trade"), {"may_trade": "no", "service": "active"}),
        (_("IAPP valid"), {"iapp": "valid"}),
        (_("IAPP not valid"), {"iapp": ",".join(NOT_VALID), "service": "active"}),
        (_("IAPP unconfirmed"), {"iapp": "unconfirmed"}),
        (_("No IAPP"), {"iapp": "none", "service": "active"}),
    ]
    headings = [
        Heading(_("Ship"), "ship", "name"),
        Heading(_("Flag"), "flag", "flag__name"),
        Heading(_("Company"), "company", "company__name"),
        Heading(_("GT"), "tonnage", "gross_tonnage"),
        Heading(_("Verdict")),
        Heading(_("IAPP, valid until"), "valid_until", "standing__valid_until"),
        Heading(_("Next window closes")),
        Heading(_("IEE")),
    ]
    columns = [
        *ship_columns(""),
        Column(_("Call sign"), "call_sign"),
        Column(_("Official number"), "official_number"),
        Column(_("Port of registry"), "port_of_registry"),
        Column(_("Gross tonnage"), "gross_tonnage"),
        Column(_("Deadweight"), "deadweight"),
        Column(_("Contract date"), "contract_date"),
        Column(_("Keel date"), "keel_date"),
        Column(_("Delivery date"), "delivery_date"),
        Column(_("Service"), "state", dict(Ship.State.choices), width=22),
        Column(_("IAPP status"), "iapp", labels.STATUSES),
        Column(_("IAPP valid until"), "standing__valid_until"),
        Column(_("IEE status"), "standing__iee", labels.STATUSES),
        Column(_("May trade"), "verdict", dict(MayTrade.choices)),
    ]

    def everything(self) -> QuerySet[Any]:
        last_day = "standing__valid_until"
        first_missed = Least(Coalesce("standing__lapses_after", last_day), last_day)
        return Ship.objects.annotate(iapp=iapp_status(self.today, "standing__")).alias(
            lapsed_on=DayAfter(Cast(first_missed, DateField()))
        )

    def for_page(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        windows = DueItem.objects.outstanding(self.today).filter(
            ship=OuterRef("pk"), kind__in=WINDOW_KINDS, unconfirmed=False
        )
        # Ordered by an expression, or the planner walks the whole fleet's index on `closes`.
        first = windows.order_by(Coalesce("closes", "ends_on")).values("closes")[:1]
        return rows.annotate(iapp=iapp_status(self.today, "standing__"), closes=Subquery(first))

    def for_export(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        return rows.annotate(verdict=may_trade(self.today, "standing__"))

    def dress(self, record: Any) -> Any:
        record.verdict = record.standing.may_trade_on(self.today)
        return record
