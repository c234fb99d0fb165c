"""The list of past spells without a valid certificate."""

from datetime import date
from typing import Any

from django.db.models import F, Func, IntegerField, Q, QuerySet
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from reports.lists.certificate_filter import CertificateChoice
from reports.lists.filters import Choice, span
from reports.lists.links import list_url
from reports.lists.listing import SHIP, Column, Heading, Listing, certificate_column, ship_columns
from surveys.models import Gap

CAUSES = {
    "lapsed": _("Window missed"),
    "expired": _("Certificate expired"),
    "ceased": _("Certificate ceased"),
}
# The name in the address, then the title and the fewest and most days.
LENGTHS = {
    "week": (_("Up to 7 days"), 1, 7),
    "month": (_("8 to 30 days"), 8, 30),
    "quarter": (_("31 to 90 days"), 31, 90),
    "longer": (_("Over 90 days"), 91, None),
}


class DaysBetween(Func):
    """The number of days from the second date to the first."""

    template, arg_joiner, output_field = "(%(expressions)s)", " - ", IntegerField()

    def as_sqlite(self, compiler: Any, connection: Any, **context: Any) -> Any:
        template = "CAST(julianday(%(expressions)s) AS integer)"
        return self.as_sql(compiler, connection, template=template, arg_joiner=") - julianday(")


def lasted(length: str, today: date) -> Q:
    _title, fewest, most = LENGTHS[length]
    return Q(days__gte=fewest) & (Q(days__lte=most) if most else Q())


class LapseList(Listing):
    route, title, model = "lapse-list", _("Lapses"), Gap
    counted = ngettext_lazy("%(count)s ended lapse", "%(count)s ended lapses", "number")
    template, default_sort = "lapses.html", "-began"

    status = Choice(_("Cause"), CAUSES, "status")
    certificate = CertificateChoice()
    length = Choice(_("Length"), {name: band[0] for name, band in LENGTHS.items()}, lasted)
    began_from, began_to = span(_("Began"), "first_day")

    shortcuts = [(title, {"status": status}) for status, title in CAUSES.items()]
    headings = [
        SHIP,
        Heading(_("Cause"), "cause", "status"),
        Heading(_("First day"), "began", "first_day"),
        Heading(_("Last day"), "ended", "last_day"),
        Heading(_("Days"), "days", "days"),
    ]
    columns = [
        *ship_columns(),
        Column(_("Cause"), "status", CAUSES, width=20),
        Column(_("First day"), "first_day"),
        Column(_("Last day"), "last_day"),
        Column(_("Days"), "days"),
    ]

    def export_columns(self) -> list[Column]:
        return [*self.columns, certificate_column()]

    def everything(self) -> QuerySet[Any]:
        return self.for_page(Gap.objects.all())

    def for_page(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        return rows.annotate(days=DaysBetween(F("last_day"), F("first_day")) + 1)

    def dress(self, record: Any) -> Any:
        record.cause = CAUSES[record.status]
        return record

    def still_lapsed(self) -> str:
        return list_url("ship-list", **self.fleet_params, may_trade="no", service="active")
