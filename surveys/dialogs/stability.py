"""The dialog to void a stability check."""

from datetime import date

from django.utils.translation import gettext_lazy as _

from ships.roles import Role
from surveys.dialogs.common import ReasonDialog
from surveys.models import StabilityCheck
from surveys.services.stability import void_stability


class VoidStability(ReasonDialog[StabilityCheck]):
    slug, title, model, tone = "void-stability", _("Void the check"), StabilityCheck, "danger"
    roles = (Role.CERTIFIER,)
    service, done = void_stability, _("The check is void.")
    effect = _("It stays on record, marked as void. Any earlier check counts again.")

    @classmethod
    def offered(cls, record: StabilityCheck, today: date) -> bool:
        return not record.voided_on
