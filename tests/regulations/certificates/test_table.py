from datetime import date

import pytest

from regulations.certificates.table import TYPES
from regulations.certificates.types import Provision as P
from regulations.particulars import Particulars, Propulsion, ShipType, TankerKind

COLUMNS = (
    *(P.RENEWAL_IN_WINDOW, P.LATE_RENEWAL, P.EARLY_RENEWAL, P.LENGTHENING, P.AWAITING_CERTIFICATE),
    *(P.VOYAGE, P.SHORT_VOYAGES, P.SPECIAL_CIRCUMSTANCES, P.EARLY_SURVEY, P.MISSED_SURVEY),
    P.CHANGE_OF_FLAG,
)
CARGO = "(b)(i) (b)(ii) (b)(iii) (c) (d) (e) (f) (g) (h) (i)(i) (i)(iii)"
MARPOL = "2.1 2.2 2.3 3 4 5 6 7 8 9.1 9.3"
UNNUMBERED = "? ? ? ? ? ? ? ? ? ? ?"
# "-" is a provision that the instrument lacks, and "?" one whose number must not be cited.
PARAGRAPHS = {
    "IAPP": ("9.", MARPOL),
    "IOPP": ("MARPOL I/10.", MARPOL),
    "NLS": ("MARPOL II/10.", MARPOL),
    "SEWAGE": ("MARPOL IV/8.", "2.1 2.2 2.3 3 4 5 6 7 - 8.1 8.2"),
    "BWM": ("Ballast Water Convention E-5.", "2.1 2.2 2.3 3 4 5 6 7 8 9.2 9.1"),
    "LOAD_LINE": (
        "Load Line article 19",
        "(2)(a) (2)(b) (2)(c) (3) (4) (5) (6) (7) (8) (9)(c) (11)",
    ),
    **dict.fromkeys(("SAFCON", "SAFEQ", "SAFRADIO", "CARGO_SAFETY"), ("SOLAS I/14", CARGO)),
    "PASSENGER_SAFETY": (
        "SOLAS I/14",
        "(b)(i) (b)(ii) (b)(iii) - (d) (e) (f) (g) - (i)(i) (i)(iii)",
    ),
    **dict.fromkeys(("FITNESS", "POLAR", "SPS"), ("", UNNUMBERED)),
    "HSC": ("HSC Code 1.8.", "5 6 ? ? ? 10 - ? ? ? ?"),
    "MODU": ("MODU Code 1.6.11.", "? ? ? ? ? 5 - ? ? 8.1 8.3"),
    "DOC": ("ISM Code ", "13.10 - 13.11 - - - - - - 13.5 -"),
    "SMC": ("ISM Code ", "13.10 13.12 13.11 - 13.13 13.14 - - - 13.9 14.2"),
    "ISSC": ("ISPS Code A/19.3.", "? ? ? 3 4 5 6 - 7 8.1 8.4"),
    "MLC": ("MLC A5.1.3.", "3 - 3 - 4 - - - - 14(a) 14(c)"),
    "IHM": ("Hong Kong Convention ", "11.3 11.4 11.5 11.6 11.7 11.8 11.9 11.10 - 14.1.3 14.1.2"),
    **dict.fromkeys(("EIAPP", "MANNING", "CLC", "BUNKERS", "WRECK", "OTHER"), ("", "- " * 11)),
}


@pytest.mark.parametrize("kind", PARAGRAPHS)
def test_a_type_has_the_provisions_of_its_instrument_and_cites_no_unconfirmed_number(kind):
    type, (stem, numbers) = TYPES[kind], PARAGRAPHS[kind]
    expected = [{"-": None, "?": type.instrument}.get(n, stem + n) for n in numbers.split()]
    assert [type.cite(each) if type.has(each) else None for each in COLUMNS] == expected


