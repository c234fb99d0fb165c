"""Completing a survey, recording one that others held, and voiding a mistake."""

from datetime import date

from django.utils.translation import gettext as _

from certificates import ledger
from certificates.models import Certificate, Endorsement
from regulations.certificates.cycle import aim_on, aims_on
from regulations.certificates.placing import began_long_before
from regulations.certificates.table import type_of
from regulations.certificates.takeover import check_past
from regulations.certificates.types import Kind, Provision
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.changes import Change, changing, required, validate
from ships.models import Ship
from ships.roles import WORKERS, Actor, Role, require
from surveys import recording
from surveys.answered import answered_bookings
from surveys.documents.report import file_report
from surveys.due.records import load_one
from surveys.efficiency.obstacles import to_completion
from surveys.models import ChecklistItem, Finding, Survey, Visit
from surveys.services import efficiency_surveys
from surveys.services.attendance import raise_again, start
from surveys.services.booking import cancel, check_kind, close_if_done
from surveys.services.duties import drop_tasks


def complete_survey(
    survey: Survey,
    *,
    actor: Actor,
    today: date,
    completed_on: date,
    kind: str = "",
    new_anniversary: date | None = None,
    revalidation_reason: str = "",
    remarks: str = "",
) -> Survey:
    """`kind` turns an annual into an intermediate survey or back.

    A surveyor completes a survey. A late one revalidates the certificate, which takes a certifier.
    """
    role = _completing_role(revalidation_reason)
    with changing(survey.ship_id, role, actor=actor, today=today) as change:
        survey = change.fresh(survey)
        complete(
            change,
            survey,
            completed_on=completed_on,
            kind=kind,
            new_anniversary=new_anniversary,
            revalidation_reason=revalidation_reason,
            remarks=remarks,
        )
    return survey


def _completing_role(revalidation_reason: str) -> Role:
    return Role.CERTIFIER if revalidation_reason.strip() else Role.SURVEYOR


def complete(
    change: Change,
    survey: Survey,
    *,
    completed_on: date,
    kind: str = "",
    new_anniversary: date | None = None,
    revalidation_reason: str = "",
    remarks: str = "",
) -> None:
    require(change.actor, _completing_role(revalidation_reason))
    today, revalidation_reason = change.today, revalidation_reason.strip()
    if survey.state == Survey.State.SCHEDULED and survey.is_annex_vi:
        raise Refusal(_("Nothing has been examined yet. Fill in the checklist first."))
    if survey.state == Survey.State.SCHEDULED:
        # The other certificates have no checklist whose first entry would start it.
        start(change, survey, min(survey.scheduled_for or today, completed_on, today))
    change.check(survey, "complete")
    kind = kind or survey.kind
    if kind != survey.kind and not {kind, survey.kind} <= set(Survey.PERIODIC):
        raise Refusal(_("Only annual and intermediate surveys can change places."), field="kind")
    survey.kind = kind
    check_kind(change.ship, kind, completed_on, survey.certificate_kind, survey.track)
    _check_day(change, survey, completed_on)
    if kind in Survey.EFFICIENCY:
        efficiency_surveys.check_day(survey, completed_on)
    if problems := obstacles(survey, on=completed_on):
        raise problems[0]
    certificate, warning = None, early_start_warning(survey, completed_on)
    if kind in Survey.PERIODIC:
        certificate = _endorse(
            change, survey, kind, completed_on, new_anniversary, revalidation_reason
        )
    elif kind == Survey.Kind.BOTTOM and not new_anniversary:
        warning = _check_bottom(change, survey, completed_on, revalidation_reason)
    elif new_anniversary or revalidation_reason:
        raise Refusal(
            _("Only an annual or intermediate survey moves an anniversary or revalidates."),
            paragraph="9.8",
        )
    survey.started_on = min(survey.started_on or completed_on, completed_on)
    change.transition(
        survey,
        "complete",
        _("%(survey)s completed on %(day)s") % {"survey": survey, "day": spell(completed_on)},
        reason=warning,
        kind=kind,
        completed_on=completed_on,
        certificate=certificate,
        remarks=remarks,
    )
    if survey.is_annex_vi:
        efficiency_surveys.after_completion(change, survey, completed_on)
        file_report(change, survey)
    close_if_done(change, survey.visit_id)


