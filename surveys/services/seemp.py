"""Verifying a part of the SEEMP, and the confirmations of Parts II and III (5.4.4 to 5.4.6)."""

from datetime import date
from typing import Any

from django.core.files import File
from django.utils.translation import gettext as _

from certificates import ledger
from certificates.models import Certificate
from regulations.certificates.takeover import check_past
from regulations.dates import spell
from regulations.efficiency import seemp as law
from regulations.efficiency.scope import what_applies
from regulations.efficiency.verifications import day_of_rules
from regulations.reasons import Refusal
from ships.attachments import attach
from ships.changes import Change, changing, describe, differences, required
from ships.models import Ship
from ships.roles import WORKERS, Actor, NotAllowed, Role
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import SeempVerification, Survey
from surveys.services.efficiency_surveys import efficiency_of

VERIFIERS = (Role.SURVEYOR, Role.CERTIFIER)


def submit_seemp(
    ship: Ship, *, actor: Actor, today: date, part: str, revision: str, file: File | None = None
) -> SeempVerification:
    """Hand in a plan, or a corrected one. It is then pending."""
    with changing(ship.pk, *WORKERS, Role.COMPANY, actor=actor, today=today) as change:
        verification = _open(change, part, today)
        summary = _("%(plan)s handed in") % {"plan": verification}
        change.transition(
            verification, "submit", summary, **_plan(change, verification, revision, file)
        )
    return verification


def verify_seemp(
    ship: Ship,
    *,
    actor: Actor,
    today: date,
    part: str,
    revision: str = "",
    file: File | None = None,
    verified_on: date | None = None,
    first_year: int | None = None,
    verified_by: str = "",
    confirmation_number: str = "",
    covers_2025_revision: bool = False,
) -> SeempVerification:
    """Verify a part of the SEEMP.

    Parts II and III get a confirmation of compliance, which takes a certifier.

    With `verified_by` and its `confirmation_number`, another body's confirmation is recorded.
    `covers_2025_revision` marks a Part II from before 2026; a later one always covers it.
    """
    with changing(ship.pk, *VERIFIERS, actor=actor, today=today) as change:
        verified_on = verified_on or today
        check_past(verified_on, today, what=_("The verification on"), field="verified_on")
        verification = _open(change, part, verified_on)
        _check_day(change, verification, verified_on)
        values = _plan(change, verification, revision, file)
        if part == law.Part.CARBON_INTENSITY:
            values["first_year"] = _first_year(efficiency_of(change.ship, verified_on), first_year)
        if covers_2025_revision:
            law.check_revision_mark(part, verified_on)
            values["covers_2025_revision"] = True
        summary = _("%(plan)s verified") % {"plan": verification}
        values |= {"verified_on": verified_on, "verified_by": verified_by.strip() or str(actor)}
        change.transition(verification, "verify", summary, **values)
        if part in SeempVerification.CONFIRMATIONS:
            by_others = bool(verified_by.strip() or confirmation_number.strip())
            if by_others:
                required(verified_by, "verified_by")
                confirmation_number = required(confirmation_number, "confirmation_number")
            verification.confirmation = _confirm(
                change, verification, verified_on, confirmation_number.strip()
            )
            verification.save()
    return verification


def mark_2025_revision(
    verification: SeempVerification,
    *,
    actor: Actor,
    today: date,
    covers_2025_revision: bool = True,
    reason: str = "",
) -> SeempVerification:
    """Say whether a Part II that is already on record covers the 2025 revision."""
    with changing(verification.ship_id, *VERIFIERS, actor=actor, today=today) as change:
        verification = change.fresh(verification)
        verified_on = None if verification.state == "void" else verification.verified_on
        law.check_revision_mark(verification.part, verified_on)
        if verified_on and not law.needs_revision_mark(verified_on):
            text = _("A Part II verified since 2026 covers the revision, and needs no mark.")
            raise Refusal(text, paragraph="5.4.5", field="covers_2025_revision")
        before = describe(verification, ["covers_2025_revision"])
        verification.covers_2025_revision = covers_2025_revision
        verification.save()
        if changes := differences(before, describe(verification, ["covers_2025_revision"])):
            summary = _("%(plan)s: its mark for the 2025 revision changed") % {"plan": verification}
            change.record("seempverification.mark", summary, reason=reason.strip(), changes=changes)
    return verification


