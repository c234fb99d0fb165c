"""Lists that lack a number or a date of issue, show the last surveys, and come again next month."""

import pytest

from certificates.models import Certificate
from ships.roles import Role
from surveys.models import Survey
from tests.exchange.loading import TODAY, errors, iapp, load, table
from tests.fleet import day, make_ship, make_user, status

pytestmark = pytest.mark.django_db
TERM = {"kind": "IAPP", "number": "C-1", "issued_on": "2022-03-10", "expires_on": "2027-03-09"}
LAST = {"last_annual": "2026-02-25", "last_intermediate": "2025-03-04"}


@pytest.fixture
def ship():
    return make_ship()


def listed(ship, *rows, **options):
    return load("certificates", table(ship, *rows), **options)


def surveys():
    return [f"{s.kind} {s.completed_on}" for s in Survey.objects.order_by("completed_on")]


def windows(ship, on=TODAY):
    return [(i.kind, str(i.closes)) for i in status(ship, on).due if i.key[:4] in ("wind", "rene")]


@pytest.mark.parametrize("complete", [False, True])
def test_the_last_surveys_are_endorsed_and_earlier_windows_presumed_held(ship, complete):
    assert listed(ship, TERM | LAST, complete_history=complete).counts == {"new": 1}
    assert (iapp(ship.imo), windows(ship)) == ("valid", [("renewal", "2027-03-09")])
    assert surveys() == ["intermediate 2025-03-04", "annual 2026-02-25"]
    assert not ship.gaps.exists()
    assert listed(ship, TERM | LAST, complete_history=complete).counts == {"unchanged": 1}


@pytest.mark.parametrize(("complete", "result"), [(False, "unconfirmed"), (True, "lapsed")])
def test_a_window_after_the_last_listed_survey_is_not_presumed(ship, complete, result):
    listed(ship, TERM | {"last_endorsed": "2025-03-04"}, complete_history=complete)
    assert (iapp(ship.imo), windows(ship)[0]) == (result, ("annual", "2026-06-09"))


@pytest.mark.parametrize("annual", ["2025-03-04", "2025-01-20"])
def test_an_annual_in_the_window_of_the_intermediate_is_part_of_it(ship, annual):
    row = TERM | {"last_annual": annual, "last_intermediate": "2025-03-04", "last_endorsed": annual}
    assert [listed(ship, row).counts for _ in "12"] == [{"new": 1}, {"unchanged": 1}]
    assert surveys() == ["intermediate 2025-03-04"]


def test_the_renewal_and_the_surveys_of_the_term_before_endorse_nothing(ship):
    row = {"last_annual": "2022-03-01", "last_intermediate": "2020-03-01"}
    report = listed(ship, TERM | row | {"last_renewal": "2022-03-01"})
    assert (report.warnings, surveys()) == ([], ["renewal 2022-03-01"])
    assert Survey.objects.get().certificate.full_survey_on == day("2022-03-01")
    assert iapp(ship.imo) == "unconfirmed"


def test_a_listed_survey_that_the_law_refuses_is_left_out_with_its_cause(ship):
    report = listed(ship, TERM | {"last_annual": "2024-03-01", "last_intermediate": "2024-09-01"})
    assert ["one long range" in warning.cause for warning in report.warnings] == [True]
    assert (surveys(), iapp(ship.imo)) == (["annual 2024-03-01"], "unconfirmed")


def test_a_listed_survey_in_the_future_refuses_the_row(ship):
    assert errors(listed(ship, TERM | {"last_annual": "2027-02-25"})) == [
        (2, "last_annual", "2027-02-25")
    ]


def test_next_months_survey_is_added_and_a_changed_day_is_reported(ship):
    listed(ship, TERM | {"last_annual": "2024-03-01"}, today="2024-04-01")
    assert listed(ship, TERM | LAST).counts == {"changed": 1}
    assert iapp(ship.imo) == "valid"
    (error,) = listed(ship, TERM | LAST | {"last_annual": "2026-02-26"}).errors
    assert (error.column, "completed on 25 Feb 2026" in error.cause) == ("last_annual", True)


def test_a_later_expiry_is_an_extension_and_then_a_renewal_succeeds_it(ship):
    listed(ship, TERM | LAST)
    extended = TERM | LAST | {"expires_on": "2027-05-31"}
    report = listed(ship, extended)
    assert (report.counts, "under 9.5" in report.warnings[0].cause) == ({"changed": 1}, True)
    assert status(ship, "2027-04-01").iapp.valid_until == day("2027-05-31")
    assert listed(ship, extended).counts == listed(ship, TERM).counts == {"unchanged": 1}
    renewed = TERM | LAST | {"issued_on": "2027-05-01", "expires_on": "2032-03-09"}
    assert listed(ship, renewed, today="2027-05-02").counts == {"new": 1}
    assert list(ship.certificates.order_by("pk").values_list("state", flat=True)) == [
        *("superseded", "issued")
    ]
    assert windows(ship, "2027-05-02")[0] == ("annual", "2028-06-09")


