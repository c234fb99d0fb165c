"""An attained index set against the required one, as plain data that can be frozen or sent."""

from dataclasses import asdict, dataclass
from datetime import date
from typing import Any

from regulations.efficiency.attained import Attained, attained_index
from regulations.efficiency.build_dates import AS_BUILT, Background
from regulations.efficiency.design import Design
from regulations.efficiency.minimum_power import (
    Outcome,
    PowerCheck,
    check_power,
    with_minimum_power,
)
from regulations.efficiency.required import Requirement
from regulations.efficiency.rulings import Ruling, cannot_tell, yes
from regulations.efficiency.scope import what_applies
from regulations.efficiency.terms import Index, printed
from regulations.particulars import Particulars
from regulations.reasons import Reason

PARAGRAPHS = {Index.EEDI: "24.1", Index.EEXI: "25.1"}


@dataclass(frozen=True, slots=True, kw_only=True)
class Assessment:
    index: Index
    on: date
    calculated: Ruling  # whether she has an attained value at all
    attained: Attained
    required: Requirement
    phase: int | None = None
    declared: float | None = None
    minimum_power: PowerCheck | None = None
    # Facts that were assumed, where another value would turn the outcome against her.
    doubts: tuple[str, ...] = ()

    @property
    def missing(self) -> tuple[str, ...]:
        facts = (*self.calculated.missing, *self.required.ruling.missing, *self.attained.missing)
        return tuple(dict.fromkeys((*facts, *self.doubts)))

    @property
    def outcome(self) -> Outcome:
        """Compare the index alone. The verdict of `as_json` takes in minimum power too."""
        attained, required = self.attained.value, self.required.value
        if self.doubts:
            return Outcome.CANNOT_TELL
        if self.required.applies is False:
            return Outcome.NOT_REQUIRED
        if attained is None or required is None:
            return Outcome.CANNOT_TELL
        # [choice] Compared unrounded: we found no rounding rule.
        return Outcome.COMPLIES if attained <= required else Outcome.FAILS

    @property
    def margin(self) -> float | None:
        """Return the per cent of the required value by which she is below it; negative if above."""
        attained, required = self.attained.value, self.required.value
        return 100 * (1 - attained / required) if attained and required else None

    @property
    def reason(self) -> Reason:
        attained, required = self.attained.value, self.required.value
        if self.required.applies is False and not self.doubts:
            return self.required.ruling.reason
        if attained is None or required is None or self.doubts:
            return cannot_tell(PARAGRAPHS[self.index], *self.missing).reason
        shown = "{:.6g}".format if printed(attained) == printed(required) else printed
        return Reason(
            PARAGRAPHS[self.index],
            f"The attained {self.index.upper()} of {shown(attained)} is "
            f"{'within' if attained <= required else 'above'} the required {shown(required)}",
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        attained, required = self.attained.value, self.required.value
        found = list(self.attained.warnings)
        if attained and required and attained > required and printed(attained) == printed(required):
            found.append(
                f"Rounding would change the verdict: both values print as {printed(attained)}, "
                "but unrounded the attained one is higher."
            )
        if attained and required and not 0.2 < attained / required < 5:
            found.append(
                "The attained value is implausibly far from the required: check the units."
            )
        if attained and self.declared and printed(attained) != printed(self.declared):
            found.append(f"The yard declared {self.declared:g}; we find {printed(attained)}.")
        return tuple(found)

    def as_json(self) -> dict[str, Any]:
        attained, limit, power = self.attained.value, self.required.limit, self.minimum_power
        result = {
            "index": self.index.value,
            "tables_of": self.on.isoformat(),
            "attained": attained,
            "required": self.required.value,
            "phase": self.phase,
            "verdict": self.outcome.value,
            "reason": str(self.reason),
            "margin_percent": self.margin,
            "declared": self.declared,
            "above_declared": attained - self.declared if attained and self.declared else None,
            "terms": [asdict(term) for term in self.attained.terms],
            "requirement": limit
            and {
                "ship_type": limit.ship_type.value,
                "a": limit.a,
                "b": limit.b,
                "c": limit.c,
                "reference_line": limit.reference,
                "reduction_percent": limit.reduction,
                "reason": str(self.required.ruling.reason),
                "sources": [str(source) for source in limit.sources],
            },
            "minimum_power": power
            and {
                "verdict": power.outcome.value,
                "reason": str(power.reason),
                "required": power.required,
                "installed": power.installed,
            },
            "missing": list(dict.fromkeys((*self.missing, *(power.missing if power else ())))),
            "warnings": list(self.warnings),
        }
        return with_minimum_power(result)


def assess(
    ship: Particulars, design: Design, index: Index, on: date, background: Background = AS_BUILT
) -> Assessment:
    """Assess a design's index against the required one, by the tables in force on the day.

    Raises `InvalidInput` for a contradictory design.
    """
    applies, eedi = what_applies(ship, on, background), index == Index.EEDI
    calculated = applies.attained_eedi if eedi else applies.attained_eexi
    if not eedi and applies.eexi_optional and (design.has_machinery or design.entered_attained):
        calculated = yes("23.1", "A cruise ship may have one whatever her propulsion")
    # Calculated even where no rule asks for it, so that a faulty design is always refused.
    attained = attained_index(ship, design, index)
    return Assessment(
        index=index,
        on=on,
        calculated=calculated,
        attained=Attained(None) if calculated.applies is False else attained,
        required=applies.required_eedi if eedi else applies.required_eexi,
        phase=applies.phase.number if eedi else None,
        declared=design.declared,
        minimum_power=check_power(ship, design, applies.required_eedi) if eedi else None,
    )


def eedi_serves_as_eexi(verified_eedi: float | None, required_eexi: Requirement) -> bool:
    """Tell whether a verified EEDI serves as the EEXI (23.3) [law].

    [choice] With no required EEXI to exceed, a verified EEDI serves too.
    """
    if verified_eedi is None:
        return False
    if required_eexi.value is None:
        return required_eexi.applies is False
    return verified_eedi <= required_eexi.value
