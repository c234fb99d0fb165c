from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from common.plain_text import as_cell
from common.reading import Column, ReadingError
from common.reading.cells import unshield
from common.reading.dates import OrderEvidence, parse_date
from common.reading.headers import Vocabulary
from common.reading.numbers import AmbiguousNumber, find_decimal_mark, parse_number, spell_number
from exchange.reading.flags import parse_flag
from exchange.reading.identifiers import parse_call_sign, parse_imo
from exchange.reading.ship_types import parse_ship_type

fuzz = settings(derandomize=True, deadline=None, max_examples=200)
VOCABULARY = Vocabulary([Column("issued_on", ("date of issue",)), Column("name"), Column("dwt")])


def read_dates(*cells):
    evidence = OrderEvidence()
    for number, cell in enumerate(cells, start=2):
        evidence.observe(cell, f"row {number}")
    order, _ = evidence.decide()
    return [parse_date(cell, order) for cell in cells]


def test_one_date_decides_the_order_for_the_whole_file():
    assert read_dates("03/04/2027", "15/04/2027")[0] == date(2027, 4, 3)
    assert read_dates("03/04/2027", "04/15/2027", "2027-01-02")[0] == date(2027, 3, 4)


def test_a_file_that_cannot_decide_the_order_is_asked_about():
    with pytest.raises(ReadingError, match="03/04/2027 in row 3 could be 4 March 2027 or 3 April"):
        read_dates("15 Mar 2027", "03/04/2027", "05/05/2027")


def test_a_file_that_mixes_orders_is_refused_with_both_rows():
    with pytest.raises(ReadingError, match="15/04/2027 in row 2, but 04/15/2027 in row 3"):
        read_dates("15/04/2027", "04/15/2027")


@pytest.mark.parametrize("cell", [46461.0, "46461", "46461.5", 20270315.0, date(2027, 3, 15)])
def test_a_spreadsheet_date_is_read_in_each_form(cell):
    assert parse_date(cell) == date(2027, 3, 15)


@pytest.mark.parametrize("cell", [2010.0, "2010", "2010.0", date(1905, 7, 2)])
def test_a_year_is_not_a_date(cell):
    with pytest.raises(ValueError, match="year"):
        parse_date(cell)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("12 500", 12500), ("12\u202f500,5", 12500.5), ("12,500.5", 12500.5), ("12.500,5", 12500.5),
        ("1,250,000", 1250000), ("1,20,000", 120000), ("12'500", 12500), ("0,125", 0.125),
        ("3E+1", 30), ("−4,5", -4.5), ("１２５", 125), (".5", 0.5), ("1234,567", 1234.567),
    ],
)  # fmt: skip
def test_a_number_with_one_meaning_needs_no_convention(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1,2,3", "12 50", "10²", "1_000", "."])
def test_what_is_not_a_number_is_refused(text):
    with pytest.raises(ValueError, match="not a number"):
        parse_number(text)


def test_twelve_comma_five_hundred_follows_the_rest_of_the_file():
    assert parse_number("12,500", find_decimal_mark(["12,500", "4,5"])) == 12.5
    assert parse_number("12,500", find_decimal_mark(["12,500", "4.5"])) == 12500
    for others in ([], ["900", 4.5], ["4,5", "4.5"]):
        with pytest.raises(AmbiguousNumber, match=r"could be 12\.5 or 12500"):
            parse_number("12,500", find_decimal_mark(["12,500", *others]))


@fuzz
@given(
    st.floats(allow_nan=False, allow_infinity=False) | st.integers(0, 10**6).map(lambda n: n / 1000)
)
def test_a_number_that_we_write_is_read_back_with_no_convention(value):
    assert parse_number(spell_number(value)) == value


@fuzz
@given(st.integers(0, 10**10), st.sampled_from([",.", ".,", " ,", "'."]))
def test_a_number_is_read_back_under_the_convention_that_it_proves(cents, marks):
    text = f"{cents / 100:,.2f}".translate(str.maketrans(",.", marks))
    assert parse_number(text, find_decimal_mark([text])) == cents / 100


@pytest.mark.parametrize(
    "cell",
    ["IMO 9074729", "imo-9074729", "IMO No. 9074729", "9074729.0", 9074729.0, "9,074,729",
     "9.074729E+06", "９０７４７２９", "ИМО9074729"],
)  # fmt: skip
def test_an_imo_number_is_read_in_each_spelling(cell):
    assert parse_imo(cell) == "9074729"


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("9074728", "check digit"),
        ("0000000", "not an IMO"),
        ("907472", "seven"),
        ("9.07E+06", "rounded"),
    ],
)
def test_a_wrong_imo_number_is_refused(cell, cause):
    with pytest.raises(ValueError, match=cause):
        parse_imo(cell)


