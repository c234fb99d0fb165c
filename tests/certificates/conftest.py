import pytest

from ships.models import Office
from tests import fleet


@pytest.fixture
def office(transactional_db, settings, tmp_path):
    """Transactions really commit here, because later versions are made after the commit."""
    settings.SEXTANT_URL = "https://surveys.example"
    settings.SEXTANT_FONTS, settings.SEXTANT_WORDING = tmp_path / "fonts", tmp_path / "wording"
    return Office.objects.create(name="Harbour Survey Office", place="Valletta")


@pytest.fixture
def broken_key(settings, tmp_path):
    """Call it to break the signing key, and with False to mend it."""

    def switch(broken=True):
        settings.SEXTANT_SIGNING_KEY = str(tmp_path / "lost.p12") if broken else ""

    return switch


@pytest.fixture
def staff(client, office):
    client.force_login(fleet.make_user(first_name="Test", last_name="Officer"))
    return client
