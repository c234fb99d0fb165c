from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from surveys.models import DueItem
from tests import fleet
from tests.api.client import one_of_each

LISTS = ["/ships", "/status", "/due", "/surveys", "/certificates", "/findings", "/visits"]


def test_following_next_gives_every_ship_once_though_the_list_changes_meanwhile(api):
    ships = [fleet.make_ship() for _ in range(5)]
    fleet.make_ship(flag=fleet.flag("PA"))
    first = api.get("/ships", limit=2, flag="MT")
    api.patch(f"/ships/{ships[0].pk}", flag="PA")
    second = api.client.get(first["next"]).json()
    last = api.client.get(second["next"]).json()
    seen = [ship["id"] for page in (first, second, last) for ship in page["items"]]
    assert (seen, last["next"]) == ([ship.pk for ship in ships], None)


@pytest.mark.parametrize("limit", [1, 3, 15, 500])
def test_what_is_due_comes_by_its_last_day_across_ties_and_items_without_one(api, limit):
    for day in ("2022-06-01", "2022-03-16", "2022-03-16"):
        fleet.certified_ship(day, domestic_only=True)
        fleet.make_ship(domestic_only=True)
    items = api.everything("/due", limit=limit)
    assert (items[0]["closes"], items[-1]["closes"]) == ("2023-06-15", None)
    expected = DueItem.objects.by_urgency().values_list("ship", "key")
    assert [(item["ship"]["id"], item["key"]) for item in items] == list(expected)


def test_each_filter_picks_its_rows(api):
    company = fleet.make_company()
    one_of_each(name="ЗВЕЗДА Ø", imo="9074729", company=company, call_sign="9HA1")
    fleet.certified_ship("2019-01-10", name="OTHER", flag=fleet.flag("PA"), ship_type="tanker")
    first, other, both = ["ЗВЕЗДА Ø"], ["OTHER"], ["OTHER", "ЗВЕЗДА Ø"]
    for path, query, names in [
        ("/ships", {"name": "звезд"}, first),
        ("/ships", {"name": "%"}, []),
        ("/ships", {"imo": "9074729"}, first),
        ("/ships", {"call_sign": "9HA1"}, first),
        ("/ships", {"flag": ["pa", "MT"]}, both),
        ("/ships", {"company_id": company.pk}, first),
        ("/ships", {"iapp_status": "lapsed"}, other),
        ("/ships", {"valid_until_to": "2024-01-09"}, other),
        ("/ships", {"valid_until_from": "2024-01-10"}, first),
        ("/ships", {"state": "laid_up"}, []),
        ("/status", {"ship_type": "tanker"}, other),
        ("/due", {"state": "overdue", "kind": "annual"}, other),
        ("/due", {"state": ["overdue", "open"], "kind": "annual"}, both),
        ("/due", {"booked": "true"}, first),
        ("/due", {"closes_from": "2023-06-15", "closes_to": "2023-06-15"}, first),
        ("/surveys", {"state": "in_progress", "scheduled_from": "2023-03-01"}, first),
        ("/surveys", {"kind": "initial", "completed_to": "2019-01-10"}, other),
        ("/certificates", {"number": "IAPP-000002", "recorded": "false"}, other),
        ("/certificates", {"recorded": "true"}, []),
        ("/findings", {"severity": "major", "state": "open", "due_to": "2023-04-01"}, first),
        ("/findings", {"flag": "PA"}, []),
    ]:
        found = {row.get("ship", row)["name"] for row in api.everything(path, **query)}
        assert sorted(found) == names, (path, query)


def test_a_status_changes_with_the_day_though_nothing_was_written(api, set_today):
    fleet.certified_ship()
    set_today(date(2023, 6, 16))
    (ship,) = api.everything("/ships", iapp_status="lapsed")
    assert ship["iapp_status"] == api.everything("/certificates")[0]["status"] == "lapsed"


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ({"flags": "MT"}, "is not one of the parameters"),
        ({"state": "late"}, "must be one of"),
        ({"closes_to": "01/02/2027"}, "2027-03-15"),
        ({"closes_to": ["2027-01-01", "2028-01-01"]}, "only once"),
        ({"limit": 501}, "at most 500"),
        ({"cursor": "abc"}, "is not in the right form"),
        ({"imo": "IMO 9074729"}, "is not in the right form"),
        ({"ship_id": 2**63}, "at most"),
    ],
)
def test_a_filter_that_is_not_understood_is_refused_and_never_ignored(api, query, cause):
    ((field, fault),) = api.get("/due", 422, **query)["fields"].items()
    assert field.startswith(next(iter(query)))
    assert cause in fault


def test_a_list_takes_the_same_queries_for_more_rows_and_neither_counts_nor_skips(api):
    def queries(path):
        with CaptureQueriesContext(connection) as captured:
            api.get(path)
        return [query["sql"] for query in captured if "sextant_cache" not in query["sql"]]

    one_of_each(company=fleet.make_company())
    api.get("/me")
    few = {path: len(queries(path)) for path in LISTS}
    for _ in range(3):
        one_of_each(company=fleet.make_company())
    for path in LISTS:
        many = queries(path)
        assert len(many) <= few[path], path
        assert not any("COUNT(" in sql or "OFFSET" in sql for sql in many), path
