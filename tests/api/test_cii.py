import pytest

from regulations.fuel.calculator import calculate
from tests.api.client import Program
from tests.regulations.fuel.examples import TANKER, hfo

pytestmark = pytest.mark.django_db


def test_any_token_gets_the_calculators_whole_result():
    assert Program(read_only=True).post("/cii", **TANKER) == calculate(TANKER)


def test_a_wrong_figure_or_claim_is_refused_by_field():
    api = Program(read_only=True)
    assert list(api.post("/cii", 422, **TANKER | hfo(0))["fields"]) == ["fuels[0].tonnes"]
    assert list(api.post("/cii", 422, **TANKER, f_c=1.03)["fields"]) == ["f_c"]
