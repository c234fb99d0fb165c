"""Takes the fleet's bulk carrier of 56,000 DWT through the yearly cycle, by the real services."""

from certificates.documents.publishing import deferred
from fuel.services import plans, reports, statements
from fuel.services.switch import follow_fuel
from tests.fleet import at

# Heavy fuel oil over 60,000 miles in 2026, by the rating that it gives.
TONNES = {"A": 4000, "C": 5000, "D": 5700, "E": 7000}


def turn_on(today="2026-12-21"):
    follow_fuel(True, **at(today))


def figures(tonnes=TONNES["C"], distance=60_000, year=2026, **more):
    fuel = {
        "fuel": "hfo",
        "tonnes": tonnes,
        "consumers": {"main_engines": tonnes - 100, "auxiliary_engines": 100},
        "not_under_way": {"auxiliary_engines": 40},
    }
    sailed = {"distance": distance, "hours_under_way": distance / 12, "tonne_miles": distance * 3e4}
    return {"year": year, "method": "flow_meters", "fuels": [fuel], **sailed, **more}


def submit(ship, on="2027-02-10", reason="", **changes):
    return reports.submit_report(ship, **at(on), data=figures(**changes), reason=reason)


def verified(ship, on="2027-02-10", note="", **changes):
    return reports.verify_report(submit(ship, on, **changes), **at(on), note=note)


def issue(report, on="2027-03-20"):
    with deferred():
        return statements.issue_statement(report, **at(on))


def hand_in_plan(report, on):
    plan = {"cause": "Fouled hull", "measures": "Clean it", "responsible": "The superintendent"}
    return plans.submit_plan(report, **at(on), revision="Rev. 4", **plan)
