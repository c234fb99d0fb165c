from dataclasses import replace

import pytest

from regulations.certificates.takeover import bearing, check_recorded
from regulations.reasons import Refusal
from tests.regulations.certificates.builders import d, held, owed, status, taken_over


def test_a_silent_window_before_the_takeover_is_unconfirmed_and_not_a_miss():
    assert status(taken_over(at="2023-06-16"), "2023-06-16") == "unconfirmed"
    assert status(taken_over(at="2023-06-16", complete=True), "2023-06-16") == "lapsed"


def test_a_window_still_open_at_the_takeover_lapses_like_any_other():
    assert status(taken_over(at="2023-06-15"), "2023-06-16") == "lapsed"
    assert status(taken_over(at="2023-08-01"), "2024-06-16") == "lapsed"


def test_confirming_the_miss_lapses_the_certificate():
    certificate = taken_over(at="2023-08-01")
    confirmed = replace(certificate.takeover, missed_through=d("2023-06-15"))
    assert status(replace(certificate, takeover=confirmed), "2023-08-01") == "lapsed"


def test_a_survey_in_a_later_window_shows_that_the_silent_one_was_held():
    certificate = held(taken_over(at="2024-08-01"), "intermediate 2024-03-01")
    assert [status(certificate, day) for day in ("2023-08-01", "2024-08-01")] == ["valid", "valid"]


def test_with_a_complete_history_that_survey_ends_a_lapse_instead():
    certificate = held(taken_over(complete=True), "intermediate 2024-03-01")
    assert [status(certificate, day) for day in ("2024-02-29", "2024-08-01")] == ["lapsed", "valid"]


def test_a_survey_between_windows_is_the_revalidation_of_the_one_before():
    certificate = held(taken_over(), "annual 2023-07-03")
    assert [status(certificate, day) for day in ("2023-07-02", "2023-07-03")] == ["lapsed", "valid"]


def test_windows_closed_before_a_reissue_count_as_held_and_the_intermediate_is_still_asked_for():
    certificate = taken_over(on="2024-08-01", at="2024-09-01", complete=True)
    assert owed(certificate, "2024-09-01")[0] == "intermediate 2025-03-15"
    assert status(held(certificate, "annual 2025-03-01"), "2025-07-01") == "valid"


def test_an_unstruck_slot_is_the_intermediate_at_the_third_if_one_is_owed():
    slots = [f"annual_or_intermediate {year}-03-01" for year in (2024, 2025)]
    certificate = held(taken_over(), "annual 2023-03-01", *slots)
    assert owed(certificate, "2025-07-01") == ["annual 2026-03-15", "renewal 2027-03-15"]


@pytest.mark.parametrize(
    ("on", "expires", "refused"),
    [
        ("2021-12-15", "2027-03-15", None),
        ("2021-12-14", "2027-03-15", "no later than 14 Mar 2027"),
        ("2022-03-16", "2022-03-16", "expires after that day"),
        ("2026-12-21", "2030-01-01", "in the future"),
        ("1922-03-16", "1927-03-15", "Check the year"),
    ],
)
def test_a_recorded_term_may_reach_five_years_and_three_months(on, expires, refused):
    if refused:
        with pytest.raises(Refusal, match=refused):
            check_recorded(taken_over(on, expires), d("2026-12-20"))
    else:
        assert check_recorded(taken_over(on, expires), d("2026-12-20")) is None


def test_a_past_survey_goes_on_the_certificates_of_its_own_term():
    old, first = taken_over("2017-03-16", "2022-03-15"), taken_over()
    reissue = taken_over(on="2024-08-01")
    assert bearing([old, first, reissue], d("2021-03-01")) == [old]
    assert bearing([old, first, reissue], d("2023-03-01")) == [first, reissue]
    assert bearing([old, reissue], d("2023-03-01")) == [reissue]
    assert bearing([first], d("2021-03-01")) == []