def obstacles(survey: Survey, *, on: date | None = None) -> list[Refusal]:
    """What stands in the way of completion. With a day, also what 5.4 needs verified by then."""
    found = []
    items = list(survey.checklist.all())
    if unexamined := [item.title for item in items if not item.result]:
        text = _(
            "Every item must be examined before the survey is complete. Still open: %(items)s."
        )
        paragraph = efficiency_surveys.paragraph_of(survey, on) if on else survey.regulation
        found.append(Refusal(text % {"items": ", ".join(unexamined)}, paragraph=paragraph))
    raised = {f.regulation for f in survey.findings.all() if f.state != Finding.State.VOID}
    for item in items:
        if item.result == ChecklistItem.Result.DEFICIENT and item.regulation not in raised:
            text = _("%(item)s is marked deficient. Raise a finding under regulation %(number)s.")
            found.append(Refusal(text % {"item": item, "number": item.regulation}))
    if on and survey.kind in Survey.EFFICIENCY:
        found += to_completion(survey, efficiency_surveys.efficiency_of(survey.ship, on))
    return found + major_findings(
        survey.ship,
        efficiency=survey.kind in Survey.EFFICIENCY,
        certificate_kind=survey.certificate_kind,
    )


def early_start_warning(survey: Survey, completed_on: date) -> str:
    """Warn of an annual or intermediate survey that was begun long before its window."""
    periodic = survey.kind in Survey.PERIODIC and survey.is_annex_vi
    certificate = ledger.latest(survey.ship) if periodic else None
    if not (certificate and survey.started_on):
        return ""
    try:
        window = aim_on(certificate.in_law(), completed_on).window
    except Refusal:
        return ""
    if not began_long_before(window, survey.started_on, completed_on):
        return ""
    text = _(
        "It was begun on %(start)s, long before its window, %(span)s. Only its completion is "
        "tested against the window: make sure that what was examined then still holds."
    )
    return text % {"start": spell(survey.started_on), "span": window.span}


def major_findings(
    ship: Ship, *, efficiency: bool = False, certificate_kind: str = "IAPP"
) -> list[Refusal]:
    """List the open major findings that hold up one certificate and its surveys.

    Those of an energy efficiency survey leave the IAPP surveys and certificate alone.
    """
    findings = ship.findings.filter(
        severity="major", state__in=Finding.OUTSTANDING, survey__certificate_kind=certificate_kind
    )
    paragraph = type_of(certificate_kind).cite(Provision.WITHDRAWAL)
    if not efficiency:
        findings = findings.exclude(survey__kind__in=Survey.EFFICIENCY)
    text = _("A major finding of %(day)s is open: “%(finding)s” Close it once it is corrected.")
    return [
        Refusal(text % {"day": spell(finding.raised_on), "finding": finding}, paragraph=paragraph)
        for finding in findings
    ]


def record_survey(
    ship: Ship,
    *,
    actor: Actor,
    today: date,
    kind: str,
    completed_on: date,
    new_anniversary: date | None = None,
    revalidation_reason: str = "",
    place: str = "",
    remarks: str = "",
    certificate_kind: str = "IAPP",
    track: str = "",
) -> Survey:
    """Enter a survey that others held, from the certificate or their report.

    The booking that it answers becomes its record.
    """
    with changing(ship.pk, *WORKERS, actor=actor, today=today) as change:
        return record(
            change,
            kind=kind,
            completed_on=completed_on,
            new_anniversary=new_anniversary,
            revalidation_reason=revalidation_reason,
            place=place,
            remarks=remarks,
            certificate_kind=certificate_kind,
            track=track,
        )