@pytest.mark.parametrize(
    ("kind", "surveys"),
    [
        ("IOPP", {"annual": "MARPOL I/6.1.4", "intermediate": "MARPOL I/6.1.3"}),
        ("SEWAGE", {}),
        ("LOAD_LINE", {"annual": "Load Line article 14(1)(c)"}),
        (
            "SAFCON",
            {
                "annual": "SOLAS I/10(a)(iv)",
                "intermediate": "SOLAS I/10(a)(iii)",
                "bottom": "SOLAS I/10(a)(v)",
            },
        ),
        ("SAFEQ", {"annual": "SOLAS I/8(a)(iv)", "periodical": "SOLAS I/8(a)(iii)"}),
        ("SAFRADIO", {"periodical": "SOLAS I/9(a)(iii)"}),
        ("PASSENGER_SAFETY", {}),
        ("HSC", {"periodical": "HSC Code 1.5.1.3"}),
        ("DOC", {"annual": "ISM Code 13.4"}),
        ("SMC", {"intermediate": "ISM Code 13.8"}),
        ("ISSC", {"intermediate": "ISPS Code A/19.1.1.3"}),
        ("MLC", {"intermediate": "MLC A5.1.3.2"}),
        (
            "CLASS",
            {"annual": "IACS UR Z7 3.1", "intermediate": "IACS UR Z7 4.1", "bottom": "IACS UR Z3"},
        ),
    ],
)
def test_a_type_has_its_own_surveys_within_the_term(kind, surveys):
    type = TYPES[kind]
    within = set(type.survey_kinds) - {"initial", "renewal", "additional"}
    assert {each: type.cite_survey(each) for each in within} == surveys


OIL = {"ship_type": ShipType.TANKER, "tanker_kind": TankerKind.OIL}
PASSENGER, PLATFORM = {"ship_type": ShipType.PASSENGER}, {"ship_type": ShipType.PLATFORM}
DOMESTIC = {"domestic_only": True}


@pytest.mark.parametrize(
    ("kind", "tonnage", "facts", "needed"),
    [
        ("IOPP", 399, {}, False),
        ("IOPP", 400, {}, True),
        ("IOPP", 150, OIL, True),
        ("IOPP", None, {}, None),
        ("IOPP", 5000, DOMESTIC, False),
        ("SEWAGE", 399, {}, None),
        ("BWM", 5000, PLATFORM, False),
        ("LOAD_LINE", 149, {}, None),
        ("SAFCON", 499, {}, False),
        ("SAFCON", 500, {}, True),
        ("SAFCON", 5000, {"propulsion": Propulsion.NONE}, False),
        ("SAFRADIO", 300, {}, True),
        ("SAFRADIO", 5000, PASSENGER, False),
        ("PASSENGER_SAFETY", 50, PASSENGER, True),
        ("SMC", 50, PASSENGER, True),
        ("SMC", 499, PLATFORM, False),
        ("ISSC", 499, PLATFORM, True),
        ("IHM", 500, {"delivery_date": date(2025, 6, 25)}, False),
        ("IHM", 500, {"contract_date": date(2025, 6, 26)}, True),
        ("IHM", 500, {"delivery_date": date(2026, 6, 1)}, None),
        ("IHM", 499, {}, False),
        ("REGISTRY", 50, DOMESTIC, True),
        ("CLC", 1500, OIL | {"deadweight": 2000}, False),
        ("CLC", 1500, OIL | DOMESTIC | {"deadweight": 2001}, True),
        ("BUNKERS", 1000, {}, False),
        ("BUNKERS", 1001, DOMESTIC, True),
        ("WRECK", 300, DOMESTIC, True),
    ],
)
def test_who_needs_a_certificate(kind, tonnage, facts, needed):
    ship = Particulars(**{"ship_type": ShipType.BULK_CARRIER, "gross_tonnage": tonnage} | facts)
    assert TYPES[kind].needed(ship, date(2026, 12, 21)).applies is needed


def test_an_existing_ship_needs_her_inventory_from_26_june_2030():
    ship = Particulars(gross_tonnage=500, delivery_date=date(2010, 1, 1))
    answers = [TYPES["IHM"].needed(ship, date(2030, 6, day)).applies for day in (25, 26)]
    assert answers == [False, True]
