import pytest

from tests import fleet
from tests.efficiency import DELIVERY


@pytest.fixture
def office(client, set_today):
    set_today(DELIVERY)
    client.force_login(fleet.make_user())
    return client
