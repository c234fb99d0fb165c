"""Booking, moving, cancelling, completing and recording a visit. Each is all or nothing."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any, TypeVar

from django.db import models, transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from certificates import ledger
from regulations.certificates.table import type_of
from regulations.certificates.takeover import check_past
from regulations.certificates.types import Provision
from regulations.dates import add_years, spell
from regulations.reasons import Refusal
from ships.changes import Change, changing, required, validate
from ships.models import Ship, User
from ships.roles import WORKERS, Actor, NotAllowed, Role, require
from surveys.due.records import load_one
from surveys.models import Survey, Visit
from surveys.proposals import propose
from surveys.services import attendance, booking, completion
from surveys.services.booking import BOOKERS, BookingsRefused


class Result(models.TextChoices):
    PASSED = "passed", gettext_lazy("Passed")
    FAILED = "failed", gettext_lazy("Failed")
    # It stays open after the visit, for a further attendance or for a certifier.
    UNFINISHED = "unfinished", gettext_lazy("Not finished")
    NOT_HELD = "not_held", gettext_lazy("Not held")


@dataclass(frozen=True, kw_only=True)
class VisitSurvey:
    """One survey of a visit."""

    certificate_kind: str
    kind: str
    track: str = ""
    # The unfinished survey that is meant. Only an additional survey cannot be found without it.
    booking: Survey | None = None

    def __str__(self) -> str:
        known = self.kind in Survey.Kind.values
        survey = Survey(certificate_kind=self.certificate_kind, track=self.track, kind=self.kind)
        return survey.title_as([self.kind]) if known else self.certificate_kind[:20]


@dataclass(frozen=True, kw_only=True)
class Outcome(VisitSurvey):
    result: str = Result.PASSED
    # By default the visit's last day.
    completed_on: date | None = None
    # Why it failed, or why a late survey revalidates.
    reason: str = ""
    new_anniversary: date | None = None


S = TypeVar("S", bound=VisitSurvey)


def book_visit(
    ship: Ship,
    *,
    actor: Actor,
    today: date,
    first_day: date,
    last_day: date | None = None,
    place: str = "",
    surveyor: User | None = None,
    society: str = "",
    docks: bool = False,
    surveys: Sequence[VisitSurvey] | None = None,
) -> Visit:
    """Book a visit with `surveys`: by default, each that it can credit and that has no day yet."""
    with changing(ship.pk, *BOOKERS, actor=actor, today=today) as change:
        details = _details(change, first_day, last_day, place, surveyor, society, docks)
        visit = _enter(change, details)
        change.record("visit.book", _("%(visit)s booked") % {"visit": visit})
        _book_surveys(change, visit, surveys)
    return visit


def move_visit(
    visit: Visit,
    *,
    actor: Actor,
    today: date,
    first_day: date,
    last_day: date | None = None,
    place: str | None = None,
    surveyor: User | None = None,
    society: str | None = None,
    docks: bool | None = None,
    surveys: Sequence[VisitSurvey] | None = None,
) -> Visit:
    """Give a visit other days, and its surveys with it. What is left out stays as it was.

    `surveyor` and `society` go together: with `society=""` and no surveyor, nobody is assigned.
    """
    with changing(visit.ship_id, *BOOKERS, actor=actor, today=today) as change:
        visit = change.fresh(visit)
        if surveyor is None and society is None:
            surveyor, society = visit.surveyor, visit.society
        place = visit.place if place is None else place
        docks = visit.docks if docks is None else docks
        details = _details(change, first_day, last_day, place, surveyor, society or "", docks)
        change.transition(visit, "move", _("%(visit)s changed") % {"visit": visit}, **details)
        before = _unfinished(visit)
        if surveys is None:
            surveys = [VisitSurvey(**_naming(survey)) for survey in before]
        kept = _book_surveys(change, visit, surveys)
        for survey in (survey for survey in before if survey not in kept):
            _release(change, survey, _("It was taken out of its visit."))
    return visit


def cancel_visit(visit: Visit, *, actor: Actor, today: date, reason: str) -> Visit:
    with changing(visit.ship_id, *BOOKERS, Role.CERTIFIER, actor=actor, today=today) as change:
        visit, reason = change.fresh(visit), required(reason)
        summary = _("%(visit)s cancelled") % {"visit": visit}
        change.transition(visit, "cancel", summary, reason=reason, closed_on=today)
        for survey in _unfinished(visit):
            _release(change, survey, reason)
    return visit


def complete_visit(
    visit: Visit,
    *,
    actor: Actor,
    today: date,
    outcomes: Sequence[Outcome],
    last_day: date | None = None,
    first_day: date | None = None,
) -> Visit:
    """Enter the outcome of each of its surveys, and of any other that was held at it.

    The days are those on which it took place, by default those that were booked.
    """
    with changing(visit.ship_id, *WORKERS, actor=actor, today=today) as change:
        visit = change.fresh(visit)
        last_day = last_day or visit.last_day
        _complete(change, visit, outcomes, first_day or min(visit.first_day, last_day), last_day)
    return visit


def record_visit(
    ship: Ship,
    *,
    actor: Actor,
    today: date,
    first_day: date,
    society: str,
    outcomes: Sequence[Outcome],
    last_day: date | None = None,
    place: str = "",
    docks: bool = False,
) -> Visit:
    """Enter a visit that others held. It closes the bookings that its surveys answer."""
    with changing(ship.pk, *WORKERS, actor=actor, today=today) as change:
        society = required(society, "society")
        visit = _enter(change, _details(change, first_day, last_day, place, None, society, docks))
        _complete(change, visit, outcomes, visit.first_day, visit.last_day)
    return visit


def check_days(first_day: date, last_day: date, today: date) -> None:
    for field, day in (("first_day", first_day), ("last_day", last_day)):
        booking.check_day(day, today, field)
    if last_day < first_day:
        raise Refusal(_("The last day cannot be before the first."), field="last_day")
    if last_day > add_years(first_day, 1):
        raise Refusal(_("A visit lasts no more than a year: check the days."), field="last_day")


def _details(
    change: Change,
    first_day: date,
    last_day: date | None,
    place: str,
    surveyor: User | None,
    society: str,
    docks: bool,
) -> dict[str, Any]:
    check_days(first_day, last_day or first_day, change.today)
    booking.check_booking(first_day, surveyor, change.today)
    if surveyor and society.strip():
        raise Refusal(_("Give a surveyor or an outside society, not both."), field="society")
    return {
        "first_day": first_day,
        "last_day": last_day or first_day,
        "place": place.strip(),
        "surveyor": surveyor,
        "society": society.strip(),
        "docks": docks,
    }


def _enter(change: Change, details: dict[str, Any]) -> Visit:
    visit = Visit(ship=change.ship, booked_on=change.today, **details)
    validate(visit)
    visit.save()
    return visit


def _unfinished(visit: Visit) -> list[Survey]:
    return list(visit.surveys.filter(state__in=Survey.UNFINISHED).order_by("pk"))


def _naming(survey: Survey) -> dict[str, Any]:
    names = ("certificate_kind", "kind", "track")
    return {name: getattr(survey, name) for name in names} | {"booking": survey}


def _for_each(surveys: Sequence[S], step: Callable[[S], Survey | None]) -> list[Survey]:
    """Take a step for every survey, so that one refusal can name all that are refused."""
    done, refusals = [], {}
    for index, each in enumerate(surveys):
        try:
            with transaction.atomic():
                done.append(step(each))
        except Refusal as refusal:
            refusals[index] = refusal
    if refusals and all(isinstance(each, NotAllowed) for each in refusals.values()):
        raise _SurveysNotAllowed(refusals, names=surveys)
    if refusals:
        raise BookingsRefused(refusals, names=surveys)
    return [survey for survey in done if survey]


class _SurveysNotAllowed(BookingsRefused, NotAllowed):
    """Each that was refused needs another role."""


def _book_surveys(
    change: Change, visit: Visit, surveys: Sequence[VisitSurvey] | None
) -> list[Survey]:
    proposals = propose(
        load_one(change.ship),
        visit.first_day,
        visit.last_day,
        today=change.today,
        docks=visit.docks,
        by_others=bool(visit.society),
    )
    if surveys is None:
        surveys = [
            VisitSurvey(
                certificate_kind=p.certificate_kind, kind=p.kind, track=p.track, booking=p.booking
            )
            for p in proposals
            if p.days and not (p.booking and p.booking.scheduled_for)
        ]
    if not surveys:
        raise Refusal(_("A visit needs at least one survey."), field="surveys")
    days = {
        (p.certificate_kind, p.track, k): p.days[0] for p in proposals if p.days for k in p.kinds
    }
    booked: list[Survey] = []

    def book(each: VisitSurvey) -> Survey:
        day = days.get((each.certificate_kind, each.track, each.kind), visit.first_day)
        booked.append(_book(change, visit, each, day, taken=booked))
        return booked[-1]

    return _for_each(surveys, book)


def _check_on_board(visit: Visit, each: VisitSurvey) -> None:
    type = type_of(each.certificate_kind)
    if type.of_company:
        raise Refusal(_("It is surveyed at the company's office, not on board."), field="kind")
    if each.kind == Survey.Kind.BOTTOM and not visit.docks:
        text = _("Her bottom is inspected only at a visit at which she docks.")
        raise Refusal(text, paragraph=type.cite(Provision.BOTTOM_INSPECTION), field="docks")


def _booking_of(change: Change, each: VisitSurvey) -> Survey | None:
    if each.booking is None:
        return booking.rival_of(change.ship, each.kind, each.certificate_kind, each.track)
    survey = change.fresh(each.booking)
    same_job = each.kind in (survey.kind, *Survey.rivals_of(survey.kind))
    if (survey.ship_id, survey.certificate_kind) != (change.ship.pk, each.certificate_kind):
        same_job = False
    if not (same_job and survey.unfinished):
        raise Refusal(_("That is not an unfinished survey of hers of this kind."), field="kind")
    return survey


def _book(
    change: Change, visit: Visit, each: VisitSurvey, day: date, taken: Sequence[Survey] = ()
) -> Survey:
    _check_on_board(visit, each)
    survey = _booking_of(change, each)
    if survey and (survey in taken or survey.track != each.track):
        raise booking.already_open(survey)
    which: dict[str, Any] = {"certificate_kind": each.certificate_kind, "track": each.track}
    if survey is None:
        survey = booking.raise_survey(change, kind=each.kind, quietly=True, day=day, **which)
    booking.book(change, survey, each.kind, day, visit.surveyor, visit.place, visit)
    return survey


def _release(change: Change, survey: Survey, reason: str) -> None:
    """Cancel a survey that was raised for its visit. One with a cause of its own loses its day."""
    assert survey.visit
    called_for = survey.kind in (Survey.Kind.ADDITIONAL, *Survey.AFTER_CONVERSION)
    asked_for = survey.note or survey.requested_on < survey.visit.booked_on
    begun = survey.state == Survey.State.IN_PROGRESS
    if not (called_for or asked_for or begun):
        booking.cancel(change, survey, reason=reason)
        return
    summary = _("%(survey)s is no longer booked") % {"survey": survey}
    name = "book_next_visit" if begun else "unbook"
    change.transition(survey, name, summary, reason=reason, scheduled_for=None, visit=None)


def _complete(
    change: Change, visit: Visit, outcomes: Sequence[Outcome], first_day: date, last_day: date
) -> None:
    change.check(visit, "complete")
    check_days(first_day, last_day, change.today)
    check_past(last_day, change.today, what=_("The last day,"), field="last_day")
    waiting = _unfinished(visit)
    held = any(each.result != Result.NOT_HELD for each in outcomes)
    if not held and not visit.surveys.filter(state__in=Survey.HELD).exists():
        raise Refusal(_("No survey was held. Give the result of one, or cancel the visit."))
    visit.first_day, visit.last_day = first_day, last_day
    summary = _("%(visit)s, held by %(society)s") if visit.society else _("%(visit)s completed")
    words = {"visit": visit, "society": visit.society}
    change.transition(visit, "complete", summary % words, closed_on=change.today)
    answered = _for_each(outcomes, partial(_enter_outcome, change, visit))
    if left := [s for s in _unfinished(visit) if s in waiting and s not in answered]:
        text = _("Give the result of every survey of the visit. Still open: %s.")
        raise Refusal(text % ", ".join(each.title_as([each.kind]) for each in left))


def _enter_outcome(change: Change, visit: Visit, outcome: Outcome) -> Survey | None:
    if outcome.result not in Result.values:
        raise Refusal(_("The result is one of: %s.") % ", ".join(Result.values), field="result")
    survey = _booking_of(change, outcome)
    ours = (
        survey if survey and (survey.visit_id, survey.track) == (visit.pk, outcome.track) else None
    )
    if outcome.result == Result.NOT_HELD:
        if ours:
            _release(change, ours, outcome.reason.strip() or _("It was not held at its visit."))
        return ours
    _check_on_board(visit, outcome)
    day = outcome.completed_on or visit.last_day
    if not visit.first_day <= day <= visit.last_day:
        text = _("%(day)s is not one of the visit's days, %(days)s.")
        raise Refusal(text % {"day": spell(day), "days": visit.days}, field="completed_on")
    passed: dict[str, Any] = {
        "kind": outcome.kind,
        "completed_on": day,
        "new_anniversary": outcome.new_anniversary,
        "revalidation_reason": outcome.reason,
    }
    if visit.society and outcome.result == Result.PASSED:
        which: dict[str, Any] = {
            "certificate_kind": outcome.certificate_kind,
            "track": outcome.track,
        }
        named = ours or (survey if outcome.kind == Survey.Kind.ADDITIONAL else None)
        own = named and named.incident_id and ledger.latest(change.ship)
        if own and not own.recorded:
            # Otherwise this would be a way round the office's own survey after an incident.
            require(change.actor, Role.CERTIFIER)
        return completion.record(
            change, **passed, **which, place=visit.place, visit=visit, booking=named
        )
    if visit.society and outcome.result == Result.FAILED:
        # Any other booking stands: the survey is still to be held.
        failed = ours or _unsaved(change, visit, outcome, day)
        attendance.record_failure(change, failed, day, reason=outcome.reason)
        return failed
    survey = ours or _book(change, visit, outcome, day)
    if outcome.result == Result.PASSED:
        completion.complete(change, survey, **passed)
    elif outcome.result == Result.FAILED:
        require(change.actor, Role.SURVEYOR)
        if survey.state == Survey.State.SCHEDULED:
            attendance.start(change, survey, visit.first_day)
        attendance.fail(change, survey, reason=outcome.reason)
    return survey


def _unsaved(change: Change, visit: Visit, outcome: Outcome, day: date) -> Survey:
    booking.check_kind(change.ship, outcome.kind, day, outcome.certificate_kind, outcome.track)
    return Survey(
        ship=change.ship,
        visit=visit,
        state=Survey.State.SCHEDULED,
        certificate_kind=outcome.certificate_kind,
        kind=outcome.kind,
        track=outcome.track,
        requested_on=day,
        scheduled_for=day,
        place=visit.place,
    )
