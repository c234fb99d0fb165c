"""Lists: strict filters, and pages that start from the last row seen rather than count to it.

The last page of 100,000 costs what the first does, and rows added meanwhile move nothing.
"""

from collections.abc import Iterator
from datetime import date
from typing import Annotated, Any, ClassVar, Generic, Self, TypeVar, get_origin

from django.conf import settings
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils import timezone
from pydantic import BaseModel, Field, ValidationInfo, model_validator

from api.schemas.common import LARGEST_ID, FlagCode, kind_in
from api.schemas.ships import TypeCode
from regulations.certificates.table import ANNEX_VI, TYPES, type_of
from regulations.efficiency.checking import InvalidInput
from reports.lists.listing import Listing
from ships.models import Ship
from ui.pages import user_of

T = TypeVar("T")
QueryId = Annotated[int, Field(ge=1, le=LARGEST_ID)]
Imo = Annotated[str, Field(pattern=r"^[0-9]{7}$")]
FEW = 500
ALL = "all"
CURSOR = r"^[0-9]{1,18}(-[1-9][0-9]{0,5})?$"
# A filter that may be repeated, to accept any of its values.
AnyOf = Annotated[list[T], Field(default=[], max_length=200)]


class Page(BaseModel, Generic[T]):
    items: list[T]
    next: str | None = Field(description="The address of the next page; null on the last")


class Parameters(BaseModel):
    @model_validator(mode="after")
    def _nothing_ignored(self, info: ValidationInfo) -> Self:
        """Refuse unknown parameters: a misspelt filter would return the whole fleet."""
        known = type(self).model_fields
        for name, values in info.context["request"].GET.lists() if info.context else ():
            if name not in known:
                raise InvalidInput({name[:60]: f"is not one of the parameters: {', '.join(known)}"})
            if len(values) > 1 and get_origin(known[name].annotation) is not list:
                raise InvalidInput({name: "can be given only once"})
        return self


class Paged(Parameters):
    limit: int = Field(100, ge=1, le=500)
    cursor: str | None = Field(None, pattern=CURSOR, description="Set by `next`; opaque")

    def page(self, request: HttpRequest, rows: QuerySet[Any]) -> dict[str, Any]:
        """Return one page of `rows`, in the order of entry."""
        found = list(rows.filter(pk__gt=self._after()[0]).order_by("pk")[: self.limit + 1])
        return self._cut(request, found, "")

    def page_by_day(self, request: HttpRequest, rows: QuerySet[Any], day: str) -> dict[str, Any]:
        """Return one page by the field `day`, empty days last. Two queries keep to indexes."""
        (pk, after), found, wanted = self._after(), list[Any](), self.limit + 1
        if after or not self.cursor:
            later = Q(**{f"{day}__gte": after or date.min}) & ~Q(
                **{day: after or date.min}, pk__lte=pk
            )
            found, pk = list(rows.filter(later).order_by(day, "pk")[:wanted]), 0
        found += rows.filter(**{day: None}, pk__gt=pk).order_by("pk")[: wanted - len(found)]
        return self._cut(request, found, day)

    def _after(self) -> tuple[int, date | None]:
        pk, _, ordinal = (self.cursor or "0").partition("-")
        return int(pk), date.fromordinal(int(ordinal)) if ordinal else None

    def _cut(self, request: HttpRequest, found: list[Any], day: str) -> dict[str, Any]:
        if len(found) <= self.limit:
            return {"items": found, "next": None}
        last, query = found[self.limit - 1], request.GET.copy()
        when = getattr(last, day, None)
        query["cursor"] = f"{last.pk}-{when.toordinal()}" if when else str(last.pk)
        address = f"{settings.SEXTANT_URL}{request.path}?{query.urlencode()}"
        return {"items": found[: self.limit], "next": address}