def find_seemp_deficient(
    ship: Ship, *, actor: Actor, today: date, part: str, reason: str
) -> SeempVerification:
    """Record a part as missing or deficient. That blocks the IEE certificate, but not the IAPP."""
    with changing(ship.pk, *VERIFIERS, actor=actor, today=today) as change:
        verification, reason = _open(change, part, today), required(reason)
        summary = _("%(plan)s found deficient") % {"plan": verification}
        change.transition(
            verification, "find_deficient", summary, deficient_on=today, deficiency=reason
        )
    return verification


def void_seemp_verification(
    verification: SeempVerification, *, actor: Actor, today: date, reason: str
) -> None:
    """Void a verification and its confirmation. What it met is outstanding again."""
    with changing(verification.ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        verification, reason = change.fresh(verification), required(reason)
        summary = _("%(plan)s: verification voided") % {"plan": verification}
        change.transition(verification, "void", summary, reason=reason)
        if verification.part == law.Part.MANAGEMENT and verification.verified_on:
            _check_nothing_rests_on(efficiency_of(change.ship, today))
        elif verification.confirmation:
            confirmations = ledger.standing_records(change.ship, verification.confirmation.kind)
            # A reissue shows the same plan under another number.
            for certificate in confirmations.filter(pk__gte=verification.confirmation.pk).reverse():
                if certificate.particulars["seemp"] == plan_shown(verification):
                    ledger.void(change, change.fresh(certificate), reason=reason)


def usual_first_year(efficiency: EfficiencyStatus) -> int:
    """Return the default first year of a Part III plan.

    That is next year if her plan ends with this one, and otherwise the first year that needs one.
    """
    until, year = efficiency.part_iii_until, efficiency.on.year
    # A new company's plan takes the place of the last one, and does not follow on from it.
    if until and until.year == year and law.Part.CARBON_INTENSITY not in efficiency.revisions:
        return year + 1
    return max(year, law.deadline(law.Part.CARBON_INTENSITY, efficiency.particulars).year)


def confirmation_numbered(ship: Ship, kind: str, number: str) -> Certificate | None:
    """Find her confirmation of that kind and number, however the number is spaced or cased."""
    confirmations = ledger.standing_records(ship, kind)
    return next((each for each in confirmations if _same_number(each.number, number)), None)


def plan_shown(verification: SeempVerification) -> dict[str, Any]:
    """Return the details of the plan that a confirmation of compliance freezes."""
    first_year = verification.first_year
    return {
        "part": 2 if verification.part == law.Part.FUEL_DATA else 3,
        "revision": verification.revision,
        "verified_on": str(verification.verified_on),
        "first_year": first_year,
        "last_year": first_year and law.part_iii_ends(first_year).year,
    }


def check_applies(efficiency: EfficiencyStatus, part: str) -> None:
    if efficiency.records.ship.state == Ship.State.WITHDRAWN:
        raise Refusal(_("She has been withdrawn from service and is no longer surveyed."))
    day = day_of_rules(efficiency.on) if part == law.Part.CARBON_INTENSITY else efficiency.on
    ruling = what_applies(efficiency.particulars, day, efficiency.background).seemp[law.Part(part)]
    if not ruling.applies:
        raise Refusal(f"{ruling.reason.text}.", paragraph=ruling.reason.paragraph, field="part")


def _open(change: Change, part: str, day: date) -> SeempVerification:
    """Return her open verification of that part, or create one."""
    if part not in SeempVerification.Part.values:
        raise Refusal(_("A SEEMP has Parts I, II and III."), field="part")
    check_applies(efficiency_of(change.ship, day), part)
    mine = change.ship.seemp_verifications.filter(part=part)
    return mine.filter(state__in=SeempVerification.OPEN).first() or mine.create(
        ship=change.ship, part=part, regulation=law.SURVEYS[law.Part(part)], raised_on=day
    )


def _plan(
    change: Change, verification: SeempVerification, revision: str, file: File | None
) -> dict[str, Any]:
    revision = required(revision or verification.revision, "revision")
    if file:
        return {"revision": revision, "plan": attach(change, file, description=str(verification))}
    # The file of an earlier revision is not this one's.
    return {
        "revision": revision,
        "plan": verification.plan if revision == verification.revision else None,
    }


def _check_day(change: Change, verification: SeempVerification, day: date) -> None:
    previous = efficiency_of(change.ship, change.today).verified_seemp(verification.part)
    days = [verification.deficient_on, previous and previous.verified_on, change.ship.flag_since]
    if day < (earliest := max((each for each in days if each), default=day)):
        text = _(
            "The plan was last examined, or her flag changed, on %(day)s. Give a day from then on."
        )
        raise Refusal(text % {"day": spell(earliest)}, field="verified_on")


def _first_year(efficiency: EfficiencyStatus, given: int | None) -> int:
    """Check the first year of a Part III plan, or return the default.

    Its three years must include the day of verification, or follow on from the last plan's.
    """
    latest = max(usual_first_year(efficiency), law.latest_first_year(efficiency.particulars))
    first_ever = law.DEADLINES[law.Part.CARBON_INTENSITY].year
    earliest = max(efficiency.on.year - law.PART_III_YEARS + 1, first_ever)
    if efficiency.part_iii_until is None and efficiency.records.known_since:
        # Its predecessor may be from before the office's record of her began.
        taken_over = efficiency.on < efficiency.records.known_since
        latest = max(latest, efficiency.on.year + 1) if taken_over else latest
    if given is not None and not earliest <= given <= latest:
        text = _("A Part III verified on %(day)s begins in a year from %(earliest)d to %(latest)d.")
        raise Refusal(
            text % {"day": spell(efficiency.on), "earliest": earliest, "latest": latest},
            paragraph="26.3",
            field="first_year",
        )
    return given or usual_first_year(efficiency)


def _confirm(
    change: Change, verification: SeempVerification, day: date, number: str
) -> Certificate:
    plan = plan_shown(verification)
    kind = SeempVerification.CONFIRMATIONS[verification.part]
    fields: dict[str, Any] = {"kind": kind, "issued_on": day, "valid_from": day, "surveyed_on": day}
    if number:
        if known := confirmation_numbered(change.ship, kind, number):
            text = _(
                "%(confirmation)s of %(day)s is already on record. A new one has a new number."
            )
            words = {"confirmation": known, "day": spell(known.issued_on)}
            raise Refusal(text % words, field="confirmation_number")
        certificate = Certificate(
            ship=change.ship,
            number=number,
            issuer=verification.verified_by,
            particulars={"seemp": plan, **ledger.snapshot(change.ship)},
            recorded=True,
            **fields,
        )
        return ledger.record(change, certificate)
    if not change.actor.has_role(Role.CERTIFIER):
        raise NotAllowed(
            _("Verifying this part issues a confirmation of compliance, which takes a certifier."),
            paragraph=verification.regulation,
        )
    return ledger.issue(change, particulars={"seemp": plan}, **fields)


def _check_nothing_rests_on(efficiency: EfficiencyStatus) -> None:
    """Refuse if a record rests on the verification just voided, which rolls the voiding back."""
    if efficiency.verified_seemp("I"):
        return
    as_new = (Survey.Kind.IEE_INITIAL, Survey.Kind.REBUILT)
    resting: list[Any] = [s for s in efficiency.held if s.kind in as_new and not s.recorded]
    issued = [c for c in efficiency.records.certificates if c.kind == Certificate.Kind.IEE]
    if issued and not any(certificate.recorded for certificate in issued):
        resting.append(issued[-1])
    if resting:
        raise Refusal(_("%(record)s rests on it. Void that first.") % {"record": resting[-1]})


def _same_number(one: str, other: str) -> bool:
    return one.casefold().split() == other.casefold().split()
