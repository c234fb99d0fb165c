"""A line of work, whether it is an item that is due or a survey in hand."""

from dataclasses import dataclass, replace
from datetime import date

from django.urls import reverse
from django.utils.translation import gettext as _

from regulations.certificates.table import type_of
from regulations.certificates.windows import State
from regulations.dates import spell
from reports.same_visit import company_of
from ships.labels import DUE_STATES
from ships.models import Company, Ship, User
from ships.roles import Role
from surveys.due.booked import is_booked_in_time
from surveys.models import DueItem, DueKind, Survey
from surveys.models.due import WINDOW_KINDS
from surveys.next_actions import next_actions
from ui.dialogs import Action, dialogs


@dataclass(frozen=True)
class Row:
    ship: Ship
    what: str
    detail: str
    state: str
    label: str
    actions: list[Action]
    item: DueItem | None = None
    # A survey's booked day.
    day: date | None = None
    warning: str = ""
    # Set if the work is the company's own, and not one ship's.
    company: Company | None = None

    @property
    def counts_down_to(self) -> date | None:
        """An unconfirmed window may well have been held, so it is not called overdue."""
        return self.item.closes if self.item and not self.item.unconfirmed else None


def item_row(item: DueItem, user: User | None, today: date) -> Row:
    """Without a user, the row offers nothing."""
    state = "unconfirmed" if item.unconfirmed else item.state_on(today).value
    label = _("Unconfirmed") if item.unconfirmed else str(DUE_STATES[state])
    if state == State.OPEN and item.kind not in WINDOW_KINDS:
        label = _("To do")
    booking, warning = _booking(item, today)
    return Row(
        ship=item.ship,
        what=str(item),
        detail=booking or ("" if item.kind in WINDOW_KINDS or warning else item.reason),
        state=state,
        label=label,
        actions=next_actions(item, user) if user else [],
        item=item,
        warning=warning,
    )


def _booking(item: DueItem, today: date) -> tuple[str, str]:
    """What is arranged: as a plain remark, or as a warning."""
    if item.booked_for is None:
        requested = item.survey_id and item.kind in WINDOW_KINDS
        return (_("Requested") if requested else ""), ""
    day = {"day": spell(item.booked_for)}
    if item.booked_for < today:
        return "", _("Booked for %(day)s, not completed") % day
    closes = item.closes or date.max
    if closes < today or is_booked_in_time(item, today):
        return _("Booked for %(day)s") % day, ""
    if item.booked_for > closes:
        return "", _("Booked for %(day)s, after it closes") % day
    return "", _("Booked for %(day)s, before it opens") % day


def survey_row(survey: Survey, user: User, today: date) -> Row:
    opened = Action(_("Open the survey"), survey.get_absolute_url(), opens_dialog=False)
    actions, schedule = [opened], dialogs()["schedule-survey"]
    if survey.surveyor_id is None and user.has_role(Role.COORDINATOR):
        label = _("Assign") if survey.scheduled_for else _("Book")
        actions.insert(0, Action(label, schedule.action(survey.pk).url))
    passed = survey.state == Survey.State.SCHEDULED and (survey.scheduled_for or today) < today
    return Row(
        ship=survey.ship,
        what=str(survey),
        detail=survey.place or survey.note,
        state=survey.state,
        label=survey.get_state_display(),
        actions=actions,
        day=survey.scheduled_for,
        warning=_("Its day has passed") if passed else "",
        company=survey.company,
    )


def items_row(items: list[DueItem], user: User, today: date) -> Row:
    """Make one row of what a ship owes by one day, or of a company's item on all its ships."""
    first = items[0]
    if (company := company_of(first)) or len(items) == 1:
        return replace(item_row(first, user, today), company=company)
    rows = [item_row(item, user, today) for item in items]
    names = [
        f"IAPP: {row.what.lower()}" if i.is_annex_vi else row.what
        for i, row in zip(items, rows, strict=True)
    ]
    unbooked = [item for item in items if item.booked_for is None]
    lead = Action(_("Open the ship"), first.ship.get_absolute_url(), opens_dialog=False)
    if unbooked and first.kind in WINDOW_KINDS and user.has_role(Role.COORDINATOR):
        lead = Action(
            _("Book a visit"), reverse("book-visit", args=[first.ship_id]), opens_dialog=False
        )
    each = [
        replace(action, label=f"{name} · {action.label}")
        for name, row in zip(names, rows, strict=True)
        for action in row.actions[:1]
    ]
    counted = {
        DueKind.CONFIRM_RECORD: _("%d records to confirm"),
        DueKind.NEXT_CERTIFICATE: _("%d certificates to record"),
    }.get(DueKind(first.kind), _("%d surveys"))
    booked = len(items) - len(unbooked)
    return replace(
        rows[0],
        what=counted % len(items) + (_(", %d booked") % booked if booked else ""),
        detail=", ".join(dict.fromkeys(item.certificate_title or "IAPP" for item in items)),
        warning=next((row.warning for row in rows if row.warning), ""),
        actions=[lead, *each],
    )


def surveys_row(surveys: list[Survey], user: User, today: date) -> Row:
    """Make one row of the surveys of one attendance."""
    first, row = surveys[0], survey_row(surveys[0], user, today)
    if len(surveys) == 1 and not first.visit_id:
        return row
    actions = [Action(str(each), each.get_absolute_url(), opens_dialog=False) for each in surveys]
    if first.visit_id:
        lead = Action(
            _("Open the visit"), reverse("visit", args=[first.visit_id]), opens_dialog=False
        )
    else:
        lead = Action(_("Open the ship"), first.ship.get_absolute_url(), opens_dialog=False)
    titles = dict.fromkeys(type_of(each.certificate_kind).short_title for each in surveys)
    return replace(
        row,
        what=_("%d surveys") % len(surveys) if surveys[1:] else row.what,
        detail=" · ".join(filter(None, (first.place, ", ".join(titles)))),
        actions=[lead, *actions],
    )
