"""The certificates dashboard: what was issued, and what expires."""

from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from certificates.models import Certificate
from reports.dashboards import measures
from reports.dashboards.board import Board
from reports.dashboards.charts import Tile, options
from reports.dashboards.periods import next_two_years

TONES = dict(zip(Certificate.Kind.values, ("first", "third", "second", "fourth"), strict=False))


def certificates(board: Board) -> tuple[list[Tile], list[Any]]:
    iapp, iee, *others = options("kind", dict(Certificate.Kind.choices), TONES)
    issued = board.over_time(
        _("Certificates issued"),
        measures.ISSUED,
        board.past,
        [iapp, iee, *(replace(kind, rare=True) for kind in others)],
        _("By this office, or by others and recorded here."),
    )
    expiring = board.over_time(
        _("IAPP certificates expiring"),
        measures.EXPIRING,
        next_two_years(board.today),
        [iapp],
        _("By their last day, with any extension."),
    )
    tiles = [
        Tile(_("IAPP issued"), issued.legend[0][1], note=board.past.title),
        Tile(_("IEE issued"), issued.legend[1][1], note=board.past.title),
        Tile(_("Last day this month"), expiring.bars[0].total, note=expiring.bars[0].title),
        Tile(_("Last day next month"), expiring.bars[1].total, note=expiring.bars[1].title),
    ]
    return tiles, [issued, expiring]
