from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from common.spellings import DateOrder, date_readings, parse_typed_date


@pytest.mark.parametrize(
    "text",
    [
        "2027-03-15", "2027/3/15", "20270315", "2027-03-15T00:00:00Z", "2027-03-15 08:30",
        "15 Mar 2027", "15-Mar-27", "15MAR2027", "15th of March, 2027", "2027-Mar-15",
        "15.03.2027", "15.03.27", "15/03/2027", "03/15/2027", "3/15/2027 12:00:00 AM",
        "March 15, 2027", "Monday, March 15, 2027", "15 mars 2027", "15 de marzo de 2027",
        "15 марта 2027 г.", "15.03.2027г.", " 15\u00a0Mar\u00a02027 ", "2027–03–15",
    ],
)  # fmt: skip
def test_every_unambiguous_spelling_is_read(text):
    assert parse_typed_date(text) == date(2027, 3, 15)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1er août 2027", date(2027, 8, 1)),
        ("2 févr. 2027", date(2027, 2, 2)),
        ("9 май 2027", date(2027, 5, 9)),
        ("04/04/2027", date(2027, 4, 4)),
        ("11-Jul-31", date(2031, 7, 11)),
        ("11-Jul-65", date(1965, 7, 11)),
    ],
)
def test_accents_equal_parts_and_short_years_are_read(text, expected):
    assert parse_typed_date(text) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("03/04/2027", "could be 4 March 2027 or 3 April 2027"),
        ("27-03-15", "could be 27 March 2015 or 15 March 2027"),
        ("2027", "is a year, not a date"),
        ("Mar-27", "not a whole date"),
        ("03/2027", "not a whole date"),
        ("29 Feb 2027", "not a day of the calendar"),
        ("15 Mar 0227", "not between 1800 and 2199"),
        ("15 Mar 227", "is not a date"),
        ("15 jui 2027", "is not a date"),
        ("before 15 Mar 2027", "is not a date"),
        ("15 Mar 2027?", "is not a date"),
        ("", "No date"),
    ],
)
def test_a_refusal_names_its_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_typed_date(text)


@settings(derandomize=True, deadline=None)
@given(st.dates(date(1950, 1, 1), date(2049, 12, 31)), st.sampled_from("./-"), st.booleans())
def test_a_date_is_read_back_in_the_order_it_was_written(day, mark, short):
    year = "%y" if short else "%Y"
    assert date_readings(day.strftime(f"%d{mark}%m{mark}{year}"))[DateOrder.DMY] == day
    assert date_readings(day.strftime(f"%m{mark}%d{mark}{year}"))[DateOrder.MDY] == day


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.text() | st.text("0123456789/.- :TMarй٣²", max_size=14))
def test_any_text_gives_a_date_or_a_sentence(text):
    try:
        assert 1800 <= parse_typed_date(text).year <= 2199
    except ValueError as refusal:
        assert str(refusal).endswith(".")
