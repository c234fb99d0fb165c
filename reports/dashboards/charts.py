"""Numbers with the address of their list, arranged for drawing."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString

from reports.lists.fleet import FleetFilter
from reports.lists.links import with_query
from reports.lists.listing import Listing


@dataclass(frozen=True)
class Figure:
    count: int
    url: str
    # Shown in place of the count: a share, say.
    text: str = ""

    def __str__(self) -> SafeString:
        shown = self.text or f"{self.count:,}"
        return format_html('<a href="{}" data-count="{}">{}</a>', self.url, self.count, shown)

    def as_share_of(self, whole: int) -> "Figure":
        return Figure(self.count, self.url, percent(self.count, whole))


def percent(part: int, whole: int) -> str:
    """Format a share: never 100% while one is missing, nor 0% while there is one."""
    if not whole:
        return "–"
    share = round(100 * part / whole)
    if share in (0, 100) and 0 < part < whole:
        return ">99%" if share else "<1%"
    return f"{share}%"


class Source:
    """A list under the dashboard's filter. Makes the figures that open it."""

    def __init__(self, fleet: FleetFilter, listing: type[Listing], **params: Any) -> None:
        self.fleet, self.listing, self.params = fleet, listing, params
        self._path = reverse(listing.route)
        self._always = {**fleet.fleet_params, **params, "count": "all"}

    def figure(self, count: int, **params: Any) -> Figure:
        return Figure(count, with_query(self._path, self._always | params))

    def rows(self) -> Any:
        """Return the list's rows, to count at once what is few in any fleet."""
        fleet = self.fleet
        return fleet.narrow(
            self.listing.of(fleet.user, fleet.today, **self.params).rows(), self.listing.ship_path
        )

    def counted(self) -> Figure:
        return self.figure(self.rows().order_by().count())


@dataclass(frozen=True)
class Group:
    """A bar, or a colour within the bars: the values that it holds and the filters for them."""

    title: Any
    members: Sequence[Any] | Any
    params: Mapping[str, Any]
    # Names its colour in the style sheet.
    tone: str = "info"
    # A rare colour is left out of a chart that has none of it.
    rare: bool = False


def options(name: str, titles: Mapping[str, Any], tones: Mapping[Any, str] = {}) -> list[Group]:
    """Make a group for each value of the filter `name`."""
    return [
        Group(title, [value], {name: value}, tones.get(value, "info"))
        for value, title in titles.items()
    ]


@dataclass(frozen=True)
class Tile:
    title: Any
    figure: Figure
    tone: str = "neutral"
    note: Any = ""


def alarm(title: Any, figure: Figure, note: Any, tone: str = "danger") -> Tile:
    """Make a tile that is coloured unless its number is nought."""
    return Tile(title, figure, tone if figure.count else "neutral", note)


@dataclass
class Bar:
    title: Any
    parts: list[tuple[Group, Figure]]
    total: Figure
    # Beside or above the bar.
    headline: Figure
    # As a percentage of the longest.
    length: int = 0


@dataclass
class Chart:
    """A chart of "columns" or "bars", which is also given as a table."""

    title: Any
    note: Any
    shape: str
    heading: Any
    bars: list[Bar]
    legend: list[tuple[Group, Figure]]
    total: Figure
    template = "reports/dashboards/chart.html"


def chart(
    title: Any,
    source: Source,
    counts: Mapping[tuple[Any, Any], int],
    bars: Sequence[Group],
    colours: Sequence[Group],
    *,
    heading: Any,
    note: Any = "",
    shape: str = "bars",
) -> Chart:
    """Build a chart from `counts`, keyed by bar and colour, which add up to all of `source`."""
    cells: Counter[tuple[int, int]] = Counter()
    for (first, second), count in counts.items():
        cells[_place(first, bars), _place(second, colours)] += count
    used = [
        (j, colour)
        for j, colour in enumerate(colours)
        if not colour.rare or any(k == j for _i, k in cells)
    ]
    drawn = []
    for i, bar in enumerate(bars):
        parts = [
            (colour, source.figure(cells[i, j], **{**bar.params, **colour.params}))
            for j, colour in used
        ]
        total = source.figure(sum(figure.count for _colour, figure in parts), **bar.params)
        drawn.append(Bar(bar.title, parts, total, total))
    longest = max((bar.total.count for bar in drawn), default=0)
    for each in drawn:
        each.length = round(100 * each.total.count / longest) if longest else 0
    legend = [
        (colour, source.figure(sum(cells[i, j] for i in range(len(bars))), **colour.params))
        for j, colour in used
    ]
    return Chart(title, note, shape, heading, drawn, legend, source.figure(sum(counts.values())))


def _place(member: Any, groups: Sequence[Group]) -> int:
    return next(index for index, group in enumerate(groups) if member in group.members)
