"""The table of due kinds: for each, who is reminded and which work queue lists it.

A new kind takes one line in `DueKind`, whose label is its title, and one row here.
"""

from dataclasses import dataclass
from enum import Enum, auto

from surveys.models import DueKind


class Told(Enum):
    """Whom the default reminder schedule writes to. Coordinators always hear near the last day."""

    COMPANY = auto()  # with the assigned surveyor
    COORDINATORS = auto()
    CERTIFIERS = auto()  # with the coordinators


class Work(Enum):
    """The work queue, or family of queues, that lists an item."""

    WINDOWS = auto()
    SURVEYS = auto()
    VERIFICATIONS = auto()
    FINDINGS = auto()
    CERTIFICATES = auto()
    NOTICES = auto()
    RECORDS = auto()
    FUEL = auto()
    OTHER = auto()


@dataclass(frozen=True)
class Kind:
    told: Told
    queue: Work
    # It puts the certificate in doubt, so it is for today even when it has no last day.
    pressing: bool = False
    # Months before the last day at which the company gets a first, early reminder.
    early_months: int = 0


KINDS: dict[str, Kind] = {
    DueKind.ANNUAL: Kind(Told.COMPANY, Work.WINDOWS),
    DueKind.INTERMEDIATE: Kind(Told.COMPANY, Work.WINDOWS),
    DueKind.ANNUAL_OR_INTERMEDIATE: Kind(Told.COMPANY, Work.WINDOWS),
    DueKind.RENEWAL: Kind(Told.COMPANY, Work.WINDOWS, early_months=6),
    DueKind.PERIODICAL: Kind(Told.COMPANY, Work.WINDOWS),
    DueKind.BOTTOM: Kind(Told.COMPANY, Work.WINDOWS, early_months=6),
    DueKind.INITIAL: Kind(Told.COMPANY, Work.SURVEYS, pressing=True),
    DueKind.ADDITIONAL: Kind(Told.COMPANY, Work.SURVEYS, pressing=True),
    DueKind.IAPP_ISSUE: Kind(Told.CERTIFIERS, Work.CERTIFICATES, pressing=True),
    DueKind.NEXT_CERTIFICATE: Kind(Told.COORDINATORS, Work.CERTIFICATES, pressing=True),
    DueKind.REISSUE: Kind(Told.CERTIFIERS, Work.CERTIFICATES),
    DueKind.CONFIRM_RECORD: Kind(Told.COORDINATORS, Work.RECORDS, pressing=True),
    DueKind.FINDING: Kind(Told.COMPANY, Work.FINDINGS),
    DueKind.TELL_ADMINISTRATION: Kind(Told.COORDINATORS, Work.NOTICES),
    DueKind.TELL_PORT_STATE: Kind(Told.COORDINATORS, Work.NOTICES),
    DueKind.COPIES_TO_FLAG: Kind(Told.COORDINATORS, Work.NOTICES),
    DueKind.DOCUMENT: Kind(Told.COORDINATORS, Work.OTHER),
    DueKind.IEE_INITIAL: Kind(Told.COMPANY, Work.SURVEYS),
    DueKind.CONVERSION: Kind(Told.COMPANY, Work.SURVEYS),
    DueKind.REBUILT: Kind(Told.COMPANY, Work.SURVEYS),
    DueKind.EEXI_CONVERSION: Kind(Told.COMPANY, Work.SURVEYS),
    DueKind.SEEMP: Kind(Told.COMPANY, Work.VERIFICATIONS),
    DueKind.SEEMP_II: Kind(Told.COMPANY, Work.VERIFICATIONS),
    DueKind.SEEMP_III: Kind(Told.COMPANY, Work.VERIFICATIONS),
    DueKind.EEXI: Kind(Told.COMPANY, Work.VERIFICATIONS),
    DueKind.IEE_ISSUE: Kind(Told.CERTIFIERS, Work.CERTIFICATES),
    DueKind.REPORT_EEDI: Kind(Told.COORDINATORS, Work.NOTICES),
    DueKind.STABILITY: Kind(Told.COMPANY, Work.OTHER),
    DueKind.TELL_IMO: Kind(Told.COORDINATORS, Work.NOTICES),
    DueKind.FUEL_REPORT: Kind(Told.COMPANY, Work.FUEL),
    # The ship's contacts are now the new company's, so the office asks the former one.
    DueKind.FUEL_HANDOVER: Kind(Told.COORDINATORS, Work.FUEL),
    DueKind.FUEL_VERIFICATION: Kind(Told.COORDINATORS, Work.FUEL),
    DueKind.CORRECTIVE_PLAN: Kind(Told.COMPANY, Work.FUEL),
    DueKind.STATEMENT: Kind(Told.CERTIFIERS, Work.CERTIFICATES),
    DueKind.FUEL_TO_IMO: Kind(Told.COORDINATORS, Work.NOTICES),
}


def kinds_in(*queues: Work) -> tuple[DueKind, ...]:
    """Return the kinds that these queues list, queue by queue."""
    return tuple(DueKind(name) for q in queues for name, kind in KINDS.items() if kind.queue == q)


SURVEY_KINDS = kinds_in(Work.WINDOWS, Work.SURVEYS)
VERIFICATION_KINDS = kinds_in(Work.VERIFICATIONS)
# What takes a surveyor on board, as against the office's desk work.
ON_BOARD = (*SURVEY_KINDS, *kinds_in(Work.FINDINGS), *VERIFICATION_KINDS)
PRESSING = tuple(DueKind(name) for name, kind in KINDS.items() if kind.pressing)
