import pytest
from django.core.cache import cache

from ships.models import Office


@pytest.fixture
def office(transactional_db, settings, tmp_path):
    """Transactions really commit here, because later versions are made after the commit."""
    cache.clear()
    settings.SEXTANT_URL = "https://surveys.example"
    settings.SEXTANT_FONTS, settings.SEXTANT_WORDING = tmp_path / "fonts", tmp_path / "wording"
    return Office.objects.create(name="Harbour Survey Office", place="Valletta")
