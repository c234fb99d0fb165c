"""Keeping a document that could not be rendered in the work queue until it is."""

from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext as _

from certificates.documents.rendering import outcome_changed
from ships.changes import Change
from surveys.models import DueKind
from surveys.services.duties import finish, raise_task


@receiver(outcome_changed)
def keep_task(change: Change, **kwargs: Any) -> None:
    failed = change.ship.documents.exclude(error="").first()
    task = change.ship.tasks.filter(kind=DueKind.DOCUMENT, done_on=None).first()
    if failed and not task:
        text = _("%(document)s: %(cause)s Then try again, under Documents on the ship's page.")
        reason = text % {"document": failed, "cause": failed.error}
        raise_task(change, kind=DueKind.DOCUMENT, regulation="8", reason=reason)
    elif task and not failed:
        finish(change, task, _("The document has been made."))
