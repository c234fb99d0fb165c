"""What regulation 5.4 adds to a survey as it is raised, completed or struck out."""

from datetime import date

from django.utils.translation import gettext as _

from certificates import ledger
from certificates.models import Certificate
from regulations.dates import spell
from regulations.efficiency.terms import printed
from regulations.efficiency.verifications import Duty, report_to_imo
from regulations.reasons import Refusal
from ships.changes import Change
from ships.models import Ship
from surveys.due.records import load_one
from surveys.efficiency import obstacles
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import Conversion, DueKind, SeempVerification, Survey, TechnicalFile
from surveys.services.duties import raise_task


def efficiency_of(ship: Ship, on: date) -> EfficiencyStatus:
    return EfficiencyStatus(load_one(ship), on)


def paragraph_of(survey: Survey, today: date) -> str:
    """Cite the survey's ground, which for an initial energy efficiency survey depends on her."""
    if survey.kind != Survey.Kind.IEE_INITIAL:
        return survey.regulation
    day = survey.completed_on or survey.closed_on or today
    return efficiency_of(survey.ship, day).paragraph_of(survey.kind)


def check_kind(ship: Ship, kind: str) -> Conversion | None:
    """Refuse an energy efficiency survey that she does not need. Returns its conversion."""
    paragraph = Survey.PARAGRAPHS[kind]
    unconverted = _("No conversion awaits this survey. Record the conversion, which raises it.")
    # A booking form asks about every kind, and few ships have been converted.
    if kind in Survey.AFTER_CONVERSION and not ship.conversions.exists():
        raise Refusal(unconverted, paragraph=paragraph, field="kind")
    efficiency = efficiency_of(ship, date.max)
    scope, conversion = efficiency.applies.chapter_4, efficiency.unsurveyed_conversion
    if not scope.applies:
        raise Refusal(f"{scope.reason.text}.", paragraph=scope.reason.paragraph, field="kind")
    if conversion and conversion.survey_kind == kind:
        return conversion
    if conversion:
        text = _("%(conversion)s calls for another survey: %(survey)s.") % {
            "conversion": conversion,
            "survey": Survey.Kind(conversion.survey_kind).label,
        }
    elif kind in Survey.AFTER_CONVERSION:
        text = unconverted
    elif efficiency.valid_iee:
        text = _("She holds %(certificate)s.") % {"certificate": efficiency.valid_iee}
    elif efficiency.basis and efficiency.basis.kind in Survey.EFFICIENCY:
        text = _("One has been completed. Issue its IEE certificate, or void it first.")
    else:
        return None
    raise Refusal(text, paragraph=efficiency.paragraph_of(kind), field="kind")


def check_day(survey: Survey, day: date) -> None:
    efficiency = efficiency_of(survey.ship, day)
    latest = EfficiencyStatus(efficiency.records, date.max)
    earliest = latest.last_break
    if survey.conversion:
        earliest = max(earliest, survey.conversion.started_on)
    scope = efficiency.applies.chapter_4
    if efficiency.on < earliest:
        text = _(
            "Her conversion, change of flag or loss of certificate is of %(earliest)s, so a "
            "survey on %(day)s cannot follow it. Check the date."
        ) % {"earliest": spell(earliest), "day": spell(efficiency.on)}
    elif not scope.applies:
        text = f"{scope.reason.text}."
    else:
        return
    raise Refusal(text, paragraph=latest.paragraph_of(survey.kind), field="completed_on")


def fire_triggers(change: Change, survey: Survey) -> None:
    """Give the survey its SEEMP verification, or drop one that it no longer calls for."""
    if survey.kind in (Survey.Kind.INITIAL, Survey.Kind.ADDITIONAL) or not survey.is_annex_vi:
        return
    efficiency = efficiency_of(change.ship, survey.completed_on or change.today)
    now = EfficiencyStatus(efficiency.records, change.today)
    wanted = None
    if survey.unfinished or survey.state == Survey.State.COMPLETED:
        triggers = obstacles.triggers_of(survey.kind, efficiency)
        wanted = next((t for t in triggers if t.duty == Duty.SEEMP), None)
    met = obstacles.seemp_seen(now) if survey.kind in Survey.EFFICIENCY else Duty.SEEMP in now.done
    current = now.open_seemp("I")
    if wanted and not met and current is None:
        paragraph = wanted.reason.paragraph
        SeempVerification.objects.create(
            ship=change.ship, part="I", regulation=paragraph, raised_on=efficiency.on, survey=survey
        )
        summary = _("SEEMP verification added to: %(survey)s") % {"survey": survey}
        change.record("seempverification.raise", summary, reason=str(wanted.reason))
    elif wanted and current:
        current.survey, current.regulation = survey, wanted.reason.paragraph
        current.save()
    elif not wanted and current and current.survey_id == survey.pk:
        drop_unasked(change, current, _("Its survey no longer calls for it."))


def drop_unasked(change: Change, verification: SeempVerification, reason: str) -> None:
    """Void a verification on which nothing has been entered."""
    if verification.state == verification.State.PENDING and not verification.revision:
        summary = _("%(plan)s: verification dropped") % {"plan": verification}
        change.transition(verification, "void", summary, reason=reason)


def after_completion(change: Change, survey: Survey, day: date) -> None:
    """Tie the verified files to the survey, and raise the report to IMO (22.3)."""
    fire_triggers(change, survey)
    if survey.kind not in Survey.EFFICIENCY:
        return
    efficiency = efficiency_of(change.ship, day)
    for file in filter(None, map(efficiency.verified_file, TechnicalFile.Index)):
        file = change.fresh(file)
        if not (file.survey and file.survey.state == Survey.State.COMPLETED):
            file.survey = survey
            file.save()
    eedi = efficiency.eedi
    if eedi and eedi.required and survey.kind != Survey.Kind.EEXI_CONVERSION:
        text = _(
            "Her required EEDI, %(required)s, and her attained EEDI, %(attained)s, are reported "
            "to IMO within seven months of the survey of %(day)s."
        )
        values = {"required": printed(eedi.required), "attained": printed(eedi.attained)}
        raise_task(
            change,
            kind=DueKind.REPORT_EEDI,
            regulation="22.3",
            reason=text % (values | {"day": spell(day)}),
            due_on=report_to_imo(day).closes,
            survey=survey,
        )


def void_what_was_issued(change: Change, survey: Survey, reason: str) -> None:
    """Void the IEE certificates that rest on the survey, reissues included."""
    if survey.kind in Survey.EFFICIENCY and survey.completed_on:
        latest = efficiency_of(change.ship, date.max).conversion
        if latest and latest.pk != survey.conversion_id:
            text = _("%(conversion)s followed this survey. Void that first.")
            raise Refusal(text % {"conversion": latest})
    for certificate in ledger.standing_records(change.ship, Certificate.Kind.IEE).reverse():
        if certificate.particulars.get("survey_id") == survey.pk:
            ledger.void(change, change.fresh(certificate), reason=reason)
