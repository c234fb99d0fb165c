"""What others had verified before the demo office took its ships over.

Written in bulk, as an import is: one service call for each paper would treble the demo's start.
"""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any

from certificates import ledger
from certificates.models import Certificate
from config.demo.office import Demo
from regulations.efficiency.seemp import SURVEYS, Part
from ships.changes import Change, run_followers
from ships.models import HistoryEntry, Ship
from ships.roles import Role
from surveys.due.dossier import load_for
from surveys.efficiency.position import Position
from surveys.models import SeempVerification, TechnicalFile
from surveys.services.seemp import plan_shown, usual_first_year
from surveys.services.technical_files import result_of

OTHERS = "Example Register of Shipping"


def take_over(demo: Demo, ships: Iterable[Ship], day: date) -> None:
    """Her IEE certificate, indices and confirmations, as of that day or her registration."""
    records: list[Any] = []
    for dossier in load_for(ships):
        position = Position(dossier, max(day, dossier.known_since or day))
        applies = position.applies
        if applies.chapter_4.applies and not applies.missing and position.iee is None:
            change = Change(dossier.ship, demo.users[Role.COORDINATOR], position.on)
            summary = "IEE certificate, indices and SEEMP confirmations recorded, as by others"
            records += [*_papers(demo, position), change.entry("certificate.record", summary)]
    in_order: tuple[Any, ...] = (Certificate, SeempVerification, TechnicalFile, HistoryEntry)
    for model in in_order:
        model._base_manager.bulk_create([each for each in records if type(each) is model])
    run_followers({record.ship_id for record in records}, demo.today)


def complying_design(demo: Demo, position: Position, index: str) -> dict[str, Any]:
    applies = position.applies
    required = (applies.required_eedi if index == "eedi" else applies.required_eexi).value
    value = round((required or 15) * demo.random.uniform(0.84, 0.99), 3)
    return {"entered_attained": {"value": value, "source": "the yard's file", "total_mcr": 30_000}}


def _papers(demo: Demo, position: Position) -> Iterator[Any]:
    ship, applies, day = position.dossier.ship, position.applies, position.on
    yield _certificate(ship, "IEE", day)
    for index, ruling in (("eedi", applies.attained_eedi), ("eexi", applies.attained_eexi)):
        if ruling.applies:
            yield _file(demo, position, index)
    for part in (Part.FUEL_DATA, Part.CARBON_INTENSITY):
        if applies.seemp[part].applies:
            plan = SeempVerification(
                ship=ship,
                part=part,
                state="verified",
                regulation=SURVEYS[part],
                raised_on=day,
                revision=f"SEEMP-{ship.imo}, revision 1",
                first_year=usual_first_year(position) if part == Part.CARBON_INTENSITY else None,
                verified_on=day,
                verified_by=OTHERS,
            )
            kind = SeempVerification.CONFIRMATIONS[part]
            plan.confirmation = _certificate(ship, kind, day, seemp=plan_shown(plan))
            yield from (plan.confirmation, plan)


def _certificate(ship: Ship, kind: str, day: date, **shown: Any) -> Certificate:
    return Certificate(
        ship=ship,
        kind=kind,
        number=f"XRS-{kind}-{ship.imo}",
        issuer=OTHERS,
        issued_on=day,
        valid_from=day,
        recorded=True,
        particulars=ledger.snapshot(ship) | shown,
    )


def _file(demo: Demo, position: Position, index: str) -> TechnicalFile:
    ship = position.dossier.ship
    file = TechnicalFile(
        ship=ship,
        index=index,
        number=f"XRS-{index.upper()}-{ship.imo}",
        state="verified",
        entered_on=position.on,
        design=complying_design(demo, position, index),
        conversion=position.conversion,
        verified_on=position.on,
        verified_by=OTHERS,
        ship_type=ship.ship_type,
    )
    result = file.result = result_of(file, position)
    file.attained, file.required, file.phase = (
        result["attained"],
        result["required"],
        result["phase"],
    )
    return file
