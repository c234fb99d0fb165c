"""One ship's rows in a file of certificates or surveys, while they are planned."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any, Self

from django.db import models
from django.utils.translation import gettext as _

from certificates import ledger
from certificates.documents.publishing import next_version
from certificates.models import Certificate
from certificates.models import Endorsement as EndorsementRecord
from exchange.importing.entries import Entry
from exchange.importing.importer import Importer, Plan
from regulations.certificates.record import Endorsement
from regulations.certificates.table import type_of
from regulations.certificates.types import Provision
from ships.changes import Change
from surveys.answered import answered_bookings
from surveys.due.records import ShipRecords
from surveys.due.series import Series
from surveys.models import Conversion, Incident, Survey, Task, Visit
from surveys.recording import HeldCertificate, held_in, place_survey
from surveys.services.booking import cancel

LATE = "This is after its window, so it is taken as the revalidation (9.9.1)."


@dataclass
class SurveyPlan(Plan):
    # Each IEE certificate that was carried over, with the new survey on which it was issued.
    bases: list[tuple[Certificate, Survey]] = field(default_factory=list)
    # The new surveys that take a SEEMP verification with them (5.4.1, 5.4.4).
    triggering: list[Survey] = field(default_factory=list)
    # Those that Sextant raised between the files of an export, in ignorance of this one.
    premature: list[Task] = field(default_factory=list)
    # The bookings on record that the file's surveys have made needless.
    answered: list[Survey] = field(default_factory=list)


@dataclass
class ShipPlan:
    importer: Importer
    records: ShipRecords
    plan: SurveyPlan
    # Her IAPP certificates. `held` gives any series.
    certificates: list[HeldCertificate]
    # Those on record, then those of the file, for every certificate.
    surveys: list[Survey]
    incidents: list[Incident] = field(default_factory=list)
    # The rows that are carried over, with what each has written on a certificate.
    endorsed: list[tuple[Entry, HeldCertificate, Endorsement]] = field(default_factory=list)
    # What the stability tasks of the file are for; None is her building.
    duties: list[Conversion | None] = field(default_factory=list)
    visits: list[Visit] = field(default_factory=list)
    _held: dict[tuple[str, int], list[HeldCertificate]] = field(default_factory=dict)

    @classmethod
    def of(cls, importer: Importer, records: ShipRecords, plan: SurveyPlan) -> Self:
        surveys = [*records.surveys, *records.other_surveys]
        return cls(importer, records, plan, held_in(records.series()), surveys)

    @property
    def on_record(self) -> list[Certificate]:
        return [*self.records.certificates, *self.records.other_certificates]

    @cached_property
    def snapshot(self) -> dict[str, Any]:
        return ledger.snapshot(self.records.ship)

    def held(self, kind: str, series: int = 0) -> list[HeldCertificate]:
        """Give the certificates of one series, with what the file has added so far."""
        if kind == "IAPP":
            return self.certificates
        if (kind, series) not in self._held:
            self._held[kind, series] = held_in(self.records.series(kind, series))
        return self._held[kind, series]

    def find_held(self, certificate: Certificate) -> HeldCertificate | None:
        """Find a certificate in its series. One with no expiry has nothing written on it."""
        held = self.held(*certificate.series_key) if has_term(certificate) else ()
        return next((each for each in held if each.record is certificate), None)

    def surveys_for(self, kind: str) -> list[Survey]:
        return [survey for survey in self.surveys if survey.certificate_kind == kind]

    def place(
        self, survey: Survey, *, new_anniversary: date | None = None, revalidation_reason: str = ""
    ) -> None:
        """Plan the endorsements of a survey that others held, and the end of its booking."""
        kind = survey.certificate_kind
        held, surveys = self.held(kind), self.surveys_for(kind)
        booked = [s for s in surveys if s.pk and s.unfinished and s not in self.plan.answered]
        before = Series(self.records.ship, kind, surveys=booked)
        before.in_law = [each.in_law for each in held]
        self.plan.new += place_survey(
            held,
            surveys,
            survey,
            self.importer.actor,
            new_anniversary=new_anniversary,
            revalidation_reason=revalidation_reason,
            # A list keeps no reasons: the file is the certifier's word.
            reason_needed=False,
        )
        if booked and survey.kind not in Survey.EFFICIENCY:
            after = held[-1].in_law if held else None
            self.plan.answered += answered_bookings(before, survey, after, self.importer.today)

    def touch(self, record: Certificate | Survey) -> None:
        """Note a record that changes, in case it is her company's."""
        if record.company_id:
            self.plan.companies.add(record.company_id)

    def add(self, entry: Entry, record: models.Model, what: str, summary: str = "") -> None:
        self.save(record, summary or f"Recorded: {what}")
        self.count("new", entry, what)

    def save(self, record: models.Model, summary: str, **changes: list[str]) -> None:
        """Plan a new record, with its entry in her history."""
        self.plan.new.append(record)
        self.note(f"{record._meta.model_name}.record", summary, **changes)

    def note(self, event: str, summary: str, **changes: list[str]) -> None:
        self.plan.history.append(self.importer.event(self.records.ship, event, summary, **changes))

    def count(self, outcome: str, entry: Entry, what: str) -> None:
        self.importer.report.count(outcome, entry.place, f"{self.records.ship}: {what}")

    def warn(self, entry: Entry, cause: str, column: str) -> None:
        self.importer.source.warn(entry, cause, column)


def has_term(certificate: Certificate) -> bool:
    return bool(certificate.expires_on and certificate.type.known)


def late_cause(survey: Survey) -> str:
    cited = type_of(survey.certificate_kind).cite(Provision.MISSED_SURVEY)
    return LATE.replace("9.9.1", cited)


def cancel_answered(importer: Importer, plan: Plan) -> None:
    assert isinstance(plan, SurveyPlan)
    for booking in plan.answered:
        change = Change(booking.ship, importer.actor, importer.today)
        cancel(change, change.fresh(booking), reason=_("The survey was held by others."))


def publish_endorsed(importer: Importer, plan: Plan) -> None:
    """Make a new version of each certificate of the office that a written plan has endorsed."""
    endorsed = {each.certificate for each in plan.new if isinstance(each, EndorsementRecord)}
    for stale in endorsed:
        if not stale.recorded:
            change = Change(stale.ship, importer.actor, importer.today)
            next_version(change, change.fresh(stale), _("Endorsed"))
