"""Asking for a survey, booking it, and calling it off."""

from collections.abc import Sequence
from datetime import date

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from certificates import ledger
from regulations import checklist
from regulations.certificates.succession import may_renew
from regulations.certificates.table import type_of
from regulations.certificates.takeover import EARLIEST
from regulations.certificates.types import Provision
from regulations.dates import add_years, spell
from regulations.efficiency import checklist as efficiency_checklist
from regulations.reasons import Refusal
from ships.changes import Change, changing, required, validate
from ships.models import Ship, User
from ships.roles import WORKERS, Actor, Role
from surveys.due.records import load_one
from surveys.efficiency.obstacles import triggers_of
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import ChecklistItem, Incident, Survey, Visit
from surveys.recording import check_survey_kind
from surveys.services import efficiency_surveys

BOOKERS = (Role.COORDINATOR,)


class BookingsRefused(Refusal):
    """Raised if any of several is refused. `refusals` maps the index of each to its cause."""

    def __init__(self, refusals: dict[int, Refusal], names: Sequence[object] = ()) -> None:
        causes = (f"{names[at]}: {why}" if names else str(why) for at, why in refusals.items())
        super().__init__(" ".join(causes))
        self.refusals = refusals


def request_survey(
    ship: Ship,
    *,
    actor: Actor,
    today: date,
    kind: str,
    note: str = "",
    partial: bool = False,
    certificate_kind: str = "IAPP",
    track: str = "",
) -> Survey:
    with changing(ship.pk, *WORKERS, Role.COMPANY, actor=actor, today=today) as change:
        return raise_survey(
            change,
            kind=kind,
            note=note,
            partial=partial,
            certificate_kind=certificate_kind,
            track=track,
        )


def book_survey(
    ship: Ship,
    *,
    actor: Actor,
    today: date,
    kind: str,
    scheduled_for: date,
    surveyor: User | None = None,
    place: str = "",
    note: str = "",
    partial: bool = False,
    certificate_kind: str = "IAPP",
    track: str = "",
) -> Survey:
    """Book a new survey, or the one of that kind that was requested.

    A day outside the window is accepted: `surveys.outlook.booking_warnings` says what follows.
    """
    with changing(ship.pk, *BOOKERS, actor=actor, today=today) as change:
        survey = rival_of(change.ship, kind, certificate_kind, track)
        if survey is None or survey.state != Survey.State.REQUESTED:
            survey = raise_survey(
                change,
                kind=kind,
                note=note,
                partial=partial,
                quietly=True,
                day=scheduled_for,
                certificate_kind=certificate_kind,
                track=track,
            )
        book(change, survey, kind, scheduled_for, surveyor, place)
    return survey


def book(
    change: Change,
    survey: Survey,
    kind: str,
    day: date,
    surveyor: User | None,
    place: str,
    visit: Visit | None = None,
) -> None:
    """Book an unfinished survey as one of `kind`, alone or as part of a visit."""
    check_kind(change.ship, kind, day, survey.certificate_kind, survey.track)
    survey.kind = kind
    _schedule(change, survey, day, surveyor, place, visit)
    efficiency_surveys.fire_triggers(change, survey)


def schedule_survey(
    survey: Survey,
    *,
    actor: Actor,
    today: date,
    scheduled_for: date,
    surveyor: User | None = None,
    place: str = "",
) -> Survey:
    """Give a requested survey its day, move a booking, or book the next visit."""
    with changing(survey.ship_id, *BOOKERS, actor=actor, today=today) as change:
        survey = change.fresh(survey)
        visit = survey.visit
        # Another day or surveyor takes it out of its visit, which goes on without it.
        stays = visit and visit.first_day <= scheduled_for <= visit.last_day
        stays = stays and visit and surveyor == visit.surveyor
        _schedule(change, survey, scheduled_for, surveyor, place, visit if stays else None)
    return survey


