"""The stretches of time that a dashboard looks at: always whole months."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from regulations.dates import DAY, MONTHS, add_months

# Longer periods are drawn by the year.
MOST_MONTHS = 24


@dataclass(frozen=True)
class Period:
    title: str
    first: date
    last: date

    def params(self, span: str) -> dict[str, Any]:
        """Return the filters that select this period in a list."""
        if self.first == date.min:
            return {}
        return {f"{span}_from": self.first, f"{span}_to": self.last}

    def __contains__(self, day: date) -> bool:
        return self.first <= day <= self.last

    def steps(self, days: list[date]) -> list["Period"]:
        """Split the period into months or years; without bounds, the years that hold `days`."""
        if self.first == date.min:
            years = range(min(days).year, max(days).year + 1) if days else range(0)
            return [_year(year) for year in years]
        if add_months(self.first, MOST_MONTHS) <= self.last:
            return [_year(year) for year in range(self.first.year, self.last.year + 1)]
        starts = (add_months(self.first, n) for n in range(MOST_MONTHS))
        return [
            months(f"{MONTHS[start.month - 1]} {start.year}", start, 1)
            for start in starts
            if start <= self.last
        ]


def months(title: str, start: date, count: int) -> Period:
    first = start.replace(day=1)
    return Period(title, first, add_months(first, count) - DAY)


def next_two_years(today: date) -> Period:
    return months(_("Next two years"), today, 24)


def periods(today: date) -> dict[str, Period]:
    """Return the periods by their names in the address. Each ends with this month or year."""
    recent = {
        f"{count}m": months(
            _("Last %(count)d months") % {"count": count}, add_months(today, 1 - count), count
        )
        for count in (3, 12, 24)
    }
    long = {
        f"{count}y": months(
            _("Last %(count)d years") % {"count": count},
            date(today.year + 1 - count, 1, 1),
            12 * count,
        )
        for count in (5, 10)
    }
    years = {str(year): _year(year) for year in range(today.year, today.year - 11, -1)}
    return recent | long | {"all": Period(_("All time"), date.min, date.max)} | years


def _year(year: int) -> Period:
    return months(str(year), date(year, 1, 1), 12)
