from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from regulations.efficiency.build_dates import Background
from regulations.efficiency.scope import what_applies
from regulations.efficiency.supplement import VerifiedIndex, supplement
from regulations.efficiency.waivers import may_waive
from regulations.particulars import Propulsion, ShipType
from regulations.reasons import Refusal
from tests.regulations.efficiency.examples import TODAY, existing, ship


def answers(particulars, **background):
    """Chapter 4; attained and required EEDI; attained and required EEXI; SEEMP I, II and III."""
    rulings = what_applies(particulars, TODAY, Background(**background)).rulings()
    del rulings["New ship"], rulings["Phase"]
    c, a, r, ax, rx, *seemp = (
        {True: "y", False: "-", None: "?"}[r.applies] for r in rulings.values()
    )
    return f"{c} {a}{r} {ax}{rx} {''.join(seemp)}"


ELECTRIC = {"propulsion": Propulsion.DIESEL_ELECTRIC}


@pytest.mark.parametrize(
    ("particulars", "expected"),
    [
        (ship(), "y yy yy yyy"),
        (existing(), "y -- yy yyy"),
        (ship(gross_tonnage=399), "- -- -- ---"),
        (ship(gross_tonnage=400, deadweight=600), "y y- y- y--"),
        (ship(gross_tonnage=4_999), "y yy yy y--"),
        (ship(gross_tonnage=5_000), "y yy yy yyy"),
        (ship(domestic_only=True), "- -- -- ---"),
        (ship(propulsion=Propulsion.NONE), "- -- -- ---"),
        (ship("platform"), "- -- -- ---"),
        (ship(**ELECTRIC), "y -- -- yyy"),
        (ship(polar_category_a=True), "y -- -- yy-"),
        (ship("lng_carrier", **ELECTRIC), "y yy yy yyy"),
        (ship("cruise_passenger", **ELECTRIC), "y yy yy yyy"),
        (ship("cruise_passenger"), "y y- -- yyy"),
        (ship("passenger"), "y y- -- yy-"),
        (ship("other"), "y -- -- yy-"),
        (ship("roro_cargo", contract_date="2014-01-01", delivery_date="2016-01-01"), "y y- yy yyy"),
        (
            ship("lng_carrier", contract_date="2014-01-01", delivery_date="2016-01-01", **ELECTRIC),
            "y -- yy yyy",
        ),
        (ship(gross_tonnage=None), "? ?? ?? ???"),
        (ship(deadweight=None), "y y? y? yyy"),
        (ship(propulsion=None), "y ?? ?? yyy"),
        (ship(None), "y ?? ?? yy?"),
        (existing(contract_date=None), "y -- yy yyy"),
        (ship(contract_date=None, delivery_date="2014-01-01"), "y ?? yy yyy"),
        (ship(contract_date=None, delivery_date="2016-01-01"), "y yy yy yyy"),
        (ship(contract_date=None, delivery_date="2016-01-01", deadweight=15_000), "y y? yy yyy"),
    ],
)
def test_what_applies(particulars, expected):
    assert answers(particulars) == expected


def test_a_waiver_lifts_the_eedi_alone():
    assert answers(ship(), waived=True) == "y -- yy yyy"


def test_an_unknown_contract_is_named_where_the_lack_of_one_would_let_the_keel_decide():
    unknown = ship(contract_date=None, keel_date="2021-01-01")
    found = what_applies(unknown, TODAY)
    assert (found.phase.number, found.required_eedi.value) == (None, None)
    assert found.missing == ("contract_date",)
    assert "date of the building contract" in found.phase.ruling.reason.text
    assert what_applies(replace(unknown, no_contract=True), TODAY).phase.number == 2


def test_a_delivery_date_is_asked_for_only_while_it_could_change_the_phase():
    assert what_applies(ship(delivery_date=None), TODAY).missing == ("delivery_date",)
    assert (
        what_applies(ship(contract_date="2025-01-01", delivery_date=None), TODAY).phase.number == 3
    )


def test_the_phase_names_the_date_that_set_it():
    late = ship(contract_date="2014-06-01", delivery_date="2019-01-01")
    assert str(what_applies(late, TODAY).phase.ruling.reason) == (
        "Phase 1: delivery on 1 Jan 2019, on or after 1 Jan 2019 (regulation 24.2)"
    )


FACTS = [
    "ship_type",
    "deadweight",
    "gross_tonnage",
    "contract_date",
    "keel_date",
    "delivery_date",
    "propulsion",
]


