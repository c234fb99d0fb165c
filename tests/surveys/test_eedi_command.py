import json
from io import StringIO

import pytest
from django.core.management import call_command

from regulations.reasons import Refusal
from tests.regulations.efficiency.examples import CASES, KAMSARMAX


@pytest.fixture
def eedi(tmp_path):
    def run(content, *arguments):
        path, out = tmp_path / "ships.json", StringIO()
        path.write_text(json.dumps(content))
        call_command("eedi", path, *arguments, stdout=out)
        return out.getvalue()

    return run


def test_a_list_gives_as_many_results_and_one_ship_gives_one(eedi):
    results = json.loads(eedi([case["ship"] for case in CASES], "--format", "json"))
    expected = [case["expected"]["attained_eedi"] for case in CASES]
    assert [round(result["attained_eedi"], 4) for result in results] == expected
    assert json.loads(eedi(KAMSARMAX, "--format", "json")) == results[1]


def test_the_table_shows_the_verdict_and_the_terms(eedi):
    lines = [" ".join(line.split()) for line in eedi(KAMSARMAX).splitlines()]
    assert "EEDI 3.7596 3.5020 -7.4% 2 fails" in lines
    assert "P_AE 496.5000 kW 5% of 9,930 kW" in lines


def test_an_earlier_day_takes_its_own_tables(eedi):
    result = json.loads(eedi(KAMSARMAX, "--format", "json", "--on", "2022-10-31"))
    assert (result["phase"], result["required_eexi"]) == (2, None)


def test_a_date_may_be_spelled_in_any_unambiguous_way(eedi):
    assert eedi(KAMSARMAX | {"contract_date": "1 Mar 2021"}) == eedi(KAMSARMAX)
    with pytest.raises(Refusal, match="contract_date: 01/03/2021 could be"):
        eedi(KAMSARMAX | {"contract_date": "01/03/2021"})


def test_the_faults_of_every_ship_are_named_together(eedi):
    with pytest.raises(
        Refusal, match=r"ship 2, speed: must be at least 1.*ship 3, ship: must be an"
    ):
        eedi([KAMSARMAX, KAMSARMAX | {"speed": 0}, 7])


@pytest.mark.once
def test_a_refusal_is_one_line_and_no_result(sextant, tmp_path):
    path = tmp_path / "ship.json"
    path.write_text(json.dumps(KAMSARMAX | {"deadweight": float("nan")}))
    done = sextant("eedi", path, check=False)
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr == "sextant: deadweight: must be a finite number, not nan\n"


def test_the_table_does_not_pass_a_ship_short_of_minimum_power(eedi):
    text = eedi(KAMSARMAX | {"main_engines": [{"mcr": 8200, "sfc": 165, "fuel": "diesel"}]})
    assert " ".join(text.splitlines()[1].split()) == "EEDI 3.1046 3.5020 11.3% 2 fails"
    assert "She is short of minimum propulsion power" in text
