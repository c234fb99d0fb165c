"""A ship's standing on any day, worked out from her records."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

from certificates.models import Certificate
from regulations.certificates.standing import Standing, Status, ship_standing
from regulations.dates import spell
from regulations.reasons import Reason
from ships.models import Ship
from surveys.due.items import every_item
from surveys.due.other_certificates import CertificateStatus, other_statuses
from surveys.due.records import ShipRecords
from surveys.due.trading import Trading, trading
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import DueItem, DueKind, Survey

OF_THE_IEE = (*Survey.EFFICIENCY, DueKind.IEE_ISSUE)


@dataclass(frozen=True)
class ShipStatus:
    ship: Ship
    on: date
    iapp: Standing
    iee: Standing
    iapp_certificate: Certificate | None
    # What Annex VI and Annex I ask of her.
    due: list[DueItem]
    # The IAPP, the IEE, and each other that she holds or that the office follows.
    certificates: list[CertificateStatus] = field(default_factory=list)
    # `due`, and the items of her other certificates.
    all_due: list[DueItem] = field(default_factory=list)
    withdrawn: bool = False

    @property
    def trading(self) -> Trading:
        return trading(self.certificates, withdrawn=self.withdrawn)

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
            "may_trade": self.trading.answer.value,
            "certificates": [certificate_json(each, self.on) for each in self.certificates],
        }


def status_on(records: ShipRecords, on: date) -> ShipStatus:
    current, items = records.iapp_on(on), every_item(records, on)
    record, iee = current[0] if current else None, EfficiencyStatus.of(records, on).iee
    iapp = ship_standing(records.ship.particulars, records.iapps_in_law, on)
    certificates = [
        CertificateStatus(records.series(), record, iapp, followed=True, decisive=True),
        CertificateStatus(records.series("IEE"), iee, iee_standing(records, on), True, True),
        *other_statuses(records, on),
    ]
    for each in certificates:
        key = each.series.kind, each.series.number
        own = (item for item in items if (item.certificate_kind, item.series) == key)
        each.due = sorted(own, key=lambda item: item.closes or date.max)
    certificates[1].due = [item for item in items if item.kind in OF_THE_IEE]
    return ShipStatus(
        ship=records.ship,
        on=on,
        iapp=iapp,
        iee=certificates[1].standing,
        iapp_certificate=record,
        due=[item for item in items if item.is_annex_vi],
        certificates=certificates,
        all_due=items,
        withdrawn=records.withdrawn_by(on),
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


def certificate_json(status: CertificateStatus, on: date) -> dict[str, Any]:
    certificate = status.certificate
    return {
        "kind": status.series.kind,
        "title": status.series.title,
        "number": (certificate and certificate.number) or None,
        **_standing_json(status.standing),
        "valid_until": _iso(status.standing.valid_until),
        "followed": status.followed,
        "due": [item_json(item, on) | {"track": item.track or None} for item in status.due],
    }


def _standing_json(standing: Standing) -> dict[str, Any]:
    return {
        "status": standing.status.value,
        "regulation": standing.reason.paragraph,
        "reason": standing.reason.text,
    }


def _iso(day: date | None) -> str | None:
    return day.isoformat() if day else None
