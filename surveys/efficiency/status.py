"""A ship's status under chapter 4 on a day, worked out from her loaded records with no query."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from certificates.models import Certificate
from regulations.efficiency import seemp
from regulations.efficiency.assessment import eedi_serves_as_eexi
from regulations.efficiency.build_dates import AS_BUILT, NO_WAIVER, Background, reached
from regulations.efficiency.scope import Applicability, what_applies
from regulations.efficiency.seemp import Part, Revision, part_iii_ends
from regulations.efficiency.supplement import VerifiedIndex, supplement
from regulations.efficiency.verifications import (
    SEEMP_FROM,
    SEEMP_SURVEYS,
    Duty,
    initial_survey_paragraph,
)
from regulations.particulars import Particulars
from surveys.due.records import ShipRecords
from surveys.models import Conversion, SeempVerification, Survey, TechnicalFile, Waiver


@dataclass(frozen=True)
class EfficiencyStatus:
    records: ShipRecords
    on: date

    @classmethod
    def of(cls, records: ShipRecords, on: date) -> "EfficiencyStatus":
        """Return the cached status, so that the law is worked out once for a ship and day."""
        efficiency: EfficiencyStatus = records.efficiency_by_day.get(on) or cls(records, on)
        records.efficiency_by_day[on] = efficiency
        return efficiency

    # What applies

    @cached_property
    def conversions(self) -> list[Conversion]:
        return [each for each in self.records.conversions if each.started_on <= self.on]

    @property
    def conversion(self) -> Conversion | None:
        return self.conversions[-1] if self.conversions else None

    @cached_property
    def registered(self) -> Particulars:
        """Return the ship's particulars as the register has them now."""
        return self.records.ship.particulars

    @cached_property
    def particulars(self) -> Particulars:
        ship, later = self.records.ship, self.records.conversions[len(self.conversions) :]
        return later[0].particulars_before(ship) if later else self.registered

    @cached_property
    def waiver(self) -> Waiver | None:
        for waiver in self.records.waivers:
            if waiver.granted_on <= self.on < (waiver.ended_on or date.max):
                return waiver
        return None

    @cached_property
    def background(self) -> Background:
        if not (self.records.conversions or self.records.waivers):
            return AS_BUILT
        rebuilt_on, original = None, None
        for conversion in self.conversions:
            if conversion.survey_kind == Survey.Kind.REBUILT:
                rebuilt_on, original = conversion.dated, None
            else:
                original = original or conversion.particulars_before(self.records.ship)
        # Her dates may have been corrected since the grant, to ones that 19.5 bars.
        waived = bool(self.waiver and not reached(self.particulars, NO_WAIVER).applies)
        return Background(waived=waived, rebuilt_on=rebuilt_on, original=original)

    @cached_property
    def applies(self) -> Applicability:
        return what_applies(self.particulars, self.on, self.background)

    # What has been verified

    def verified_file(self, index: str) -> TechnicalFile | None:
        """Return the latest verified file that describes her now: a conversion needs a new one."""
        conversion_id = self.conversion and self.conversion.pk
        files = [
            file
            for file in self.records.technical_files
            if (file.index, file.conversion_id) == (index, conversion_id)
            and file.verified_on
            and file.verified_on <= self.on
        ]
        return files[-1] if files else None

    def draft(self, index: str) -> TechnicalFile | None:
        files = self.records.technical_files
        return next((f for f in files if f.index == index and f.state == f.State.DRAFT), None)

    @cached_property
    def eedi(self) -> VerifiedIndex | None:
        file = self.verified_file("eedi")
        return _as_index(file, file.required) if file else None

    @cached_property
    def eexi(self) -> VerifiedIndex | None:
        """Return her own EEXI if it meets the requirement, or else her EEDI if that does (23.3)."""
        own, eedi = self.verified_file("eexi"), self.verified_file("eedi")
        if own:
            return None if own.exceeds else _as_index(own, own.required)
        if eedi and self.applies.attained_eexi.applies:
            required = self.applies.required_eexi
            if eedi_serves_as_eexi(eedi.attained, required):
                return _as_index(eedi, required.value, from_eedi=True)
        return None

    def open_seemp(self, part: str) -> SeempVerification | None:
        for each in reversed(self.records.seemp):
            if each.part == part and each.raised_on <= self.on < (each.verified_on or date.max):
                return each
        return None

    def verified_seemp(self, part: str) -> SeempVerification | None:
        for each in reversed(self.records.seemp):
            if each.part == part and each.verified_on and each.verified_on <= self.on:
                return each
        return None

    @cached_property
    def seemp_on_board(self) -> bool:
        """Tell whether she has a SEEMP on board.

        [choice] A valid IEE certificate stands for it, until a deficiency is found.
        """
        return not self._part_i_deficient and bool(self.verified_seemp("I") or self.valid_iee)

    @property
    def _part_i_deficient(self) -> bool:
        current = self.open_seemp("I")
        return bool(current and current.deficient_on and current.deficient_on <= self.on)

    def confirmation(self, part: str) -> Certificate | None:
        return self._unless_ceased(self._latest(SeempVerification.CONFIRMATIONS[part]))

    def confirmed_plan(self, part: str) -> SeempVerification | None:
        """Find the verification that her confirmation, or its reissue, shows."""
        confirmation = self.confirmation(part)
        return self.verification_shown(confirmation) if confirmation else None

    def verification_shown(self, confirmation: Certificate) -> SeempVerification | None:
        plan = confirmation.particulars["seemp"]
        matches = [
            each
            for each in self.records.seemp
            if SeempVerification.CONFIRMATIONS.get(each.part) == confirmation.kind
            and (each.revision, str(each.verified_on)) == (plan["revision"], plan["verified_on"])
        ]
        own = [each for each in matches if each.confirmation_id == confirmation.pk]
        return next(reversed(own or matches), None)

    @cached_property
    def revisions(self) -> dict[Part, Revision]:
        """Return the confirmed parts that have to be revised, each with its most urgent cause."""
        found: dict[Part, Revision] = {}
        if confirmed_on := self._confirmed_on(Part.FUEL_DATA):
            plan = self.confirmed_plan(Part.FUEL_DATA)
            marked = bool(plan and plan.covers_2025_revision)
            causes = [
                seemp.revision_of_2025(self.particulars, self.on, confirmed_on, marked=marked),
                *(revision for _conversion, revision in self.part_ii_rebuildings),
            ]
            if owed := [each for each in causes if each]:
                found[Part.FUEL_DATA] = min(owed, key=lambda each: each.deadline or date.max)
        changed_on = self.records.ship.company_since
        confirmed_on = self._confirmed_on(Part.CARBON_INTENSITY) if changed_on else None
        # A plan that had run out before the change has been owed since then.
        if (
            changed_on
            and confirmed_on
            and changed_on <= min(self.on, self.part_iii_until or self.on)
        ):
            revision = seemp.revision_for_new_company(self.particulars, confirmed_on, changed_on)
            found |= {Part.CARBON_INTENSITY: revision} if revision else {}
        return found

    @cached_property
    def part_ii_rebuildings(self) -> list[tuple[Conversion, Revision]]:
        """List the conversions under 5.4.3 that her confirmed Part II may not reflect."""
        confirmed_on, found = self._confirmed_on(Part.FUEL_DATA), []
        if not confirmed_on or self.applies.seemp[Part.FUEL_DATA].applies is False:
            return []
        for each in self.conversions:
            if each.newly_built and not each.part_ii_unaffected:
                days = (s.completed_on for s in self.held if s.conversion_id == each.pk)
                owed = seemp.revision_after_rebuilding(
                    confirmed_on, each.started_on, next(days, None)
                )
                found += [(each, owed)] if owed else []
        return found

    def _confirmed_on(self, part: str) -> date | None:
        """Give the day of her confirmed plan's verification, which a reissue does not move."""
        if confirmation := self.confirmation(part):
            return date.fromisoformat(confirmation.particulars["seemp"]["verified_on"])
        return None

    @property
    def part_iii_until(self) -> date | None:
        confirmation = self.confirmation("III")
        if confirmation is None:
            return None
        return part_iii_ends(confirmation.particulars["seemp"]["first_year"])

    @cached_property
    def done(self) -> set[Duty]:
        records = self.records
        if not (records.certificates or records.seemp or records.technical_files):
            return set()
        met = {
            # 5.4.4 is met once. After a cessation, the survey for a new certificate sees the plan.
            Duty.SEEMP: self.seemp_on_board or (self.iee and not self._part_i_deficient),
            Duty.SEEMP_II: self.confirmation("II"),
            Duty.SEEMP_III: self.confirmation("III"),
            Duty.EEXI: self.eexi,
        }
        return {duty for duty, evidence in met.items() if evidence}

    # The certificate

    @cached_property
    def iee(self) -> Certificate | None:
        return self._latest(Certificate.Kind.IEE)

    @property
    def valid_iee(self) -> Certificate | None:
        return self._unless_ceased(self.iee)

    @cached_property
    def held(self) -> list[Survey]:
        return self.records.completed_by(self.on)

    @cached_property
    def unsurveyed_conversion(self) -> Conversion | None:
        last = self.conversion
        if last and last.survey_kind and not any(s.conversion_id == last.pk for s in self.held):
            return last
        return None

    @cached_property
    def last_break(self) -> date:
        """Return the day of her last change of flag or cessation of the IEE certificate.

        A survey before it is no basis for a new certificate.
        """
        days = [self.records.ship.flag_since, self.iee and self.iee.ground and self.iee.ended_on]
        return max((day for day in days if day and day <= self.on), default=date.min)

    def paragraph_of(self, kind: str) -> str:
        """Cite the ground of a survey of that kind."""
        if kind != Survey.Kind.IEE_INITIAL:
            return Survey.PARAGRAPHS[kind]
        ship, new_ship = self.records.ship, self.applies.new_ship.applies
        return initial_survey_paragraph(
            new_ship or ship.state == ship.State.UNDER_CONSTRUCTION,
            changed_flag=ship.flag_since == self.last_break,
        )

    @cached_property
    def basis(self) -> Survey | None:
        """Return the completed survey on which an IEE certificate has still to be issued."""
        if self.unsurveyed_conversion:
            return None
        held = [s for s in self.held if (s.completed_on or self.on) >= self.last_break]
        surveys = [survey for survey in held if survey.kind in Survey.EFFICIENCY]
        if not (surveys or self.iee) and self.seemp_on_board and not self.applies.new_ship.applies:
            # 5.4.4: the certificate follows the survey at which her SEEMP was to be verified.
            surveys = [
                survey
                for survey in held
                if survey.kind in SEEMP_SURVEYS and (survey.completed_on or self.on) >= SEEMP_FROM
            ]
        if not surveys:
            return None
        return None if self.iee and self._certifies(self.iee, surveys[-1]) else surveys[-1]

    def supplement(self) -> dict[str, Any]:
        return supplement(
            self.particulars,
            self.applies,
            eedi=self.eedi,
            eexi=self.eexi,
            seemp_on_board=self.seemp_on_board,
        )

    def _certifies(self, certificate: Certificate, survey: Survey) -> bool:
        if "survey_id" in certificate.particulars and survey.held_by_office:
            return bool(certificate.particulars["survey_id"] == survey.pk)
        return certificate.issued_on >= (survey.completed_on or date.max)

    def _latest(self, kind: str) -> Certificate | None:
        held = [c for c in self.records.certificates if c.kind == kind and c.valid_from <= self.on]
        return held[-1] if held else None

    def _unless_ceased(self, certificate: Certificate | None) -> Certificate | None:
        ceased = (
            certificate and certificate.ground and (certificate.ended_on or date.max) <= self.on
        )
        return None if ceased else certificate


def _as_index(
    file: TechnicalFile, required: float | None, *, from_eedi: bool = False
) -> VerifiedIndex:
    assert file.attained and file.verified_on, "Only a verified file has a value."
    return VerifiedIndex(
        attained=file.attained,
        required=required,
        file_number=file.number,
        verified_on=file.verified_on,
        from_eedi=from_eedi,
    )
