"""The verified indices and plans that an empty installation would accept, as certificate rows."""

from collections.abc import Iterator
from datetime import date
from itertools import takewhile
from typing import Any

from django.utils import timezone

from certificates.models import Certificate
from exchange.importing.values import HIGHEST_EEDI, LOWEST_EEDI
from exchange.importing.verifications import INDICES, design_of
from exchange.reading.cells import says_nothing
from regulations.efficiency.minimum_power import Outcome
from regulations.efficiency.seemp import Part
from regulations.reasons import Refusal
from ships.models import Ship
from surveys.due.dossier import Dossier
from surveys.efficiency.obstacles import assessment_of
from surveys.efficiency.position import Position
from surveys.models import SeempVerification, TechnicalFile
from surveys.services.technical_files import check_verifiable


def verification_rows(dossier: Dossier) -> Iterator[dict[str, Any]]:
    for file in travelling_files(dossier):
        yield _row(file.index.upper(), file.number, file) | {"attained": file.attained}
    for plan in travelling_plans(dossier):
        yield _row("SEEMP I", plan.revision, plan)


def travelling_files(dossier: Dossier) -> Iterator[TechnicalFile]:
    """Those since her last conversion, oldest first. Of one day's revisions, the last counts."""
    conversion_id = dossier.conversions[-1].pk if dossier.conversions else None
    for index in INDICES.values():
        by_day = {
            file.verified_on: file
            for file in dossier.technical_files
            if file.verified_on and (file.index, file.conversion_id) == (index, conversion_id)
        }
        # Without its successor, a superseded file would stand again in the copy.
        newest_first = takewhile(lambda f: _file_travels(dossier.ship, f), [*by_day.values()][::-1])
        yield from reversed(list(newest_first))


def travelling_plans(dossier: Dossier) -> list[SeempVerification]:
    """Her verifications of Part I, unless it has since been found deficient."""
    plans = [plan for plan in dossier.seemp if plan.part == Part.MANAGEMENT]
    if any(plan.deficient_on and not plan.verified_on for plan in plans):
        return []
    by_day = {plan.verified_on: plan for plan in plans if plan.verified_on}
    return [plan for day, plan in by_day.items() if _plan_travels(dossier.ship, plan.part, day)]


def travelling_confirmations(dossier: Dossier) -> Iterator[Certificate]:
    """Each that stands, after those it superseded: a Part III's years follow on from the last."""
    for part, kind in SeempVerification.CONFIRMATIONS.items():
        # A reissue shows the same plan, and takes the place of the first paper.
        by_day = {
            date.fromisoformat(c.particulars["seemp"]["verified_on"]): c
            for c in dossier.certificates
            if c.kind == kind
        }
        if any(c.state == Certificate.State.ISSUED for c in by_day.values()):
            for day, confirmation in by_day.items():
                if not confirmation.ground and _plan_travels(dossier.ship, part, day):
                    yield confirmation


def _plan_travels(ship: Ship, part: str, verified_on: date) -> bool:
    if ship.state == Ship.State.WITHDRAWN or verified_on < (ship.flag_since or date.min):
        return False
    return bool(Position(Dossier(ship), verified_on).applies.seemp[Part(part)].applies)


def _file_travels(ship: Ship, file: TechnicalFile) -> bool:
    """The copy has her present particulars, and knows of no conversion, waiver or engine power."""
    assert file.attained and file.verified_on, "Only a verified file has a value."
    if ship.state == Ship.State.WITHDRAWN or file.underpowered:
        return False
    if not LOWEST_EEDI <= file.attained <= HIGHEST_EEDI:
        return False
    bare, today = Dossier(ship), max(timezone.localdate(), file.verified_on)
    copy = TechnicalFile(ship=ship, index=file.index, design=design_of(file.attained))
    try:
        entered = assessment_of(copy, Position(bare, today))
        result = check_verifiable(copy, Position(bare, file.verified_on), today)
    except Refusal:
        return False
    same_verdict = (result["verdict"] == Outcome.FAILS) == file.exceeds
    return entered.calculated.applies is not False and same_verdict


def _row(kind: str, number: str, record: TechnicalFile | SeempVerification) -> dict[str, Any]:
    # The import reads "N/A" as an empty cell, and needs to be told who verified it.
    issuer = "An unnamed body" if says_nothing(record.verified_by) else record.verified_by
    return {"kind": kind, "number": number, "issued_on": record.verified_on, "issuer": issuer}
