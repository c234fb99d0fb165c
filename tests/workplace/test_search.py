from datetime import date

import pytest
from django.urls import reverse
from hypothesis import given
from hypothesis import strategies as st

from reports.models import SearchTerm
from reports.search.index import reindex
from reports.search.lookup import find, ship_ids
from reports.search.terms import name_terms, term, words
from ships.models import Ship
from ships.services import update_particulars
from surveys.services import certification
from tests import fleet
from tests.browsing import words_of
from tests.fleet import at

NAMES = ["SEA STAR II", "Sørlys", "ВОЛГО-ДОН 5044", "ΑΙΓΑΙΟΣ ΉΛΙΟΣ", "长江之星", "GROßE FREIHEIT"]
NAMES += ["İSTANBUL", "نجمة البحر", "L'ÉTOILE", "한바다 호", "ЯКОВ ЧЁРНЫЙ"]


@pytest.fixture
def found(db):
    user = fleet.make_user()
    return lambda text: [hit.ship.name for hit in find(text, user, 10)]


def test_any_word_of_a_name_is_found_in_any_case_or_script(found):
    for name in NAMES:
        fleet.make_ship(name=name)
    spellings = {
        "SEA STAR II": [
            "sea",
            "Star",
            "sta",
            "seastar",
            "sea-star",
            "star sea",
            "ii sea",
            "ＳＥＡ",
        ],
        "Sørlys": ["SØRLYS", "sorlys"],
        "ВОЛГО-ДОН 5044": ["волго дон", "дон", "5044", "volgo-don"],
        "ΑΙΓΑΙΟΣ ΉΛΙΟΣ": ["αιγαίος", "ηλιος", "ilios"],
        "长江之星": ["长江", "之星"],
        "GROßE FREIHEIT": ["grosse", "GROẞE"],
        "İSTANBUL": ["istanbul", "ıstanbul"],
        "نجمة البحر": ["البحر"],
        "L'ÉTOILE": ["etoile", "l’etoile"],
        "한바다 호": ["한바"],
        "ЯКОВ ЧЁРНЫЙ": ["черный", "yakov", "chernyy"],
    }
    for name, typed in spellings.items():
        assert {text: found(text) for text in typed} == {text: [name] for text in typed}
        assert [ship.name for ship in Ship.objects.filter(pk__in=ship_ids(typed[-1]))] == [name]
    for text in ("tar", "sea moon", "", "%", "_", "\x00", "x" * 5000):
        assert found(text) == []


def test_she_is_found_by_her_numbers_and_her_former_name(found):
    ship = fleet.make_ship(
        name="OLD GLORY", imo="9074729", call_sign="9HA 123", official_number="A7"
    )
    dates = {"issued_on": date(2020, 1, 1), "expires_on": date(2024, 12, 31)}
    certification.record_certificate(ship, **at("2020-01-01"), number="XRS/IAPP-0042", **dates)
    update_particulars(ship, **at("2020-02-01"), name="NEW DAWN", call_sign="9HB456")
    typed = [
        "9074729",
        "IMO 9074729",
        "imo no. 90747",
        "9hb 456",
        "a7",
        "glory",
        "xrs iapp 0042",
        "42",
    ]
    assert {text: found(text) for text in typed} == {text: ["NEW DAWN"] for text in typed}
    assert found("9HA123") == []


def test_the_whole_name_comes_first_then_names_that_begin_so(found):
    for name in ("ALPHA STAR", "STAR BRIGHT", "STAR"):
        fleet.make_ship(name=name)
    assert found("star") == ["STAR", "STAR BRIGHT", "ALPHA STAR"]


def test_the_index_is_mended_in_bulk_and_left_alone_when_right(found):
    ships = [fleet.make_ship(name=f"SHIP {n}") for n in range(3)]
    SearchTerm.objects.filter(ship=ships[0]).update(term="wrong")
    reindex([ship.pk for ship in ships], date(2020, 1, 1))
    assert (len(found("ship")), found("wrong")) == (3, [])
    rows = set(SearchTerm.objects.values_list("pk"))
    reindex([ship.pk for ship in ships], date(2020, 1, 1))
    assert set(SearchTerm.objects.values_list("pk")) == rows


def test_one_exact_match_opens_her_page_and_a_company_finds_only_its_own(client, db):
    company, url = fleet.make_company(), reverse("search")
    ours, theirs = (
        fleet.make_ship(name="STAR ONE", company=company),
        fleet.make_ship(name="STAR TWO"),
    )
    client.force_login(fleet.make_user(company=company))
    assert client.get(url, {"q": ours.imo}).url == ours.get_absolute_url()
    assert "No ship matches" in words_of(client.get(url, {"q": theirs.imo}))
    for headers in ({}, {"X-Suggest": "1"}):
        words = words_of(client.get(url, {"q": "star"}, headers=headers))
        assert "STAR ONE" in words and "STAR TWO" not in words


@given(st.lists(st.text(min_size=1, max_size=8), min_size=1, max_size=4))
@pytest.mark.slow
def test_each_word_as_typed_begins_a_term_of_the_name(parts):
    terms = name_terms(" ".join(parts))
    for part in filter(words, parts):
        assert any(each.startswith(term(part)) for each in terms)