class Fleet(Paged):
    """The filters that choose ships, which every list of their records shares."""

    # The page's list. A parameter selects what its filter of the same name does.
    listing: ClassVar[type[Listing] | None] = None
    # The parameters that the page's list names otherwise, to its names.
    renamed: ClassVar[dict[str, str]] = {}
    # The parameters that only the API has, to their lookups.
    lookups: ClassVar[dict[str, str]] = {}

    ship_id: AnyOf[QueryId]
    imo: AnyOf[Imo]
    flag: AnyOf[FlagCode]
    ship_type: AnyOf[TypeCode]
    company_id: QueryId | None = None

    def narrow(self, request: HttpRequest, rows: QuerySet[Any]) -> QuerySet[Any]:
        """Apply every filter."""
        own = {lookup: getattr(self, name) for name, lookup in self.lookups.items()}
        return self.of_ships(request, rows).filter(*self._shared_conditions(), **_given(own))

    def of_ships(self, request: HttpRequest, rows: QuerySet[Any]) -> QuerySet[Any]:
        """Apply the filters that choose ships."""
        path = "" if rows.model is Ship else "ship__"
        if path and (company := user_of(request).company_id or self.company_id):
            # Unless a small company's ships are named, SQLite walks the whole fleet's rows.
            ids = Ship.objects.filter(company=company).values_list("pk", flat=True)[: FEW + 1]
            rows = rows.filter(ship__in=list(ids)) if len(ids) <= FEW else rows
        wanted = {
            f"{path}pk__in": self.ship_id,
            f"{path}imo__in": self.imo,
            f"{path}flag__in": [code.upper() for code in self.flag],
            f"{path}ship_type__in": self.ship_type,
            f"{path}company": self.company_id,
        }
        if self.imo:
            # The index of IMO numbers leaves out the empty ones, and SQLite must be told so.
            rows = rows.exclude(**{f"{path}imo": ""})
        return rows.filter(**_given(wanted))

    def _shared_conditions(self) -> Iterator[Q]:
        own = {*ByCertificate.model_fields, *self.lookups}
        for name, value in self:
            if not self.listing or name in own or value in (None, []):
                continue
            chosen = ["yes" if value else "no"] if isinstance(value, bool) else value
            shared = self.listing.choice(self.renamed.get(name, name))
            yield shared.condition(chosen, timezone.localdate())


class ByCertificate(Fleet):
    """A list that keeps to Annex VI unless other certificates are asked for."""

    # The lookup of a row's kind of certificate, and its values on Annex VI's rows.
    kind_lookup: ClassVar[str] = "certificate_kind"
    annex_vi: ClassVar[tuple[str, ...]] = ("IAPP",)
    # Whether a row may be a company's own, which counts for each of its ships.
    of_companies: ClassVar[bool] = False

    certificate: list[Annotated[str, kind_in(lambda: [ALL, *TYPES])]] = Field(
        [], max_length=200, description="A `kind` of /certificate-types, or all. Default: Annex VI"
    )

    def kinds(self) -> list[str]:
        """List the values of `kind_lookup` that are asked for."""
        others = [kind for kind in self.certificate if kind not in ANNEX_VI]
        with_annex_vi = len(others) < len(self.certificate) or not others
        return [*others, *(self.annex_vi if with_annex_vi else ())]

    def of_ships(self, request: HttpRequest, rows: QuerySet[Any]) -> QuerySet[Any]:
        kinds = self.kinds()
        if ALL not in kinds:
            rows = rows.filter(**{f"{self.kind_lookup}__in": kinds})
        shared = any(kind == ALL or type_of(kind).of_company for kind in kinds)
        if not (self.of_companies and shared):
            return super().of_ships(request, rows)
        ships = super().of_ships(request, Ship.objects.visible_to(user_of(request)))
        return rows.filter(Q(company=None, ship__in=ships) | Q(company__in=ships.values("company")))


def _given(lookups: dict[str, Any]) -> dict[str, Any]:
    return {lookup: value for lookup, value in lookups.items() if value not in (None, [])}
