"""The rules for recording certificates and surveys of others, for the services and the importer.

Nothing here makes a query or saves a record, so that an import can afford it for every row.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from django.utils.translation import gettext as _

from certificates.models import Certificate, Endorsement
from certificates.models.certificate import with_terms
from common.folding import fold
from regulations.certificates import record as law
from regulations.certificates.bottom import bottom_windows
from regulations.certificates.cycle import aims_on, endorse
from regulations.certificates.succession import can_rest_on
from regulations.certificates.table import ANNEX_VI, IAPP, type_of
from regulations.certificates.takeover import (
    bearing,
    check_past,
    check_recorded,
    earliest_day,
    higher_kind,
)
from regulations.certificates.types import CertificateType, Expiry, Provision
from regulations.dates import DAY, add_months, spell
from regulations.reasons import Refusal
from ships.changes import required, validate
from ships.models import Ship
from ships.roles import Actor, NotAllowed, Role, require
from surveys.due.series import Series
from surveys.models import SeempVerification, Survey

_OF_THE_CYCLE = (*Survey.PERIODIC, *Survey.FULL)
_IN_A_WINDOW = (*Survey.PERIODIC, Survey.Kind.BOTTOM)


@dataclass(eq=False)
class HeldCertificate:
    """A certificate in memory, with what has been written on it but not yet saved."""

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


def held_in(series: Series) -> list[HeldCertificate]:
    return list(map(HeldCertificate, series.certificates, series.in_law))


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
    type = certificate.type
    _check_type(certificate)
    first = earliest_day(type)
    check_past(issued_on, today, what=_("The date of issue"), field="issued_on", earliest=first)
    if certificate.surveyed_on and certificate.surveyed_on > issued_on:
        raise Refusal(_("The survey cannot follow the date of issue."), field="surveyed_on")
    if certificate.state == Certificate.State.ISSUED and not type.of_company:
        if ship.state == Ship.State.WITHDRAWN:
            raise Refusal(_("She has been withdrawn from service, so no certificate is in force."))
        if ship.flag_since and issued_on < ship.flag_since and type.has(Provision.CHANGE_OF_FLAG):
            raise Refusal(
                _("She changed flag on %(day)s, which ended any certificate issued before then.")
                % {"day": spell(ship.flag_since)},
                paragraph=type.cite(Provision.CHANGE_OF_FLAG),
                field="issued_on",
            )
    name = f"An {type.kind}" if type.kind in ANNEX_VI else f"The {type.short_title}"
    if type.expiry is (Expiry.NEVER if expires_on else Expiry.ALWAYS):
        text = (
            _("%s certificate has no expiry.")
            if expires_on
            else _("%s certificate has an expiry date.")
        )
        raise Refusal(text % name, paragraph=type.cite(Provision.TERM), field="expires_on")
    check_recorded(
        law.Certificate(
            type=type,
            issued_on=issued_on,
            expires_on=expires_on or law.NO_EXPIRY,
            interim=certificate.heading == Certificate.Heading.INTERIM,
        ),
        today,
    )


def _check_type(certificate: Certificate) -> None:
    type = certificate.type
    if not type.known:
        text = _("“%(kind)s” is not a kind of certificate. Record it as OTHER, with a title.")
        raise Refusal(text % {"kind": certificate.kind[:40]}, field="kind")
    if type.of_company and not certificate.company_id:
        text = _("The %(title)s is a company's, and she has no company. Enter hers first.")
        raise Refusal(text % {"title": type.title}, field="kind")
    if certificate.kind == "OTHER" and not certificate.title:
        raise Refusal(_("Give it a title."), field="title")
    if certificate.period_months and type.expiry is not Expiry.OPTIONAL:
        text = _("The term of the %(title)s is set by its own rules. Leave the period empty.")
        raise Refusal(text % {"title": type.title}, field="period_months")


def complete_certificate(certificate: Certificate) -> None:
    """Fill in what follows from an unsaved certificate's type: its holder and a period's end."""
    if certificate.type.of_company:
        certificate.company_id = certificate.ship.company_id
    if certificate.period_months and not certificate.expires_on:
        validate(certificate, only=["period_months"])
        certificate.expires_on = add_months(certificate.issued_on, certificate.period_months)


def choose_series(
    certificate: Certificate, others: Sequence[Certificate], replaces: Certificate | None = None
) -> int:
    """Choose the series of a new certificate. `others` are hers, of any kind.

    One of several follows the one that it `replaces`, or one with its title and number. Otherwise
    it stands beside them: a guess could hide another's expiry.
    """
    if not certificate.type.several:
        return 0
    same_kind = [other for other in others if other.kind == certificate.kind]
    if replaces and replaces not in same_kind:
        raise Refusal(_("It can replace only one of hers of the same kind."), field="replaces")
    name = fold(certificate.title), fold(certificate.number)
    named = [
        other for other in same_kind if name[1] and (fold(other.title), fold(other.number)) == name
    ]
    if earlier := replaces or next(iter(named), None):
        return earlier.series
    return max((other.series for other in same_kind), default=0) + 1


def link_surveys(
    series: Series, certificates: list[HeldCertificate], added: list[HeldCertificate]
) -> Links:
    """Add unsaved certificates, oldest first, to `certificates`, and tie her surveys to them.

    One takes the initial or renewal survey that awaited it. The annual and intermediate surveys of
    its term are endorsed on it, as on a reissue.
    """
    links = Links()
    for at, held in enumerate(added):
        survey = _survey_behind(series, held.record, [each.record for each in added[:at]])
        if survey:
            held.record.full_survey_on = survey.completed_on
            held.record.surveyed_on = held.record.surveyed_on or survey.completed_on
            held.in_law = replace(held.in_law, full_survey_on=survey.completed_on)
            survey.certificate = held.record
            links.surveys.append(survey)
    moves = {e.completed_on: e.new_anniversary for p in certificates for e in p.in_law.endorsements}
    certificates += added
    put_in_terms(certificates, series.surveys)
    for survey in series.completed_by(date.max):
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
    put_in_terms(certificates, series.surveys)
    return links


def covering_survey(
    surveys: Iterable[Survey], kind: str, day: date, track: str = ""
) -> Survey | None:
    """Find, among one certificate's surveys, that day's of this kind or of a higher one."""
    for survey in surveys:
        if survey.completed_on != day or survey.track not in ("", track):
            continue
        if survey.kind == kind:
            return survey
        ranked = survey.kind in _OF_THE_CYCLE and kind in Survey.PERIODIC
        if ranked and higher_kind([survey.kind, kind]) == survey.kind:
            return survey
    return None


def check_survey_kind(type: CertificateType, kind: str, track: str = "") -> None:
    """Refuse a kind of survey, or a track, that a type of certificate does not have."""
    if track and (track not in type.track_names or kind not in Survey.PERIODIC):
        text = _("This survey has no track “%(track)s”.") % {"track": track[:40]}
        raise Refusal(text, field="track")
    # [choice] Lists call a periodic survey by any of these names, and the law places it.
    renamed = kind in Survey.PERIODIC and type.tracks and type is not IAPP
    annex_vi = type is IAPP and kind in (*Survey.EFFICIENCY, Survey.Kind.ANNUAL_OR_INTERMEDIATE)
    if not (kind in type.survey_kinds or renamed or annex_vi):
        text = (
            _("The %(title)s has no %(kind)s survey.")
            if type.known
            else _("“%(title)s” is not a kind of certificate.")
        )
        words = {"title": type.title[:100], "kind": kind.replace("_", " ")[:40]}
        raise Refusal(text % words, paragraph=type.instrument, field="kind")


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
    type = type_of(survey.certificate_kind).for_ship(survey.ship.ship_type)
    check_survey_kind(type, survey.kind, survey.track)
    check_anniversary(survey, new_anniversary)
    if type.of_company:
        survey.company_id = survey.ship.company_id
    showing = certificates_showing(certificates, survey) if survey.kind in _IN_A_WINDOW else []
    if new_anniversary and not certificates:
        text = _("No certificate on record was running on that day. Record it first.")
        raise Refusal(text, field="new_anniversary")
    own = not all(held.record.recorded for held in showing)
    if own:
        # Otherwise this would be a way round the checklist of the office's own surveys.
        require(actor, Role.CERTIFIER)
    if not new_anniversary and is_late(showing, day, survey.kind, survey.track):
        if not actor.has_role(Role.CERTIFIER):
            text = _("%(day)s is after its window: a certifier must record the revalidation.")
            raise NotAllowed(
                text % {"day": spell(day)}, paragraph=type.cite(Provision.MISSED_SURVEY)
            )
        if own or reason_needed:
            required(revalidation_reason, "revalidation_reason")
    if survey.kind not in Survey.PERIODIC:
        issued = (held.record for held in certificates if held.record.full_survey_on == day)
        survey.certificate = next(issued, None) if survey.kind in Survey.FULL else None
        put_in_terms(certificates, [*surveys, survey])
        return []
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


def is_late(
    showing: list[HeldCertificate], day: date, kind: str = "annual_or_intermediate", track: str = ""
) -> bool:
    """Say whether a survey completed on `day` would revalidate one of these certificates."""
    if kind == Survey.Kind.BOTTOM:
        windows = (w for held in showing for w in bottom_windows(held.in_law, day - DAY))
        return any(not (w.held_on or w.unconfirmed) and w.closes < day for w in windows)
    aims = (
        aim
        for held in showing
        for aim in aims_on(held.in_law, day, recorded=True, kind=law.Kind(kind), track=track)
    )
    return any((aim.window.closes < day and not aim.window.held_on) or aim.missed for aim in aims)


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
    """Write the survey on each certificate, or on none if the law refuses it on one."""
    assert survey.completed_on
    made = {
        held: Endorsement(
            certificate=held.record,
            kind=survey.kind,
            completed_on=survey.completed_on,
            track=survey.track,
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
    series: Series, certificate: Certificate, older: list[Certificate]
) -> Survey | None:
    """Find the survey that awaited a certificate, unless it is too old to be its basis."""
    if certificate.first_issued_on or not certificate.expires_on:
        return None
    survey = series.awaiting_certificate(certificate.issued_on)
    day = survey and survey.completed_on
    if not day or any(other.issued_on >= day for other in older):
        return None
    fits = can_rest_on(day, certificate.expires_on) and certificate.full_survey_on in (None, day)
    return survey if fits else None
