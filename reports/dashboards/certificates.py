"""The certificates dashboard: what was issued, and what expires."""

from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from certificates.models import Certificate
from reports.dashboards import measures
from reports.dashboards.board import Board
from reports.dashboards.charts import Group, Tile, options
from reports.dashboards.periods import next_two_years

TONES = dict(zip(Certificate.Kind.values, ("first", "third", "second", "fourth"), strict=False))


def certificates(board: Board) -> tuple[list[Tile], list[Any]]:
    if board.kind:
        kinds = [Group(board.kind_title, [board.kind], {}, "first")]
        rare = []
    else:
        iapp, iee, *others = options("kind", dict(Certificate.Kind.choices), TONES)
        kinds, rare = [iapp, iee], [replace(kind, rare=True) for kind in others]
    issued = board.over_time(
        _("Certificates issued"),
        measures.ISSUED,
        board.past,
        [*kinds, *rare],
        _("By this office, or by others and recorded here."),
    )
    expiring = board.over_time(
        _("%s certificates expiring") % board.kind_title,
        measures.EXPIRING,
        next_two_years(board.today),
        kinds[:1],
        _("By their last day, with any extension."),
    )
    tiles = [
        *(
            Tile(_("%s issued") % kind.title, figure, note=board.past.title)
            for kind, figure in issued.legend[: len(kinds)]
        ),
        Tile(_("Last day this month"), expiring.bars[0].total, note=expiring.bars[0].title),
        Tile(_("Last day next month"), expiring.bars[1].total, note=expiring.bars[1].title),
    ]
    return tiles, [issued, expiring]
