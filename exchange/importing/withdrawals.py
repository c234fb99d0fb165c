"""Withdrawing a ship of the register that a list gives as sold or scrapped."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from exchange.importing.entries import Entry
from exchange.importing.importer import Importer
from regulations.reasons import Refusal
from ships.models import Ship
from surveys.services.ship_events import withdraw_from_service


@dataclass(frozen=True)
class Withdrawal:
    importer: Importer
    ship: Ship
    on: date

    def make(self) -> None:
        importer = self.importer
        reason = _("Listed as withdrawn from service. %(source)s") % {"source": importer.reason}
        withdraw_from_service(
            self.ship, actor=importer.actor, today=importer.today, on=self.on, reason=reason
        )


def take_withdrawal(
    importer: Importer, ship: Ship, particulars: dict[str, Any], entry: Entry
) -> Withdrawal | None:
    """Take a withdrawal out of the particulars, and check it. Nothing is saved."""
    implied = Ship.State.WITHDRAWN if "withdrawn_on" in particulars else None
    state = particulars.get("state", implied)
    if ship.state == Ship.State.WITHDRAWN or state != Ship.State.WITHDRAWN:
        return None
    particulars.pop("state", None)
    withdrawal = Withdrawal(importer, ship, particulars.pop("withdrawn_on", importer.today))
    try:
        with transaction.atomic():
            withdrawal.make()
            transaction.set_rollback(True)
    except Refusal as refusal:
        refusal.field = "withdrawn_on" if refusal.field == "on" else "service"
        raise
    if "withdrawn_on" not in entry.values:
        cause = "No withdrawn_on is given, so she is withdrawn, and her certificates end, today."
        importer.source.warn(entry, cause, "service")
    return withdrawal


def leave_out_other_status(
    importer: Importer, ship: Ship, particulars: dict[str, Any], entry: Entry
) -> None:
    """Warn of a state that differs under a heading such as "Status", which every list has."""
    differs = particulars.get("state", ship.state) != ship.state
    if differs and importer.source.headings["service"].casefold() != "service":
        del particulars["state"]
        cause = f"The register has “{ship.get_state_display()}”. Change that on the ship's page."
        importer.source.warn(entry, cause, "service")
