"""Each record as the row that would import it."""

from collections.abc import Callable, Iterator
from datetime import date
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery

from certificates.models import Certificate
from exchange.exporting.verifications import (
    travelling_confirmations,
    travelling_files,
    travelling_plans,
    verification_rows,
)
from exchange.importing.certificates import FROZEN
from exchange.importing.confirmations import PARTS
from exchange.importing.record_fields import SURVEY_KINDS
from exchange.importing.ships import EVENTS
from exchange.importing.surveys import DETAILS
from ships.models import HistoryEntry, Ship
from ships.services import PARTICULARS
from surveys.due.dossier import Dossier, load_for
from surveys.due.rewrite import batches
from surveys.models import (
    Conversion,
    Finding,
    SeempVerification,
    Survey,
    Task,
    TechnicalFile,
    Waiver,
)

Row = dict[str, Any]
_FILES = "unverified or unimportable technical files"
_PLANS = "unimportable SEEMP Part I verifications"
_CONFIRMATIONS = "unimportable SEEMP confirmations"


def ship_rows(ships: QuerySet[Ship]) -> Iterator[Row]:
    plain = [name for name in (*PARTICULARS, *EVENTS) if name not in ("flag", "company", "state")]
    first_days = HistoryEntry.objects.filter(ship=OuterRef("pk")).order_by("on").values("on")
    dated = ships.annotate(registered_on=Subquery(first_days[:1]))
    for ship in dated.order_by("pk").prefetch_related("company__contacts").iterator(500):
        company = ship.company
        contacts = company.contacts.all() if company else ()
        yield {
            **{name: getattr(ship, name) for name in plain},
            "flag": ship.flag_id,
            "company": company and company.name,
            "contact_email": "; ".join(sorted(contact.email for contact in contacts)),
            "service": ship.state,
            "registered_on": ship.registered_on,
        }


def certificate_rows(ships: QuerySet[Ship]) -> Iterator[Row]:
    for dossier in _dossiers(ships):
        for row in verification_rows(dossier):
            yield _which_ship(dossier.ship) | row
        for confirmation in travelling_confirmations(dossier):
            yield _which_ship(dossier.ship) | _confirmation(confirmation)
        for certificate in dossier.certificates:
            if certificate.kind in PARTS:
                continue
            row = _which_ship(dossier.ship) | _certificate(certificate)
            extensions = [e for e in certificate.extensions.all() if not e.voided_on]
            if not extensions:
                yield row
            for extension in extensions:
                yield row | {
                    "extended_until": extension.until,
                    "extended_under": extension.paragraph,
                    "extended_on": extension.granted_on,
                    "extension_port": extension.port,
                }


def survey_rows(ships: QuerySet[Ship]) -> Iterator[Row]:
    for dossier in _dossiers(ships):
        endorsements = {
            endorsement.completed_on: endorsement
            for certificate in dossier.iapps
            for endorsement in certificate.endorsements.all()
            if not endorsement.voided_on
        }
        for survey in dossier.completed_by(date.max):
            if survey.kind not in SURVEY_KINDS or not survey.completed_on:
                continue
            row = _which_ship(dossier.ship)
            row |= {n: getattr(survey, n) for n in ("kind", "completed_on", *DETAILS)}
            if survey.kind in survey.PERIODIC and (entry := endorsements.get(survey.completed_on)):
                row["new_anniversary"] = entry.new_anniversary
                row["revalidation_reason"] = entry.revalidation_reason
            yield row


ROWS: dict[str, Callable[[QuerySet[Ship]], Iterator[Row]]] = {
    "ships": ship_rows,
    "certificates": certificate_rows,
    "surveys": survey_rows,
}


def left_behind(ships: QuerySet[Ship]) -> dict[str, int]:
    """What bears on a ship's status but has no place in the import format, where there is any."""
    files = TechnicalFile.objects.exclude(state="void")
    querysets: dict[str, QuerySet[Any]] = {
        "open findings": Finding.objects.filter(closed_on=None),
        "open tasks": Task.objects.filter(done_on=None),
        "unfinished surveys": Survey.objects.filter(state__in=Survey.UNFINISHED),
        "calculations behind an index": files.filter(design__has_key="main_engines"),
        _FILES: files,
        _PLANS: SeempVerification.objects.filter(part="I", state="verified"),
        _CONFIRMATIONS: Certificate.objects.filter(kind__in=PARTS, state="issued"),
        "conversions": Conversion.objects.filter(voided_on=None),
        "waivers": Waiver.objects.all(),
    }
    counts = {name: rows.filter(ship__in=ships).count() for name, rows in querysets.items()}
    if counts[_FILES] or counts[_PLANS] or counts[_CONFIRMATIONS]:
        for dossier in _dossiers(ships):
            counts[_FILES] -= len(list(travelling_files(dossier)))
            counts[_PLANS] -= len(travelling_plans(dossier))
            standing = [c for c in travelling_confirmations(dossier) if c.state == "issued"]
            counts[_CONFIRMATIONS] -= len(standing)
    return {name: count for name, count in counts.items() if count}


def _dossiers(ships: QuerySet[Ship]) -> Iterator[Dossier]:
    for batch in batches(ships.order_by("pk").values_list("pk", flat=True)):
        yield from load_for(Ship.objects.filter(pk__in=batch).order_by("pk"))


def _which_ship(ship: Ship) -> Row:
    if ship.imo:
        return {"imo": ship.imo, "name": ship.name}
    return {name: getattr(ship, name) for name in ("name", "official_number", "call_sign")}


def _confirmation(certificate: Certificate) -> Row:
    plan = certificate.particulars["seemp"]
    return {
        "kind": f"SEEMP {PARTS[certificate.kind]}",
        "number": certificate.number,
        "issued_on": date.fromisoformat(plan["verified_on"]),
        "issuer": certificate.issuer or certificate.signed_by,
        "plan_revision": plan["revision"],
        "first_year": plan["first_year"],
    }


def _certificate(certificate: Certificate) -> Row:
    row = {n: getattr(certificate, n) for n in (*FROZEN, "taken_over_on", "missed_through")}
    if certificate.kind == Certificate.Kind.IAPP:
        # The office saw every survey of a certificate that it did not take over.
        complete = certificate.complete_history or not certificate.taken_over_on
        # Spelled out, so that neither is left to an option or to a guess.
        row["complete_history"] = "yes" if complete else "no"
        row["short_term"] = "yes" if certificate.short_term else "no"
    if certificate.ground:
        row |= {"ended_on": certificate.ended_on, "ground": certificate.ground}
    return row
