"""The fleet dashboard: the status of the ships, and the surveys that fall due."""

from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from regulations.certificates import standing
from reports.dashboards import measures
from reports.dashboards.board import Board
from reports.dashboards.charts import Chart, Group, Source, Tile, alarm, chart, options
from reports.dashboards.performance import inside_window
from reports.dashboards.periods import next_two_years
from reports.dashboards.standings import other_certificates
from reports.dashboards.tallies import Counts, all_months
from reports.lists.due import CLOSING_SOON, DueList
from reports.lists.standings import StandingList
from ships import labels
from surveys.due.kinds import SURVEY_KINDS
from surveys.models import DueKind, MayTrade
from surveys.models.due import WINDOW_KINDS
from ui.templatetags.sextant import TONE_OF

WINDOWS = {"kind": "window", "unconfirmed": "no"}
NOT_VALID = [status.value for status in standing.NOT_VALID]


def fleet(board: Board) -> tuple[list[Tile], list[Any]]:
    ships, iapp = board.tallied(measures.IAPP)
    windows = WINDOWS | board.of_certificate
    overdue = Source(board, DueList, **windows, state="overdue").counted()
    soon = {"closes_from": board.today, "closes_to": board.today + CLOSING_SOON}
    unbooked = Source(board, DueList, **windows, booked="not_in_time", **soon).counted()
    if board.kind:
        charts = [other_certificates(board)]
        count = sum(n.count for status, n in charts[0].legend if status.members[0] in NOT_VALID)
        held = Source(board, StandingList, **measures.ACTIVE, **board.of_certificate)
        not_valid = held.figure(count, status=NOT_VALID)
    else:
        charts = [
            _standing(_("Fleet status: IAPP"), "iapp", ships, iapp),
            _standing(_("Fleet status: IEE"), "iee", *board.tallied(measures.IEE)),
        ]
        count = sum(n for (_month, status), n in iapp.items() if status in NOT_VALID)
        not_valid = ships.figure(count, iapp=NOT_VALID)
    tiles = [
        Tile(_("Ships"), ships.figure(iapp.total()), note=_("not withdrawn from service")),
        alarm(_("%s not valid") % board.kind_title, not_valid, _("lapsed, expired or ceased")),
        alarm(_("Surveys overdue"), overdue, _("the window has closed")),
        alarm(
            _("Closing and not booked"),
            unbooked,
            _("within %(days)d days") % {"days": CLOSING_SOON.days},
            "warning",
        ),
        inside_window(board),
    ]
    charts.append(_falling_due(board))
    if board.keeps_others and not board.kind:
        tiles.insert(1, _may_not_trade(board))
        charts.append(other_certificates(board))
    return tiles, charts


def _may_not_trade(board: Board) -> Tile:
    ships, verdicts = board.tallied(measures.VERDICT)
    barred = ships.figure(all_months(verdicts)[MayTrade.NO,], may_trade=MayTrade.NO)
    return alarm(MayTrade.NO.label, barred, _("on all the certificates followed"))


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
    tones = dict(
        zip(WINDOW_KINDS, ("first", "second", "third", "fourth", "good", "unknown"), strict=True)
    )
    others = [kind for kind in SURVEY_KINDS if kind not in WINDOW_KINDS]
    of_annex_vi = () if board.kind else WINDOW_KINDS[:4]
    kinds = [
        replace(group, rare=group.members[0] not in of_annex_vi)
        for group in options("kind", {kind: DueKind(kind).label for kind in tones}, tones)
    ]
    return board.over_time(
        _("Surveys falling due"),
        measures.FALLING_DUE,
        next_two_years(board.today),
        [*kinds, Group(_("Other surveys"), others, {"kind": others}, "neutral", rare=True)],
        _("By the day they are due, under the certificates now held."),
    )