def record(
    change: Change,
    *,
    kind: str,
    completed_on: date,
    certificate_kind: str,
    track: str,
    new_anniversary: date | None = None,
    revalidation_reason: str = "",
    place: str = "",
    remarks: str = "",
    visit: Visit | None = None,
    booking: Survey | None = None,
) -> Survey:
    """Record a survey of others, and close `booking` and any other that it answers."""
    check_past(completed_on, change.today, what=_("The completion on"), field="completed_on")
    series = load_one(change.ship).series(certificate_kind)
    # An annual on record is not raised to an intermediate: it is voided, and entered again.
    lowest = Survey.Kind.ANNUAL_OR_INTERMEDIATE if kind in Survey.PERIODIC else kind
    if recording.covering_survey(series.surveys, lowest, completed_on, track):
        raise Refusal(_("That survey is already on record."), field="completed_on")
    survey = Survey(
        ship=change.ship,
        kind=kind,
        certificate_kind=certificate_kind,
        track=track,
        state=Survey.State.COMPLETED,
        recorded=True,
        requested_on=completed_on,
        completed_on=completed_on,
        place=place,
        remarks=remarks,
        visit=visit,
    )
    validate(survey)
    held = recording.held_in(series)
    for endorsement in recording.place_survey(
        held,
        series.surveys,
        survey,
        change.actor,
        new_anniversary=new_anniversary,
        revalidation_reason=revalidation_reason,
    ):
        ledger.add_endorsement(change, endorsement)
    if kind in Survey.EFFICIENCY:
        _take_over_efficiency_survey(change, survey, completed_on)
    answered = answered_bookings(series, survey, held[-1].in_law if held else None, change.today)
    answered = list(dict.fromkeys(filter(None, [booking, *answered])))
    summary = _("%(survey)s of %(day)s recorded, as held by others")
    summary %= {"survey": survey, "day": spell(completed_on)}
    why = revalidation_reason.strip() if kind == Survey.Kind.BOTTOM else ""
    if same := next((each for each in answered if _can_become(each, survey)), None):
        survey = _record_on_booking(change, same, survey, summary, why)
    else:
        survey.save()
        change.record("survey.record", summary, reason=why)
        change.touch(survey)
    for other in (each for each in answered if each != same):
        cancel(change, other, reason=_("The survey was held by others."))
    efficiency_surveys.fire_triggers(change, survey)
    return survey


def _can_become(booking: Survey, held: Survey) -> bool:
    """Say whether a booking can become the record. One that the office began stays its own."""
    same_job = held.kind in (booking.kind, *Survey.rivals_of(booking.kind))
    begun = booking.state == Survey.State.IN_PROGRESS
    return same_job and booking.track == held.track and not begun


def _record_on_booking(
    change: Change, booking: Survey, held: Survey, summary: str, reason: str
) -> Survey:
    was_in, day = booking.visit, held.requested_on
    at_its_visit = was_in and was_in.society and was_in.first_day <= day <= was_in.last_day
    booking.recorded, booking.requested_on = True, min(booking.requested_on, day)
    booking.conversion = held.conversion
    change.transition(
        booking,
        "record",
        summary,
        reason=reason,
        kind=held.kind,
        completed_on=day,
        certificate=held.certificate,
        place=held.place or (booking.place if at_its_visit else ""),
        remarks=held.remarks,
        surveyor=None,
        visit=held.visit or (was_in if at_its_visit else None),
    )
    booking.checklist.all().delete()
    close_if_done(change, was_in.pk if was_in else None)
    return booking


