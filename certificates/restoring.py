"""Restoring the certificates that a change of flag ended, when that change is voided.

Ceasing writes nothing on a PDF, and the public page reads the state, so neither is made again.
"""

from datetime import date

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from certificates import ledger
from certificates.models import Certificate
from regulations.certificates.table import TYPES
from ships.changes import Change
from ships.models import Ship


def ended_by_change_of_flag(ship: Ship, on: date) -> QuerySet[Certificate]:
    """Find them by their ground and day: a void one passes both on to its predecessor."""
    later = {each.ends_after_change_of_flag(on) for each in TYPES.values()} - {None}
    ceased = ship.certificates.filter(
        state=Certificate.State.CEASED,
        ground=Certificate.Ground.CHANGE_OF_FLAG,
        ended_on__in={on, *later},
    )
    ours = [c.pk for c in ceased if c.ended_on == (c.type.ends_after_change_of_flag(on) or on)]
    return ship.certificates.filter(pk__in=ours).order_by("kind", "pk")


def reinstate(change: Change, certificates: list[Certificate], *, reason: str) -> None:
    for certificate in certificates:
        summary = _("%(certificate)s stands again") % {"certificate": certificate}
        change.transition(
            certificate, "reinstate", summary, reason=reason, ended_on=None, ground=""
        )
    for kind in sorted({certificate.kind for certificate in certificates}):
        ledger.update_succession(change, kind)
