"""The findings dashboard: what surveyors found, and how long it has been open."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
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
TONES = {"minor": "second", "major": "danger", "condition": "fourth", "memorandum": "neutral"}


def findings(board: Board) -> tuple[list[Tile], list[Any]]:
    def source(**params: Any) -> Source:
        return Source(board, FindingList, **board.of_certificate, **params)

    # Only a finding of Annex VI always names a regulation.
    by, heading = ("severity", _("Severity")) if board.kind else ("regulation", _("Regulation"))
    bars = _severities if board.kind else _regulations
    outstanding = source(state="outstanding")
    by_day = board.live(outstanding, by, "raised_from")
    ages = [
        board.days_ago(_("Up to 30 days"), "raised", 0, 30, "second"),
        board.days_ago(_("31 to 90 days"), "raised", 31, 90, "first"),
        board.days_ago(_("91 to 180 days"), "raised", 91, 180, "fourth"),
        board.days_ago(_("Over 180 days"), "raised", 181, None, "danger"),
    ]
    open_now = chart(
        _("Outstanding findings by %s and age") % heading.lower(),
        outstanding,
        by_day,
        bars(by_day),
        ages,
        heading=heading,
        note=_("Today. Days since they were raised."),
    )
    if board.kind:
        raised = source(state="not_void", **board.past.params("raised"))
        counts = Counter({key * 2: n for key, n in board.live(raised, "severity").items()})
    else:
        raised, by_month = board.tallied(measures.RAISED, board.past)
        counts = all_months(by_month)
    severities = options("severity", dict(Finding.Severity.choices), TONES)
    in_period = chart(
        _("Findings raised by %s") % heading.lower(),
        raised,
        counts,
        bars(counts),
        [replace(each, rare=each.members[0] not in Finding.OF_SURVEYS) for each in severities],
        heading=heading,
        note=f"{board.past.title}.",
    )
    major = source(state="outstanding", severity="major").counted()
    tiles = [
        Tile(_("Outstanding"), open_now.total, note=_("today")),
        alarm(_("Major"), major, _("and outstanding")),
        alarm(_("Overdue"), source(overdue="yes").counted(), _("not corrected in time")),
        Tile(_("Raised"), in_period.total, note=board.past.title),
    ]
    return tiles, [open_now, in_period]


def _severities(keys: Iterable[tuple[Any, ...]]) -> list[Group]:
    found = {key[0] for key in keys}
    return options("severity", {s.value: s.label for s in Finding.Severity if s.value in found})


def _regulations(keys: Iterable[tuple[Any, ...]]) -> list[Group]:
    in_order = sorted({key[0] for key in keys}, key=lambda r: [p.zfill(4) for p in r.split(".")])
    return options("regulation", {r: f"{r} {SUBJECTS.get(r, '')}".strip() for r in in_order})