def test_a_call_sign_typed_on_a_russian_keyboard_becomes_latin():
    assert parse_call_sign("\u04216dn3") == "C6DN3"


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("pa", "PA"), ("PAN", "PA"), ("Panama (PAN)", "PA"), ("Panamá", "PA"), ("Панама", "PA"),
        ("Îles Marshall", "MH"), ("Islas Marshall", "MH"), ("Кука острова", "CK"), ("U.K.", "GB"),
        ("Niger", "NE"), ("Nigeria", "NG"), ("Portugal (MAR) (PMD)", "PT"), ("Morocco (MAR)", "MA"),
        ("Korea (Republic of) (KOR)", "KR"), ("Korea Democratic Republic (PRK)", "KP"),
        ("St. Vincent & the Grenadines", "VC"), ("Republic of Liberia", "LR"), ("NA", "NA"),
        ("Dominica", "DM"), ("Dominican Republic", "DO"), ("Allemagne", "DE"), ("Grecia", "GR"),
    ],
)  # fmt: skip
def test_a_flag_is_read_from_its_code_or_name(text, code):
    assert parse_flag(text) == code


@pytest.mark.parametrize(
    "text", ["Korea", "Congo", "Panamaa", "Malta (PAN)", "Virgin Islands", "()"]
)
def test_a_doubtful_flag_is_never_guessed(text):
    with pytest.raises(ValueError, match="flag"):
        parse_flag(text)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("Container Ship", ("containership", None)),
        ("Vehicles Carrier", ("vehicle_carrier", None)),
        ("Container/ro-ro cargo ship", ("roro_cargo", None)),
        ("Ro-pax ship", ("roro_passenger", None)),
        ("RORO_PASSENGER", ("roro_passenger", None)),
        ("VLCC", ("tanker", "crude_oil")),
        ("Chemical/Oil Products Tanker", ("tanker", "oil_chemical")),
        ("LNG Tanker", ("lng_carrier", None)),
        ("Porte-conteneurs", ("containership", None)),
        ("Buque granelero", ("bulk_carrier", None)),
        ("Химовоз", ("tanker", "chemical")),
        ("Platform Supply Ship", ("other", None)),
    ],
)
def test_a_trade_name_gives_the_type(text, meaning):
    assert parse_ship_type(text) == meaning


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("Issue Date", "issued_on"), ("ISSUED-ON", "issued_on"), ("IssueDate", "issued_on"),
        ("DWT (t)", "dwt"), ("DWT, t", "dwt"), ("DoC issue date", None), ("Verifier Name", None),
        ("Name (former)", None), ("DWT ('000)", None),
    ],
)  # fmt: skip
def test_a_heading_matches_whole_or_not_at_all(heading, name):
    assert VOCABULARY.match([heading]).mapping.get(0) == name


@fuzz
@given(st.lists(st.text() | st.sampled_from(["name", "Name (x)", "dwt", "issue date"])))
def test_no_headings_give_one_column_twice(headings):
    names = list(VOCABULARY.match(headings).mapping.values())
    assert len(names) == len(set(names))


@fuzz
@given(st.text() | st.text("0123456789.,-/ eE+") | st.floats() | st.dates())
@pytest.mark.parametrize("parse", [parse_date, parse_number, parse_imo])
def test_any_cell_gives_a_value_or_a_sentence(parse, cell):
    try:
        assert parse(cell) is not None
    except ValueError as refusal:
        assert str(refusal).endswith(".")


@fuzz
@given(st.text("='+-@a1 "))
def test_shielded_text_is_no_formula_and_comes_back_whole(text):
    assert not as_cell(text).startswith(("=", "+", "-", "@"))
    assert unshield(as_cell(text)) == text
