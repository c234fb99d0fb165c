"""The performance dashboard: how well the survey windows were kept."""

from typing import Any

from django.utils.html import format_html
from django.utils.translation import gettext as _

from reports.dashboards import measures
from reports.dashboards.board import Board
from reports.dashboards.charts import Chart, Figure, Source, Tile, alarm, chart, options
from reports.lists.lapses import CAUSES, LENGTHS, LapseList
from reports.lists.ships import ShipList
from reports.lists.standings import StandingList
from surveys.models import Survey

CAUSE_TONES = {"lapsed": "danger", "expired": "fourth", "ceased": "neutral"}
TIMING_TONES = {"in_window": "good", "early": "second", "late": "danger"}


def performance(board: Board) -> tuple[list[Tile], list[Any]]:
    timings = options("timing", dict(Survey.Timing.choices), TIMING_TONES)
    held = board.over_time(
        _("Share completed inside the window"),
        measures.COMPLETED,
        board.past,
        timings,
        _("Annual, intermediate and renewal surveys whose window is on record."),
    )
    inside, _early, late = (figure for _timing, figure in held.legend)
    for bar in held.bars:
        bar.headline = bar.parts[0][1].as_share_of(bar.total.count)
    ended, lasting = _ended_lapses(board), _lasting_lapses(board)
    tiles = [
        _share(board, inside, held.total),
        alarm(_("Completed late"), late, board.past.title),
        Tile(_("Lapses that have ended"), ended.total, note=board.past.title),
        alarm(_("Still lapsed or expired"), lasting.total, _("ships today")),
    ]
    return tiles, [held, ended, lasting]


def inside_window(board: Board) -> Tile:
    surveys, counts = board.tallied(measures.COMPLETED, board.past)
    inside = sum(count for (_month, timing), count in counts.items() if timing == "in_window")
    return _share(board, surveys.figure(inside, timing="in_window"), surveys.figure(counts.total()))


def _share(board: Board, inside: Figure, total: Figure) -> Tile:
    note = format_html(
        _("{inside} of {total} · {period}"),
        inside=str(inside),
        total=str(total),
        period=board.past.title,
    )
    return Tile(_("Inside the window"), inside.as_share_of(total.count), note=note)


def _ended_lapses(board: Board) -> Chart:
    lapses = Source(board, LapseList, **board.of_certificate, **board.past.params("began"))
    return chart(
        _("Lapses and their length"),
        lapses,
        board.live(lapses, "length", "status"),
        options("length", {name: band[0] for name, band in LENGTHS.items()}),
        options("status", CAUSES, CAUSE_TONES),
        heading=_("Length"),
        note=f"{board.past.title}. " + _("Those that began in it and have ended."),
    )


def _lasting_lapses(board: Board) -> Chart:
    causes = {status: CAUSES[status] for status in ("lapsed", "expired")}
    lasting = {"service": "active", "lapsed_to": board.today}
    if board.kind:
        by = "status"
        ships = Source(board, StandingList, **lasting, **board.of_certificate, status=list(causes))
    else:
        by = "iapp"
        ships = Source(board, ShipList, **lasting, iapp=list(causes))
    # The first day of a lapse is its day one, and was no days ago.
    lengths = [
        board.days_ago(title, "lapsed", fewest - 1, most and most - 1, "info")
        for title, fewest, most in LENGTHS.values()
    ]
    return chart(
        _("Lapses that still last"),
        ships,
        board.live(ships, "lapsed_from", by),
        lengths,
        options(by, causes, CAUSE_TONES),
        heading=_("So far"),
        note=_("Today. Ships whose %s certificate has lapsed or expired.") % board.kind_title,
    )
