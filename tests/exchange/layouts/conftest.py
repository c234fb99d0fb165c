import pytest

from tests.exchange.lists import SHIPS
from tests.exchange.loading import load


@pytest.fixture
def fleet(db):
    load("ships", SHIPS)
