"""What follows if an item is missed, in the terms of each certificate's own instrument."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import date

from django.utils.text import get_text_list
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from common.plain_text import one_line
from regulations.certificates.table import TYPES, type_of
from regulations.certificates.types import CertificateType, Provision
from regulations.dates import DAY, spell
from regulations.reasons import cited
from reminders.grouping import only_expires
from surveys.models import DueItem, DueKind, Finding
from surveys.models.due import WINDOW_KINDS

_ENDS_TERM = (DueKind.RENEWAL, DueKind.IAPP_ISSUE, DueKind.NEXT_CERTIFICATE)
_OF_FUEL: dict[str, object] = {
    DueKind.FUEL_REPORT: gettext_lazy(
        "Without it she gets no Statement of Compliance, which port States check"
    ),
    DueKind.FUEL_HANDOVER: gettext_lazy(
        "Her rating for the year is incomplete without the former company's part"
    ),
    DueKind.FUEL_VERIFICATION: gettext_lazy(
        "Her Statement of Compliance cannot be issued until the report is verified"
    ),
    DueKind.CORRECTIVE_PLAN: gettext_lazy(
        "No Statement of Compliance is issued until the plan is verified"
    ),
    DueKind.STATEMENT: gettext_lazy(
        "She may not trade once her last Statement of Compliance has expired"
    ),
    DueKind.FUEL_TO_IMO: gettext_lazy(
        "The flag State owes IMO the data within a month of the Statement"
    ),
}
# Given the number of certificates and whether the last day has passed.
Sentence = Callable[[int, bool], str]


def consequence(items: Sequence[DueItem], today: date) -> str:
    """Say what follows for items that share a last day. Those with a like end share a sentence."""
    first = items[0]
    if first.kind in _OF_FUEL:
        return f"{_OF_FUEL[first.kind]} ({cited(first.regulation)})."
    if len(items) == 1 and first.is_annex_vi:
        return _of_annex_vi(first, today)
    if first.closes is None or first.kind not in (*WINDOW_KINDS, *_ENDS_TERM):
        return _of_task(items, today)
    names: dict[Sentence, dict[str, None]] = defaultdict(dict)
    apart: dict[str, None] = {}
    for item in items:
        type, ends_term = _type(item), item.kind in _ENDS_TERM
        name = _name(item, Provision.TERM if ends_term else Provision.MISSED_SURVEY)
        if type.if_missed and not (ends_term and type.statutory):
            apart[_in_its_own_terms(name, type, first.closes, today)] = None
        elif not type.statutory:
            names[_runs_out][name] = None
        elif only_expires(item):
            names[_not_renewed][name] = None
        else:
            names[_expires if ends_term else _ceases][name] = None
        if dependent := [t.short_title for t in TYPES.values() if t.depends_on == type.kind]:
            apart[_("No ship's %s is valid without it.") % _listed(dependent)] = None
    missed, day = first.closes < today, spell(first.closes + DAY)
    shared = [
        sentence(len(each), missed) % {"names": _listed(list(each)), "day": day}
        for sentence, each in names.items()
    ]
    return " ".join([*shared, *apart])


def certificate_name(item: DueItem) -> str:
    return one_line(item.certificate_title or item.certificate_kind)


def _ceases(count: int, missed: bool) -> str:
    if missed:
        return ngettext(
            "Her %(names)s certificate ceased to be valid on %(day)s. "
            "She can be detained until a late survey revalidates it.",
            "Her %(names)s certificates ceased to be valid on %(day)s. "
            "She can be detained until late surveys revalidate them.",
            count,
        )
    return ngettext(
        "If missed, her %(names)s certificate ceases to be valid on %(day)s "
        "and she can be detained.",
        "If missed, her %(names)s certificates cease to be valid on %(day)s "
        "and she can be detained.",
        count,
    )


def _expires(count: int, missed: bool) -> str:
    if missed:
        return _("She has had no valid %(names)s certificate since %(day)s and can be detained.")
    return _("If missed, she has no valid %(names)s certificate from %(day)s and can be detained.")


def _not_renewed(count: int, missed: bool) -> str:
    if missed:
        return _expires(count, missed)
    return _("Without renewal she has no valid %(names)s certificate from %(day)s.")


def _runs_out(count: int, missed: bool) -> str:
    if missed:
        return ngettext(
            "%(names)s has been out of date since %(day)s. Have it renewed.",
            "%(names)s have been out of date since %(day)s. Have them renewed.",
            count,
        )
    return ngettext(
        "Unless it is renewed, %(names)s is out of date from %(day)s.",
        "Unless they are renewed, %(names)s are out of date from %(day)s.",
        count,
    )


def _in_its_own_terms(name: str, type: CertificateType, closes: date, today: date) -> str:
    text = (
        _("%(name)s: the last day was %(day)s, %(result)s.")
        if closes < today
        else _("%(name)s: after %(day)s it counts as missed, %(result)s.")
    )
    return text % {"name": name, "day": spell(closes), "result": type.if_missed}


def _of_task(items: Sequence[DueItem], today: date) -> str:
    first, type = items[0], _type(items[0])
    if first.kind == DueKind.FINDING:
        memorandum = first.reason.startswith(str(Finding.Severity.MEMORANDUM.label))
        if first.closes and type.if_missed and not (type.statutory or memorandum):
            return _in_its_own_terms(certificate_name(first), type, first.closes, today)
        return _("If it is not dealt with in time, the certificate's issuer decides what follows.")
    rules = _listed(list(dict.fromkeys(cited(item.regulation) for item in items)))
    if first.kind == DueKind.INITIAL:
        return _("No certificate can be issued without its survey (%s).") % rules
    return _("It stays outstanding until it is done (%s).") % rules


def _of_annex_vi(item: DueItem, today: date) -> str:
    rule = cited(item.regulation)
    if item.kind in (DueKind.INITIAL, DueKind.IEE_INITIAL):
        return _("The certificate cannot be issued without it (%s).") % rule
    if item.closes is None:
        return _("It stays outstanding under %s until it is done.") % rule
    missed, day = item.closes < today, spell(item.closes + DAY)
    if item.kind in _ENDS_TERM:
        return _expires(1, missed) % {"names": "IAPP", "day": day}
    if item.kind in WINDOW_KINDS:
        text = (
            _("Her IAPP certificate ceased to be valid on %s (regulation 9.9.1). "
              "She can be detained until a late survey revalidates it.")
            if missed
            else _("If missed, her IAPP certificate ceases to be valid on %s "
                   "(regulation 9.9.1) and she can be detained.")
        )  # fmt: skip
        return text % day
    if item.kind == DueKind.FINDING:
        return _("If it is not corrected, the certificate can be withdrawn (regulation 5.3.3).")
    if missed:
        return _("%s has not been met in time.") % cited(item.regulation, capital=True)
    return _("If missed, %s is not met.") % rule


def _type(item: DueItem) -> CertificateType:
    return type_of(item.certificate_kind).for_ship(item.ship.ship_type)


def _name(item: DueItem, provision: Provision) -> str:
    type, name = _type(item), certificate_name(item)
    of_the_office = type.several and not type.statutory
    citation = "" if of_the_office else cited(type.cite(provision))
    return f"{name} ({citation})" if citation else name


def _listed(names: list[str]) -> str:
    return str(get_text_list(names, _("and")))
