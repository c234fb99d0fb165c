"""What is reminded of together: the surveys of one visit, and the verifications held at it."""

from collections.abc import Hashable, Iterable
from datetime import date
from typing import Generic, NamedTuple, Protocol, TypeVar

from django.db.models import Exists, OuterRef, Q

from regulations.certificates.table import TYPES, type_of
from surveys.due.kinds import VERIFICATION_KINDS
from surveys.models import DueItem, DueKind
from surveys.models.due import ANNEX_VI_ITEMS, WINDOW_KINDS

# Beside the windows, the kinds that many of her certificates can have at once.
_ALIKE = (DueKind.CONFIRM_RECORD, DueKind.NEXT_CERTIFICATE, DueKind.INITIAL)


class Dated(Protocol):
    """A due item, or a reminder of one."""

    @property
    def ship_id(self) -> int: ...

    @property
    def kind(self) -> str: ...

    @property
    def certificate_kind(self) -> str: ...

    @property
    def closes(self) -> date | None: ...

    @property
    def remind_by(self) -> date | None: ...


D = TypeVar("D", bound=Dated)


class Bundle(NamedTuple, Generic[D]):
    """The items of one entry in a digest."""

    items: list[D]
    verifications: list[D]


def group_by_visit(items: Iterable[D]) -> list[tuple[D, list[D]]]:
    """Pair each item with the verifications held at it: those that close with an IAPP window."""
    groups: list[tuple[D, list[D]]] = [(item, []) for item in items]
    windows = {
        (item.ship_id, item.closes): on
        for item, on in groups
        if item.kind in WINDOW_KINDS and item.certificate_kind in ANNEX_VI_ITEMS
    }
    kept = []
    for item, verifications in groups:
        if item.kind in VERIFICATION_KINDS and (item.ship_id, item.closes) in windows:
            windows[item.ship_id, item.closes].append(item)
        else:
            kept.append((item, verifications))
    return kept


def bundles(items: Iterable[D]) -> list[Bundle[D]]:
    """Join what one ship must do alike by one day, in the order in which each first comes."""
    found: dict[Hashable, Bundle[D]] = {}
    for place, (item, verifications) in enumerate(group_by_visit(items)):
        work = _work(item)
        key = (item.ship_id, item.closes, item.remind_by, work) if work else place
        bundle = found.setdefault(key, Bundle([], []))
        bundle.items.append(item)
        bundle.verifications.extend(verifications)
    return list(found.values())


def only_expires(item: Dated) -> bool:
    """Say whether it is the expiry of a certificate that is renewed without a survey."""
    if item.kind != DueKind.RENEWAL or item.certificate_kind in ANNEX_VI_ITEMS:
        return False
    return not type_of(item.certificate_kind).is_surveyed


def is_of_company(item: Dated) -> bool:
    """Say whether it is the company's, and so stands on each of its ships."""
    type = TYPES.get(item.certificate_kind)
    return bool(type and type.of_company) and item.kind != DueKind.FINDING


def repeated_for_company() -> Q:
    """Return the condition on due items that a sister ship's copy is the one reminded of."""
    kinds = [kind for kind, type in TYPES.items() if type.of_company]
    earlier = DueItem.objects.filter(
        ship__company=OuterRef("ship__company"), key=OuterRef("key"), pk__lt=OuterRef("pk")
    )
    return Q(Exists(earlier), certificate_kind__in=kinds)


def _work(item: Dated) -> str:
    """Name the work that it may share an entry with, or "" if it stands alone."""
    if is_of_company(item):
        return ""
    if item.kind in WINDOW_KINDS:
        return "expiry" if only_expires(item) else "survey"
    return item.kind if item.kind in _ALIKE else ""
