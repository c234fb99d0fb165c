"""One ship's rows in a file of surveys, while they are planned."""

from dataclasses import dataclass, field

from django.db import models

from certificates.models import Certificate
from exchange.importing.endorsing import Paper
from exchange.importing.entries import Entry
from exchange.importing.importer import Importer, Plan
from regulations.iapp.record import Endorsement
from surveys.due.dossier import Dossier
from surveys.models import Conversion, Incident, Survey, Task


@dataclass
class SurveyPlan(Plan):
    # Each IEE certificate that was carried over, with the new survey on which it was issued.
    bases: list[tuple[Certificate, Survey]] = field(default_factory=list)
    # The new surveys that take a SEEMP verification with them (5.4.1, 5.4.4).
    triggering: list[Survey] = field(default_factory=list)
    # Those that Sextant raised between the files of an export, in ignorance of this one.
    premature: list[Task] = field(default_factory=list)


@dataclass
class Casework:
    importer: Importer
    dossier: Dossier
    plan: SurveyPlan
    papers: list[Paper]
    # Those on record, then those of the file.
    surveys: list[Survey]
    incidents: list[Incident] = field(default_factory=list)
    # The rows that are carried over, with what each has written on a paper.
    endorsed: list[tuple[Entry, Paper, Endorsement]] = field(default_factory=list)
    # What the stability tasks of the file are for; None is her building.
    duties: list[Conversion | None] = field(default_factory=list)

    def add(self, entry: Entry, record: models.Model, what: str, summary: str = "") -> None:
        ship = self.dossier.ship
        self.plan.new.append(record)
        event = f"{record._meta.model_name}.record"
        self.plan.history.append(self.importer.event(ship, event, summary or f"Recorded: {what}"))
        self.count("new", entry, what)

    def count(self, outcome: str, entry: Entry, what: str) -> None:
        self.importer.report.count(outcome, entry.place, f"{self.dossier.ship}: {what}")

    def warn(self, entry: Entry, cause: str, column: str) -> None:
        self.importer.source.warn(entry, cause, column)
