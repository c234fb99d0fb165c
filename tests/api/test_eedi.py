import pytest

from tests.api.client import Program
from tests.regulations.efficiency.examples import (
    KAMSARMAX,
    LNG_CARRIER,
    LNG_MACHINERY,
    RELIQUEFACTION,
    engines,
)

pytestmark = pytest.mark.django_db


def test_an_lng_carrier_is_judged_only_with_her_cargo_plant():
    api, ship = Program(read_only=True), KAMSARMAX | LNG_CARRIER | LNG_MACHINERY
    silent = api.post("/eedi", **ship)
    assert (silent["verdict"], silent["missing"]) == ("cannot_tell", ["cargo_plant"])
    found = api.post("/eedi", **ship, cargo_plant={"reliquefaction": RELIQUEFACTION})
    assert (round(found["attained_eedi"], 3), found["verdict"]) == (8.668, "fails")
    assert list(api.post("/eedi", 422, **ship, cargo_plant={})["fields"]) == ["cargo_plant"]


def test_the_verdict_covers_minimum_power():
    found = Program(read_only=True).post("/eedi", **KAMSARMAX | {"main_engines": engines(8200)})
    assert (found["verdict"], found["eedi"]["index_verdict"]) == ("fails", "complies")
