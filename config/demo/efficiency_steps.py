"""Short ways to verify the demo ships' indices and plans."""

from datetime import date
from typing import Any

from config.demo.office import Demo
from regulations.efficiency.seemp import Part
from ships.models import Ship
from ships.roles import Role
from surveys.efficiency.position import Position
from surveys.models import Survey, TechnicalFile
from surveys.services import (
    certification,
    completion,
    seemp,
    technical_files,
)
from surveys.services.efficiency_surveys import position_of

OTHERS = "Example Register of Shipping"


def enter(demo: Demo, ship: Ship, day: date, inputs: Any, index: str = "eedi") -> TechnicalFile:
    number = f"TF-{ship.imo}-{ship.technical_files.count() + 1}"
    who = demo.by(Role.SURVEYOR, day)
    return technical_files.enter_technical_file(
        ship, **who, index=index, number=number, design=inputs
    )


def verify(demo: Demo, ship: Ship, day: date, inputs: Any, index: str = "eedi") -> None:
    file = enter(demo, ship, day, inputs, index)
    technical_files.verify_technical_file(file, **demo.by(Role.SURVEYOR, day))


def meet(demo: Demo, ship: Ship, day: date, index: str, **verifier: str) -> None:
    """Verify a value somewhat below whatever is required of her on that day."""
    applies = position_of(ship, day).applies
    required = (applies.required_eedi if index == "eedi" else applies.required_eexi).value
    value = round((required or 15) * demo.random.uniform(0.84, 0.99), 3)
    inputs = {
        "entered_attained": {"value": value, "source": "The yard's file", "total_mcr": 30_000}
    }
    file = enter(demo, ship, day, inputs, index)
    technical_files.verify_technical_file(file, **demo.by(Role.SURVEYOR, day), **verifier)


def verify_plan(demo: Demo, ship: Ship, day: date, part: str = "I", **options: Any) -> None:
    who = demo.by(Role.CERTIFIER, day)
    seemp.verify_seemp(ship, **who, part=part, revision=f"SEEMP-{ship.imo}, revision 1", **options)


def pass_survey(demo: Demo, ship: Ship, kind: str, day: date) -> Survey:
    survey = demo.examine(demo.book(ship, kind, day), day)
    position = position_of(ship, day)
    if position.applies.attained_eedi.applies and not position.eedi:
        meet(demo, ship, day, "eedi")
    if position.applies.attained_eexi.applies and not position_of(ship, day).eexi:
        meet(demo, ship, day, "eexi")
    if kind in ("iee_initial", "rebuilt"):
        verify_plan(demo, ship, day)
    return completion.complete_survey(survey, **demo.by(Role.SURVEYOR, day), completed_on=day)


def take_over(demo: Demo, position: Position) -> None:
    """Record what others have verified, so that nothing of these is outstanding."""
    ship, applies, day = position.dossier.ship, position.applies, position.on
    if applies.attained_eedi.applies:
        meet(demo, ship, day, "eedi", verified_by=OTHERS)
    if applies.attained_eexi.applies and not position_of(ship, day).eexi:
        meet(demo, ship, day, "eexi", verified_by=OTHERS)
    certification.record_certificate(
        ship,
        **demo.by(Role.COORDINATOR, day),
        kind="IEE",
        number=f"XRS-IEE-{ship.imo}",
        issuer=OTHERS,
        issued_on=day,
    )
    for part in (Part.FUEL_DATA, Part.CARBON_INTENSITY):
        if applies.seemp[part].applies:
            number = f"XRS-{part}-{ship.imo}"
            verify_plan(demo, ship, day, part, verified_by=OTHERS, confirmation_number=number)
