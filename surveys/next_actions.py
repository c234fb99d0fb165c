"""What a user can do next about an item that is due. No queries: it runs for each row of a list."""

from collections.abc import Callable
from dataclasses import replace

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from certificates.models import Certificate
from regulations.certificates.table import type_of
from regulations.certificates.windows import State
from regulations.efficiency.verifications import SEEMP_DUTIES
from ships.models import User
from ships.roles import WORKERS
from surveys.due.kinds import SURVEY_KINDS, Work, kinds_in
from surveys.models import DueItem, DueKind
from surveys.models.due import WINDOW_KINDS
from ui.dialogs import Action, dialogs

SEEMP_PARTS = {duty.value: part.value for part, duty in SEEMP_DUTIES.items()}
# The dialogs that work on an item's `subject_id`.
SUBJECT_DIALOGS = {
    DueKind.CONFIRM_RECORD: ["confirm-miss"],
    DueKind.REISSUE: ["reissue-certificate"],
    DueKind.FINDING: ["close-finding", "report-rectified"],
}
FUEL_DIALOGS: dict[str, str] = {
    DueKind.CORRECTIVE_PLAN: "submit-plan",
    DueKind.FUEL_TO_IMO: "fuel-sent",
}
FUEL_KINDS = (*kinds_in(Work.FUEL), DueKind.STATEMENT, DueKind.FUEL_TO_IMO)


def next_actions(item: DueItem, user: User) -> list[Action]:
    """The likeliest first; empty if this user can do nothing about it."""

    def offer(slug: str, pk: int | None, label: str = "", **query: str) -> list[Action]:
        dialog = dialogs()[slug]
        if not user.has_role(*dialog.roles):
            return []
        return [replace(dialog.action(pk, **query), label=label or dialog.title)]

    if item.kind in FUEL_KINDS:
        return _fuel_actions(item, offer)
    which = {} if item.is_annex_vi else {"certificate": item.certificate_kind}
    enter_survey = offer("record-survey", item.ship_id, _("Enter the survey"), **which)
    which |= {"series": str(item.series)} if item.series else {}
    record = offer("record-certificate", item.ship_id, _("Record certificate"), **which)
    renewed_only = item.kind == DueKind.RENEWAL and not type_of(item.certificate_kind).is_surveyed
    if item.kind == DueKind.NEXT_CERTIFICATE or renewed_only:
        return record
    if item.kind == DueKind.CONFIRM_RECORD and not item.subject_id:
        return enter_survey
    if item.unconfirmed:
        return enter_survey
    if item.kind == DueKind.IAPP_ISSUE and item.subject_id:
        return offer("reissue-certificate", item.subject_id, _("Issue"), term="full") + record
    if item.kind == DueKind.IAPP_ISSUE:
        return offer("issue-iapp", item.survey_id, _("Issue")) + record
    if item.kind == DueKind.STABILITY and user.has_role(*WORKERS):
        url = reverse("check-stability", args=[item.ship_id])
        check = Action(_("Check stability"), url, opens_dialog=False)
        return [check, *offer("finish-task", item.subject_id)]
    if item.kind in (DueKind.IEE_ISSUE, DueKind.IEE_INITIAL):
        record = offer(
            "record-certificate", item.ship_id, _("Record certificate"), certificate="IEE"
        )
    if item.kind == DueKind.IEE_ISSUE:
        return offer("issue-iee", item.ship_id, _("Issue")) + record
    if part := SEEMP_PARTS.get(item.kind):
        verify = offer("verify-seemp", item.ship_id, _("Verify"), part=part)
        return verify + offer("submit-seemp", item.ship_id, _("Hand in"), part=part)
    if item.kind == DueKind.EEXI and item.subject_id:
        url = reverse("technical-file", args=[item.subject_id])
        return [Action(_("Open the file"), url, opens_dialog=False)]
    if item.kind == DueKind.EEXI:
        enter = offer("eexi-file", item.ship_id, _("Enter the file"))
        return enter + offer("record-index", item.ship_id, _("Verified by others"), index="eexi")
    missed = item.kind in WINDOW_KINDS and item.state_on(timezone.localdate()) is State.OVERDUE
    withdraw = []
    if missed and item.subject_id and type_of(item.certificate_kind).is_withdrawn_if_missed:
        ground = Certificate.Ground.NO_CORRECTIVE_ACTION.value
        withdraw = offer("end-certificate", item.subject_id, _("Withdraw"), ground=ground)
    if item.survey_id:
        url = reverse("survey", args=[item.survey_id])
        opened = [Action(_("Open the survey"), url, opens_dialog=False), *withdraw]
        return (
            opened
            if item.booked_for
            else offer("schedule-survey", item.survey_id, _("Book")) + opened
        )
    if item.kind in SURVEY_KINDS:
        book = offer("book-survey", item.ship_id, _("Book"), item=item.key)
        book = book or offer("request-survey", item.ship_id, _("Request"), item=item.key)
        return (
            book + record
            if item.kind in (DueKind.INITIAL, DueKind.IEE_INITIAL)
            else book + withdraw
        )
    if item.is_condition:
        close = offer("close-condition", item.subject_id)
        return close + offer("postpone-condition" if close else "report-rectified", item.subject_id)
    slugs = (
        ["finish-task"]
        if item.key.startswith("task:")
        else SUBJECT_DIALOGS.get(DueKind(item.kind), [])
    )
    actions = [action for slug in slugs for action in offer(slug, item.subject_id)]
    return enter_survey + actions if item.kind == DueKind.CONFIRM_RECORD else actions


def _fuel_actions(item: DueItem, offer: Callable[..., list[Action]]) -> list[Action]:
    """Offer the next step of the yearly cycle. An item's key ends with its period's last day."""
    end, report = item.key.partition(":")[2], item.subject_id
    if item.opens and item.opens > timezone.localdate():
        return []
    actions = []
    if item.kind in (DueKind.FUEL_REPORT, DueKind.FUEL_HANDOVER):
        actions = offer("submit-fuel", item.ship_id, _("Report"), end=end)
    elif slug := FUEL_DIALOGS.get(item.kind):
        actions = offer(slug, report)
    if report is None:
        return actions + offer("record-statement", item.ship_id, _("Record Statement"), end=end)
    url = reverse("fuel_report", args=[report])
    return [*actions, Action(_("Open the report"), url, opens_dialog=False)]
