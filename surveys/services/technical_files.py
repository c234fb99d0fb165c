"""Entering, verifying and voiding the technical file of an EEDI or EEXI."""

from dataclasses import asdict
from datetime import date
from typing import Any

from django.core.files import File
from django.utils.translation import gettext as _

from regulations.certificates.takeover import check_past
from regulations.dates import spell
from regulations.efficiency.checking import InvalidInput
from regulations.efficiency.curves import curves
from regulations.efficiency.design import read_design
from regulations.efficiency.minimum_power import Outcome
from regulations.efficiency.required import size_fact, size_unit
from regulations.efficiency.rulings import fact_names
from regulations.efficiency.terms import printed
from regulations.efficiency.verifications import EEXI_SURVEYS
from regulations.reasons import Refusal
from ships.attachments import attach
from ships.changes import Change, changing, differences, required, validate
from ships.models import Ship
from ships.roles import WORKERS, Actor, Role, require
from surveys.efficiency.obstacles import assessment_of
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import Survey, TechnicalFile
from surveys.services.efficiency_surveys import efficiency_of

VERIFIERS = (Role.SURVEYOR,)


def enter_technical_file(
    ship: Ship,
    *,
    actor: Actor,
    today: date,
    index: str,
    number: str,
    design: dict[str, Any],
) -> TechnicalFile:
    """Save her one unverified file of that index. `design` is as `sextant eedi` reads it."""
    with changing(ship.pk, *WORKERS, actor=actor, today=today) as change:
        if change.ship.state == Ship.State.WITHDRAWN:
            raise Refusal(_("She has been withdrawn from service and is no longer surveyed."))
        efficiency = efficiency_of(change.ship, today)
        draft = efficiency.draft(index)
        file = (
            change.fresh(draft)
            if draft
            else TechnicalFile(ship=change.ship, index=index, design={})
        )
        before = _flat(file.design | {"number": file.number})
        file.number, file.entered_on = required(number, "number"), today
        file.design = read_design(design).model_dump(mode="json", exclude_defaults=True)
        if "eexi_speed" in file.design:
            raise InvalidInput(
                {
                    "eexi_speed": "is not used here: a file's speed is its own index's, "
                    "and a ro-ro ship's speed without the limit is unlimited_speed"
                }
            )
        file.conversion = efficiency.conversion
        validate(file)
        assessment = assessment_of(file, efficiency)
        if assessment.calculated.applies is False:
            why = assessment.calculated.reason
            text = _("She has no attained %(index)s. %(why)s.")
            raise Refusal(text % {"index": index.upper(), "why": why.text}, paragraph=why.paragraph)
        if "main_engines" in assessment.attained.missing:
            raise Refusal(_("Give her speed and engines, or an attained value with its source."))
        file.save()
        after = dict.fromkeys(before, "") | _flat(file.design | {"number": file.number})
        summary = _("%(file)s changed") if draft else _("%(file)s entered")
        change.record(
            "technicalfile.enter", summary % {"file": file}, changes=differences(before, after)
        )
    return file


def attach_document(file: TechnicalFile, *, actor: Actor, today: date, document: File) -> None:
    with changing(file.ship_id, *WORKERS, actor=actor, today=today) as change:
        file = change.fresh(file)
        change.check(file, "verify")
        file.document = attach(change, document, description=str(file))
        file.save()


def verify_technical_file(
    file: TechnicalFile,
    *,
    actor: Actor,
    today: date,
    verified_on: date | None = None,
    verified_by: str = "",
) -> TechnicalFile:
    """Freeze its inputs and result. `verified_by` names another body whose work is recorded.

    A value above the required one can be verified as true. It then blocks her survey.
    """
    with changing(file.ship_id, *VERIFIERS, actor=actor, today=today) as change:
        file, verified_on = change.fresh(file), verified_on or today
        change.check(file, "verify")
        check_past(verified_on, today, what=_("The verification on"), field="verified_on")
        efficiency = efficiency_of(change.ship, verified_on)
        result = check_verifiable(file, efficiency, today)
        file.survey = (
            None if verified_by.strip() else _survey_under_way(efficiency, file.index, today)
        )
        keep_result(file, result)
        earlier = change.ship.technical_files.filter(index=file.index, state="verified")
        for old in earlier:
            change.transition(old, "supersede", _("%(file)s superseded") % {"file": old})
        words = {"file": file, "value": printed(result["attained"])}
        change.transition(
            file,
            "verify",
            _("%(file)s verified at %(value)s") % words,
            reason=result["reason"],
            verified_on=verified_on,
            verified_by=verified_by.strip() or str(actor),
            **{name: result[name] for name in ("attained", "required", "phase")},
        )
    return file


def keep_result(file: TechnicalFile, result: dict[str, Any]) -> None:
    file.result, power = result, result["minimum_power"]
    file.underpowered = bool(power and power["verdict"] == Outcome.FAILS)
    file.ship_type = (result["requirement"] or result["ship"])["ship_type"] or ""


