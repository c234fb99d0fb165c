"""A ship with 25 certificates, of every pattern of survey."""

from surveys.services import following
from tests import fleet
from tests.fleet import at
from tests.other_certificates import TODAY, record, record_survey

HARMONISED = ("IOPP", "BWM", "LOAD_LINE", "CARGO_SAFETY", "CLASS")
MID = ("SMC", "ISSC", "MLC")


def follow(*kinds):
    following.follow_kinds(kinds, **at(TODAY))


def whole_ship(**particulars):
    """On 20 Dec 2026 all are valid, and her harmonised annuals close on 11 Oct 2027."""
    ship = fleet.make_ship(domestic_only=True, company=fleet.make_company(), **particulars)
    term = {"issued_on": "2025-07-12", "expires_on": "2030-07-11"}
    for kind in ("IAPP", *HARMONISED):
        record(ship, kind, **term, number=f"{kind}-{ship.pk}", issuer="Harbour Register")
        record_survey(ship, kind, "annual", "2026-07-01")
    record_survey(ship, "CARGO_SAFETY", "bottom", "2025-07-01")
    for kind in ("SEWAGE", "IHM"):
        record(ship, kind, **term)
    record(ship, "DOC", "2026-03-01", "2031-02-28")
    for kind in MID:
        record(ship, kind, "2024-05-02", "2029-05-01")
    for kind in ("CLC", "BUNKERS", "WRECK"):
        record(ship, kind, "2026-02-20", "2027-02-20")
    record(ship, "SANITATION", "2026-09-01", "2027-02-28")
    for kind in ("AFS", "TONNAGE", "REGISTRY", "MANNING"):
        record(ship, kind, "2020-01-10", None)
    for number in (1, 2):
        record(ship, "EIAPP", "2020-01-10", None, title=f"EIAPP, engine {number}", number="")
    for title in ("Life raft, port side", "Fire extinguishers", "Medical chest"):
        record(ship, "OTHER", "2026-06-01", "2027-05-31", title=title, number="")
    return ship
