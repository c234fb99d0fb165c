"""Where a table comes from, since when it holds, and how well we could check it."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum


class Evidence(StrEnum):
    LAW = "law"  # checked against the regulation, a guideline or an official notice
    SECONDARY = "secondary"  # taken from other implementations
    UNCONFIRMED = "unconfirmed"
    CHOICE = "choice"  # ours, where the law is silent


@dataclass(frozen=True, slots=True)
class Source:
    resolution: str
    in_force: date
    evidence: Evidence = Evidence.LAW

    def __str__(self) -> str:
        return f"{self.resolution} [{self.evidence}]"


CHAPTER_4 = Source("MEPC.203(62)", date(2013, 1, 1))
FIVE_MORE_TYPES = Source("MEPC.251(66)", date(2015, 9, 1))
RORO_LINES = Source("MEPC.301(72)", date(2019, 9, 1))
EARLY_PHASE_3 = Source("MEPC.324(75)", date(2022, 4, 1))
# The same resolution, but these figures (and the bands' edges in one source only) are second-hand.
CONTAINER_BANDS = BULK_CAP = Source("MEPC.324(75)", date(2022, 4, 1), Evidence.SECONDARY)
EEXI = Source("MEPC.328(76)", date(2022, 11, 1), Evidence.SECONDARY)
