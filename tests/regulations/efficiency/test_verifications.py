from datetime import date

import pytest

from regulations.efficiency.conversions import EfficiencySurvey, survey_after_conversion
from regulations.efficiency.scope import what_applies
from regulations.efficiency.verifications import (
    Duty,
    Period,
    Record,
    joining,
    outstanding,
    report_to_imo,
    verified_at,
)
from regulations.reasons import Refusal
from tests.regulations.efficiency.examples import TODAY, existing, ship

ANNUAL = Period(date(2027, 1, 10), date(2027, 4, 10), date(2027, 7, 10))
RENEWAL = Period(date(2028, 1, 10), date(2028, 4, 10), date(2028, 4, 10))


@pytest.mark.parametrize(
    ("particulars", "decisions", "paragraph"),
    [
        (ship(), {}, "5.4.2"),
        (ship(), {"newly_built": True}, "5.4.3"),
        (ship(), {"newly_built": True, "survey_needed": False}, "5.4.2"),
        (existing(), {"newly_built": True}, "5.4.3"),
        (existing(), {}, "5.4.8"),
        (existing("other"), {}, None),
        (ship(domestic_only=True), {"newly_built": True}, None),
    ],
)
def test_a_conversion_raises_the_right_survey(particulars, decisions, paragraph):
    assert survey_after_conversion(particulars, TODAY, **decisions).survey == paragraph


def test_a_conversion_of_a_ship_of_unknown_age_asks_for_her_dates():
    with pytest.raises(Refusal, match="delivery date"):
        survey_after_conversion(existing(delivery_date=None), TODAY)


@pytest.mark.parametrize(
    ("survey", "on", "expected"),
    [
        ("5.4.1", date(2022, 12, 31), {"eedi": "5.4.1", "seemp": "5.4.1"}),
        ("5.4.1", date(2023, 1, 1), {"eedi": "5.4.1", "seemp": "5.4.1", "eexi": "5.4.7"}),
        ("5.4.2", TODAY, {"eedi": "5.4.2", "eexi": "5.4.8"}),
        ("5.4.3", TODAY, {"eedi": "5.4.3", "seemp": "5.4.3", "eexi": "5.4.7"}),
        ("5.4.8", TODAY, {"eexi": "5.4.8"}),
    ],
)
def test_each_survey_verifies_its_own(survey, on, expected):
    triggers = verified_at(EfficiencySurvey(survey), what_applies(ship(), on), on)
    assert {trigger.duty: trigger.reason.paragraph for trigger in triggers} == expected


@pytest.mark.parametrize(
    ("kind", "on", "expected"),
    [
        ("renewal", date(2012, 12, 31), []),
        ("renewal", date(2013, 1, 1), ["seemp"]),
        ("annual", date(2022, 12, 31), []),
        ("annual", date(2023, 1, 1), ["eexi"]),
        ("intermediate", TODAY, ["seemp", "eexi"]),
        ("additional", TODAY, []),
    ],
)
def test_verifications_join_the_first_qualifying_survey(kind, on, expected):
    applies = what_applies(existing(), on)
    assert [trigger.duty for trigger in joining(kind, on, applies, ())] == expected
    assert joining(kind, on, applies, set(Duty)) == []


def owed(particulars, **facts):
    known = {"known_since": TODAY, "next_survey": ANNUAL, "next_intermediate_or_renewal": RENEWAL}
    found = outstanding(particulars, what_applies(particulars, TODAY), Record(**known | facts))
    return {each.trigger.duty: each for each in found}


def test_what_is_not_on_record_joins_the_next_qualifying_survey():
    assert {duty: each.period.closes for duty, each in owed(existing()).items()} == {
        "seemp": RENEWAL.closes,
        "eexi": ANNUAL.closes,
        "seemp_part_ii": ANNUAL.closes,
        "seemp_part_iii": ANNUAL.closes,
    }


def test_a_verification_is_open_from_the_survey_that_passed_without_it():
    surveys = (("annual", date(2026, 4, 1)),)
    assert owed(existing(), surveys=surveys)["eexi"].period == ANNUAL
    found = owed(existing(), surveys=surveys, known_since=date(2026, 4, 1))
    assert (found["eexi"].period.opens, found["seemp"].period) == (date(2026, 4, 1), RENEWAL)


def test_a_newbuilding_needs_parts_ii_and_iii_on_delivery():
    found = owed(ship(delivery_date="2027-02-01"))
    assert found["seemp_part_ii"].period.closes == date(2027, 2, 1)
    assert found["seemp_part_iii"].period.closes == date(2027, 2, 1)


def test_only_the_renewal_of_part_iii_remains_when_all_is_verified():
    (renewal,) = owed(existing(), done=set(Duty), part_iii_until=date(2028, 12, 31)).values()
    assert renewal.period == Period(date(2028, 9, 30), date(2028, 12, 31), date(2028, 12, 31))


def test_a_duty_in_doubt_stays_outstanding_and_names_the_fact():
    assert owed(existing(propulsion=None))["eexi"].trigger.missing == ("propulsion",)


def test_imo_is_told_within_seven_months():
    assert report_to_imo(date(2026, 7, 31)).closes == date(2027, 2, 28)
