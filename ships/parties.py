"""Marking flags as Parties to Annex VI, as the list in `regulations.parties` suggests."""

from django.contrib.admin.models import CHANGE, LogEntry
from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _

from regulations import parties
from ships.models import Flag, Ship, User
from ships.roles import Role, require


def suggested_flags(*, only_flown: bool = False) -> QuerySet[Flag]:
    """Find the listed flags that the office has not marked either way."""
    flags = Flag.objects.filter(code__in=parties.LISTED, is_party=None)
    if only_flown:
        ships = Ship.objects.filter(flag=OuterRef("pk")).exclude(state=Ship.State.WITHDRAWN)
        return flags.filter(Exists(ships))
    return flags


def accept_suggestions(flags: QuerySet[Flag], *, user: User) -> list[Flag]:
    """Mark the suggested ones among `flags`, and note who did in each flag's history."""
    require(user, Role.ADMINISTRATOR)
    with transaction.atomic():
        marked = list(suggested_flags().filter(pk__in=flags).select_for_update())
        Flag.objects.filter(pk__in=[flag.pk for flag in marked]).update(is_party=True)
        message = _("Marked as a Party, as suggested by %(source)s.") % {"source": parties.SOURCE}
        LogEntry.objects.log_actions(user.pk, marked, CHANGE, message)
    return marked
