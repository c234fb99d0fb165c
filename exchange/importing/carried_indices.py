"""Carrying over a verified EEDI or EEXI with the required value that it was verified against."""

from datetime import date
from typing import Any

from exchange.importing.carried_over import conversion_named, conversion_number
from exchange.importing.record_columns import INDEX, Row, agree, check_given
from exchange.importing.verifications import INDICES, design_given
from regulations.certificates.takeover import check_past
from regulations.dates import spell
from regulations.efficiency.design import read_design
from regulations.efficiency.minimum_power import Outcome, with_minimum_power
from regulations.reasons import Refusal
from ships.changes import validate
from surveys.due.records import ShipRecords
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import TechnicalFile
from surveys.services.technical_files import keep_result, result_of

FROZEN_COLUMNS = ("required_when_verified", "phase_when_verified", "after_conversion_number")


def index_row(file: TechnicalFile, records: ShipRecords) -> Row:
    row = INDEX.row(file)
    if records.conversions:
        row["after_conversion_number"] = conversion_number(file.conversion_id, records.conversions)
    if file.index == TechnicalFile.Index.EEDI:
        design = read_design(file.design)
        row["total_main_engine_mcr"] = design.total_mcr
        row["level_2_assessment"] = design.level_2_assessment
    return row


def carried_index(records: ShipRecords, row: Row, today: date) -> list[TechnicalFile]:
    """Build a carried-over technical file. Returns it, then any file that it supersedes."""
    check_given(row, "attained", "issuer")
    index, day = INDICES[row["kind"]], row["issued_on"]
    check_past(day, today, what="The verification on", field="issued_on")
    file = TechnicalFile(
        ship=records.ship,
        index=index,
        state=TechnicalFile.State.VERIFIED,
        entered_on=day,
        design=design_given(row),
        conversion=conversion_named(row, records.conversions, day),
        **INDEX.fields(row),
    )
    validate(file)
    standing = [f for f in records.technical_files if (f.index, f.state) == (index, file.state)]
    for old in standing:
        if old.verified_on and old.verified_on > day:
            raise Refusal(
                f"{old} was verified later, on {spell(old.verified_on)}.", field="issued_on"
            )
    keep_result(file, _as_verified(file, result_of(file, EfficiencyStatus(records, day))))
    for old in standing:
        old.supersede()
    records.technical_files.append(file)
    return [file, *standing]


def _as_verified(file: TechnicalFile, result: dict[str, Any]) -> dict[str, Any]:
    """Put the values as verified into a result: her particulars may have changed since."""
    frozen = {name: getattr(file, name) for name in ("attained", "required", "phase")}
    if all(agree(value, result[name]) for name, value in frozen.items()):
        return result
    verdict = Outcome.FAILS if file.exceeds else Outcome.COMPLIES
    carried = result | {
        **frozen,
        "verdict": (verdict if file.required else Outcome.NOT_REQUIRED).value,
        "reason": "Carried over as it was verified. Her particulars now give another result",
        **dict.fromkeys(("margin_percent", "requirement", "plot", "phase_reason")),
    }
    del carried["index_verdict"]
    return with_minimum_power(carried)
