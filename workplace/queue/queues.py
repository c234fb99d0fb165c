"""The queues, and who sees which. Each is read from an index in its own order, up to a cap."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.db.models import F, Lookup, QuerySet
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from reports.lists.due import CLOSING_SOON
from ships.models import User
from ships.roles import STAFF, Role
from surveys.due.booked import booked_in_time
from surveys.due.kinds import Work, kinds_in
from surveys.models import DueItem, Survey

OPENING_SOON = timedelta(days=90)

CERTIFICATE_KINDS = list(kinds_in(Work.CERTIFICATES))
UNWINDOWED_KINDS = list(kinds_in(Work.SURVEYS))
NOTICE_KINDS = list(kinds_in(Work.NOTICES))
VERIFICATION_KINDS = list(kinds_in(Work.VERIFICATIONS))
OTHER_KINDS = list(kinds_in(Work.OTHER))

EVERYONE = tuple(Role)
OVERSEERS = (Role.COORDINATOR, Role.VIEWER, Role.ADMINISTRATOR, Role.COMPANY)


class Among(Lookup):
    """`IN` with our own constants written out: SQLite uses a partial index only on that."""

    prepare_rhs = False

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        column, params = self.process_lhs(compiler, connection)
        constants = ", ".join(f"'{choice.value}'" for choice in self.rhs)
        return f"{column} IN ({constants})", params

    def as_sqlite(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        # Without the hint it takes the matches for few, and would fetch and sort them all.
        sql, params = self.as_sql(compiler, connection)
        return f"likely({sql})", params


@dataclass(frozen=True)
class Queue:
    slug: str
    title: StrOrPromise
    roles: tuple[Role, ...]
    select: Callable[[User, date], QuerySet[Any]]
    # False for a queue that the home page only counts.
    listed: bool = True
    # Set on the queues that are counted at the top of the page.
    tone: str = ""
    # False for one that an office may have no use for, which is not named while it is empty.
    named_when_empty: bool = True


def _windows(user: User, today: date) -> QuerySet[DueItem]:
    due = DueItem.objects.visible_to(user).outstanding(today)
    # The partial indexes of `DueItem` serve only while they name these same kinds.
    windows = Among(F("kind"), kinds_in(Work.WINDOWS))
    return due.filter(windows, unconfirmed=False).order_by("closes", "pk")


def _overdue(user: User, today: date) -> QuerySet[DueItem]:
    return _windows(user, today).filter(closes__lt=today)


def _open(user: User, today: date) -> QuerySet[DueItem]:
    return _windows(user, today).filter(closes__gte=today, opens__lte=today)


def _unbooked(user: User, today: date) -> QuerySet[DueItem]:
    closing = _windows(user, today).filter(closes__range=(today, today + CLOSING_SOON))
    return closing.exclude(booked_in_time(today))


def _upcoming(user: User, today: date) -> QuerySet[DueItem]:
    opening = _windows(user, today).filter(opens__gt=today, opens__lte=today + OPENING_SOON)
    return opening.order_by("opens", "pk")


def _of_kinds(kinds: Iterable[str]) -> Callable[[User, date], QuerySet[DueItem]]:
    def select(user: User, today: date) -> QuerySet[DueItem]:
        due = DueItem.objects.visible_to(user).outstanding(today)
        return due.filter(kind__in=kinds).order_by("kind", "closes", "pk")

    return select


def _verifications(user: User, today: date) -> QuerySet[DueItem]:
    return _of_kinds(VERIFICATION_KINDS)(user, today).filter(closes__lte=today + CLOSING_SOON)


def _in_hand(user: User, today: date) -> QuerySet[DueItem]:
    return _of_kinds(VERIFICATION_KINDS)(user, today).filter(subject_id__isnull=False)


def _fuel(user: User, today: date) -> QuerySet[DueItem]:
    return _of_kinds(kinds_in(Work.FUEL))(user, today).exclude(opens__gt=today)


def _unfinished(user: User, today: date) -> QuerySet[Survey]:
    surveys = Survey.objects.visible_to(user).filter(Among(F("state"), Survey.UNFINISHED))
    return surveys.order_by("scheduled_for", "pk")


def _mine(user: User, today: date) -> QuerySet[Survey]:
    return _unfinished(user, today).filter(surveyor=user)


def _unassigned(user: User, today: date) -> QuerySet[Survey]:
    # PostgreSQL does not take a null for a constant, so the order must name it to use the index.
    unassigned = _unfinished(user, today).filter(surveyor=None)
    # An outside society sends its own.
    unassigned = unassigned.exclude(visit__society__gt="")
    return unassigned.order_by("surveyor_id", "scheduled_for", "pk")


QUEUES = (
    Queue("mine", _("My surveys"), (Role.SURVEYOR,), _mine),
    Queue("overdue", _("Surveys overdue"), EVERYONE, _overdue, tone="danger"),
    Queue("unbooked", _("Closing in 60 days, not booked"), EVERYONE, _unbooked, tone="warning"),
    Queue("open", _("Windows open"), EVERYONE, _open, listed=False, tone="info"),
    Queue("upcoming", _("Opening in 90 days"), EVERYONE, _upcoming, listed=False, tone="neutral"),
    Queue(
        "certificates",
        _("Certificates awaiting issue"),
        (Role.CERTIFIER, Role.COORDINATOR),
        _of_kinds(CERTIFICATE_KINDS),
    ),
    Queue("unassigned", _("Surveys to book or assign"), (Role.COORDINATOR,), _unassigned),
    Queue("booked", _("Surveys requested and booked"), (Role.COMPANY,), _unfinished),
    Queue("findings", _("Findings due"), EVERYONE, _of_kinds(kinds_in(Work.FINDINGS))),
    Queue("notices", _("Notices to send"), STAFF, _of_kinds(NOTICE_KINDS)),
    Queue("confirm", _("Records to confirm"), STAFF, _of_kinds(kinds_in(Work.RECORDS))),
    Queue("surveys", _("Initial and additional surveys"), OVERSEERS, _of_kinds(UNWINDOWED_KINDS)),
    Queue("plans", _("Plans and files to verify"), (Role.SURVEYOR, Role.CERTIFIER), _in_hand),
    Queue("verifications", _("SEEMP and EEXI due in 60 days"), EVERYONE, _verifications),
    Queue("fuel", _("Fuel reports and corrective plans"), EVERYONE, _fuel, named_when_empty=False),
    Queue("other", _("Other duties"), EVERYONE, _of_kinds(OTHER_KINDS)),
)


def queues_for(user: User) -> list[Queue]:
    return [queue for queue in QUEUES if user.has_role(*queue.roles)]
