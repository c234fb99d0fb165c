"""What an officer is told of a certificate. No ground, reason or finding is ever part of it."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from certificates.dependence import standing_of
from certificates.models import Certificate
from regulations.certificates.standing import Status
from regulations.certificates.types import Provision
from regulations.dates import spell

# The letters that a tracking number lacks, read as the digits that they resemble.
_MISREAD = str.maketrans("OIL", "011")


@dataclass(frozen=True)
class PublicStanding:
    status: str
    headline: str
    text: str

    @property
    def tone(self) -> str:
        return {"valid": "good", "unconfirmed": "unknown"}.get(self.status, "danger")


def tracking_number(typed: str) -> str:
    """Return a typed tracking number as it is stored, however it was spaced or cased."""
    letters = unicodedata.normalize("NFKC", typed[:100]).upper().translate(_MISREAD)
    return re.sub(r"[^0-9A-Z]", "", letters)


def public_standing(certificate: Certificate, today: date) -> PublicStanding:
    state, ended = certificate.state, spell(certificate.ended_on or today)
    if state == Certificate.State.VOID:
        return PublicStanding("void", _("Void"), _("The issuer has annulled this document."))
    if _statement_stands(certificate):
        return _statement(certificate, today)
    if state == Certificate.State.SUPERSEDED:
        text = _("A later document replaced this one from %s. Ask the master for it.")
        return PublicStanding("superseded", _("Superseded"), text % ended)
    if state == Certificate.State.WITHDRAWN:
        text = _("The issuer withdrew it on %s.")
        return PublicStanding("withdrawn", _("Withdrawn"), text % ended)
    if state == Certificate.State.CEASED:
        return PublicStanding("ceased", _("Ceased"), _("It ceased to be valid on %s.") % ended)
    if certificate.kind == Certificate.Kind.IAPP or certificate.kind not in Certificate.ANNEX_VI:
        return _by_type(certificate, today)
    last_year = certificate.particulars.get("seemp", {}).get("last_year")
    if last_year and today.year > last_year:
        text = _("The plan that it confirms ran to the end of %s.")
        return PublicStanding("expired", _("Expired"), text % last_year)
    return PublicStanding("valid", _("Valid"), _("It has not been replaced or withdrawn."))


def _statement_stands(certificate: Certificate) -> bool:
    """[choice] A Statement of Compliance is replaced only by a later one for the same period."""
    declared = certificate.particulars.get("statement")
    if not declared or certificate.state != Certificate.State.SUPERSEDED:
        return bool(declared) and certificate.state == Certificate.State.ISSUED
    later = certificate.ship.certificates.filter(pk__gt=certificate.pk).exclude(state="void")
    replaced = later.filter(particulars__statement__end=declared["end"]).exists()
    return not (replaced or certificate.ship.withdrawn_on)


def _statement(certificate: Certificate, today: date) -> PublicStanding:
    until = certificate.expires_on or today
    if today > until:
        return PublicStanding("expired", _("Expired"), _("It expired on %s.") % spell(until))
    return PublicStanding("valid", _("Valid"), _("It is valid until %s.") % spell(until))


def _by_type(certificate: Certificate, today: date) -> PublicStanding:
    standing, type = standing_of(certificate, today), certificate.type
    if standing.status is Status.UNCONFIRMED:
        text = _("The issuer has no record of a survey that was due. Ask the issuer.")
        if not type.known:
            text = _("Its kind is not known here, so it cannot be called valid. Ask the issuer.")
        return PublicStanding("unconfirmed", _("Not confirmed"), text)
    if standing.status is Status.CEASED:
        return PublicStanding("ceased", _("Ceased"), _("It has ceased to be valid."))
    headline = {Status.VALID: _("Valid"), Status.LAPSED: _("Lapsed"), Status.EXPIRED: _("Expired")}
    text = str(standing.reason)
    if standing.status is Status.VALID and standing.reason.paragraph == type.cite(Provision.VOYAGE):
        port = [e.port for e in certificate.extensions.all() if e.port and not e.voided_on][-1:]
        text += "".join(_(" The extension serves only to reach %s.") % name for name in port)
    return PublicStanding(standing.status.value, headline[standing.status], text)
