"""The certificates, surveys and findings that the ship's page lists."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from certificates.models import Certificate
from regulations.certificates.standing import Standing
from regulations.dates import spell
from ships.changes import describe
from ships.models import HistoryEntry, Ship
from surveys.due.records import ShipRecords
from surveys.due.status import ShipStatus
from surveys.models import Incident, Survey
from workplace.ship.timeline import term_reason

# Shown even when unknown, because the rules need them.
MAIN_PARTICULARS = (
    "imo",
    "flag",
    "company",
    "ship_type",
    "gross_tonnage",
    "deadweight",
    "propulsion",
    "contract_date",
    "keel_date",
    "delivery_date",
)
OTHER_PARTICULARS = (
    "call_sign",
    "official_number",
    "port_of_registry",
    "other_type",
    "tanker_kind",
    "year_built",
    "no_contract",
    "domestic_only",
    "polar_category_a",
    "opted_in",
)

RECENT_HISTORY = 5


@dataclass(frozen=True)
class CertificateRow:
    certificate: Certificate
    # Set on the certificate of its kind that counts on the day.
    standing: Standing | None
    paragraph: str
    why: str


def incidents_of(ship: Ship) -> list[Incident]:
    return list(ship.incidents.order_by("-occurred_on"))


def recent_history_of(ship: Ship) -> list[HistoryEntry]:
    return list(ship.history.all()[:RECENT_HISTORY])


def particulars(ship: Ship) -> dict[str, str]:
    main = [n for n in MAIN_PARTICULARS if not (n == "contract_date" and ship.no_contract)]
    return describe(ship, [*main, *(name for name in OTHER_PARTICULARS if getattr(ship, name))])


def former_names(ship: Ship) -> list[str]:
    text = _("%(name)s, until %(day)s")
    names = ship.former_names.order_by("-pk")
    return [text % {"name": former.name, "day": spell(former.until)} for former in names]


def certificate_rows(certificates: list[Certificate], status: ShipStatus) -> list[CertificateRow]:
    """List the certificates that count on the day, then the rest, newest first."""
    iees = [
        c
        for c in certificates
        if c.kind == Certificate.Kind.IEE and c.valid_from <= status.on and c.state != "void"
    ]
    counting = {status.iapp_certificate: status.iapp, (iees[-1] if iees else None): status.iee}
    found = [CertificateRow(c, counting.get(c), *term_reason(c)) for c in reversed(certificates)]
    return sorted(found, key=lambda p: (not p.standing, p.standing and p.certificate.kind))


def with_void(records: ShipRecords) -> dict[str, list[Any]]:
    """Load her certificates, surveys and findings, the void ones included."""
    ship = records.ship
    found: dict[str, list[Any]] = {
        "certificates": records.certificates,
        "surveys": records.surveys,
        "findings": records.findings,
    }
    # Few ships have any, so one look at the history usually saves three queries.
    if ship.history.filter(event__endswith=".void").exists():
        for name, kept in found.items():
            void = getattr(ship, name).filter(state="void")
            if name == "certificates":
                void = void.prefetch_related("endorsements", "extensions")
            found[name] = [*void, *kept]
    # Which actions a finding offers depends on its survey.
    surveys = {survey.pk: survey for survey in found["surveys"]}
    for finding in found["findings"]:
        finding.survey = surveys.get(finding.survey_id) or finding.survey
    return found


def survey_day(survey: Survey) -> date | None:
    return survey.completed_on or survey.closed_on or survey.scheduled_for


def latest_first(surveys: list[Survey]) -> list[tuple[Survey, date | None]]:
    dated = [(survey, survey_day(survey)) for survey in surveys]
    return sorted(dated, key=lambda p: (p[0].unfinished, p[1] or date.max, p[0].pk), reverse=True)
