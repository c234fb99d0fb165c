"""A survey as a list names it: "2nd annual", "Load line annual survey", "Next intermediate"."""

# ruff: noqa: SIM905
import re
from functools import lru_cache
from typing import NamedTuple

from common.reading.cells import words
from regulations.certificates.names import without_numbering

_KINDS = {
    **dict.fromkeys("annual annuelle anual ежегодное".split(), "annual"),
    **dict.fromkeys("intermediate intermediaire intermedio промежуточное".split(), "intermediate"),
    **dict.fromkeys("renewal renouvellement renovacion возобновляющее".split(), "renewal"),
    **dict.fromkeys("initial initiale inicial первоначальное".split(), "initial"),
    **dict.fromkeys("additional occasional".split(), "additional"),
    **dict.fromkeys("periodical periodic".split(), "periodical"),
    **dict.fromkeys("bottom docking drydocking drydock dock".split(), "bottom"),
}
_CODES = {"as": "annual", "mas": "annual", "is": "intermediate", "rs": "renewal"}
_AHEAD = frozenset("next due window range planned".split())
_FILLERS = frozenset(
    "survey surveys verification endorsement audit inspection visite reconocimiento mandatory "
    "освидетельствование last done date first second third fourth or no dry".split()
)
_SPECIAL = re.compile(r"\bspecial(?: periodical)?(?: survey\b|$)", re.IGNORECASE)
_ORDINAL = re.compile(r"[1-5](?:st|nd|rd|th)?")


class SurveyName(NamedTuple):
    kind: str
    # The rest of the name, which may be a certificate's.
    certificate: str
    # It speaks of a survey to come, so its date is not a day on which one was held.
    ahead: bool


@lru_cache(maxsize=4096)
def split_survey(text: str) -> SurveyName | None:
    spelled = words(_SPECIAL.sub("renewal", without_numbering(text[:200])))
    rest = [w for w in spelled if w not in _FILLERS | _AHEAD and not _ORDINAL.fullmatch(w)]
    kinds = {_KINDS[word] for word in rest if word in _KINDS}
    rest = [word for word in rest if word not in _KINDS]
    if not kinds and rest and rest[-1] in _CODES:
        kinds = {_CODES[rest.pop()]}
    if kinds == {"intermediate", "periodical"}:
        kinds = {"intermediate"}
    if kinds in ({"annual", "intermediate"}, {"annual", "periodical"}) or (
        not kinds and "endorsement" in spelled
    ):
        kinds = {"annual_or_intermediate"}
    if len(kinds) != 1:
        return None
    return SurveyName(kinds.pop(), " ".join(rest), not _AHEAD.isdisjoint(spelled))
