"""The matrix's filters, columns and rows."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from itertools import islice
from typing import Any

from django import forms
from django.db.models import Func, Min, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce, Least
from django.utils.translation import gettext_lazy as _

from regulations.certificates.table import ANNEX_VI, TYPES
from reports.lists.certificate_filter import (
    OF_ANNEX_VI,
    OF_OTHERS,
    CertificateChoice,
    keeps_other_certificates,
)
from reports.lists.listing import Column, Heading, Listing
from reports.lists.ships import ACTIVE, service, verdict
from reports.matrix import export
from reports.matrix.cells import Cell, cells_of, dated_items
from ships.models import Office, Ship
from surveys.models import CertificateStanding

# The column for all that she holds and that has no column of its own.
REST = ""
EXPORT_BATCH = 500
# SQLite's LEAST is null if either day is.
ENDS = Least(Coalesce("valid_until", "ceases_after"), Coalesce("ceases_after", "valid_until"))


@dataclass(frozen=True)
class Row:
    ship: Ship
    may_trade: str
    # By column. Where she holds several, the most urgent; None where she holds none.
    cells: dict[str, Cell | None]


class Matrix(Listing):
    route, title, model, ship_path = "matrix", _("Fleet matrix"), Ship, ""
    related, default_sort = ("flag", "company", "standing"), "ship"

    may_trade = verdict()
    certificate = CertificateChoice("kind", ANNEX_VI, {kind: kind for kind in ANNEX_VI})
    within = forms.IntegerField(
        label=_("Closing within (days)"), required=False, min_value=0, max_value=3660
    )
    service = service()

    shortcuts = [
        (_("May not trade"), {"may_trade": "no"}),
        (_("Cannot tell"), {"may_trade": "cannot_tell"}),
        (_("Closing in 30 days"), {"within": "30"}),
        (_("Closing in 90 days"), {"within": "90"}),
    ]
    headings = [Heading(_("Ship"), "ship", "name")]

    def clean_within(self) -> str:
        """Keep it as text, because nought days is a filter and not the absence of one."""
        days = self.cleaned_data["within"]
        return "" if days is None else str(days)

    @cached_property
    def kinds(self) -> list[str]:
        """The kinds that were asked for, or else those that the office follows, and `REST`."""
        if asked := set(self.chosen.get("certificate", ())):
            asked |= set(ANNEX_VI) if OF_ANNEX_VI in asked else set()
        else:
            asked = {*ANNEX_VI, OF_OTHERS}
        if OF_OTHERS in asked:
            asked |= {*Office.current().followed_kinds, REST}
        return [kind for kind in (*TYPES, REST) if kind in asked]

    def title_of(self, kind: str) -> str:
        return TYPES[kind].short_title if kind else str(_("Other certificates"))

    def in_words(self) -> str:
        """Spell out the filters in use, for a printed sheet."""
        said = []
        for name, value in self.chosen.items():
            field = self.fields[name]
            if isinstance(value, list):
                value = ", ".join(str(field.widget.options[one]) for one in value)
            said += [] if field.widget.is_hidden else [f"{field.label}: {value}."]
        return " ".join(said)

    def row_filters(self) -> dict[str, Any]:
        # The certificate chooses columns. Her lack of it is worth a row.
        return {name: f for name, f in super().row_filters().items() if name != "certificate"}

    def rows(self) -> QuerySet[Any]:
        ships = super().rows()
        if "service" not in self.chosen and "ship" not in self.chosen:
            ships = ships.filter(state__in=ACTIVE)
        if within := self.chosen.get("within"):
            ships = self._closing_by(ships, self.today + timedelta(int(within)))
        return ships

    def _closing_by(self, ships: QuerySet[Ship], day: date) -> QuerySet[Ship]:
        """Keep the ships with a cell whose day is no later. What is overdue is among them."""
        kinds = self.kinds
        if REST in kinds:
            kinds = [kind for kind in TYPES if kind in kinds or kind not in ANNEX_VI]
        standings = CertificateStanding.objects.filter(kind__in=kinds)
        lapsed = standings.filter(lapses_after__lt=self.today)
        return ships.alias(
            closes=_earliest(dated_items(self.today, kinds), "closes"),
            ends=_earliest(standings, ENDS),
            lapsed=_earliest(lapsed, "lapses_after"),
        ).filter(Q(closes__lte=day) | Q(ends__lte=day) | Q(lapsed__lte=day))

    def table(self, ships: Iterable[Ship]) -> list[Row]:
        """Fill in the rows of these ships, who should be loaded with `related`."""
        ships = list(ships)
        cells, rows = cells_of(ships, self.today), []
        for ship in ships:
            hers = cells[ship.pk]
            rest = (kind for kind in hers if kind not in (*self.kinds, *ANNEX_VI))
            hers[REST] = [cell for kind in rest for cell in hers[kind]]
            shown = {
                kind: min(hers[kind], key=lambda cell: cell.urgency, default=None)
                for kind in self.kinds
            }
            rows.append(Row(ship, ship.standing.may_trade_on(self.today).value, shown))
        return rows

    @cached_property
    def _exported_kinds(self) -> dict[str, str]:
        kinds = (kind for kind in self.kinds if kind or keeps_other_certificates())
        return {kind: self.title_of(kind) for kind in kinds}

    def export_columns(self) -> list[Column]:
        return export.columns(self._exported_kinds)

    def exported(self) -> Iterator[list[Any]]:
        ships = self.in_order().select_related(*self.related).iterator(chunk_size=EXPORT_BATCH)
        while batch := list(islice(ships, EXPORT_BATCH)):
            yield from export.lines(self.table(batch), self._exported_kinds)


def _earliest(rows: QuerySet[Any], day: str | Func) -> Subquery:
    """Ask ship by ship. With EXISTS, PostgreSQL may read the whole fleet's rows for one page."""
    hers = rows.filter(ship=OuterRef("pk")).order_by().values("ship")
    return Subquery(hers.annotate(first=Min(day)).values("first"))
