"""The base class of every list, with its headings and export columns."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, cast

from django import forms
from django.db.models import F, QuerySet
from django.utils.translation import gettext_lazy as _

from certificates.models.certificate import certificate_kinds
from reports.lists.filters import LARGEST_ID, Filter
from reports.lists.fleet import FleetFilter
from reports.search.lookup import ship_ids
from ships import labels
from ships.models import Ship
from surveys.models.due import ANNEX_VI_ITEMS


@dataclass(frozen=True)
class Heading:
    """A column of the page. `sort` names it in the address and `order` is its field."""

    title: Any
    sort: str = ""
    order: str = ""


@dataclass(frozen=True)
class Column:
    """A column of the export. `words` spells out the stored values."""

    title: Any
    path: str
    words: Mapping[Any, Any] | None = None
    width: int = 14


def ship_columns(prefix: str = "ship__") -> list[Column]:
    return [
        Column(_("Ship name"), f"{prefix}name", width=30),
        Column(_("IMO number"), f"{prefix}imo"),
        Column(_("Flag"), f"{prefix}flag__name", width=20),
        Column(_("Company"), f"{prefix}company__name", width=30),
        Column(_("Ship type"), f"{prefix}ship_type", labels.SHIP_TYPES, width=22),
    ]


def certificate_column() -> Column:
    """Make the column that names the certificate of a survey, finding, lapse or due item."""
    annex_vi = dict.fromkeys(ANNEX_VI_ITEMS, _("Annex VI"))
    return Column(_("Certificate"), "certificate_kind", certificate_kinds() | annex_vi, width=24)


SHIP = Heading(_("Ship"), "ship", "ship__name")
TRUTH = {True: _("Yes"), False: _("No")}


class Listing(FleetFilter):
    """A list is its filter form. Subclasses declare a `Filter` for each query parameter."""

    route: ClassVar[str]
    title: ClassVar[Any]
    # Takes the number, as ngettext_lazy gives it.
    counted: ClassVar[Any]
    template: ClassVar[str]
    model: ClassVar[Any]
    ship_path: ClassVar[str] = "ship"
    related: ClassVar[Sequence[str]] = ("ship",)
    headings: ClassVar[Sequence[Heading]]
    columns: ClassVar[Sequence[Column]]
    # Without one, the latest entered come first.
    default_sort: ClassVar[str] = ""
    # A title, and the filters that it sets.
    shortcuts: ClassVar[Sequence[tuple[Any, dict[str, str]]]] = ()

    q = forms.CharField(label=_("Ship"), required=False, max_length=200)
    q.widget.attrs["placeholder"] = _("Name or number")
    ship = forms.IntegerField(
        label=_("Ship"), required=False, min_value=1, max_value=LARGEST_ID, widget=forms.HiddenInput
    )
    sort = forms.CharField(label=_("Order"), required=False, widget=forms.HiddenInput)
    field_order = ["q"]

    def clean_sort(self) -> str:
        sort: str = self.cleaned_data["sort"]
        if sort and sort.removeprefix("-") not in self.orders:
            text = _("This list can be sorted by: %(names)s.")
            raise forms.ValidationError(text, params={"names": ", ".join(self.orders)})
        return sort

    @classmethod
    def choice(cls, name: str) -> Filter:
        return cast(Filter, cls.base_fields[name])

    @property
    def orders(self) -> dict[str, str]:
        return {heading.sort: heading.order for heading in self.headings if heading.sort}

    @property
    def sorted_by(self) -> str:
        return str(self.chosen.get("sort", self.default_sort))

    def everything(self) -> QuerySet[Any]:
        """Return the rows before any filter, with the aliases that filters and orders name."""
        rows: QuerySet[Any] = self.model.objects.all()
        return rows

    def rows(self) -> QuerySet[Any]:
        rows = self.narrow(self.everything(), self.ship_path)
        prefix = f"{self.ship_path}__" if self.ship_path else ""
        if text := self.chosen.get("q"):
            rows = rows.filter(**{f"{prefix}pk__in": ship_ids(text)})
        if ship := self.chosen.get("ship"):
            rows = rows.filter(**{f"{prefix}pk": ship})
        for name, field in self.row_filters().items():
            rows = rows.filter(field.condition(self.chosen[name], self.today))
        return rows

    def row_filters(self) -> dict[str, Filter]:
        """Return the list's own filters that are in use, by name."""
        used = {name: self.fields[name] for name in self.chosen if name not in ("flag", "type")}
        return {name: field for name, field in used.items() if isinstance(field, Filter)}

    def in_order(self) -> QuerySet[Any]:
        """Sort the rows: empty values last, and ties by id so that pages never overlap."""
        if not (sort := self.sorted_by):
            return self.rows().order_by("-pk")
        path = self.orders[sort.removeprefix("-")]
        if not sort.startswith("-"):
            return self.rows().order_by(F(path).asc(nulls_last=True), "pk")
        # PostgreSQL reads an index backwards only if nothing is said about nulls.
        nulls_last = None if self.never_empty(path) else True
        return self.rows().order_by(F(path).desc(nulls_last=nulls_last), "-pk")

    def never_empty(self, path: str) -> bool:
        return any(f.name == path and not f.null for f in self.model._meta.concrete_fields)

    def records(self, ids: list[int]) -> list[Any]:
        """Load one page of rows by id. Sorting bare ids first keeps the joins out of the sort."""
        found = self.for_page(self.model.objects.select_related(*self.related)).in_bulk(ids)
        return [self.dress(found[pk]) for pk in ids if pk in found]

    def for_page(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        return rows

    def for_export(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        return rows

    def dress(self, record: Any) -> Any:
        """Add what the row's template needs. It must not query."""
        return record

    def only_ship(self) -> Ship | None:
        pk = self.chosen.get("ship")
        return Ship.objects.visible_to(self.user).filter(pk=pk).first() if pk else None

    def export_columns(self) -> Sequence[Column]:
        return self.columns

    def exported(self) -> Iterator[list[Any]]:
        """Yield every row as plain values, reading a few thousand at a time."""
        columns = self.export_columns()
        spell: list[tuple[int, Callable[..., Any]]] = [
            (index, {key: str(text) for key, text in column.words.items()}.get)
            for index, column in enumerate(columns)
            if column.words
        ]
        values = self.for_export(self.in_order()).values_list(*(c.path for c in columns))
        for row in map(list, values.iterator(chunk_size=2000)):
            for index, in_words in spell:
                row[index] = in_words(row[index], row[index])
            yield row
