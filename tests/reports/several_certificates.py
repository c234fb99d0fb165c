"""A small fleet whose ships hold several certificates, on 20 Dec 2026."""

from datetime import date

from surveys.services.following import follow_kinds
from tests import fleet
from tests.fleet import at
from tests.other_certificates import record, record_survey

TODAY = date(2026, 12, 20)
FOLLOWED = ("IOPP", "LOAD_LINE", "DOC", "SMC")
# The first annual windows are open, and close on 15 Feb 2027.
TERM = {"issued_on": "2025-11-16", "expires_on": "2030-11-15"}


def ship_in_order(name, company, kinds=("IAPP", "IOPP", "LOAD_LINE", "SMC")):
    ship = fleet.make_ship(name=name, company=company)
    record(ship, "IEE", TERM["issued_on"], None, number=f"IEE-{name}")
    for kind in kinds:
        record(ship, kind, **TERM, number=f"{kind}-{name}")
    return ship


def build():
    """ALDER is in order, BIRCH's Load Line has expired, and CEDAR has no IOPP on record."""
    follow_kinds(FOLLOWED, **at(TODAY))
    company = fleet.make_company("Northern Lines")
    alder = ship_in_order("ALDER", company)
    record(alder, "DOC", **TERM)
    birch = ship_in_order("BIRCH", company, ("IAPP", "IOPP", "SMC"))
    record(birch, "LOAD_LINE", "2021-12-01", "2026-11-30", complete_history=False, number="LL-7")
    record_survey(birch, "IOPP", "annual", "2026-11-02")
    cedar = ship_in_order("CEDAR", company, ("IAPP", "LOAD_LINE", "SMC"))
    record(cedar, "OTHER", "2026-01-06", "2027-01-05", title="Life raft <1>")
    return alder, birch, cedar
