"""What others had verified before the demo office took its ships over."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from operations.demo.office import Demo
from regulations.efficiency.seemp import REVISION_APPLIED_FROM, Part, needs_revision_mark
from ships.models import Ship
from ships.roles import Role
from surveys.due.records import load_for
from surveys.efficiency.status import EfficiencyStatus
from surveys.services import certification, seemp, technical_files

OTHERS = "Example Register of Shipping"


def take_over(demo: Demo, ships: Iterable[Ship], day: date) -> None:
    """Record each ship's IEE certificate, indices and confirmations.

    They are as of that day, or of her registration if that is later.
    """
    for records in load_for(ships):
        efficiency = EfficiencyStatus(records, max(day, records.known_since or day))
        applies = efficiency.applies
        if applies.chapter_4.applies and not applies.missing and efficiency.iee is None:
            _record_certificates(demo, efficiency)


def complying_design(demo: Demo, efficiency: EfficiencyStatus, index: str) -> dict[str, Any]:
    applies = efficiency.applies
    required = (applies.required_eedi if index == "eedi" else applies.required_eexi).value
    value = round((required or 15) * demo.random.uniform(0.84, 0.99), 3)
    return {"entered_attained": {"value": value, "source": "the yard's file", "total_mcr": 30_000}}


def is_revised(part: str, day: date) -> bool:
    """Tell whether a demo plan of that day is marked. One from before 2025 is left to revise."""
    return part == Part.FUEL_DATA and day >= REVISION_APPLIED_FROM and needs_revision_mark(day)


def _record_certificates(demo: Demo, efficiency: EfficiencyStatus) -> None:
    ship, applies, day = efficiency.records.ship, efficiency.applies, efficiency.on
    who = demo.by(Role.ADMINISTRATOR, day)
    for index, ruling in (("eedi", applies.attained_eedi), ("eexi", applies.attained_eexi)):
        if ruling.applies:
            design = complying_design(demo, efficiency, index)
            file = technical_files.enter_technical_file(
                ship, **who, index=index, number=f"XRS-{index.upper()}-{ship.imo}", design=design
            )
            technical_files.verify_technical_file(file, **who, verified_by=OTHERS)
    for part in (Part.FUEL_DATA, Part.CARBON_INTENSITY):
        if applies.seemp[part].applies:
            seemp.verify_seemp(
                ship,
                **who,
                part=part,
                revision=f"SEEMP-{ship.imo}, revision 1",
                verified_by=OTHERS,
                confirmation_number=f"XRS-SEEMP-{part}-{ship.imo}",
                covers_2025_revision=is_revised(part, day),
            )
    certification.record_certificate(
        ship, **who, kind="IEE", number=f"XRS-IEE-{ship.imo}", issuer=OTHERS, issued_on=day
    )
