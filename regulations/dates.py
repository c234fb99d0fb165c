"""Calendar arithmetic for legal dates. Every period includes its last day."""

from calendar import monthrange
from datetime import date, timedelta

DAY = timedelta(days=1)
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def add_months(day: date, months: int) -> date:
    """Add months, keeping the day number, or taking the month's last where it lacks it [choice]."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    number = day.day if day.day <= 28 else min(day.day, monthrange(year, month + 1)[1])
    return date(year, month + 1, number)


def add_years(day: date, years: int) -> date:
    return add_months(day, 12 * years)


def spell(day: date) -> str:
    """Spell a date as 15 Mar 2027, which no reader takes for another day."""
    return f"{day.day} {MONTHS[day.month - 1]} {day.year}"
