"""One ship's rows in a file of certificates or surveys, while they are planned."""

from dataclasses import dataclass, field
from typing import Self

from django.db import models
from django.utils.translation import gettext as _

from certificates.documents.publishing import next_version
from certificates.models import Certificate
from certificates.models import Endorsement as EndorsementRecord
from exchange.importing.entries import Entry
from exchange.importing.importer import Importer, Plan
from regulations.certificates.record import Endorsement
from ships.changes import Change
from surveys.due.records import ShipRecords
from surveys.models import Conversion, Incident, Survey, Task
from surveys.recording import HeldCertificate, held_in

LATE = "This is after its window, so it is taken as the revalidation (9.9.1)."


@dataclass
class SurveyPlan(Plan):
    # Each IEE certificate that was carried over, with the new survey on which it was issued.
    bases: list[tuple[Certificate, Survey]] = field(default_factory=list)
    # The new surveys that take a SEEMP verification with them (5.4.1, 5.4.4).
    triggering: list[Survey] = field(default_factory=list)
    # Those that Sextant raised between the files of an export, in ignorance of this one.
    premature: list[Task] = field(default_factory=list)


@dataclass
class ShipPlan:
    importer: Importer
    records: ShipRecords
    plan: SurveyPlan
    certificates: list[HeldCertificate]
    # Those on record, then those of the file.
    surveys: list[Survey]
    incidents: list[Incident] = field(default_factory=list)
    # The rows that are carried over, with what each has written on a certificate.
    endorsed: list[tuple[Entry, HeldCertificate, Endorsement]] = field(default_factory=list)
    # What the stability tasks of the file are for; None is her building.
    duties: list[Conversion | None] = field(default_factory=list)

    @classmethod
    def of(cls, importer: Importer, records: ShipRecords, plan: SurveyPlan) -> Self:
        return cls(importer, records, plan, held_in(records.series()), list(records.surveys))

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


def publish_endorsed(importer: Importer, plan: Plan) -> None:
    """Make a new version of each certificate of the office that a written plan has endorsed."""
    endorsed = {each.certificate for each in plan.new if isinstance(each, EndorsementRecord)}
    for stale in endorsed:
        if not stale.recorded:
            change = Change(stale.ship, importer.actor, importer.today)
            next_version(change, change.fresh(stale), _("Endorsed"))
