"""The fleet dashboard: the status of the ships, and the surveys that fall due."""

from typing import Any

from django.utils.translation import gettext as _

from regulations.certificates import standing
from reports.dashboards import measures
from reports.dashboards.board import Board
from reports.dashboards.charts import Chart, Group, Source, Tile, alarm, chart, options
from reports.dashboards.performance import inside_window
from reports.dashboards.periods import next_two_years
from reports.dashboards.tallies import Counts
from reports.lists.due import CLOSING_SOON, DueList
from ships import labels
from surveys.due.kinds import SURVEY_KINDS
from surveys.models import DueKind
from surveys.models.due import WINDOW_KINDS
from ui.templatetags.sextant import TONE_OF

WINDOWS = {"kind": "window", "unconfirmed": "no"}
NOT_VALID = [status.value for status in standing.NOT_VALID]


def fleet(board: Board) -> tuple[list[Tile], list[Any]]:
    ships, iapp = board.tallied(measures.IAPP)
    not_valid = sum(count for (_month, status), count in iapp.items() if status in NOT_VALID)
    overdue = Source(board, DueList, **WINDOWS, state="overdue").counted()
    soon = {"closes_from": board.today, "closes_to": board.today + CLOSING_SOON}
    unbooked = Source(board, DueList, **WINDOWS, booked="not_in_time", **soon).counted()
    tiles = [
        Tile(_("Ships"), ships.figure(iapp.total()), note=_("not withdrawn from service")),
        alarm(
            _("IAPP not valid"),
            ships.figure(not_valid, iapp=NOT_VALID),
            _("lapsed, expired or ceased"),
        ),
        alarm(_("Surveys overdue"), overdue, _("the window has closed")),
        alarm(
            _("Closing and not booked"),
            unbooked,
            _("within %(days)d days") % {"days": CLOSING_SOON.days},
            "warning",
        ),
        inside_window(board),
    ]
    return tiles, [
        _standing(_("Fleet status: IAPP"), "iapp", ships, iapp),
        _standing(_("Fleet status: IEE"), "iee", *board.tallied(measures.IEE)),
        _falling_due(board),
    ]


def _standing(title: str, name: str, ships: Source, counts: Counts) -> Chart:
    held = {(status, status): count for (_month, status), count in counts.items()}
    titles = {status: text for status, text in labels.STATUSES.items() if (status, status) in held}
    statuses = options(name, titles, {s: TONE_OF.get(s, "neutral") for s in titles})
    drawn = chart(title, ships, held, statuses, statuses, heading=_("Status"), note=_("Today."))
    # Each bar is one status, and says so itself.
    drawn.legend = []
    for bar, status in zip(drawn.bars, statuses, strict=True):
        bar.parts = [(status, bar.total)]
    return drawn


def _falling_due(board: Board) -> Chart:
    tones = dict(zip(WINDOW_KINDS, ("first", "second", "third", "fourth"), strict=True))
    others = [kind for kind in SURVEY_KINDS if kind not in WINDOW_KINDS]
    kinds = options("kind", {kind: DueKind(kind).label for kind in tones}, tones)
    return board.over_time(
        _("Surveys falling due"),
        measures.FALLING_DUE,
        next_two_years(board.today),
        [*kinds, Group(_("Other surveys"), others, {"kind": others}, "neutral", rare=True)],
        _("By the day they are due, under the certificates now held."),
    )
