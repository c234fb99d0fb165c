from django.utils import timezone

from certificates.documents.publishing import deferred
from operations.audit import Audit
from operations.records import tables
from tests.fleet import hold_survey, make_ship


def awaiting_certificate():
    """A survey completed today, so that other processes agree on the date."""
    today = timezone.localdate()
    with deferred():
        return hold_survey(make_ship(today), "initial", today)


def every_row():
    return {
        name: list(model._base_manager.order_by("pk").values()) for name, model in tables().items()
    }


def audit():
    return list(Audit(timezone.localdate()).problems())
