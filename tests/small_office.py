"""A dozen ships in varied states with a few files, for the tests of backups and upgrades."""

from django.core.files.base import ContentFile
from django.db import transaction

from certificates.documents.publishing import deferred
from certificates.documents.rendering import make
from certificates.models import Document
from operations.demo import documents, situations
from operations.demo.office import Demo
from ships.models import User
from ships.roles import Role
from surveys.services import certification, findings, printed_ranges, scans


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
        by = demo.by(Role.COORDINATOR)
        dates = {"issued_on": demo.day(-30), "expires_on": demo.day(1790)}
        of_class = certification.record_certificate(late, **by, kind="CLASS", number="C1", **dates)
        scans.attach_scan(of_class, **by, file=ContentFile(b"%PDF-1.7\n", name="class.pdf"))
        window = late.due.filter(certificate_kind="CLASS", kind="annual").earliest("closes")
        printed_ranges.enter_printed_range(late, **by, item=window.key, closes=window.due)
        findings.record_condition(late, **by, description="Renew the anchor.", due_on=demo.day(60))
        User.objects.update(password="!")
    # The rest wait unmade, so that later code has to render what this release froze.
    for form in (Document.Form.IAPP, Document.Form.SURVEY_REPORT):
        assert make(Document.objects.filter(form=form).earliest("pk").pk, today=today).sha256