@pytest.mark.parametrize(
    ("change", "column"),
    [
        ({"expires_on": "2027-03-08"}, "expires_on"),
        ({"expires_on": "2032-03-09"}, "expires_on"),
        ({"expires_on": "2026-12-31", "issued_on": ""}, "expires_on"),
        ({"term": "interim"}, "term"),
    ],
)
def test_a_row_that_contradicts_the_record_is_reported(ship, change, column):
    listed(ship, TERM)
    assert [error.column for error in listed(ship, TERM | change).errors] == [column]


def test_years_before_the_expiry_a_changed_day_is_no_extension(ship):
    listed(ship, TERM, today="2022-04-01")
    report = listed(ship, TERM | {"expires_on": "2027-04-09"}, today="2022-05-01")
    assert "never edited" in report.errors[0].cause


def test_a_certificate_known_by_its_expiry_alone_gains_its_number_and_issue(ship):
    bare = {"kind": "IAPP", "expires_on": "2031-03-09"}
    assert [listed(ship, bare).counts for _ in "12"] == [{"new": 1}, {"unchanged": 1}]
    assert (str(Certificate.objects.get()), iapp(ship.imo)) == ("IAPP (number unknown)", "valid")
    full = bare | {"number": "D-1", "issued_on": "2026-02-01"}
    assert [listed(ship, row).counts for row in (full, full, bare)] == [
        *({"changed": 1}, {"unchanged": 1}, {"unchanged": 1})
    ]
    found = Certificate.objects.get()
    assert (found.number, found.issued_on, found.issue_date_presumed) == (
        *("D-1", day("2026-02-01"), False),
    )


def test_an_expiry_alone_presumes_no_window_and_is_extended_and_succeeded(ship):
    listed(ship, {"kind": "IAPP", "expires_on": "2027-03-09"})
    assert (iapp(ship.imo), len(windows(ship))) == ("unconfirmed", 5)
    assert listed(ship, {"kind": "IAPP", "expires_on": "2027-04-09"}).counts == {"changed": 1}
    assert listed(ship, {"kind": "IAPP", "expires_on": "2032-03-09"}).counts == {"new": 1}
    assert status(ship, TODAY).iapp.valid_until == day("2032-03-09")


def test_a_conditional_certificate_on_the_list_goes_on_with_her_term(ship):
    full = {"kind": "IAPP", "issued_on": "2023-07-01", "expires_on": "2028-06-30"}
    short = {"issued_on": "2026-08-15", "expires_on": "2027-01-14", "term": "conditional"}
    listed(ship, full | {"last_annual": "2025-06-20"}, full | short, complete_history=True)
    assert [iapp(ship.imo, on) for on in ("2026-09-30", "2026-10-01")] == ["valid", "lapsed"]
    listed(ship, full | short | {"last_intermediate": "2026-09-01"})
    assert iapp(ship.imo) == "valid"


def test_in_the_browser_a_late_survey_needs_a_certifier(ship):
    listed(ship, TERM | {"last_intermediate": "2025-03-04"}, complete_history=True)
    coordinator = make_user(Role.ADMINISTRATOR, Role.COORDINATOR)
    certifier = make_user(Role.ADMINISTRATOR, Role.CERTIFIER)
    late = {"kind": "annual", "completed_on": "2026-08-01"}
    causes = [
        load("surveys", table(ship, late | {"revalidation_reason": "Laid up"}), actor=coordinator),
        listed(ship, TERM | {"last_annual": "2026-08-01"}, actor=coordinator),
    ]
    assert all("a certifier must" in report.errors[0].cause for report in causes)
    assert iapp(ship.imo) == "lapsed"
    load("surveys", table(ship, late), actor=certifier)
    assert iapp(ship.imo) == "valid"


@pytest.mark.parametrize("kinds", [("annual", "intermediate"), ("intermediate", "annual")])
def test_one_visit_under_two_kinds_is_one_survey_of_the_higher(ship, kinds):
    listed(ship, TERM)
    rows = [{"kind": kind, "completed_on": "2025-03-04"} for kind in kinds]
    rows += [{"kind": kind, "completed_on": "2026-12-15"} for kind in ("annual", "renewal")]
    assert load("surveys", table(ship, *rows)).counts == {"new": 2, "repeated": 2}
    assert surveys() == ["intermediate 2025-03-04", "renewal 2026-12-15"]
    lower = [row for row in rows if row["kind"] == "annual"]
    assert load("surveys", table(ship, *lower)).counts == {"unchanged": 2}
