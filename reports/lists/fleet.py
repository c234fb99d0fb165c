"""Which ships a list, a dashboard or the planner is about."""

from datetime import date
from functools import cached_property
from typing import Any, Self, TypeVar

from django import forms
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from reports.lists.certificate_filter import CertificateChoice, keeps_other_certificates
from reports.lists.filters import LARGEST_ID, Choice, Menu
from reports.lists.links import as_params
from ships import labels
from ships.models import Company, Flag, Ship
from ships.roles import STAFF, Actor

Rows = TypeVar("Rows", bound=QuerySet[Any])

# With more companies than this, the name is typed instead of picked.
MENU_LIMIT = 200
UNKNOWN = "unknown"


class CompanyField(forms.IntegerField):
    widget = Menu


class FleetFilter(forms.Form):
    """Flag, company and type. A value that is not valid selects nothing, and says why."""

    flag = Choice(_("Flag"), {}, "flag")
    company = CompanyField(label=_("Company"), required=False, min_value=1, max_value=LARGEST_ID)
    company_name = forms.CharField(label=_("Company"), required=False, max_length=200)
    type = Choice(_("Type"), labels.SHIP_TYPES | {UNKNOWN: _("Type not known")}, "ship_type")

    def __init__(self, data: Any, *, user: Actor, today: date) -> None:
        super().__init__(data.copy(), label_suffix="", auto_id="filter-%s")
        self.user, self.today = user, today
        self.companies = Company.objects.visible_to(user)

    @classmethod
    def of(cls, user: Actor, today: date, **values: Any) -> Self:
        """Build the filter that a link with these values opens."""
        form = cls(as_params(values), user=user, today=today)
        if unknown := values.keys() - form.fields.keys():
            raise TypeError(f"{cls.__name__} has no filter {', '.join(sorted(unknown))}.")
        return form

    def full_clean(self) -> None:
        for name in self.fields.keys() & self.data.keys():
            self.offer(name)
        super().full_clean()

    def clean_company(self) -> Company | None:
        pk = self.cleaned_data["company"]
        company = self.companies.filter(pk=pk).first() if pk else None
        if pk and not company:
            raise forms.ValidationError(_("There is no such company."))
        return company

    def clean_company_name(self) -> None:
        if name := self.cleaned_data["company_name"]:
            found = list(self.companies.filter(name=name)) or list(
                self.companies.filter(name__icontains=name)[:2]
            )
            if len(found) != 1:
                several = _("Several companies have “%(name)s” in their name. Type more of it.")
                none = _("No company has “%(name)s” in its name.")
                raise forms.ValidationError(several if found else none, params={"name": name})
            self.cleaned_data["company"] = found[0]

    @cached_property
    def chosen(self) -> dict[str, Any]:
        """The valid values that are not empty."""
        self.is_valid()
        return {name: value for name, value in self.cleaned_data.items() if value}

    @property
    def params(self) -> dict[str, str]:
        return as_params(self.chosen)

    @property
    def fleet_params(self) -> dict[str, str]:
        """The parameters that choose the ships, and so mean the same on every page."""
        names = ("flag", "company", "type", "q", "ship")
        return {name: value for name, value in self.params.items() if name in names}

    def narrow(self, rows: Rows, path: str = "ship") -> Rows:
        """Keep the rows that the user may see and whose ship, found at `path`, is selected."""
        if not self.is_valid():
            return rows.none()
        prefix = f"{path}__" if path else ""
        wanted = Q()
        if flags := self.chosen.get("flag"):
            wanted &= Q(**{f"{prefix}flag__in": flags})
            if UNKNOWN in flags:
                wanted |= Q(**{f"{prefix}flag": None})
        if company := self.chosen.get("company"):
            wanted &= Q(**{f"{prefix}company": company})
        if types := self.stored("type"):
            wanted &= Q(**{f"{prefix}ship_type__in": types})
        return rows.visible_to(self.user).filter(wanted)  # type: ignore[attr-defined]

    def stored(self, name: str) -> list[str]:
        """Return the chosen flags or types as stored: "not known" is the empty text."""
        return ["" if value == UNKNOWN else value for value in self.chosen.get(name, [])]

    def offer(self, name: str) -> None:
        """Fill in a field's choices if they take a query. Called once, and only when needed."""
        if name != "flag":
            return
        flown = Exists(Ship.objects.visible_to(self.user).filter(flag=OuterRef("pk")))
        # A saved link must still open after the flag's last ship has left.
        asked = [code for code in self["flag"].data.split(",")[:300] if code.isalpha()]
        flags = Flag.objects.filter(flown | Q(code__in=asked)).values_list("code", "name")
        self.fields["flag"].widget.options = dict(flags) | {UNKNOWN: _("Flag not known")}

    def offer_companies(self) -> str:
        """Fill in the company field that suits the office, and return its name."""
        if not self.user.has_role(*STAFF):
            return ""
        company = self.chosen.get("company")
        listed = self.companies.values_list("pk", "name")[: MENU_LIMIT + 1]
        if len(listed) <= MENU_LIMIT and "company_name" not in self.errors:
            self.fields["company"].widget.options = {str(pk): name for pk, name in listed}
            if company:
                self.data["company"] = str(company.pk)  # type: ignore[index]
            return "company"
        hints = {"data-suggest": reverse("company-names"), "autocomplete": "off"}
        self.fields["company_name"].widget.attrs |= {"placeholder": _("Any"), **hints}
        if company:
            self.data["company_name"] = company.name  # type: ignore[index]
        return "company_name"

    @cached_property
    def keeps_others(self) -> bool:
        return keeps_other_certificates()

    def offer_certificates(self) -> set[str]:
        """Fill in the filters by certificate, and return the names of those of no use here."""
        unused = set()
        for name, field in self.fields.items():
            if isinstance(field, CertificateChoice) and not self[name].data:
                field.offer_types(others=self.keeps_others)
                unused |= set() if field.widget.options else {name}
        return unused

    @cached_property
    def layout(self) -> dict[str, Any]:
        """The fields as reports/lists/filters.html shows them."""
        self.is_valid()
        for name in self.fields.keys() - self.data.keys():
            self.offer(name)
        unused = {"company", "company_name"} - {self.offer_companies()} | self.offer_certificates()
        shown = [field for field in self.visible_fields() if field.name not in unused]
        folded = [field for field in shown if getattr(field.field, "secondary", False)]
        return {
            "main": [field for field in shown if field not in folded],
            "folded": folded,
            "unfold": any(field.data for field in folded),
            "faults": [(field.label, error) for field in self for error in field.errors],
        }
