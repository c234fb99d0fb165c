"""Works on a documents folder that is a tiny file system of its own. Run by test_full_disk.py."""

import subprocess
from contextlib import suppress

import pytest
from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone

from certificates.documents.rendering import make_outstanding
from certificates.models import Certificate, Document
from regulations.reasons import Refusal
from ships.models import Attachment
from surveys.services.certification import issue_iapp
from tests.faults.checks import audit, awaiting_certificate, every_row
from tests.fleet import at, hold_survey, make_user, survey_in_progress


def fill_disk():
    """Leaves room for the start of a file, but not for its end."""
    filler = settings.MEDIA_ROOT / "filler"
    with suppress(OSError):
        filler.write_bytes(bytes(8_000_000))
    with filler.open("r+b") as file:
        file.truncate(filler.stat().st_size - 8192)
    return filler


def stored():
    return sorted(path for path in settings.MEDIA_ROOT.rglob("*") if path.is_file())


def main():
    settings.MEDIA_ROOT.mkdir()
    mount = ["mount", "-t", "tmpfs", "-o", "size=4m", "tmpfs", settings.MEDIA_ROOT]
    subprocess.run(mount, check=True)
    today, survey = timezone.localdate(), awaiting_certificate()
    make_outstanding(today=today)

    # An issue is refused whole.
    filler = fill_disk()
    rows, files = every_row(), stored()
    with pytest.raises(Refusal, match=r"No space left on device.*no number was used"):
        issue_iapp(survey, **at(today))
    assert (every_row(), stored()) == (rows, files)
    filler.unlink()
    assert issue_iapp(survey, **at(today)).number == "IAPP-000001"

    # A survey stands, and its report is made when there is room again.
    filler = fill_disk()
    files = stored()
    assert hold_survey(survey.ship, "additional", today).state == "completed"
    assert "No space left" in Document.objects.get(sha256="").error

    client = Client(headers={"Host": "localhost"})
    client.force_login(make_user())
    next_one = survey_in_progress(survey.ship, "additional", today)
    upload = {"file": SimpleUploadedFile("notes.txt", b"Notes. " * 10_000)}
    answer = client.post(f"/do/attach-file/{next_one.pk}/", upload)
    assert "could not be stored: No space left on device" in answer.text
    assert (Attachment.objects.count(), stored()) == (0, files)

    filler.unlink()
    assert make_outstanding(today=today) == 1
    assert (Certificate.objects.count(), audit()) == (1, [])
    print("survived")
