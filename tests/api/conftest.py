from datetime import date

import pytest

from tests.api.client import Program


@pytest.fixture(autouse=True)
def _a_day_in_the_first_window(db, set_today):
    """For a ship of `fleet.certified_ship`."""
    set_today(date(2023, 3, 1))


@pytest.fixture
def api():
    """Holds every role."""
    return Program()
