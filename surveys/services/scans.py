"""Attaching a scan to any certificate, and taking a wrong one off."""

from datetime import date

from django.core.files import File
from django.utils.translation import gettext as _

from certificates.models import Certificate
from regulations.reasons import Refusal
from ships.attachments import attach
from ships.changes import changing, required
from ships.models import Attachment
from ships.roles import Actor, Role
from surveys.services.certification import RECORDERS

ATTACHERS = (*RECORDERS, Role.SURVEYOR)


def attach_scan(
    certificate: Certificate, *, actor: Actor, today: date, file: File, description: str = ""
) -> Attachment:
    """Store a scan, for whoever may see the certificate."""
    with changing(certificate.ship_id, *ATTACHERS, actor=actor, today=today) as change:
        certificate = change.fresh(certificate)
        if certificate.state == Certificate.State.VOID:
            raise Refusal(_("%(certificate)s is void.") % {"certificate": certificate})
        description = description.strip() or str(certificate)[:200]
        scan = attach(change, file, description=description, company_id=certificate.company_id)
        certificate.scans.add(scan)
    return scan


def remove_scan(
    certificate: Certificate, *, actor: Actor, today: date, scan: Attachment, reason: str
) -> None:
    """Take a scan off the certificate. Like every attachment, its file is kept."""
    with changing(certificate.ship_id, *ATTACHERS, actor=actor, today=today) as change:
        if not certificate.scans.filter(pk=scan.pk).exists():
            raise Refusal(_("That is not a scan of this certificate."), field="scan")
        summary = _("%(name)s taken off %(certificate)s")
        names = {"name": scan, "certificate": certificate}
        change.record("certificate.remove_scan", summary % names, reason=required(reason))
        certificate.scans.remove(scan)
