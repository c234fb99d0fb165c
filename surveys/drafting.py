"""The dates and heading of an IAPP certificate that the office is about to issue."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from certificates.models import Certificate
from regulations.certificates import record as law
from regulations.certificates import terms
from regulations.certificates.standing import Status, certificate_standing, term_standing
from regulations.certificates.succession import CHANGE_OF_FLAG, may_carry_on
from regulations.certificates.terms import Limit, TermKind
from regulations.dates import spell
from regulations.reasons import Reason, Refusal
from ships.models import Office, Ship
from surveys.due.records import ShipRecords, load_one
from surveys.due.series import Series
from surveys.models import Survey

KEPT_BY_REISSUE = (
    *("expires_on", "short_term", "heading", "surveyed_on", "full_survey_on", "inspected_on"),
    *("longest_term", "term_paragraph", "term_reason", "on_behalf_of"),
    *("taken_over_on", "complete_history", "missed_through", "presumed_before"),
)


@dataclass(frozen=True)
class Draft:
    limit: Limit
    term: TermKind
    # For her history.
    reason: str
    # Of the certificate.
    fields: dict[str, Any]
    # The one whose term and endorsements it carries on.
    follows: Certificate | None = None


def longest_term(ship: Ship, kind: str, completed_on: date, *, special: bool = False) -> Limit:
    """Work out how long a certificate on a survey completed that day may run."""
    return limit_for(load_one(ship), kind, completed_on, special=special)


def limit_for(
    records: ShipRecords, kind: str, completed_on: date, *, special: bool = False
) -> Limit:
    same_day = Office.current().same_day_expiry
    return series_limit(records.series(), kind, completed_on, same_day=same_day, special=special)


def series_limit(
    series: Series, kind: str, completed_on: date, *, same_day: bool, special: bool = False
) -> Limit:
    """Work out the same for any type of certificate."""
    pairs = list(zip(series.certificates, series.in_law, strict=True))
    # An interim certificate on this same survey is not the one that is renewed.
    interim = None
    while pairs and pairs[-1][1].term.provisional and pairs[-1][1].term_starts == completed_on:
        interim = pairs.pop()[0]
    if interim and interim.longest_term and interim.term_paragraph == "9.7":
        return Limit(interim.longest_term, Reason("9.7", interim.term_reason))
    renewed = pairs[-1][1] if pairs and kind == Survey.Kind.RENEWAL else None
    return terms.longest_term(
        completed_on=completed_on,
        old_expiry=renewed.expiry_for_renewal() if renewed else None,
        same_day=same_day,
        special_circumstances=special,
        type=series.type,
    )


def term_to_carry_on(
    records: ShipRecords, survey: Survey
) -> tuple[Certificate, law.Certificate] | None:
    """Find the old flag's certificate whose term may go on, with `survey` as the inspection."""
    old, day = records.iapp_on(date.max), survey.completed_on
    inspection = survey.kind in (Survey.Kind.INITIAL, Survey.Kind.ADDITIONAL)
    if not (old and day and inspection and survey.state == Survey.State.COMPLETED):
        return None
    since = max(filter(None, (old[0].ended_on, records.ship.flag_since)), default=date.max)
    return old if day >= since and may_carry_on(old[1], day) else None


def on_survey(
    records: ShipRecords,
    survey: Survey,
    *,
    issued_on: date,
    expires_on: date | None = None,
    term: str = "",
    special_circumstances: str = "",
    carry_on: bool = False,
) -> Draft:
    """Draft the certificate that follows a survey. Raises a Refusal if there can be none."""
    old = term_to_carry_on(records, survey)
    same_expiry = old and expires_on == old[1].term_expiry(date.max)
    carry_on = carry_on or bool(same_expiry) or survey.kind == Survey.Kind.ADDITIONAL
    if not survey.is_annex_vi:
        raise Refusal(_("This survey is for another certificate. Record that when it is issued."))
    completed_on, after_interim = survey.completed_on, records.awaiting_full_term(date.max)
    awaited = survey in (records.awaiting_certificate(date.max), after_interim)
    if completed_on is None or not (old or awaited):
        raise Refusal(
            _(
                "A certificate is issued once, on her latest completed initial or renewal "
                "survey. This survey is not awaiting one."
            ),
            paragraph="6.1",
        )
    if issued_on < completed_on:
        text = _("The date of issue is from the survey on %(survey)s to today.")
        raise Refusal(text % {"survey": spell(completed_on)}, paragraph="6.1", field="issued_on")
    if carry_on and old:
        return _carried_on(*old, completed_on, issued_on, expires_on, term)
    if carry_on:
        text = _(
            "A term is carried on only after a change of flag, and only if no window of it was "
            "missed or is unconfirmed. Issue for a new term."
        )
        raise Refusal(text, paragraph=CHANGE_OF_FLAG, field="carry_on")

    special = special_circumstances.strip()
    limit = limit_for(records, survey.kind, completed_on, special=bool(special))
    expires_on = expires_on or limit.latest
    terms.check_term(limit, issued_on=issued_on, expires_on=expires_on)
    dates = {"issued_on": issued_on, "expires_on": expires_on}
    kind = terms.term_kind(limit, completed_on=completed_on, **dates, stated=term)
    if after_interim and not term and kind is TermKind.SHORT:
        kind = TermKind.FULL
    # 9.2 makes a renewal valid from its survey, but it must still follow the one that it replaces.
    renewal = survey.kind == Survey.Kind.RENEWAL and not after_interim
    starts = [completed_on if renewal else issued_on, *(c.valid_from for c in records.iapps[-1:])]
    fields = {
        **dates,
        **Certificate.term_fields(kind),
        "valid_from": max(starts),
        "surveyed_on": completed_on,
        "full_survey_on": completed_on,
        "longest_term": limit.latest,
        "term_paragraph": limit.reason.paragraph,
        "term_reason": f"{limit.reason.text} {special}".strip(),
    }
    return Draft(limit, kind, f"{limit.reason} {special}".strip(), fields)


