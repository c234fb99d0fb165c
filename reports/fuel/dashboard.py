"""The fuel dashboard: the season's progress, and the fleet's ratings by year, type and company."""

from collections import Counter
from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import Count
from django.utils.translation import gettext as _

from fuel.models import FuelReport
from fuel.records import first_year
from regulations.fuel.tables import FIRST_RATED_YEAR, FIRST_REPORTED_YEAR
from reports.dashboards import measures
from reports.dashboards.board import Board
from reports.dashboards.charts import Chart, Group, Source, Tile, alarm, chart, options
from reports.dashboards.tallies import Counts
from reports.fuel.due import FuelDueList
from reports.fuel.listing import PASSED, RATINGS, STAGES, FuelList
from reports.lists.fleet import UNKNOWN
from ships import labels
from ships.models import Company, Office
from ships.roles import Actor

RATED = ["A", "B", "C", "D", "E"]
TONES = dict(zip(RATED, ("good", "third", "second", "warning", "danger"), strict=True))
STAGE_TONES = dict(zip(STAGES, ("second", "warning", "first", "good"), strict=True))
COMPANIES_SHOWN = 12


class Season(Board):
    """A board whose period is the year that the data cover."""

    def __init__(self, data: Any, *, user: Actor, today: date, usual_period: str = "") -> None:
        super().__init__(data, user=user, today=today, usual_period=str(_in_hand(today)))
        self.periods = {
            name: period
            for name, period in self.periods.items()
            if name.isdigit() and int(name) >= FIRST_REPORTED_YEAR
        }
        menu = self.fields["period"]
        menu.label = _("Year")
        menu.widget.options = {"" if n == self.usual_period else n: n for n in self.periods}
        # The other dashboards' tabs bring along a period that means nothing here.
        if self.data.get("period") not in self.periods:
            self.data["period"] = ""  # type: ignore[index]

    @cached_property
    def year(self) -> int:
        return self.past.first.year


def fuel(board: Board) -> tuple[list[Tile], list[Any]]:
    assert isinstance(board, Season)
    year, counts = board.year, board.reader.counts(measures.FUEL)
    reports, due = Source(board, FuelList, year=year), Source(board, FuelDueList, year=year)
    stages: Counts = Counter()
    for (month, stage, _rating), count in counts.items():
        stages[stage, stage] += count if month.year == year else 0
    verified = sum(stages[stage, stage] for stage in PASSED)
    overdue = Source(board, FuelDueList, year=year, state="overdue").counted()
    of_year = _("for %d") % year
    tiles = [
        Tile(_("Reports due"), due.counted(), note=_("%s, not in or returned") % of_year),
        alarm(_("Overdue"), overdue, _("of those due")),
        Tile(_("In"), reports.figure(stages.total()), note=of_year),
        Tile(_("Verified"), reports.figure(verified, stage="passed"), note=_("of those in")),
        Tile(
            _("Certified"),
            reports.figure(stages["certified", "certified"], stage="certified"),
            note=_("with their Statement"),
        ),
    ]
    rated = Source(board, FuelList, year=year, stage="passed", rating=RATED)
    return tiles, [
        _progress(reports, stages, year),
        _by_year(board, counts),
        _by_type(rated, year),
        *([] if board.user.company_id else [_by_company(rated, year)]),
    ]


def _in_hand(today: date) -> int:
    """Give last year, unless the office's duties and records both begin with this one."""
    since, last = Office.current().fuel_since, today.year - 1
    begun = since and first_year(since) <= last
    return last if begun or FuelReport.objects.filter(year=last).exists() else today.year


def _ratings() -> list[Group]:
    return options("rating", {rating: RATINGS[rating] for rating in RATED}, TONES)


def _progress(reports: Source, counts: Counts, year: int) -> Chart:
    stages = options("stage", STAGES, STAGE_TONES)
    title, note = _("Reports in"), _("For %d, as they stand today.") % year
    drawn = chart(title, reports, counts, stages, stages, heading=_("Stage"), note=note)
    # Each bar is one stage, and says so itself.
    drawn.legend = []
    for bar, stage in zip(drawn.bars, stages, strict=True):
        bar.parts = [(stage, bar.total)]
    return drawn


def _by_year(board: Board, tallied: Counts) -> Chart:
    counts: Counts = Counter()
    for (month, stage, rating), count in tallied.items():
        if stage in PASSED and rating in RATED:
            counts[month.year, rating] += count
    last = max([board.today.year - 1, *(year for year, _rating in counts)])
    years = [Group(str(y), [y], {"year": y}) for y in range(FIRST_RATED_YEAR, last + 1)]
    source = Source(board, FuelList, stage="passed", rating=RATED)
    note = _("Verified ratings.")
    return chart(
        _("Ratings by year"), source, counts, years, _ratings(), heading=_("Year"), note=note
    )


def _grouped(rated: Source, path: str) -> Counts:
    rows = rated.rows().values_list(path, "rating").annotate(Count("pk")).order_by()
    return Counter({(key, rating): count for key, rating, count in rows})


def _by_type(rated: Source, year: int) -> Chart:
    counts = _grouped(rated, "ship__ship_type")
    found = {ship_type for ship_type, _rating in counts}
    types = [
        Group(title, [code], {"type": code or UNKNOWN})
        for code, title in (labels.SHIP_TYPES | {"": _("Type not known")}).items()
        if code in found
    ]
    title, note = _("Ratings by type"), _("Verified, for %d.") % year
    return chart(title, rated, counts, types, _ratings(), heading=_("Type"), note=note)


def _by_company(rated: Source, year: int) -> Chart:
    counts = _grouped(rated, "ship__company")
    ranks: dict[int, list[int]] = {}
    for (company, rating), count in counts.items():
        if company:
            rank = ranks.setdefault(company, [0, 0])
            rank[0] -= count if rating >= "D" else 0
            rank[1] -= count
    shown = sorted(ranks, key=lambda pk: (ranks[pk], pk))[:COMPANIES_SHOWN]
    names = dict(Company.objects.filter(pk__in=shown).values_list("pk", "name"))
    bars = [Group(names[pk], [pk], {"company": pk}) for pk in shown]
    rest = {company for company, _rating in counts} - set(shown)
    title = _("Ratings by company")
    note = _("Verified, for %d, by her present company. Those with most D and E first.") % year
    # No filter opens "all the others", so they count in the key and have no bar.
    bars.append(Group("", rest, {}))
    drawn = chart(title, rated, counts, bars, _ratings(), heading=_("Company"), note=note)
    drawn.bars.pop()
    longest = max((bar.total.count for bar in drawn.bars), default=0)
    for bar in drawn.bars:
        bar.length = round(100 * bar.total.count / longest)
    return drawn
