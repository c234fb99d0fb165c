"""A ship's standing on any day, worked out from her records."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from certificates.models import Certificate
from regulations.certificates.standing import Standing, Status, ship_standing
from regulations.dates import spell
from regulations.reasons import Reason
from ships.models import Ship
from surveys.due.items import outstanding
from surveys.due.records import ShipRecords
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import DueItem


@dataclass(frozen=True)
class ShipStatus:
    ship: Ship
    on: date
    iapp: Standing
    iee: Standing
    iapp_certificate: Certificate | None
    due: list[DueItem]

    def as_json(self) -> dict[str, Any]:
        """The object that `sextant status --format json` prints."""
        certificate = self.iapp_certificate
        return {
            "imo": self.ship.imo or None,
            "name": self.ship.name,
            "iapp": {
                **_standing_json(self.iapp),
                "valid_until": _iso(self.iapp.valid_until),
                "number": certificate and certificate.number,
            },
            "iee": _standing_json(self.iee),
            "due": [item_json(item, self.on) for item in self.due],
        }


def status_on(records: ShipRecords, on: date) -> ShipStatus:
    current = records.iapp_on(on)
    return ShipStatus(
        ship=records.ship,
        on=on,
        iapp=ship_standing(records.ship.particulars, records.iapps_in_law, on),
        iee=iee_standing(records, on),
        iapp_certificate=current[0] if current else None,
        due=outstanding(records, on),
    )


def iee_standing(records: ShipRecords, on: date) -> Standing:
    efficiency = EfficiencyStatus.of(records, on)
    if efficiency.iee is None:
        scope = efficiency.applies.chapter_4
        if scope.applies is False:
            return Standing(Status.NOT_REQUIRED, scope.reason)
        text = "No IEE certificate is on record."
        return Standing(Status.NONE, Reason("6.4", text), missing=scope.missing)
    cessation = efficiency.iee.cessation
    if cessation and cessation.on <= on:
        text = f"The certificate ceased on {spell(cessation.on)}: {cessation.ground}."
        return Standing(Status.CEASED, Reason(cessation.paragraph, text))
    return Standing(Status.VALID, Reason("9.10", "The IEE certificate has no expiry."))


def item_json(item: DueItem, on: date) -> dict[str, Any]:
    return {
        "kind": str(item.kind),
        "opens": _iso(item.opens),
        "due": _iso(item.due),
        "closes": _iso(item.closes),
        "state": item.state_on(on).value,
        "regulation": item.regulation,
        "reason": item.reason,
    }


def _standing_json(standing: Standing) -> dict[str, Any]:
    return {
        "status": standing.status.value,
        "regulation": standing.reason.paragraph,
        "reason": standing.reason.text,
    }


def _iso(day: date | None) -> str | None:
    return day.isoformat() if day else None
