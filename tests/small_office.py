"""A dozen ships in varied states with a few files, for the tests of backups and upgrades."""

from django.core.files.base import ContentFile
from django.db import transaction

from certificates.documents.publishing import deferred
from certificates.documents.rendering import make
from certificates.models import Document
from operations.demo import documents, situations
from operations.demo.office import Demo
from ships.attachments import attach
from ships.changes import changing
from ships.models import Ship, User
from ships.roles import Role
from surveys.services import certification


def build(today):
    with transaction.atomic(), deferred():
        demo = Demo(today)
        documents.build(demo)
        situations.ship_lives(demo)
        situations.closing(demo, -9)
        situations.find(demo, -20, "minor", "12", "The record book is not up to date.", 21)
        late = situations.closing(demo, -100).ship
        demo.hold(late, "annual", demo.day(-88), revalidation_reason="Held up at anchorage.")
        certification.extend_certificate(
            situations.expiring(demo, -10),
            **demo.by(Role.CERTIFIER, demo.day(-12)),
            paragraph="9.5",
            port="Busan",
            reason="On passage.",
        )
        with changing(Ship.objects.earliest("pk").pk, *Role, **demo.by(Role.SURVEYOR)) as change:
            attach(change, ContentFile(b"Sulphur: 0.09 %\n", name="bunker note.txt"))
        User.objects.update(password="!")
    # The rest wait unmade, so that later code has to render what this release froze.
    for form in (Document.Form.IAPP, Document.Form.SURVEY_REPORT):
        assert make(Document.objects.filter(form=form).earliest("pk").pk, today=today).sha256
