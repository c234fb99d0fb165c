"""A ship's successive certificates of one kind, with their surveys. Nothing here makes a query."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from certificates.dependence import ended_with_parent
from certificates.models import Certificate
from certificates.models.certificate import with_terms
from regulations.certificates import record as law
from regulations.certificates.table import type_of
from regulations.certificates.types import CertificateType, Provision
from ships.models import Ship
from surveys.models import Survey


@dataclass
class Series:
    """Nothing void is in it. Lists are oldest first."""

    ship: Ship
    kind: str
    # Above 0 where she may hold several of the kind side by side.
    number: int = 0
    certificates: list[Certificate] = field(default_factory=list)
    surveys: list[Survey] = field(default_factory=list)
    # The one that its type depends on, as an SMC does on the company's DOC.
    parent: "Series | None" = None

    @cached_property
    def type(self) -> CertificateType:
        return type_of(self.kind).for_ship(self.ship.ship_type)

    @property
    def own_title(self) -> str:
        return self.certificates[-1].title if self.certificates else ""

    @property
    def title(self) -> str:
        return self.own_title or self.type.title

    @property
    def short_title(self) -> str:
        return self.own_title or self.type.short_title

    @cached_property
    def in_law(self) -> list[law.Certificate]:
        parents = self.parent.certificates if self.parent else ()
        written = [ended_with_parent(c.as_written(), self.ship, parents) for c in self.certificates]
        return with_terms(written, self.surveys)

    def on(self, day: date) -> tuple[Certificate, law.Certificate] | None:
        """Find the certificate that counts on a day."""
        pairs = zip(self.certificates, self.in_law, strict=True)
        return next(reversed([pair for pair in pairs if pair[0].valid_from <= day]), None)

    def completed_by(self, day: date) -> list[Survey]:
        done = [s for s in self.surveys if s.completed_on and s.completed_on <= day]
        return sorted(done, key=lambda survey: (survey.completed_on, survey.pk or 0))

    def unfinished_on(self, day: date) -> list[Survey]:
        return [
            survey
            for survey in self.surveys
            if survey.requested_on <= day
            and (survey.unfinished or day < (survey.completed_on or survey.closed_on or day))
        ]

    def awaiting_certificate(self, day: date) -> Survey | None:
        """Find the initial or renewal survey on which no certificate had been issued by `day`."""
        full = [survey for survey in self.completed_by(day) if survey.kind in Survey.FULL]
        if not full:
            return None
        survey, current = full[-1], self.on(day)
        completed_on = survey.completed_on or day
        if any(c.pk == survey.certificate_id and c.valid_from <= day for c in self.certificates):
            return None
        # A survey held for the former flag, or before a withdrawal, is no basis for a new one.
        cessation = current and current[1].cessation
        by_flag = self.type.has(Provision.CHANGE_OF_FLAG)
        breaks = [self.ship.flag_since if by_flag else None, cessation.on if cessation else None]
        if any(when and completed_on < when <= day for when in breaks):
            return None
        if current is None:
            return survey
        issued_on = current[1].issued_on
        same_day = completed_on == issued_on and survey.held_by_office and not survey.certificate_id
        return survey if completed_on > issued_on or same_day else None

    def awaiting_full_term(self, day: date) -> Survey | None:
        """Find the survey on which, by `day`, only an interim certificate had been issued."""
        current = self.on(day)
        if not (current and current[1].awaits_full_term(day)):
            return None
        cessation = current[1].cessation
        full = [survey for survey in self.completed_by(day) if survey.kind in Survey.FULL]
        if not full or (cessation and cessation.on <= day):
            return None
        return full[-1] if full[-1].completed_on == current[1].term.full_survey_on else None
