"""A spreadsheet of verified reports, from which their data are sent to IMO (27.9).

Its columns are Sextant's own, after appendix IX. We have not seen IMO's upload format.
"""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from fuel.models import FuelReport
from regulations.efficiency.fuels import FUELS
from regulations.fuel.appendix_ix import ITEMS, Need
from regulations.fuel.figures import OTHER_FUEL, Consumers, FuelUse
from regulations.fuel.periods import service_in
from regulations.fuel.tables import BY_GROSS_TONNAGE
from ships import labels

_ENTERED = [
    item
    for item in ITEMS
    if item.need != Need.DERIVED and "." not in item.key and item.key not in ("start", "end")
]
_CONSUMERS = list(Consumers.model_fields)


class ImoData:
    def __init__(self, reports: QuerySet[FuelReport]) -> None:
        self.reports = reports.select_related("ship", "statement").order_by("ship__imo", "end")
        # Only the fuels that were burnt get columns.
        burnt = {
            use["fuel"]
            for fuels in reports.values_list("figures__fuels", flat=True).iterator(2000)
            for use in fuels or ()
        }
        names = {fuel.value: each.name for fuel, each in FUELS.items()}
        names[OTHER_FUEL] = _("Other fuel")
        self.fuels = {code: name for code, name in names.items() if code in burnt}

    def columns(self) -> list[tuple[str, int]]:
        titles = [_("IMO number"), _("Ship name"), _("Flag"), _("Start date"), _("End date")]
        titles += [_("Year of delivery"), *(item.label for item in _ENTERED)]
        titles += [_("Start of the CII's period"), _("CII metric"), _("Required CII")]
        titles += [_("Attained CII before corrections"), _("Attained CII"), _("Rating")]
        for name in self.fuels.values():
            consumers = [f"{name}, {each.replace('_', ' ')}" for each in _CONSUMERS]
            idle = [_("%s, not under way") % each for each in consumers]
            titles += [f"{each} (t)" for each in (name, *consumers, *idle)]
        titles += [_("Other fuels and their factors"), _("Verified on"), _("Statement")]
        titles += [_("Statement issued on"), _("Sent to IMO on")]
        return [(title, max(14, len(title) + 2)) for title in titles]

    def rows(self) -> Iterator[list[Any]]:
        for report in self.reports.iterator(500):
            if (figures := report.in_law) is None:
                continue
            ship, statement = report.ship, report.standing_statement
            delivered = ship.delivery_date
            entered = {item.key: report.figures.get(item.key) for item in _ENTERED}
            entered["ship_type"] = str(labels.SHIP_TYPES[figures.ship_type])
            rated = report.attained is not None
            metric = "cgDIST" if figures.ship_type in BY_GROSS_TONNAGE else "AER"
            service = service_in(report.year, delivered, ship.withdrawn_on)
            others = (use for use in figures.fuels if use.fuel == OTHER_FUEL)
            yield [
                *(ship.imo, ship.name, report.flag_id, report.start, report.end),
                *(delivered.year if delivered else ship.year_built, *entered.values()),
                *((service.start, metric) if rated and service else (None, None)),
                *(report.required, report.before_corrections, report.attained, report.rating),
                *(mass for fuel in self.fuels for mass in _masses(figures.fuels, fuel)),
                "; ".join(f"{u.label}: {u.tonnes:.10g} t, factor {u.c_f:g}" for u in others),
                report.verified_on,
                *((statement.number, statement.issued_on) if statement else (None, None)),
                report.sent_to_imo_on,
            ]


def _masses(fuels: tuple[FuelUse, ...], fuel: str) -> Iterator[float | None]:
    uses = [use for use in fuels if use.fuel == fuel]
    yield sum(use.tonnes for use in uses) if uses else None
    for group in ("consumers", "not_under_way"):
        parts = [getattr(use, group) for use in uses]
        for name in _CONSUMERS:
            yield sum(getattr(part, name) for part in parts) if parts and all(parts) else None
