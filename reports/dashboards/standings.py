"""The charts of the certificates beyond Annex VI, and of the verdict that they share in."""

from django.utils.translation import gettext as _

from certificates.models.certificate import certificate_kinds
from reports.dashboards import measures
from reports.dashboards.board import Board
from reports.dashboards.charts import Chart, Source, chart, options
from reports.dashboards.tallies import all_months
from ships import labels
from ui.templatetags.sextant import TONE_OF

# Three statuses are "danger", and stand side by side in one bar.
TONES = TONE_OF | {
    "lapsed": "fourth",
    "ceased": "first",
    "none": "second",
    "not_required": "neutral",
}


def other_certificates(board: Board) -> Chart:
    """Chart each type's statuses today: of the chosen type, or of them all."""
    whole, by_month = board.tallied(measures.STANDINGS)
    source = Source(board, whole.listing, **whole.params, certificate=board.kind)
    counts = {key: n for key, n in all_months(by_month).items() if board.kind in ("", key[0])}
    kinds, statuses = ({key[place] for key in counts} for place in (0, 1))
    titles = {kind: title for kind, title in certificate_kinds().items() if kind in kinds}
    return chart(
        _("Fleet status: %s") % (board.kind_title if board.kind else _("other certificates")),
        source,
        counts,
        options("certificate", titles | {kind: kind for kind in kinds - titles.keys()}),
        options(
            "status",
            {status: text for status, text in labels.STATUSES.items() if status in statuses},
            TONES,
        ),
        heading=_("Certificate"),
        note=_("Today. A company's certificate counts on each of its ships."),
    )
