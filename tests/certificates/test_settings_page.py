import io

import pytest
from django.urls import reverse
from PIL import Image

from certificates.models import DocumentSettings
from ships.roles import Role
from tests import fleet
from tests.pdfs import text_of

URL = "/documents/settings/"


@pytest.mark.needs("poppler")
def test_the_settings_and_the_approved_wording_reach_the_specimen(staff, settings):
    seal = io.BytesIO()
    Image.new("RGB", (60, 60), "blue").save(seal, "JPEG")
    seal.seek(0)
    staff.post(URL, {"language": "es", "address": "Muelle 1", "new_seal": seal})
    staff.post(URL, {"language": "es", "second_language": "ru", "address": "Muelle 1"})
    assert bytes(DocumentSettings.current().seal).startswith(b"\x89PNG")
    settings.SEXTANT_WORDING.mkdir()
    (settings.SEXTANT_WORDING / "es.toml").write_text('iapp.title = "Texto aprobado"')
    text = text_of(b"".join(staff.get(reverse("specimen", args=["iapp"])).streaming_content))
    for words in ("TEXTO APROBADO", "Muelle 1", "Название судна"):
        assert words in text


@pytest.mark.parametrize(
    ("posted", "cause"),
    [
        ({"language": "ru"}, "not one of the available choices"),
        ({"second_language": "en"}, "Choose another language"),
        ({"signatory": "王"}, "U+738B"),
        ({"new_seal": io.BytesIO(b"<svg/>")}, "must be a PNG or JPEG"),
    ],
)
def test_settings_that_could_not_be_printed_are_refused(staff, posted, cause):
    assert cause in staff.post(URL, {"language": "en"} | posted).text
    assert not DocumentSettings.objects.exists()


def test_the_page_describes_the_key_honestly_and_is_the_administrators(staff, broken_key):
    assert "This key is self-signed" in staff.get(URL).text
    broken_key()
    assert "No certificate can be issued" in staff.get(URL).text
    staff.force_login(fleet.make_user(Role.CERTIFIER))
    assert staff.get(URL).status_code == 403
