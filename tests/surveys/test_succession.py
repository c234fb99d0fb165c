"""What passes from one of a ship's certificates to another."""

import pytest

from surveys.services import certification, completion, ship_events
from tests import fleet
from tests.fleet import at, day

pytestmark = pytest.mark.django_db
TODAY = "2024-06-01"


def record(ship, number, issued_on, expires_on="2027-03-15", today=TODAY):
    dates = {"issued_on": day(issued_on), "expires_on": day(expires_on)}
    return certification.record_certificate(
        ship, **at(today), number=number, complete_history=True, **dates
    )


def void(certificate):
    certification.void_certificate(certificate, **at(TODAY), reason="Another ship's")


def iapp(ship, on):
    return fleet.status(ship, on).iapp.status


@pytest.mark.parametrize("new_flag_issued_on", ["2022-09-01", "2022-10-01"])
def test_voiding_never_undoes_a_change_of_flag(new_flag_issued_on):
    ship = fleet.make_ship("2022-03-16")
    record(ship, "A", "2022-03-16")
    second = record(ship, "B", "2022-06-01")
    ship_events.change_flag(ship, **at(TODAY), flag=fleet.flag("CY"), on=day("2022-09-01"))
    third = record(ship, "C", new_flag_issued_on, "2027-08-31")
    void(second)
    assert dict(ship.certificates.values_list("number", "state")) == {
        "A": "ceased",
        "B": "void",
        "C": "issued",
    }
    void(third)
    assert [iapp(ship, on) for on in ("2022-08-31", "2022-09-01", "2022-10-02")] == [
        "valid",
        "ceased",
        "ceased",
    ]


def test_a_reissue_by_others_shows_the_survey_that_was_held_in_its_open_window():
    ship = fleet.make_ship("2022-03-16")
    record(ship, "A", "2022-03-16", today="2022-03-16")
    completion.record_survey(ship, **at(TODAY), kind="annual", completed_on=day("2023-01-10"))
    record(ship, "B", "2023-02-01")
    assert iapp(ship, "2023-07-01") == "valid"
    assert fleet.status(ship, "2023-02-02").due[0].closes == day("2024-06-15")


def test_a_reissue_by_others_keeps_a_moved_anniversary():
    ship = fleet.make_ship("2022-03-16")
    record(ship, "A", "2022-03-16", today="2022-03-16")
    early = {"completed_on": day("2022-10-01"), "new_anniversary": day("2022-12-31")}
    completion.record_survey(ship, **at(TODAY), kind="annual", **early)
    before = fleet.status(ship, "2023-02-02").due[0].closes
    record(ship, "B", "2023-02-01")
    assert fleet.status(ship, "2023-02-02").due[0].closes == before == day("2024-03-31")


def test_the_certificate_of_a_new_term_takes_no_survey_of_the_old():
    ship = fleet.make_ship("2022-03-16")
    record(ship, "A", "2022-03-16", today="2022-03-16")
    completion.record_survey(ship, **at(TODAY), kind="annual", completed_on=day("2023-01-10"))
    assert not record(ship, "B", "2023-02-01", "2028-01-05").endorsements.exists()
