"""The demo office's letterhead, and ships that show the kinds of document."""

from datetime import date
from typing import TYPE_CHECKING

from certificates.models import DocumentSettings
from ships import equipment, services
from ships.models import EmissionRecord, Engine, Installation, Ship
from ships.roles import Role
from surveys.services import certification

if TYPE_CHECKING:
    from operations.demo.office import Demo


def equip(ship: Ship) -> None:
    """Give a ship plausible engines and equipment, so that her supplement is not blank."""
    if EmissionRecord.objects.filter(ship=ship).exists():
        return
    keel = ship.keel_date or date(2010, 1, 1)
    power = round((ship.deadweight or 10_000) ** 0.6 * 11, -1)
    common = {"ship": ship, "tier": "2" if keel.year >= 2011 else "1"}
    main = {"model": "Example 6S50", "use": "Main, E3", "power_kw": power, "speed_rpm": 117}
    auxiliary = {"model": "Example 6L21", "use": "Auxiliary, D2", "power_kw": 720, "speed_rpm": 900}
    Engine.objects.bulk_create(
        Engine(serial_number=f"{ship.imo[-4:]}-{number}", **common, **rating)
        for number, rating in enumerate((main, auxiliary, auxiliary, auxiliary), 1)
    )
    Installation.objects.create(
        ship=ship,
        kind=Installation.Kind.INCINERATOR,
        system="Sludge incinerator",
        installed_on=keel,
        standard="MEPC.76(40)",
    )
    crude = ship.tanker_kind == "crude_oil"
    EmissionRecord.objects.create(
        ship=ship,
        sampling_points=True,
        vapour_collection=crude,
        voc_plan_reference=f"VOC-{ship.imo}" if crude else "",
    )


def build(demo: "Demo") -> None:
    DocumentSettings(
        address="1 Example Quay, Valletta", signatory_title="Certifying officer"
    ).save()
    issued, renamed = demo.day(-800), demo.day(-40)
    ship = demo.ship(issued, name="NORTHERN EXAMPLE")
    equip(ship)
    equipment.add(
        ship,
        Installation,
        **demo.by(Role.SURVEYOR, issued),
        kind=Installation.Kind.HCFC,
        system="Provision refrigeration",
        location="Upper deck, aft",
        substance="R-22",
        installed_on=ship.delivery_date,
    )
    certificate = demo.certify(ship, issued)
    demo.keep_up(certificate)
    demo.hold(ship, "intermediate", demo.day(-60))
    services.update_particulars(
        ship, **demo.by(Role.COORDINATOR, renamed), name="СЕВЕРНАЯ ЗВЕЗДА", reason="Sold"
    )
    certification.reissue_certificate(
        certificate, **demo.by(Role.CERTIFIER, renamed), reason="Change of name"
    )
