"""Short ways to verify the demo ships' indices and plans."""

from datetime import date
from typing import Any

from operations.demo.efficiency_takeover import complying_design, is_revised
from operations.demo.office import Demo
from ships.models import Ship
from ships.roles import Role
from surveys.models import Survey, TechnicalFile
from surveys.services import (
    completion,
    seemp,
    technical_files,
)
from surveys.services.efficiency_surveys import efficiency_of


def enter(demo: Demo, ship: Ship, day: date, inputs: Any, index: str = "eedi") -> TechnicalFile:
    number = f"TF-{ship.imo}-{ship.technical_files.count() + 1}"
    who = demo.by(Role.SURVEYOR, day)
    return technical_files.enter_technical_file(
        ship, **who, index=index, number=number, design=inputs
    )


def verify(demo: Demo, ship: Ship, day: date, inputs: Any, index: str = "eedi") -> None:
    file = enter(demo, ship, day, inputs, index)
    technical_files.verify_technical_file(file, **demo.by(Role.SURVEYOR, day))


def verify_plan(demo: Demo, ship: Ship, day: date, part: str = "I") -> None:
    who = demo.by(Role.CERTIFIER, day)
    seemp.verify_seemp(
        ship,
        **who,
        part=part,
        revision=f"SEEMP-{ship.imo}, revision 1",
        covers_2025_revision=is_revised(part, day),
    )


def pass_survey(demo: Demo, ship: Ship, kind: str, day: date) -> Survey:
    survey = demo.examine(demo.book(ship, kind, day), day)
    ship.refresh_from_db()
    efficiency = efficiency_of(ship, day)
    # The phase of a ship delivered about now depends on the day that the demo is started.
    file = efficiency.verified_file("eedi")
    if efficiency.applies.attained_eedi.applies and (file is None or file.exceeds):
        verify(demo, ship, day, complying_design(demo, efficiency, "eedi"))
    if efficiency.applies.attained_eexi.applies and not efficiency_of(ship, day).eexi:
        verify(demo, ship, day, complying_design(demo, efficiency, "eexi"), "eexi")
    if kind in ("iee_initial", "rebuilt"):
        verify_plan(demo, ship, day)
    return completion.complete_survey(survey, **demo.by(Role.SURVEYOR, day), completed_on=day)
