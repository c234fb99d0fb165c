from dataclasses import replace

import pytest

from regulations.certificates.cycle import cycle
from regulations.certificates.record import Cessation, Extension
from regulations.certificates.standing import Gap, certificate_standing, gaps
from regulations.reasons import Refusal
from tests.regulations.certificates.builders import d, held, issued, owed, status, taken_over
from tests.regulations.certificates.worked_cycles import EXPECTED, HISTORIES


@pytest.mark.parametrize(("name", "row"), [(n, r) for n, rows in EXPECTED.items() for r in rows])
def test_the_worked_cycles_hold(name, row):
    dates, surveys = HISTORIES[name]
    on, expires, *extended = dates.split()
    extensions = ()
    if extended:
        extensions = (Extension(paragraph=extended[1], granted_on=d(on), until=d(extended[0])),)
    certificate = held(taken_over(on, expires, complete=True, extensions=extensions), *surveys)
    day = d(row.split()[0])

    standing = certificate_standing(certificate, day)

    w = standing.owed[0]
    assert f"{day} {standing.status} {w.kind} {w.opens} {w.due} {w.closes} {w.state(day)}" == row
    assert standing.reason.paragraph and w.reason.paragraph.startswith("5.1.")


@pytest.mark.parametrize(
    ("day", "paragraph"),
    [("2022-12-14", "9.8"), ("2022-12-15", None), ("2023-06-15", None), ("2023-06-16", "9.9.1")],
)
def test_a_window_includes_both_edges_and_not_a_day_more(day, paragraph):
    if paragraph is None:
        assert status(held(issued(), f"annual {day}"), "2023-06-16") == "valid"
        return
    with pytest.raises(Refusal, match="15 Dec 2022 to 15 Jun 2023") as refusal:
        held(issued(), f"annual {day}")
    assert refusal.value.paragraph == paragraph


def test_an_annual_at_the_second_leaves_the_intermediate_owed_at_the_third():
    certificate = held(issued(), "annual 2023-03-01", "annual 2024-03-01")
    with pytest.raises(Refusal, match=r"5\.1\.3.*15 Dec 2024 to 15 Jun 2025.*as an intermediate"):
        held(certificate, "annual 2025-03-01")


@pytest.mark.parametrize(
    "surveys",
    [
        ["intermediate 2023-03-01"],
        ["annual 2023-03-01", "intermediate 2024-03-01", "intermediate 2025-03-01"],
    ],
)
def test_an_intermediate_is_refused_where_an_annual_is_owed(surveys):
    with pytest.raises(Refusal, match="needs an annual survey"):
        held(issued(), *surveys)


def test_the_months_between_the_intermediate_windows_are_outside_both():
    certificate = held(issued(), "annual 2023-03-01", "annual 2024-03-01")
    with pytest.raises(Refusal, match=r"9\.8"):
        held(certificate, "intermediate 2024-09-15")


@pytest.mark.parametrize(
    ("new", "accepted"),
    [("2022-09-30", False), ("2022-10-01", True), ("2023-01-01", True), ("2023-01-02", False)],
)
def test_a_new_anniversary_is_from_the_survey_to_three_months_after(new, accepted):
    if accepted:
        assert cycle(held(issued(), f"annual 2022-10-01 {new}")).windows[0].due == d(new)
    else:
        with pytest.raises(Refusal, match="1 Oct 2022 to 1 Jan 2023"):
            held(issued(), f"annual 2022-10-01 {new}")


@pytest.mark.parametrize(("new", "windows"), [("2022-12-14", 5), ("2022-12-15", 4)])
def test_a_fifth_annual_is_owed_only_if_its_window_closes_before_the_expiry(new, windows):
    assert len(cycle(held(issued(), f"annual 2022-10-01 {new}")).windows) == windows


def test_a_survey_inside_its_window_cannot_move_the_anniversary():
    with pytest.raises(Refusal, match="Leave the new anniversary empty"):
        held(issued(), "annual 2023-01-01 2023-02-01")


def test_revalidation_restores_the_certificate_and_leaves_the_gap():
    certificate = held(issued(), "annual 2023-07-03", revalidates=True)
    assert [status(certificate, day) for day in ("2023-07-02", "2023-07-03")] == ["lapsed", "valid"]
    assert gaps([certificate], d("2023-12-01")) == [Gap("lapsed", d("2023-06-16"), d("2023-07-02"))]


def test_one_survey_of_the_most_thorough_kind_clears_several_missed_windows():
    with pytest.raises(Refusal, match=r"5\.1\.3"):
        held(issued(), "annual 2025-08-01", revalidates=True)
    certificate = held(issued(), "intermediate 2025-08-01", revalidates=True)
    assert owed(certificate, "2025-08-01") == ["annual 2026-03-15", "renewal 2027-03-15"]


def test_a_survey_in_the_next_window_does_not_hide_a_missed_one():
    with pytest.raises(Refusal, match="must revalidate"):
        held(issued(), "annual 2024-03-01")


def test_expiry_goes_before_lapse_and_only_the_renewal_is_then_owed():
    assert [status(issued(), day) for day in ("2027-03-15", "2027-03-16")] == ["lapsed", "expired"]
    assert owed(issued(), "2027-03-16") == ["renewal 2027-03-15"]
    with pytest.raises(Refusal, match="Hold a renewal survey"):
        held(issued(), "intermediate 2027-03-16", revalidates=True)


def test_a_certificate_ceases_from_the_day_of_the_event():
    ceased = issued(cessation=Cessation(on=d("2022-08-01"), paragraph="9.9.3", ground="new flag"))
    assert [status(ceased, day) for day in ("2022-07-31", "2022-08-01")] == ["valid", "ceased"]
    with pytest.raises(Refusal, match=r"9\.9\.3"):
        held(ceased, "annual 2023-03-01")


def test_a_short_term_certificate_owes_the_anniversaries_inside_it_numbered_from_its_start():
    assert owed(issued(expires="2022-08-15", short_term=True), "2022-04-01") == [
        "renewal 2022-08-15"
    ]
    assert owed(issued(expires="2024-09-15", short_term=True), "2022-04-01") == [
        "annual 2022-09-15",
        "annual_or_intermediate 2023-09-15",
        "renewal 2024-09-15",
    ]


@pytest.mark.parametrize(("on", "first"), [("2022-12-14", "2023"), ("2022-12-15", "2024")])
def test_a_window_already_open_at_a_late_renewal_is_covered_by_it(on, first):
    assert owed(issued(on=on), on)[0].endswith(f"{first}-03-15")


def test_without_an_earlier_endorsement_the_later_one_holds_only_its_own_window():
    both = held(issued(), "annual 2023-03-01", "intermediate 2024-03-01")
    first_voided = replace(both, endorsements=both.endorsements[1:])
    assert status(first_voided, "2024-04-01") == "lapsed"
    assert owed(first_voided, "2024-04-01")[:2] == ["annual 2023-03-15", "annual 2025-03-15"]
    assert status(held(first_voided, "annual 2023-04-01"), "2024-04-01") == "valid"


def test_a_backdated_survey_may_not_make_a_later_one_unlawful():
    certificate = held(issued(), "annual 2023-05-01")
    with pytest.raises(Refusal, match="already endorsed on 1 May 2023"):
        held(certificate, "annual 2023-02-01")
