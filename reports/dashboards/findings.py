"""The findings dashboard: what surveyors found, and how long it has been open."""

from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _

from regulations.checklist import REPAIRS, TOPICS
from reports.dashboards import measures
from reports.dashboards.board import Board
from reports.dashboards.charts import Group, Source, Tile, alarm, chart, options
from reports.dashboards.tallies import all_months
from reports.lists.findings import FindingList
from surveys.models import Finding

SUBJECTS = {topic.regulation: topic.title for topic in (*TOPICS, REPAIRS)}


def findings(board: Board) -> tuple[list[Tile], list[Any]]:
    outstanding = Source(board, FindingList, state="outstanding")
    by_day = board.live(outstanding, "regulation", "raised_from")
    ages = [
        board.days_ago(_("Up to 30 days"), "raised", 0, 30, "second"),
        board.days_ago(_("31 to 90 days"), "raised", 31, 90, "first"),
        board.days_ago(_("91 to 180 days"), "raised", 91, 180, "fourth"),
        board.days_ago(_("Over 180 days"), "raised", 181, None, "danger"),
    ]
    open_now = chart(
        _("Outstanding findings by regulation and age"),
        outstanding,
        by_day,
        _regulations(by_day),
        ages,
        heading=_("Regulation"),
        note=_("Today. Days since they were raised."),
    )
    raised, by_month = board.tallied(measures.RAISED, board.past)
    counts = all_months(by_month)
    tones = {"minor": "second", "major": "danger"}
    in_period = chart(
        _("Findings raised by regulation"),
        raised,
        counts,
        _regulations(counts),
        options("severity", dict(Finding.Severity.choices), tones),
        heading=_("Regulation"),
        note=f"{board.past.title}.",
    )
    major = Source(board, FindingList, state="outstanding", severity="major").counted()
    overdue = Source(board, FindingList, overdue="yes").counted()
    tiles = [
        Tile(_("Outstanding"), open_now.total, note=_("today")),
        alarm(_("Major"), major, _("and outstanding")),
        alarm(_("Overdue"), overdue, _("not corrected in time")),
        Tile(_("Raised"), in_period.total, note=board.past.title),
    ]
    return tiles, [open_now, in_period]


def _regulations(keys: Iterable[tuple[Any, ...]]) -> list[Group]:
    in_order = sorted({key[0] for key in keys}, key=lambda r: [p.zfill(4) for p in r.split(".")])
    return options("regulation", {r: f"{r} {SUBJECTS.get(r, '')}".strip() for r in in_order})
