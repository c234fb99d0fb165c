"""A line of work, whether it is an item that is due or a survey in hand."""

from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from regulations.certificates.windows import State
from regulations.dates import spell
from ships.labels import DUE_STATES
from ships.models import Ship, User
from ships.roles import Role
from surveys.due.booked import is_booked_in_time
from surveys.models import DueItem, Survey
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
    )
