"""The certificates, surveys and findings that the ship's page lists."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from django.db.models import prefetch_related_objects
from django.utils.translation import gettext as _

from certificates.models import Certificate, Extension
from regulations.certificates.standing import Standing, Status
from regulations.certificates.types import Provision
from regulations.dates import spell
from regulations.reasons import cited
from ships.changes import describe
from ships.models import HistoryEntry, Ship, User
from surveys.due.other_certificates import CertificateStatus
from surveys.due.records import ShipRecords
from surveys.due.status import ShipStatus
from surveys.models import DueItem, Incident, Survey
from surveys.models.due import WINDOW_KINDS
from ui.dialogs import Action, dialogs
from workplace.ship.timeline import extension_ground, term_reason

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
    # Its next survey or renewal, if it counts on the day.
    next_item: DueItem | None = None

    @property
    def is_past(self) -> bool:
        return not self.standing and self.certificate.state != Certificate.State.ISSUED

    @property
    def next_survey(self) -> str:
        item = self.next_item
        return item.kind.replace("_", " ") if item else ""

    @property
    def early_survey_rule(self) -> str:
        return cited(self.certificate.type.cite(Provision.EARLY_SURVEY))

    @property
    def extensions(self) -> list[tuple[Extension, str]]:
        """List its extensions, each with its ground in words."""
        return [
            (each, extension_ground(self.certificate.as_written(), each.paragraph))
            for each in self.certificate.extensions.all()
        ]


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
    counting = {each.certificate: each for each in status.certificates if each.certificate}
    rows = [
        CertificateRow(certificate, each.standing, *term_reason(certificate), next_window(each))
        for certificate, each in counting.items()
        if certificate in certificates
    ]
    rest = (certificate for certificate in reversed(certificates) if certificate not in counting)
    return [*rows, *(CertificateRow(each, None, *term_reason(each)) for each in rest)]


def next_window(certificate: CertificateStatus) -> DueItem | None:
    """Find its next survey, if it is a certificate that is surveyed."""
    windows = (item for item in certificate.due if item.kind in WINDOW_KINDS)
    return next(windows, None) if certificate.series.type.is_surveyed else None


def not_held(status: ShipStatus, user: User | None) -> dict[str, list[Any]]:
    """Part the followed certificates that she has no record of by whether she needs them."""
    found: dict[str, list[Any]] = {"missing": [], "annex_vi_absent": [], "needless": []}
    for each in status.certificates:
        if each.certificate:
            continue
        if each.series.kind in Certificate.ANNEX_VI:
            found["annex_vi_absent"].append(each)
        elif each.standing.status is Status.NOT_REQUIRED:
            found["needless"].append(each)
        else:
            found["missing"].append((each, _remedies(each, user)))
    return found


def _remedies(missing: CertificateStatus, user: User | None) -> list[Action]:
    labels = {"record-certificate": _("Record it"), "mark-needed": _("Not needed")}
    ship, kind = missing.series.ship, missing.series.kind
    return [
        replace(dialogs()[slug].action(ship.pk, certificate=kind), label=label)
        for slug, label in labels.items()
        if user and user.has_role(*dialogs()[slug].roles)
    ]


def with_void(records: ShipRecords) -> dict[str, list[Any]]:
    """Load her certificates, surveys and findings, the void ones included."""
    ship = records.ship
    found: dict[str, list[Any]] = {
        "certificates": [*records.other_certificates, *records.certificates],
        "surveys": [*records.surveys, *records.other_surveys],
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
        if finding.survey_id in surveys:
            finding.survey = surveys[finding.survey_id]
    prefetch_related_objects(found["certificates"], "scans")
    return found


def survey_day(survey: Survey) -> date | None:
    return survey.completed_on or survey.closed_on or survey.scheduled_for


def latest_first(surveys: list[Survey]) -> list[tuple[Survey, date | None]]:
    dated = [(survey, survey_day(survey)) for survey in surveys]
    return sorted(dated, key=lambda p: (p[0].unfinished, p[1] or date.max, p[0].pk), reverse=True)
