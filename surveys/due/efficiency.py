"""What is outstanding under regulation 5.4, as unsaved `DueItem`s."""

from collections.abc import Iterator
from datetime import date

from certificates.models import Certificate
from regulations.dates import spell
from regulations.efficiency import verifications
from regulations.efficiency.terms import printed
from regulations.efficiency.verifications import SEEMP_DUTIES, Duty, Obligation, Period
from regulations.reasons import Refusal
from ships.models import Ship
from surveys.due.booked import book
from surveys.due.records import ShipRecords
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import DueItem, DueKind, SeempVerification, Survey

PARTS = {duty: part for part, duty in SEEMP_DUTIES.items()}
MAY_VERIFY_SEEMP = (DueKind.INTERMEDIATE, DueKind.RENEWAL)


def efficiency_items(records: ShipRecords, on: date, windows: list[DueItem]) -> list[DueItem]:
    """`windows` are her IAPP windows in date order, which some verifications join."""
    efficiency = EfficiencyStatus.of(records, on)
    if not efficiency.applies.chapter_4.applies:
        return []
    owed = verifications.outstanding(
        efficiency.particulars, efficiency.applies, _record(efficiency, windows)
    )
    survey = _survey(efficiency, waits_for_seemp=any(o.trigger.duty == Duty.SEEMP for o in owed))
    building = records.ship.state == Ship.State.UNDER_CONSTRUCTION
    if survey and (building or survey.survey_id or survey.due or efficiency.unsurveyed_conversion):
        # That survey verifies the index itself, and cannot be completed without it.
        owed = [each for each in owed if each.trigger.duty != Duty.EEXI]
    items = [_verification(efficiency, each) for each in owed]
    if records.seemp:
        items += _open_plans(efficiency, {item.kind for item in items})
    return [*filter(None, [survey]), *items, *_certificate(efficiency)]


def _record(efficiency: EfficiencyStatus, windows: list[DueItem]) -> verifications.Record:
    # A missed window stays, because its survey is still to come; an unconfirmed one is past.
    ahead = [window for window in windows if not window.unconfirmed]
    certain = [w for w in ahead if w.kind in MAY_VERIFY_SEEMP]
    # The intermediate survey may be held in either of two windows: the later is the deadline.
    either = [w for w in ahead if w.kind == DueKind.ANNUAL_OR_INTERMEDIATE]
    flag_since = efficiency.records.ship.flag_since
    return verifications.Record(
        known_since=efficiency.records.known_since or efficiency.on,
        flag_since=flag_since if flag_since and flag_since <= efficiency.on else None,
        done=frozenset(efficiency.done),
        part_iii_until=efficiency.part_iii_until,
        surveys=tuple((s.kind, s.completed_on) for s in efficiency.held if s.completed_on),
        next_survey=_period(ahead[:1]),
        next_intermediate_or_renewal=_period(either or certain[:1]),
        revisions=tuple(efficiency.revisions.items()) if efficiency.records.certificates else (),
    )


def _period(windows: list[DueItem]) -> Period | None:
    if not windows:
        return None
    opens, due, closes = windows[0].opens, windows[-1].due, windows[-1].closes
    return Period(opens, due, closes) if opens and due and closes else None


def _survey(efficiency: EfficiencyStatus, *, waits_for_seemp: bool) -> DueItem | None:
    ship = efficiency.records.ship
    unfinished = efficiency.records.unfinished_on(efficiency.on)
    survey = next((each for each in unfinished if each.kind in Survey.EFFICIENCY), None)
    if conversion := efficiency.unsurveyed_conversion:
        item = DueItem(
            key=f"conversion:{conversion.pk}",
            kind=conversion.survey_kind,
            opens=conversion.started_on,
            regulation=conversion.regulation,
            reason=f"{conversion}. {conversion.consequence}.",
        )
        return book(item, survey)
    building = ship.state == Ship.State.UNDER_CONSTRUCTION
    if efficiency.valid_iee or efficiency.basis or (waits_for_seemp and not (survey or building)):
        return None
    by, known_since = ship.delivery_date, efficiency.records.known_since or efficiency.on
    if efficiency.iee:
        by, reason = None, "Her IEE certificate has ceased. She needs a survey for a new one."
    elif building or (by and by >= known_since):
        reason = "A new ship is surveyed before she enters service and gets her IEE certificate."
    else:
        by, reason = None, "No IEE certificate is on record. Record hers, or hold the survey."
    item = DueItem(
        key="iee_initial",
        kind=DueKind.IEE_INITIAL,
        due=by,
        closes=by,
        regulation=efficiency.paragraph_of(Survey.Kind.IEE_INITIAL),
        reason=reason,
    )
    return book(item, survey)


