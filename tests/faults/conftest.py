import pytest

from tests.running import suite_database_url


@pytest.fixture
def office(sextant, settings, transactional_db):
    """Runs commands on the suite's own database and documents, so on SQLite or PostgreSQL."""
    sextant.env["DATABASE_URL"] = suite_database_url()
    settings.MEDIA_ROOT = sextant.home / "documents"
    return sextant
