"""The rules for recording certificates and surveys of others, for the services and the importer.

Nothing here makes a query or saves a record, so that an import can afford it for every row.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date

from django.utils.translation import gettext as _

from certificates.models import Certificate, Endorsement
from certificates.models.certificate import with_terms
from regulations.certificates import record as law
from regulations.certificates.cycle import aim_on, endorse
from regulations.certificates.succession import can_rest_on
from regulations.certificates.takeover import bearing, check_past, check_recorded, higher_kind
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.changes import required
from ships.models import Ship
from ships.roles import Actor, NotAllowed, Role, require
from surveys.due.records import ShipRecords
from surveys.models import SeempVerification, Survey

_OF_THE_CYCLE = (*Survey.PERIODIC, *Survey.FULL)


@dataclass(eq=False)
class HeldCertificate:
    """An IAPP certificate in memory, with what has been written on it but not yet saved."""

    record: Certificate
    in_law: law.Certificate


@dataclass
class Links:
    """What new certificates make of the surveys that were already on record."""

    endorsements: list[Endorsement] = field(default_factory=list)
    # Those that now rest on one of the certificates.
    surveys: list[Survey] = field(default_factory=list)
    # For each survey that the law does not accept on its certificate: a summary, and the cause.
    unendorsed: list[tuple[str, str]] = field(default_factory=list)


def held_by(records: ShipRecords) -> list[HeldCertificate]:
    return list(map(HeldCertificate, records.iapps, records.iapps_in_law))


def put_in_terms(certificates: list[HeldCertificate], surveys: Iterable[Survey]) -> None:
    """Work out the terms afresh, after a certificate or an initial or renewal survey is added."""
    certificates.sort(key=lambda held: held.record.valid_from)
    joined = with_terms([held.in_law for held in certificates], surveys)
    for held, in_law in zip(certificates, joined, strict=True):
        held.in_law = in_law


def check_recordable(certificate: Certificate, today: date) -> None:
    """Check an unsaved certificate of others against the law and her flag and service."""
    ship, issued_on, expires_on = certificate.ship, certificate.issued_on, certificate.expires_on
    if certificate.kind in SeempVerification.CONFIRMATIONS.values():
        text = _("A confirmation of compliance is recorded with its plan: use “Verify SEEMP”.")
        raise Refusal(text, field="kind")
    check_past(issued_on, today, what=_("The date of issue"), field="issued_on")
    if certificate.surveyed_on and certificate.surveyed_on > issued_on:
        raise Refusal(_("The survey cannot follow the date of issue."), field="surveyed_on")
    if certificate.state == Certificate.State.ISSUED:
        if ship.state == Ship.State.WITHDRAWN:
            raise Refusal(_("She has been withdrawn from service, so no certificate is in force."))
        if ship.flag_since and issued_on < ship.flag_since:
            raise Refusal(
                _("She changed flag on %(day)s, which ended any certificate issued before then.")
                % {"day": spell(ship.flag_since)},
                paragraph="9.9.3",
                field="issued_on",
            )
    if certificate.kind == Certificate.Kind.IAPP:
        if expires_on is None:
            raise Refusal(
                _("An IAPP certificate has an expiry date."), paragraph="9.1", field="expires_on"
            )
        check_recorded(law.Certificate(issued_on=issued_on, expires_on=expires_on), today)
    elif expires_on:
        raise Refusal(_("An IEE certificate has no expiry."), paragraph="9.10", field="expires_on")


def link_surveys(
    records: ShipRecords, certificates: list[HeldCertificate], added: list[HeldCertificate]
) -> Links:
    """Add unsaved certificates, oldest first, to `certificates`, and tie her surveys to them.

    One takes the initial or renewal survey that awaited it. The annual and intermediate surveys of
    its term are endorsed on it, as on a reissue.
    """
    links = Links()
    for at, held in enumerate(added):
        survey = _survey_behind(records, held.record, [each.record for each in added[:at]])
        if survey:
            held.record.full_survey_on = survey.completed_on
            held.record.surveyed_on = held.record.surveyed_on or survey.completed_on
            held.in_law = replace(held.in_law, full_survey_on=survey.completed_on)
            survey.certificate = held.record
            links.surveys.append(survey)
    moves = {e.completed_on: e.new_anniversary for p in certificates for e in p.in_law.endorsements}
    certificates += added
    put_in_terms(certificates, records.surveys)
    for survey in records.completed_by(date.max):
        if survey.kind not in Survey.PERIODIC or not (day := survey.completed_on):
            continue
        for held in (held for held in certificates_showing(certificates, survey) if held in added):
            try:
                links.endorsements += endorse_all([held], survey, new_anniversary=moves.get(day))
            except Refusal as refusal:
                text = _("The survey of %(day)s cannot be endorsed on %(certificate)s")
                names = {"day": spell(day), "certificate": held.record}
                links.unendorsed.append((text % names, str(refusal)))
                continue
            if not survey.certificate_id and survey not in links.surveys:
                survey.certificate = held.record
                links.surveys.append(survey)
    put_in_terms(certificates, records.surveys)
    return links


def covering_survey(surveys: Iterable[Survey], kind: str, day: date) -> Survey | None:
    """Find the survey of that day on record that is of this kind, or of a higher one."""
    for survey in surveys:
        if survey.completed_on != day:
            continue
        if survey.kind == kind:
            return survey
        ranked = survey.kind in _OF_THE_CYCLE and kind in Survey.PERIODIC
        if ranked and higher_kind([survey.kind, kind]) == survey.kind:
            return survey
    return None


def place_survey(
    certificates: list[HeldCertificate],
    surveys: list[Survey],
    survey: Survey,
    actor: Actor,
    *,
    new_anniversary: date | None = None,
    revalidation_reason: str = "",
    reason_needed: bool = True,
) -> list[Endorsement]:
    """Tie an unsaved survey of others to her certificates, and return its endorsements.

    `surveys` are her others. Without `reason_needed`, a late survey needs no reason unless the
    office issued the certificate.
    """
    day = survey.completed_on
    assert day, "Only a completed survey is on a certificate."
    check_anniversary(survey, new_anniversary)
    if survey.kind in Survey.FULL:
        issued = (held.record for held in certificates if held.record.full_survey_on == day)
        survey.certificate = next(issued, None)
        put_in_terms(certificates, [*surveys, survey])
    if survey.kind not in Survey.PERIODIC:
        return []
    if new_anniversary and not certificates:
        text = _("No certificate on record was running on that day. Record it first.")
        raise Refusal(text, field="new_anniversary")
    showing = certificates_showing(certificates, survey)
    own = not all(held.record.recorded for held in showing)
    if own:
        # Otherwise this would be a way round the checklist of the office's own surveys.
        require(actor, Role.CERTIFIER)
    if not new_anniversary and is_late(showing, day):
        if not actor.has_role(Role.CERTIFIER):
            text = _("%(day)s is after its window: a certifier must record the revalidation.")
            raise NotAllowed(text % {"day": spell(day)}, paragraph="9.9.1")
        if own or reason_needed:
            required(revalidation_reason, "revalidation_reason")
    made = endorse_all(
        showing,
        survey,
        new_anniversary=new_anniversary,
        revalidation_reason=revalidation_reason.strip(),
    )
    survey.certificate = showing[0].record if showing else None
    return made


def check_anniversary(survey: Survey, new_anniversary: date | None) -> None:
    if new_anniversary and survey.kind not in Survey.PERIODIC:
        raise Refusal(
            _("Only an annual or intermediate survey moves an anniversary."),
            paragraph="9.8",
            field="new_anniversary",
        )


def is_late(showing: list[HeldCertificate], day: date) -> bool:
    """Whether a survey completed on `day` would revalidate one of these certificates."""
    aims = (aim_on(held.in_law, day, recorded=True) for held in showing)
    return any(aim.window.closes < day or aim.missed for aim in aims)


def certificates_showing(
    certificates: list[HeldCertificate], survey: Survey
) -> list[HeldCertificate]:
    """Find the certificates that show an annual or intermediate survey."""
    assert survey.completed_on
    found = bearing([held.in_law for held in certificates], survey.completed_on)
    return [held for in_law in found for held in certificates if held.in_law is in_law]


def endorse_all(
    certificates: Iterable[HeldCertificate], survey: Survey, **fields: object
) -> list[Endorsement]:
    """Write the survey on each paper, or on none if the law refuses it on one."""
    assert survey.completed_on
    made = {
        held: Endorsement(
            certificate=held.record,
            kind=survey.kind,
            completed_on=survey.completed_on,
            place=survey.place,
            recorded=True,
            **fields,
        )
        for held in certificates
    }
    endorsed = {held: endorse(held.in_law, entry.in_law()) for held, entry in made.items()}
    for held, in_law in endorsed.items():
        held.in_law = in_law
    return list(made.values())


def _survey_behind(
    records: ShipRecords, certificate: Certificate, older: list[Certificate]
) -> Survey | None:
    """Find the survey that awaited a certificate, unless it is too old to be its basis."""
    if certificate.first_issued_on or not certificate.expires_on:
        return None
    survey = records.awaiting_certificate(certificate.issued_on)
    day = survey and survey.completed_on
    if not day or any(other.issued_on >= day for other in older):
        return None
    fits = can_rest_on(day, certificate.expires_on) and certificate.full_survey_on in (None, day)
    return survey if fits else None
