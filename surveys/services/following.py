"""Choosing the certificates that the office follows, and those that one ship needs."""

from collections.abc import Iterable
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from regulations.certificates.table import ANNEX_VI, TYPES
from regulations.reasons import Refusal
from ships.changes import changing, required, update_derived
from ships.models import Office, Ship
from ships.roles import REGISTRARS, Actor, Role, require
from surveys.due.rewrite import batches


def followable_kinds() -> list[str]:
    """List the kinds that an office may choose. It always follows Annex VI."""
    return [kind for kind in TYPES if kind not in (*ANNEX_VI, "OTHER")]


def follow_kinds(kinds: Iterable[str], *, actor: Actor, today: date) -> None:
    """Follow exactly these kinds, and judge every ship afresh in the same transaction."""
    require(actor, Role.ADMINISTRATOR)
    chosen = set(kinds) - set(ANNEX_VI)
    for kind in chosen:
        _check_kind(kind)
    with transaction.atomic():
        office, followed = Office.current(), [k for k in followable_kinds() if k in chosen]
        if office.followed_kinds == followed:
            return
        office.followed_kinds = followed
        office.save()
        locked = Ship.objects.select_for_update().order_by("pk")
        for batch in batches(locked.values_list("pk", flat=True)):
            update_derived(batch, today)


def mark_needed(
    ship: Ship, *, actor: Actor, today: date, kind: str, needed: bool | None, reason: str
) -> Ship:
    """Say that she needs a certificate or does not. With None, the rule decides again."""
    with changing(ship.pk, *REGISTRARS, Role.CERTIFIER, actor=actor, today=today) as change:
        ship = change.ship
        _check_kind(kind)
        marks = {**ship.certificates_needed, kind: needed}
        ship.certificates_needed = {key: mark for key, mark in marks.items() if mark is not None}
        ship.save()
        summary = {
            True: _("Marked as needing the %s"),
            False: _("Marked as not needing the %s"),
            None: _("The rule decides whether she needs the %s"),
        }[needed]
        change.record("ship.mark_needed", summary % TYPES[kind].title, reason=required(reason))
    return ship


def _check_kind(kind: str) -> None:
    if kind not in followable_kinds():
        text = _("“%(kind)s” is not a kind of certificate that can be followed.")
        raise Refusal(text % {"kind": kind[:40]}, field="kind")