def check_verifiable(
    file: TechnicalFile, efficiency: EfficiencyStatus, today: date
) -> dict[str, Any]:
    """Refuse a file that cannot be verified on `efficiency.on`, or return the result to freeze."""
    now = EfficiencyStatus(efficiency.records, today)
    previous = now.verified_file(file.index)
    days = [now.conversion and now.conversion.started_on, previous and previous.verified_on]
    if efficiency.on < (earliest := max((day for day in days if day), default=date.min)):
        text = _("Her last conversion or verified file is of %(day)s. Give a day from then on.")
        raise Refusal(text % {"day": spell(earliest)}, field="verified_on")
    if file.conversion_id != (now.conversion and now.conversion.pk):
        raise Refusal(
            _("It was entered before her conversion. Check its inputs and save it again.")
        )
    assessment = assessment_of(file, efficiency)
    if assessment.calculated.applies is False:
        why = assessment.calculated.reason
        raise Refusal(f"{why.text}.", paragraph=why.paragraph, field="verified_on")
    if "cargo_plant" in assessment.missing:
        raise Refusal(
            _(
                "An LNG carrier's index depends on her cargo plant. Edit the file: give the "
                "plant, or say that none is fitted, or give her auxiliary power from a table."
            )
        )
    if assessment.missing or assessment.outcome == Outcome.CANNOT_TELL:
        text = _("It cannot be verified without her %(facts)s. Complete her particulars first.")
        raise Refusal(text % {"facts": fact_names(assessment.missing)})
    return result_of(file, efficiency)


def result_of(file: TechnicalFile, efficiency: EfficiencyStatus) -> dict[str, Any]:
    """Return all that the result page shows, so that a later table or edit cannot change it."""
    assessment, ship = assessment_of(file, efficiency), efficiency.particulars
    limit = assessment.required.limit
    ship_type = limit.ship_type if limit else ship.ship_type
    plot = None
    if ship_type and (
        lines := curves(ship, ship_type, assessment.index, assessment.phase, assessment.on)
    ):
        plot = {
            "size": getattr(ship, size_fact(ship_type)),
            "unit": size_unit(ship_type),
            "curves": [asdict(line) for line in lines],
        }
    phase = efficiency.applies.phase.ruling.reason if assessment.phase is not None else ""
    return assessment.as_json() | {"ship": asdict(ship), "plot": plot, "phase_reason": str(phase)}


def void_technical_file(file: TechnicalFile, *, actor: Actor, today: date, reason: str) -> None:
    """Void a technical file. Whoever may enter one may do so; a verified one takes a certifier."""
    with changing(file.ship_id, *WORKERS, actor=actor, today=today) as change:
        file = change.fresh(file)
        if file.state != TechnicalFile.State.DRAFT:
            require(actor, Role.CERTIFIER)
            _check_nothing_rests_on(change, file)
        void(change, file, required(reason))


def void(change: Change, file: TechnicalFile, reason: str) -> None:
    change.transition(file, "void", _("%(file)s voided") % {"file": file}, reason=reason)
    standing = change.ship.technical_files.filter(state__in=["verified", "superseded"])
    last = standing.filter(index=file.index).last()
    if last and last.state == TechnicalFile.State.SUPERSEDED:
        change.transition(last, "restore", _("%(file)s stands again") % {"file": last})


def _check_nothing_rests_on(change: Change, file: TechnicalFile) -> None:
    survey = file.survey
    if survey and survey.kind in Survey.EFFICIENCY and survey.state == Survey.State.COMPLETED:
        raise Refusal(_("%(survey)s rests on it. Void that survey first.") % {"survey": survey})
    section = "8" if file.index == TechnicalFile.Index.EEDI else "9"
    for certificate in change.ship.certificates.filter(kind="IEE").exclude(state="void"):
        entries = certificate.particulars.get("supplement", {}).get("entries", {})
        shown = (entries.get(f"{section}.2"), entries.get(f"{section}.3"))
        if shown == (file.number, str(file.verified_on)):
            text = _("%(certificate)s shows it. Void that certificate first.")
            raise Refusal(text % {"certificate": certificate})


def _survey_under_way(efficiency: EfficiencyStatus, index: str, today: date) -> Survey | None:
    """Find the survey at which a file is verified. One of 5.1 may have been completed that day."""
    surveys = efficiency.records.unfinished_on(today)
    own = [survey for survey in surveys if survey.kind in Survey.EFFICIENCY and survey.unfinished]
    if own or index == TechnicalFile.Index.EEDI:
        return next(iter(own), None)
    surveys += [survey for survey in efficiency.held if survey.completed_on == efficiency.on]
    return next((survey for survey in surveys if survey.kind in EEXI_SURVEYS), None)


def _flat(value: Any, path: str = "") -> dict[str, str]:
    """Flatten a design into its inputs by path, for the history."""
    if not isinstance(value, dict | list):
        return {path.strip().replace("_", " ").capitalize(): str(value)}
    items = value.items() if isinstance(value, dict) else enumerate(value, 1)
    return {k: v for key, item in items for k, v in _flat(item, f"{path} {key}").items()}
