import json

import pytest
from django.core.management import call_command

from regulations.reasons import Refusal
from tests.regulations.fuel.examples import CASES, TANKER


@pytest.fixture
def cii(tmp_path, capsys):
    def run(content, *arguments):
        (tmp_path / "ships.json").write_text(json.dumps(content))
        call_command("cii", tmp_path / "ships.json", *arguments)
        return capsys.readouterr().out

    return run


def test_a_list_gives_as_many_results_and_one_ship_gives_one(cii):
    results = json.loads(cii(CASES, "--format", "json"))
    assert [each["rating"] for each in results] == [case["expected"]["rating"] for case in CASES]
    assert json.loads(cii(CASES[0]["ship"], "--format", "json")) == results[0]


def test_the_table_shows_the_rating_the_marked_terms_and_the_projection(cii):
    lines = [" ".join(line.split()) for line in cii(TANKER).splitlines()]
    assert "2024 7.221 7.221 6.984 C" in lines
    assert "Z 7.0000 % Reduction for 2024 (G3) [secondary]" in lines
    assert any(line.startswith("2030") and line.endswith("D 11.9% needed") for line in lines)


def test_a_year_without_a_reduction_factor_says_so(cii):
    assert cii(TANKER | {"year": 2031}).splitlines()[1].endswith("-  not yet set")


def test_the_faults_of_every_ship_are_named_together(cii):
    with pytest.raises(Refusal, match=r"ship 2, distance: must be at least 1.*ship 3, ship: must"):
        cii([TANKER, TANKER | {"distance": 0}, 7])
