"""A ship's chapter 4 records, as verified by others."""

from collections.abc import Iterator
from datetime import date, timedelta
from random import Random
from typing import Any

from certificates import ledger
from certificates.models import Certificate
from regulations.efficiency import seemp
from ships.models import Ship
from surveys.due.records import ShipRecords
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import SeempVerification, TechnicalFile
from surveys.services.seemp import plan_shown
from surveys.services.technical_files import result_of


def efficiency_records(ship: Ship, today: date, random: Random) -> Iterator[Any]:
    """Unsaved, each after those that it points at."""
    efficiency = EfficiencyStatus(ShipRecords(ship), today)
    applies, delivered = efficiency.applies, ship.delivery_date
    if not applies.chapter_4.applies or delivered is None:
        return

    def recently(days: int) -> date:
        return max(today - timedelta(days=random.randint(0, days)), delivered)

    verified_on = recently(1000)
    for index, needed, required, day in (
        ("eedi", applies.attained_eedi, applies.required_eedi, delivered),
        ("eexi", applies.attained_eexi, applies.required_eexi, verified_on),
    ):
        if needed.applies:
            value = round((required.value or 12) * random.uniform(0.7, 1.01), 2)
            yield _technical_file(efficiency, index, value, day)
    yield _certificate(ship, "IEE", verified_on, today)
    for part, kind in SeempVerification.CONFIRMATIONS.items():
        if applies.seemp[seemp.Part(part)].applies:
            day = recently(600)
            confirmation = _certificate(ship, kind, day, today)
            verification = SeempVerification(
                ship=ship,
                part=part,
                state="verified",
                regulation=seemp.SURVEYS[seemp.Part(part)],
                raised_on=day,
                revision="Revision 1",
                first_year=day.year if part == "III" else None,
                verified_on=day,
                verified_by="Class",
                confirmation=confirmation,
            )
            confirmation.particulars["seemp"] = plan_shown(verification)
            yield from (confirmation, verification)


def _technical_file(
    efficiency: EfficiencyStatus, index: str, value: float, day: date
) -> TechnicalFile:
    ship = efficiency.records.ship
    file = TechnicalFile(
        ship=ship,
        index=index,
        number=f"TF-{ship.imo}",
        state="verified",
        entered_on=efficiency.on,
        design={"entered_attained": {"value": value, "source": "Class"}},
        verified_on=day,
        verified_by="Class",
        ship_type=ship.ship_type,
    )
    file.result = result = result_of(file, efficiency) | {"plot": None}
    file.attained, file.required, file.phase = (
        result[k] for k in ("attained", "required", "phase")
    )
    return file


def _certificate(ship: Ship, kind: str, day: date, today: date) -> Certificate:
    return Certificate(
        ship=ship,
        kind=kind,
        number=f"{kind}-{ship.imo}",
        issued_on=day,
        valid_from=day,
        issuer="Example Register of Shipping",
        particulars=ledger.snapshot(ship),
        recorded=True,
        taken_over_on=today,
    )
