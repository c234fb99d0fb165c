"""The filter by type of certificate, which an office that keeps Annex VI alone never sees."""

from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from regulations.certificates.table import ANNEX_VI, TYPES
from reports.lists.filters import Choice
from surveys.models import CertificateStanding

OF_ANNEX_VI, OF_OTHERS = "annex_vi", "others"


def keeps_other_certificates() -> bool:
    """Tell whether any ship holds a certificate beyond Annex VI, or the office follows one."""
    return CertificateStanding.objects.exists()


def other_types() -> dict[str, str]:
    """Give the short title of each kind beyond Annex VI, in the order of a menu."""
    titles = {kind: each.short_title for kind, each in TYPES.items() if kind not in ANNEX_VI}
    return dict(sorted(titles.items(), key=lambda pair: pair[1].casefold()))


class CertificateChoice(Choice):
    """Kinds of certificate, all of Annex VI, or all the others.

    `annex_vi` are the values at `path` that belong to Annex VI, and `own` those of them that can be
    chosen singly.
    """

    def __init__(
        self,
        path: str = "certificate_kind",
        annex_vi: Collection[str] = ("IAPP",),
        own: Mapping[str, Any] | None = None,
    ) -> None:
        super().__init__(_("Certificate"), {}, path)
        self.path, self.annex_vi, self.own = path, annex_vi, own or {}

    def offer_types(self, *, others: bool = True) -> None:
        groups = {OF_ANNEX_VI: _("Annex VI"), OF_OTHERS: _("All but Annex VI")}
        options = {**(groups if self.annex_vi else {}), **self.own, **other_types()}
        self.offer(options if others else self.own)

    def to_python(self, value: Any) -> list[str]:
        if value:
            self.offer_types()
        return super().to_python(value)

    def condition(self, value: list[str], today: date) -> Q:
        among = f"{self.path}__in"
        wanted = Q(**{among: [*value, *(self.annex_vi if OF_ANNEX_VI in value else ())]})
        return wanted | ~Q(**{among: self.annex_vi}) if OF_OTHERS in value else wanted

    def option(self, today: date) -> F:
        return F(self.path)