@settings(derandomize=True, max_examples=400, deadline=None, database=None)
@given(
    kind=st.sampled_from([kind for kind in ShipType if kind != ShipType.PLATFORM]),
    size=st.sampled_from([300, 3_000, 12_000, 18_000, 90_000]),
    propulsion=st.sampled_from([Propulsion.DIESEL, Propulsion.TURBINE]),
    days=st.lists(st.dates(date(2011, 1, 1), date(2030, 1, 1)), min_size=3, max_size=3).map(sorted),
    no_contract=st.booleans(),
    forgotten=st.sets(st.sampled_from(FACTS), max_size=3),
)
def test_forgetting_facts_never_changes_an_answer_but_to_cannot_tell(
    kind, size, propulsion, days, no_contract, forgotten
):
    whole = ship(
        kind,
        deadweight=size,
        gross_tonnage=size,
        propulsion=propulsion,
        contract_date=None if no_contract else days[0],
        no_contract=no_contract,
        keel_date=days[1],
        delivery_date=days[2],
    )
    truth = what_applies(whole, TODAY)
    found = what_applies(replace(whole, **dict.fromkeys(forgotten)), TODAY)
    assert truth.missing == ()
    assert set(found.missing) <= forgotten
    for name, ruling in found.rulings().items():
        assert ruling.missing or ruling.applies is not None
        # A phase can be known from the dates while the EEDI itself is in doubt.
        assert name == "Phase" or ruling.applies in (None, truth.rulings()[name].applies)
    assert found.required_eedi.value in (None, truth.required_eedi.value)
    assert found.required_eexi.value in (None, truth.required_eexi.value)


EARLY = {"contract_date": "2016-12-31", "delivery_date": "2019-06-30"}
NO_CONTRACT = EARLY | {"contract_date": None, "no_contract": True}


@pytest.mark.parametrize(
    ("facts", "conversions", "allowed"),
    [
        (EARLY, [], True),
        (EARLY | {"contract_date": "2017-01-01"}, [], False),
        (EARLY | {"delivery_date": "2019-07-01"}, [], False),
        (NO_CONTRACT | {"keel_date": "2017-06-30"}, [], True),
        (NO_CONTRACT | {"keel_date": "2017-07-01"}, [], False),
        (EARLY, [date(2016, 12, 31)], True),
        (EARLY, [date(2017, 1, 1)], False),
        (EARLY | {"contract_date": None}, [], None),
    ],
)
def test_each_bar_to_a_waiver_from_both_sides(facts, conversions, allowed):
    ruling = may_waive(ship(**facts), TODAY, conversions=conversions)
    assert (ruling.applies, ruling.reason.paragraph) == (allowed, "19.4" if allowed else "19.5")


def test_an_existing_ship_has_no_eedi_to_waive():
    assert "no EEDI to waive" in may_waive(existing(), TODAY).reason.text


def filled(particulars, eedi=None, eexi=None, **background):
    applies = what_applies(particulars, TODAY, Background(**background))
    return supplement(particulars, applies, eedi=eedi, eexi=eexi, seemp_on_board=True)


def index(required):
    return VerifiedIndex(attained=3.2, required=required, file_number="TF-1", verified_on=TODAY)


@pytest.mark.parametrize(
    ("found", "ticked"),
    [
        (filled(ship(), index(3.502), index(3.502)), "2.1 3.1 4.1 5.1 6.1 7.1 8.1 9.1"),
        (filled(existing(), None, index(3.502)), "2.1 3.2.1 4.2.1 5.1 6.1 7.1 9.1"),
        (filled(existing()), "2.1 3.2.1 4.2.1 7.1"),
        (filled(ship(**ELECTRIC)), "2.2 3.2.2 4.2.2 5.2.1 6.2.1 7.1"),
        (filled(ship(), waived=True), "2.1 3.2.3 4.2.3 7.1"),
        (filled(ship("other")), "2.1 3.2.4 4.2.4 5.2.2 6.2.2 7.1"),
        (
            filled(ship(deadweight=9000), index(None), index(None)),
            "2.1 3.1 4.2.5 5.1 6.2.3 7.1 8.1 9.1",
        ),
    ],
)
def test_the_supplement_ticks_why_each_value_is_absent(found, ticked):
    assert sorted(item for item, on in found["boxes"].items() if on) == ticked.split()


def test_the_supplement_prints_the_frozen_values():
    entries = filled(ship(), index(3.9))["entries"]
    assert [entries[item] for item in ("3.1", "4.1", "5.1", "8.2")] == [
        "3.20",
        "3.90",
        None,
        "TF-1",
    ]


def test_no_box_is_guessed():
    with pytest.raises(Refusal, match="without the propulsion"):
        filled(existing(propulsion=None))
