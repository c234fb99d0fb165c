"""Chapter 4: the indices against their limits, and the verifications still owed."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from regulations.efficiency.terms import printed
from reports.dashboards import measures
from reports.dashboards.board import Board
from reports.dashboards.charts import Chart, Figure, Tile, alarm, chart, options
from reports.dashboards.measures import INDEX_SCALE, VERIFICATIONS, Measure
from reports.dashboards.tallies import all_months
from reports.lists.indices import PHASES, VERDICTS, IndexList
from ships import labels
from surveys.models import DueKind

STATE_TONES = {"overdue": "danger", "open": "fourth", "upcoming": "second"}
# The mean required value sits this far along each bar, which leaves room to exceed it.
LIMIT_AT = 75


@dataclass(frozen=True)
class Cohort:
    """The ships of one type and phase."""

    ship_type: Any
    phase: Any
    ships: Figure
    verdicts: list[Figure]
    # The means over those that have a required value, and the one as a share of the other.
    means: list[Figure]
    length: int
    exceeds: bool


@dataclass(frozen=True)
class Comparison:
    title: Any
    note: Any
    cohorts: list[Cohort]
    total: Figure
    verdicts = VERDICTS
    limit_at = LIMIT_AT
    template = "reports/dashboards/indices.html"


def efficiency(board: Board) -> tuple[list[Tile], list[Any]]:
    indices, owed = _indices(board), _owed(board)
    overdue, in_hand, _upcoming = (figure for _state, figure in owed.legend)
    tiles = [
        alarm(_("SEEMP and EEXI overdue"), overdue, _("verifications today")),
        Tile(_("SEEMP and EEXI open"), in_hand, note=_("can be verified now")),
        Tile(_("EEDI verified"), indices.total, note=board.past.title),
    ]
    return tiles, [owed, indices]


def _indices(board: Board) -> Comparison:
    source, by_month = board.tallied(measures.INDICES, board.past)
    counts = all_months(by_month)
    attained, required = (_sums(board, m) for m in (measures.ATTAINED, measures.REQUIRED))
    cohorts = []
    for ship_type, type_title in IndexList.choice("assessed_as").widget.options.items():
        for phase, phase_title in PHASES.items():
            key, params = (ship_type, phase), {"assessed_as": ship_type, "phase": phase}
            if not (ships := sum(counts[(*key, verdict)] for verdict in VERDICTS)):
                continue
            verdicts = [source.figure(counts[(*key, v)], **params, verdict=v) for v in VERDICTS]
            judged = ships - counts[(*key, "not_required")]
            url = source.figure(judged, **params, verdict=["complies", "fails"]).url
            means, ratio = [], 0.0
            if judged and required[key]:
                ratio = attained[key] / required[key]
                texts = [printed(sums[key] / INDEX_SCALE / judged) for sums in (attained, required)]
                means = [Figure(judged, url, text) for text in (*texts, f"{ratio:.0%}")]
            length = min(round(ratio * LIMIT_AT), 100)
            everyone = source.figure(ships, **params)
            cohorts.append(
                Cohort(type_title, phase_title, everyone, verdicts, means, length, ratio > 1)
            )
    note = f"{board.past.title}. " + _("Verified technical files; means in g CO₂ per tonne-mile.")
    title = _("Attained against required EEDI")
    return Comparison(title, note, cohorts, source.figure(counts.total()))


def _sums(board: Board, measure: Measure) -> Counter[tuple[Any, ...]]:
    return all_months(board.tallied(measure, board.past)[1])


def _owed(board: Board) -> Chart:
    source, counts = board.tallied(measures.OWED)
    states = {state: labels.DUE_STATES[state] for state in STATE_TONES}
    return chart(
        _("SEEMP and EEXI outstanding"),
        source,
        all_months(counts),
        options("kind", {kind: DueKind(kind).label for kind in VERIFICATIONS}),
        options("state", states, STATE_TONES),
        heading=_("Verification"),
        note=_("Today."),
    )