def _verification(efficiency: EfficiencyStatus, obligation: Obligation) -> DueItem:
    duty, reason, period = obligation.trigger.duty, obligation.trigger.reason, obligation.period
    kind = str(duty)
    item = DueItem(
        key=f"{kind}:{efficiency.part_iii_until}" if duty == Duty.SEEMP_III else kind,
        kind=kind,
        regulation=reason.paragraph,
        reason=f"{reason.text}.",
    )
    if period:
        item.opens, item.due, item.closes = period.opens, period.due, period.closes
    if efficiency.records.certificates and duty in PARTS and PARTS[duty] in efficiency.revisions:
        # A duty of its own, so that the reminders for the first confirmation do not count for it.
        since = efficiency.revisions[PARTS[duty]].since
        item.key, item.opens = f"{kind}:revised:{since}", item.opens or since
    if not (efficiency.records.seemp or efficiency.records.technical_files):
        return item
    found_wanting = False
    if duty in PARTS and (verification := efficiency.open_seemp(PARTS[duty])):
        item.reason += f" {_progress(verification, efficiency.on)}".rstrip()
        item.subject_id = verification.pk
        found_wanting = (verification.deficient_on or date.max) <= efficiency.on
    elif duty == Duty.EEXI:
        draft, file = efficiency.draft("eexi"), efficiency.verified_file("eexi")
        item.subject_id = draft.pk if draft else None
        if file and file.attained and file.required:
            attained, required = printed(file.attained), printed(file.required)
            item.reason += f" Her attained {attained} is above the required {required}."
            found_wanting = True
    if found_wanting and obligation.missed_on:
        # Only a gap in the record waits for the next survey. A known failure is overdue.
        item.opens = item.due = item.closes = obligation.missed_on
    return item


def _open_plans(efficiency: EfficiencyStatus, listed: set[str]) -> Iterator[DueItem]:
    """A plan that was handed in, or found deficient, although no rule was asking for one."""
    for part, duty in SEEMP_DUTIES.items():
        verification = efficiency.open_seemp(part)
        if duty not in listed and verification and (text := _progress(verification, efficiency.on)):
            yield DueItem(
                key=f"plan:{verification.pk}",
                kind=duty.value,
                opens=verification.raised_on,
                regulation=verification.regulation,
                reason=text,
                subject_id=verification.pk,
            )


def _progress(verification: SeempVerification, on: date) -> str:
    found_on = verification.deficient_on
    if found_on and found_on <= on and verification.state != verification.State.PENDING:
        return f"Found deficient on {spell(found_on)}: {verification.deficiency}"
    return f"“{verification.revision}” awaits verification." if verification.revision else ""


def _certificate(efficiency: EfficiencyStatus) -> Iterator[DueItem]:
    survey, certificate = efficiency.basis, efficiency.valid_iee
    if survey and survey.completed_on:
        yield DueItem(
            key=f"issue_iee:{survey.pk}",
            kind=DueKind.IEE_ISSUE,
            opens=survey.completed_on,
            regulation="6.4",
            reason=f"{survey} completed on {spell(survey.completed_on)}; "
            "her IEE certificate has not been issued or recorded since.",
            survey=survey,
        )
    elif (
        certificate and not efficiency.unsurveyed_conversion and _outdated(efficiency, certificate)
    ):
        yield DueItem(
            key=f"update_iee:{certificate.pk}",
            kind=DueKind.IEE_ISSUE,
            regulation="8.2",
            reason=f"The supplement of {certificate} no longer matches her record.",
            subject_id=certificate.pk,
        )


def _outdated(efficiency: EfficiencyStatus, certificate: Certificate) -> bool:
    shown = certificate.particulars.get("supplement")
    if not shown:
        eexi = efficiency.verified_file("eexi")
        return bool(
            efficiency.eexi and eexi and (eexi.verified_on or date.min) > certificate.issued_on
        )
    try:
        now = efficiency.supplement()
    except Refusal:
        return True
    # The form had no EEXI boxes before that index existed, so only its values count.
    boxes = (item for item in now["boxes"] if item < "5")
    return now["entries"] != shown["entries"] or any(
        now["boxes"][i] != shown["boxes"][i] for i in boxes
    )
