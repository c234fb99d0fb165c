import pytest
from hypothesis import given
from hypothesis import strategies as st

from common.positions import parse_latitude, parse_longitude, spell_position


@pytest.mark.parametrize(
    "text",
    ["-6.425", "−6,425", "6.425W", "6.425° w", "6°25.5′W", "006° 25.5' W", "W 6 25,5", "6-25.5W",
     "-6 25.5", "6º25’30”W", "6:25:30 W", "6°25'30''W", " ６ ２５.５ Ｗ "],
)  # fmt: skip
def test_every_usual_spelling_gives_the_same_longitude(text):
    assert parse_longitude(text) == pytest.approx(-6.425)


def test_the_sign_covers_the_minutes_when_there_are_no_whole_degrees():
    assert parse_latitude("-0 30") == parse_latitude("0°30′S") == -0.5


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("57°60′N", "under 60"),
        ("90 00.1 N", "more than 90"),
        ("-57 N", "not both"),
        *((text, "Write decimal") for text in ["", "N", "nan", "57 E", "57.5 30", "5744.8N"]),
    ],
)
def test_what_is_no_latitude_is_refused_with_the_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_latitude(text)


@given(st.floats(-90, 90), st.floats(-180, 180))
def test_a_printed_position_reads_back(latitude, longitude):
    north, east = spell_position(latitude, longitude).split()
    read = parse_latitude(north), parse_longitude(east)
    assert read == pytest.approx((latitude, longitude), abs=0.0001)
