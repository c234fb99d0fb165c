import pytest
from django.core.files.base import ContentFile

from regulations.reasons import Refusal
from ships.attachments import MAX_BYTES, attach
from ships.changes import changing
from ships.models import Attachment
from ships.roles import Role
from tests import fleet

pytestmark = pytest.mark.django_db


def attached(name, content, ship=None):
    ship = ship or fleet.make_ship()
    with changing(ship.pk, Role.SURVEYOR, **fleet.at("2022-01-01")) as change:
        return attach(change, ContentFile(content, name))


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("page.html", b"<p>", "not of a type"),
        ("drawing.svg", b"<svg/>", "not of a type"),
        ("report.pdf.exe", b"%PDF-1.7", "not of a type"),
        ("page.pdf", b"<html>", "does not hold what its name says"),
        ("photo.png", b"<svg/>", "does not hold what its name says"),
        ("program.txt", b"MZ\x00\x00", "does not hold what its name says"),
        ("empty.txt", b"", "must hold something"),
    ],
)
def test_a_file_of_the_wrong_kind_is_refused(name, content, cause):
    with pytest.raises(Refusal, match=cause):
        attached(name, content)
    assert not Attachment.objects.exists()


def test_a_file_over_the_limit_is_refused():
    with pytest.raises(Refusal, match="25 MB"):
        attached("log.txt", b"x" * (MAX_BYTES + 1))


@pytest.mark.parametrize(
    ("name", "content", "kept"),
    [
        ("C:\\Scans\\REPORT.PDF", b"\r\n%PDF-1.4", "REPORT.PDF"),
        ("really a jpeg.png", b"\xff\xd8\xff\xe0", "really a jpeg.png"),
        ("a\r\nb\u202e.txt", "log".encode("utf-16"), "a b .txt"),
        ("x" * 300 + ".csv", b"a,b", "x" * 190 + ".csv"),
    ],
    ids=range(4),
)
def test_files_as_people_save_them_are_kept_whole(name, content, kept):
    attachment = attached(name, content)
    with attachment.file.open("rb") as file:
        assert (attachment.name, file.read()) == (kept, content)


def test_it_is_served_as_a_download_to_those_who_may_see_the_ship(client):
    owner = fleet.make_company()
    url = attached("note.txt", b"<b>note</b>", fleet.make_ship(company=owner)).get_absolute_url()
    assert client.get(url).status_code == 302
    client.force_login(fleet.make_user(company=fleet.make_company()))
    assert client.get(url).status_code == 404

    client.force_login(fleet.make_user(company=owner))
    response = client.get(url)
    assert b"".join(response.streaming_content) == b"<b>note</b>"
    assert response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"] == 'attachment; filename="note.txt"'
    assert response["X-Content-Type-Options"] == "nosniff"
    assert "sandbox" in response["Content-Security-Policy"]