def kept_by_reissue(old: Certificate, issued_on: date) -> dict[str, Any]:
    """Return the fields of a certificate that replaces `old` within its term."""
    return {name: getattr(old, name) for name in KEPT_BY_REISSUE} | {
        "issued_on": issued_on,
        "valid_from": issued_on,
        "first_issued_on": old.first_issued_on or old.issued_on,
    }


def reissued_term(
    old: Certificate, today: date, *, term: str = "", expires_on: date | None = None
) -> dict[str, Any]:
    """Check the reissue of an IAPP certificate, and return the fields that it changes."""
    certificate = old.in_law()
    changed = (term or old.term, expires_on or old.expires_on) != (old.term, old.expires_on)
    standing = (term_standing if changed else certificate_standing)(certificate, today)
    if standing.status is not Status.VALID:
        raise Refusal(
            _("Only a valid certificate is reissued. %(why)s") % {"why": standing.reason.text},
            paragraph=standing.reason.paragraph,
        )
    if not changed:
        return {}
    if certificate.awaits_full_term(today):
        text = _("The certificate that follows an interim one is issued on its survey of %(day)s.")
        raise Refusal(text % {"day": spell(certificate.term_starts)}, field="term")
    return _within_term(certificate, today, expires_on, term or old.term)[2]


def _carried_on(
    old: Certificate,
    certificate: law.Certificate,
    inspected_on: date,
    issued_on: date,
    expires_on: date | None,
    term: str,
) -> Draft:
    limit, kind, fields = _within_term(certificate, issued_on, expires_on, term)
    text = _("After an inspection on %(day)s, the term under her former flag is carried on.")
    reason = Reason(CHANGE_OF_FLAG, text % {"day": spell(inspected_on)})
    fields |= {"inspected_on": inspected_on, "term_paragraph": reason.paragraph}
    fields = kept_by_reissue(old, issued_on) | fields | {"term_reason": reason.text}
    return Draft(Limit(limit.latest, reason), kind, str(reason), fields, follows=old)


def _within_term(
    certificate: law.Certificate, issued_on: date, expires_on: date | None, term: str
) -> tuple[Limit, TermKind, dict[str, Any]]:
    """Work out the expiry and heading of a certificate that is issued in mid-term."""
    latest = certificate.term_expiry(date.max)
    limit = Limit(latest, Reason("9.1", _("Her term ends on %(day)s.") % {"day": spell(latest)}))
    expires_on = expires_on or latest
    terms.check_term(limit, issued_on=issued_on, expires_on=expires_on)
    whole = TermKind.SHORT if certificate.term.short else TermKind.FULL
    usual = whole if expires_on == latest else TermKind.INTERIM
    kind = terms.known_term_kind(term or usual)
    if expires_on == latest and kind not in (whole, TermKind.FULL):
        text = _("Give the day on which it ends, before the end of her term on %(day)s.")
        raise Refusal(text % {"day": spell(latest)}, field="expires_on")
    if expires_on < latest and (kind is TermKind.FULL or certificate.term.short):
        text = _(
            "Only an interim, conditional or short-term certificate within a full term ends "
            "sooner. This one runs to %(day)s."
        )
        raise Refusal(text % {"day": spell(latest)}, field="expires_on")
    kind = whole if expires_on == latest else kind
    return limit, kind, {"expires_on": expires_on, **Certificate.term_fields(kind)}
