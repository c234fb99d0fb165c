from datetime import date

import pytest

from surveys.models import DueItem
from tests import fleet

pytestmark = pytest.mark.django_db


def windows(ship):
    rows = DueItem.objects.filter(ship=ship, regulation__startswith="5.1").by_urgency()
    return [(item.kind, item.closes.isoformat()) for item in rows]


def test_a_ship_goes_from_her_initial_survey_through_a_full_term_to_her_renewal():
    ship = fleet.certified_ship("2022-03-16")
    assert windows(ship) == [
        ("annual", "2023-06-15"),
        ("annual_or_intermediate", "2024-06-15"),
        ("annual_or_intermediate", "2025-06-15"),
        ("annual", "2026-06-15"),
        ("renewal", "2027-03-15"),
    ]
    fleet.hold_survey(ship, "annual", "2023-03-01")
    fleet.hold_survey(ship, "annual", "2024-03-01")
    assert windows(ship)[0] == ("intermediate", "2025-06-15")
    fleet.hold_survey(ship, "intermediate", "2025-03-01")
    fleet.hold_survey(ship, "annual", "2026-03-01")
    assert windows(ship) == [("renewal", "2027-03-15")]

    renewed = fleet.certify(ship, "2027-02-01", "renewal")

    assert (renewed.expires_on, renewed.term_paragraph) == (date(2032, 3, 15), "9.2.1")
    assert [(c.number, c.state) for c in ship.certificates.filter(kind="IAPP").order_by("pk")] == [
        ("IAPP-000001", "superseded"),
        ("IAPP-000002", "issued"),
    ]
    assert fleet.status(ship, "2027-03-16").iapp.status == "valid"
    assert set(ship.surveys.exclude(kind="initial").values_list("timing", flat=True)) == {
        "in_window"
    }
