"""Rows of fuel files, and an office that follows fuel reports."""

from fuel.services.switch import follow_fuel
from tests.exchange.loading import load, table
from tests.fleet import at

SEASON = "2027-02-10"
# For `fleet.make_ship`, of 56,000 DWT: 5,000 t of heavy fuel on 60,000 miles is a CII of 4.634.
TONNES_FOR = {"A": 4000, "C": 5000, "D": 5600, "E": 6600}


def follow(on="2026-12-01"):
    follow_fuel(True, **at(on))


def clean_row(rating="C", year=2026, **more):
    """A year that raises no warning under any edition of appendix IX."""
    tonnes = TONNES_FOR[rating]
    return {
        "year": year,
        "distance": 60000,
        "hours_under_way": 5000,
        "method": "BDN",
        "hfo": tonnes,
        "hfo_main_engines": tonnes - 500,
        "hfo_auxiliary_engines": 500,
        "hfo_auxiliary_engines_not_under_way": 200,
        "tonne_miles": 1_500_000_000,
    } | more


def load_fuel(ship, *rows, today=SEASON, **options):
    return load("fuel", table(ship, *rows), today=today, **options)


def reported(ship, rating="C", *, today=SEASON, **more):
    found = load_fuel(ship, clean_row(rating, **more), today=today)
    assert not found.errors, found.errors
    return ship.fuel_reports.latest("pk")