def cancel_survey(survey: Survey, *, actor: Actor, today: date, reason: str) -> Survey:
    with changing(survey.ship_id, *BOOKERS, Role.CERTIFIER, actor=actor, today=today) as change:
        survey = change.fresh(survey)
        cancel(change, survey, reason=required(reason))
    return survey


def cancel(change: Change, survey: Survey, *, reason: str) -> None:
    summary = _("%(survey)s cancelled") % {"survey": survey}
    change.transition(survey, "cancel", summary, reason=reason, closed_on=change.today)
    efficiency_surveys.fire_triggers(change, survey)
    close_if_done(change, survey.visit_id)


def close_if_done(change: Change, visit_id: int | None) -> None:
    """Close a booked visit whose last survey has been finished, cancelled or taken out."""
    visit = (
        Visit.objects.filter(pk=visit_id, state=Visit.State.BOOKED).first() if visit_id else None
    )
    if visit is None or visit.surveys.filter(state__in=Survey.UNFINISHED).exists():
        return
    held = visit.surveys.filter(state__in=Survey.HELD).exists()
    summary = _("%(visit)s completed") if held else _("%(visit)s cancelled")
    change.transition(
        visit,
        "complete" if held else "cancel",
        summary % {"visit": visit},
        reason=_("None of its surveys is left to hold."),
        closed_on=change.today,
    )


def raise_survey(
    change: Change,
    *,
    kind: str,
    note: str = "",
    partial: bool = False,
    incident: Incident | None = None,
    quietly: bool = False,
    day: date | None = None,
    certificate_kind: str = "IAPP",
    track: str = "",
) -> Survey:
    ship = change.ship
    check_kind(ship, kind, day or change.today, certificate_kind, track)
    if rival := rival_of(ship, kind, certificate_kind, track):
        raise already_open(rival)
    additional = kind == Survey.Kind.ADDITIONAL
    survey = Survey(
        ship=ship,
        kind=kind,
        certificate_kind=certificate_kind,
        track=track,
        company_id=ship.company_id if type_of(certificate_kind).of_company else None,
        partial=partial and (additional or kind == Survey.Kind.CONVERSION),
        requested_on=change.today,
        note=note,
        incident=incident,
    )
    efficiency = None
    if kind in Survey.EFFICIENCY:
        efficiency = efficiency_surveys.efficiency_of(ship, change.today)
        survey.conversion = efficiency.unsurveyed_conversion
    validate(survey)
    survey.save()
    change.touch(survey)
    ChecklistItem.objects.bulk_create(blank_checklist(survey, efficiency))
    if not quietly:
        change.record("survey.request", _("%(survey)s requested") % {"survey": survey}, reason=note)
    efficiency_surveys.fire_triggers(change, survey)
    return survey


def blank_checklist(survey: Survey, efficiency: EfficiencyStatus | None) -> list[ChecklistItem]:
    """Unsaved. Only an energy efficiency survey needs her `efficiency`."""
    if not survey.is_annex_vi:
        return []
    if efficiency and survey.kind in Survey.EFFICIENCY:
        topics = efficiency_checklist.topics(triggers_of(survey.kind, efficiency))
    else:
        ship, additional = survey.ship.particulars, survey.kind == Survey.Kind.ADDITIONAL
        topics = checklist.topics(ship, additional=additional, partial=survey.partial)
    return [
        ChecklistItem(survey=survey, regulation=t.regulation, title=t.title, look_at=t.look_at)
        for t in topics
    ]


