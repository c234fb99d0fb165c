"""Linking a carried-over survey to the certificates and records that it had before export."""

from dataclasses import replace

from certificates.models import Certificate, Endorsement
from exchange.importing.carried_over import conversion_named
from exchange.importing.entries import Entry
from exchange.importing.frozen_particulars import titles
from exchange.importing.record_columns import folded
from exchange.importing.ship_plan import ShipPlan
from regulations.certificates.cycle import cycle
from regulations.dates import spell
from regulations.reasons import Refusal
from surveys.models import Survey
from surveys.recording import certificates_showing, put_in_terms

# After a certificate's title: the office's own survey is on it only as copied from another.
COPIED = " (copied)"
COLUMNS = (
    *("by_exporting_office", "on_certificates"),
    *("after_conversion_number", "with_seemp_verification"),
)


def tie(work: ShipPlan, survey: Survey, entry: Entry) -> None:
    row = entry.values
    if "after_conversion_number" in row:
        survey.conversion = conversion_named(row, work.records.conversions, survey.requested_on)
    if survey.kind in Survey.AFTER_CONVERSION and survey.unfinished and not survey.conversion:
        raise Refusal("Say which conversion it follows.", field="after_conversion_number")
    certificates = _certificates_named(work, row.get("on_certificates", ""))
    if certificates and not survey.completed_on:
        raise Refusal("Only a completed survey is on a certificate.", field="on_certificates")
    own = [(held, copied) for held, copied in certificates if held.kind == survey.certificate_kind]
    if survey.completed_on and survey.kind in Survey.PERIODIC:
        _endorse(work, survey, entry, own)
    if own or (certificates and survey.kind in Survey.EFFICIENCY):
        survey.certificate = (own or certificates)[0][0]
    work.plan.bases += [
        (p, survey) for p, _copied in certificates if p.kind == Certificate.Kind.IEE
    ]
    if row.get("with_seemp_verification"):
        for plan in work.records.seemp:
            if plan.part == "I" and plan.state in plan.OPEN:
                plan.survey = survey
                work.plan.edited.append(plan)


def _certificates_named(work: ShipPlan, cell: str) -> list[tuple[Certificate, bool]]:
    if not cell:
        return []
    certificates = work.on_record
    known = dict(zip(map(folded, titles(certificates).values()), certificates, strict=True))
    found: list[tuple[Certificate, bool]] = []
    for title in filter(None, map(folded, cell.split(";"))):
        held = known.get(title.removesuffix(COPIED))
        if held is None or any(held is other for other, _copied in found):
            raise Refusal(
                "Name each certificate once, as it is on record. Import the certificates first.",
                field="on_certificates",
            )
        found.append((held, title.endswith(COPIED)))
    return found


def _endorse(
    work: ShipPlan, survey: Survey, entry: Entry, named: list[tuple[Certificate, bool]]
) -> None:
    row, day, made = entry.values, survey.completed_on, {}
    assert day, "Only a completed survey is endorsed."
    certificates = work.held(survey.certificate_kind)
    if not named and (certificates_showing(certificates, survey) or "new_anniversary" in row):
        cause = "It names no certificate, so it is endorsed on none. To place it by its date, "
        work.warn(entry, f"{cause}clear carried_over.", "on_certificates")
    for certificate, copied in named:
        held = next(held for held in certificates if held.record is certificate)
        if any((e.completed_on, e.track) == (day, survey.track) for e in held.in_law.endorsements):
            raise Refusal(f"A survey of {spell(day)} is already endorsed.", field="completed_on")
        made[held] = Endorsement(
            certificate=certificate,
            kind=survey.kind,
            completed_on=day,
            track=survey.track,
            place=survey.place,
            new_anniversary=row.get("new_anniversary"),
            revalidation_reason=row.get("revalidation_reason", ""),
            # The law is stricter with the office's own surveys than with those of others.
            recorded=copied or not survey.held_by_office,
        )
    for held, endorsement in made.items():
        written = endorsement.in_law()
        held.in_law = replace(held.in_law, endorsements=(*held.in_law.endorsements, written))
        work.plan.new.append(endorsement)
        work.endorsed.append((entry, held, written))


def warn_of_misfits(work: ShipPlan) -> None:
    """Warn of carried-over endorsements that fit no window, as after a survey was voided.

    The rules read them here as they did in the exporting installation.
    """
    for kind in {held.record.kind for _entry, held, _written in work.endorsed}:
        put_in_terms(work.held(kind), work.surveys_for(kind))
    misfits = {held: dict(cycle(held.in_law).misfits) for held in {e[1] for e in work.endorsed}}
    for entry, held, written in work.endorsed:
        if refusal := misfits[held].get(written):
            work.warn(entry, f"It is carried over, but does not fit. {refusal}", "completed_on")