def void_survey(survey: Survey, *, actor: Actor, today: date, reason: str) -> Survey:
    """Strike out the survey with its endorsement or certificate. All of them stay visible."""
    with changing(survey.ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        survey, reason = change.fresh(survey), required(reason)
        change.check(survey, "void")
        if survey.kind in Survey.PERIODIC and survey.completed_on:
            # A reissue carries copies of the endorsement.
            holder = survey.company or change.ship
            for endorsement in Endorsement.objects.filter(
                certificate__in=holder.certificates.filter(kind=survey.certificate_kind),
                track=survey.track,
                completed_on=survey.completed_on,
                voided_on=None,
            ):
                ledger.strike_out(change, endorsement, reason=reason)
        elif survey.kind in (*Survey.FULL, Survey.Kind.ADDITIONAL) and survey.completed_on:
            _void_what_was_issued(change, survey, reason)
        efficiency_surveys.void_what_was_issued(change, survey, reason)
        summary = _("%(survey)s voided") % {"survey": survey}
        change.transition(survey, "void", summary, reason=reason, closed_on=today)
        for finding in survey.findings.filter(state__in=["open", "rectified"]):
            summary = _("Finding voided with its survey: %(finding)s") % {"finding": finding}
            change.transition(finding, "void", summary, reason=reason, closed_on=today)
        drop_tasks(change, survey)
        raise_again(change, survey)
    return survey


def _check_day(change: Change, survey: Survey, day: date) -> None:
    if day > change.today:
        raise Refusal(
            _(
                "A survey is completed on the day of its last visit, and %(day)s is in the "
                "future; today is %(today)s. Complete it on or after that visit."
            )
            % {"day": spell(day), "today": spell(change.today)},
            paragraph=efficiency_surveys.paragraph_of(survey, change.today),
            field="completed_on",
        )
    check_past(day, change.today, what=_("The completion on"), field="completed_on")
    if survey.kind not in Survey.FULL:
        return
    certificate = ledger.latest(change.ship, survey.certificate_kind)
    by_flag = type_of(survey.certificate_kind).has(Provision.CHANGE_OF_FLAG)
    earlier = [change.ship.flag_since if by_flag else None]
    if certificate:
        earlier += [certificate.in_law().issued_on, certificate.ended_on]
    if (earliest := max(filter(None, earlier), default=day)) > day:
        raise Refusal(
            _(
                "Her last certificate or change of flag is of %(earliest)s, so a survey on "
                "%(day)s cannot be the basis of a new one. Check the date."
            )
            % {"earliest": spell(earliest), "day": spell(day)},
            paragraph=survey.regulation,
            field="completed_on",
        )


def _endorse(
    change: Change, survey: Survey, kind: str, day: date, new_anniversary: date | None, reason: str
) -> Certificate | None:
    certificate = ledger.latest(change.ship, survey.certificate_kind)
    assert certificate, "check_kind has refused a ship without one."
    aims = aims_on(certificate.in_law(), day, kind=Kind(kind), track=survey.track) if reason else []
    if reason and not any(aim.missed for aim in aims):
        raise Refusal(
            _("No window had been missed by %(day)s, so there is nothing to revalidate.")
            % {"day": spell(day)},
            paragraph=certificate.type.cite(Provision.MISSED_SURVEY),
            field="revalidation_reason",
        )
    ledger.endorse(
        change,
        certificate,
        kind=kind,
        track=survey.track,
        completed_on=day,
        new_anniversary=new_anniversary,
        revalidation_reason=reason,
        place=survey.place,
        signed_by=str(change.actor),
    )
    return certificate


def _check_bottom(change: Change, survey: Survey, day: date, reason: str) -> str:
    """Return the reason for a late bottom inspection, which revalidates and so needs one."""
    series = load_one(change.ship).series(survey.certificate_kind)
    showing = recording.held_in(series)[-1:]
    if recording.is_late(showing, day, Survey.Kind.BOTTOM) and not reason:
        raise Refusal(
            _("%(day)s is late. A certifier must revalidate the certificate and give a reason.")
            % {"day": spell(day)},
            paragraph=survey.regulation,
            field="revalidation_reason",
        )
    return reason


def _take_over_efficiency_survey(change: Change, survey: Survey, day: date) -> None:
    # Otherwise this would be a way round what the office's own surveys must verify.
    require(change.actor, Role.CERTIFIER)
    survey.conversion = efficiency_surveys.check_kind(change.ship, survey.kind)
    efficiency_surveys.check_day(survey, day)


def _void_what_was_issued(change: Change, survey: Survey, reason: str) -> None:
    records = load_one(change.ship)
    held = records.series(survey.certificate_kind).certificates
    own, day = [c for c in held if not c.recorded], survey.completed_on
    full = survey.kind in Survey.FULL
    produced = [c for c in own if c.inspected_on == day or (full and c.full_survey_on == day)]
    for certificate in reversed(produced if survey.certificate_id else []):
        check_nothing_rests_on(certificate)
        ledger.void(change, change.fresh(certificate), reason=reason)
    # 9.4 stood on the renewal having been completed.
    old = ledger.latest(change.ship, survey.certificate_kind)
    extensions = list(old.extensions.all()) if old and survey.kind == "renewal" else []
    for extension in extensions:
        follows = survey.completed_on and extension.granted_on >= survey.completed_on
        if (
            extension.paragraph == Provision.AWAITING_CERTIFICATE
            and follows
            and not extension.voided_on
        ):
            ledger.strike_out(change, extension, reason=reason)


def check_nothing_rests_on(certificate: Certificate) -> None:
    """Voiding goes newest first, so that no sound survey is left without its certificate."""
    holder = certificate.company or certificate.ship
    later = holder.surveys.filter(certificate_kind=certificate.kind, state=Survey.State.COMPLETED)
    endorsed = later.filter(certificate=certificate, kind__in=Survey.PERIODIC)
    renewed = later.filter(kind="renewal", recorded=False, completed_on__gt=certificate.issued_on)
    if survey := (endorsed | renewed).order_by("completed_on").last():
        raise Refusal(
            _("%(survey)s of %(day)s rests on %(certificate)s. Void that survey first.")
            % {
                "survey": survey,
                "day": spell(survey.completed_on or survey.requested_on),
                "certificate": certificate,
            }
        )