def check_kind(
    ship: Ship, kind: str, day: date | None = None, certificate_kind: str = "IAPP", track: str = ""
) -> None:
    """Refuse a kind of survey that she cannot hold. After a change of flag, `day` matters."""
    if ship.state == Ship.State.WITHDRAWN:
        raise Refusal(_("She has been withdrawn from service and is no longer surveyed."))
    if kind not in Survey.Kind.values or kind == Survey.Kind.ANNUAL_OR_INTERMEDIATE:
        raise Refusal(
            _("“%(kind)s” is not a survey that can be held.") % {"kind": kind}, field="kind"
        )
    type = type_of(certificate_kind).for_ship(ship.ship_type)
    check_survey_kind(type, kind, track)
    if type.of_company and not ship.company_id:
        raise Refusal(
            _("The %s is a company's, and she has no company.") % type.title, field="kind"
        )
    if kind in Survey.EFFICIENCY:
        efficiency_surveys.check_kind(ship, kind)
    if kind not in (*Survey.PERIODIC, *Survey.FULL):
        return
    certificate = ledger.latest(ship, certificate_kind)
    running = certificate is not None and not certificate.cessation
    # An interim certificate of the ISM, security or labour kind is followed by an initial audit.
    interim = certificate and certificate.short_term and type.interim_months
    if kind == Survey.Kind.INITIAL and running and not interim:
        raise Refusal(
            _("She holds %(certificate)s, so the survey for a new one is a renewal survey.")
            % {"certificate": certificate},
            paragraph=type.cite(Provision.RENEWAL_SURVEY),
            field="kind",
        )
    if certificate and day and kind == Survey.Kind.RENEWAL and not running:
        running = may_renew(certificate.in_law(), day)
    if kind != Survey.Kind.INITIAL and not running:
        raise Refusal(
            _(
                "She has no %s certificate to endorse or renew. Record the one that she holds, "
                "or hold an initial survey."
            )
            % type.short_title,
            paragraph=type.cite(Provision.INITIAL_SURVEY),
            field="kind",
        )
    if kind in Survey.FULL and (
        done := load_one(ship).series(certificate_kind).awaiting_certificate(date.max)
    ):
        raise Refusal(
            _("%(survey)s: one was completed on %(day)s. Issue its certificate, or void it first.")
            % {"survey": done, "day": spell(done.completed_on or done.requested_on)},
            paragraph=type.cite(Provision.NEED),
            field="kind",
        )


def rival_of(
    ship: Ship, kind: str, certificate_kind: str = "IAPP", track: str = ""
) -> Survey | None:
    """The unfinished survey that already does this job. Additional surveys may run side by side."""
    rivals = surveys_for(ship, certificate_kind).filter(
        kind__in=rival_kinds(kind), state__in=Survey.UNFINISHED
    )
    return (rivals.filter(track__in=("", track)) if track else rivals).first()


def surveys_for(ship: Ship, certificate_kind: str) -> QuerySet[Survey]:
    """Find her surveys for one kind of certificate, or her company's if it holds that."""
    surveys = Survey.objects.filter(certificate_kind=certificate_kind)
    if type_of(certificate_kind).of_company:
        return surveys.filter(company=ship.company_id or 0)
    return surveys.filter(ship=ship)


def rival_kinds(kind: str) -> tuple[str, ...]:
    return Survey.rivals_of(kind)


def already_open(rival: Survey) -> Refusal:
    return Refusal(
        _("%(survey)s: one is already “%(state)s”. Move or cancel that one instead.")
        % {"survey": rival, "state": rival.get_state_display()},
        field="kind",
    )


def check_booking(day: date, surveyor: User | None, today: date) -> None:
    if surveyor and not surveyor.has_role(Role.SURVEYOR):
        raise Refusal(_("%(name)s is not a surveyor.") % {"name": surveyor}, field="surveyor")
    check_day(day, today, "scheduled_for")


def check_day(day: date, today: date, field: str) -> None:
    if not EARLIEST <= day <= add_years(today, 6):
        text = _("%(day)s is not plausible: check the year.")
        raise Refusal(text % {"day": spell(day)}, field=field)


def _schedule(
    change: Change,
    survey: Survey,
    day: date,
    surveyor: User | None,
    place: str,
    visit: Visit | None,
) -> None:
    left = survey.visit_id
    check_booking(day, surveyor, change.today)
    change.transition(
        survey,
        "book_next_visit" if survey.state == Survey.State.IN_PROGRESS else "schedule",
        _("%(survey)s booked for %(day)s") % {"survey": survey, "day": spell(day)},
        scheduled_for=day,
        surveyor=surveyor,
        place=place,
        visit=visit,
    )
    close_if_done(change, left)
