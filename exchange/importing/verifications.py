"""A verified EEDI, EEXI or SEEMP Part I, as a row in a file of certificates.

None has a certificate of its own. Each is recorded as another body's work, by the services.
"""

from collections.abc import Mapping
from math import isclose
from typing import Any

from exchange.importing.entries import Entry, shown
from exchange.importing.importer import Importer
from exchange.importing.record_columns import folded
from regulations.efficiency.checking import InvalidInput
from regulations.efficiency.design import read_design
from regulations.reasons import Refusal
from ships.models import Ship
from surveys.models import SeempVerification, TechnicalFile
from surveys.services.seemp import verify_seemp
from surveys.services.technical_files import enter_technical_file, verify_technical_file

INDICES = {"EEDI": TechnicalFile.Index.EEDI.value, "EEXI": TechnicalFile.Index.EEXI.value}
PART_I = "SEEMP1"
# For minimum propulsion power, without which her survey cannot be completed.
POWER_COLUMNS = ("total_main_engine_mcr", "level_2_assessment")


def design_of(attained: float) -> dict[str, Any]:
    return {"entered_attained": {"value": attained, "source": "an imported file"}}


def design_given(row: Mapping[str, Any]) -> dict[str, Any]:
    design = design_of(row["attained"])
    if "total_main_engine_mcr" in row:
        design["entered_attained"]["total_mcr"] = row["total_main_engine_mcr"]
    if "level_2_assessment" in row:
        design["level_2_assessment"] = row["level_2_assessment"]
    try:
        read_design(design)
    except InvalidInput as invalid:
        path, fault = next(iter(invalid.faults.items()))
        raise Refusal(f"This {fault}.", field=POWER_COLUMNS[path in POWER_COLUMNS]) from None
    return design


def record_index(importer: Importer, ship: Ship, entry: Entry) -> str:
    """Enter and verify a row's technical file. The caller rolls back if that is refused."""
    row = entry.values
    files = ship.technical_files.filter(index=INDICES[row["kind"]]).defer("design", "result")
    of_that_day = files.filter(verified_on=row["issued_on"]).exclude(state="void")
    if known := [file for file in of_that_day if _same_text(file.number, row["number"])]:
        attained = known[-1].attained or 0
        # A workbook keeps one digit fewer than a calculated value has.
        if not isclose(row.get("attained", attained), attained, rel_tol=1e-9):
            raise Refusal(
                f"{known[-1]} is on record with {shown(attained)}, and is never edited. "
                "If the record is wrong, void it and import the row again.",
                field="attained",
            )
        return "unchanged"
    if "attained" not in row:
        raise Refusal(f"Give her attained {row['kind']}.", field="attained")
    _check_issuer(entry)
    # Entering a file replaces her unverified one, and its inputs would be lost.
    if draft := files.filter(state=TechnicalFile.State.DRAFT).first():
        raise Refusal(f"{draft} awaits verification. Verify or discard it first.", field="kind")
    file = enter_technical_file(
        ship,
        actor=importer.actor,
        today=importer.today,
        index=INDICES[row["kind"]],
        number=row["number"],
        design=design_given(row),
    )
    file = verify_technical_file(
        file,
        actor=importer.actor,
        today=importer.today,
        verified_on=row["issued_on"],
        verified_by=row["issuer"],
    )
    if file.exceeds:
        importer.source.warn(entry, f"{file.result['reason']}. It is taken as given.", "attained")
    return "new"


def record_part_i(importer: Importer, ship: Ship, entry: Entry) -> str:
    """Record a verification of SEEMP Part I. It has no certificate: `number` is its revision."""
    row = entry.values
    plans = ship.seemp_verifications.filter(part=SeempVerification.Part.MANAGEMENT)
    of_that_day = plans.filter(state="verified", verified_on=row["issued_on"])
    if any(_same_text(plan.revision, row["number"]) for plan in of_that_day):
        return "unchanged"
    _check_issuer(entry)
    # Verifying would close it, with a plan that the office has not seen.
    if plans.filter(state__in=SeempVerification.OPEN).exclude(revision="", deficient_on=None):
        raise Refusal(
            "Her Part I awaits verification, or was found deficient. Resolve it on her page.",
            field="kind",
        )
    verify_seemp(
        ship,
        actor=importer.actor,
        today=importer.today,
        part=SeempVerification.Part.MANAGEMENT.value,
        revision=row["number"],
        verified_on=row["issued_on"],
        verified_by=row["issuer"],
    )
    return "new"


def _check_issuer(entry: Entry) -> None:
    if "issuer" not in entry.values:
        raise Refusal("Say who verified it.", field="issuer")


def _same_text(stored: str, given: str) -> bool:
    return bool(folded(stored) == folded(given))
