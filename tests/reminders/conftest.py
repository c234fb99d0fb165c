import pytest

from tests.reminders.mail_server import MailServer


@pytest.fixture
def smtp(settings):
    server = MailServer().start()
    settings.EMAIL_URL, settings.EMAIL_HOST = server.url, "127.0.0.1"
    settings.EMAIL_PORT = server.port
    yield server
    server.stop()
