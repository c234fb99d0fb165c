"""The working of a calculation, recorded one term at a time."""

from dataclasses import dataclass, field
from enum import StrEnum

from regulations.efficiency.sources import Evidence


class Index(StrEnum):
    EEDI = "eedi"
    EEXI = "eexi"


UNIT = "g CO₂/t·nm"


@dataclass(frozen=True, slots=True)
class Term:
    symbol: str
    value: float
    unit: str
    text: str
    evidence: Evidence


@dataclass(slots=True)
class Working:
    terms: list[Term] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def add(
        self,
        symbol: str,
        value: float,
        unit: str,
        text: str,
        evidence: Evidence = Evidence.SECONDARY,
    ) -> float:
        self.terms.append(Term(symbol, value, unit, text, evidence))
        return value


def printed(value: float) -> str:
    """Format an index to three significant figures, as a certificate shows it [choice]."""
    text = f"{value:#.3g}"
    return f"{float(text):.0f}" if "e" in text else text.removesuffix(".")
