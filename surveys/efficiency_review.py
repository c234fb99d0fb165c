"""Verified technical files that today's rules would work out otherwise. Nothing here writes."""

from collections.abc import Iterator
from datetime import date
from math import isclose
from typing import Any

from pydantic import TypeAdapter

from common.plain_text import one_line
from regulations.dates import spell
from regulations.efficiency.assessment import assess
from regulations.efficiency.checking import InvalidInput
from regulations.efficiency.design import read_design
from regulations.efficiency.factors import NO_UNLIMITED_SPEED
from regulations.efficiency.minimum_power import with_minimum_power
from regulations.efficiency.terms import Index
from regulations.particulars import Particulars
from surveys.due.records import load
from surveys.due.rewrite import batches
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import TechnicalFile

FROZEN_PARTICULARS = TypeAdapter(Particulars)


def judged_otherwise(today: date) -> Iterator[str]:
    """Yield a line for each verified file whose values or verdict today's rules would change."""
    files = TechnicalFile.objects.filter(state=TechnicalFile.State.VERIFIED, verified_on__lte=today)
    ship_ids = list(files.order_by("ship").values_list("ship", flat=True).distinct())
    for batch in batches(ship_ids):
        records = {each.ship.pk: each for each in load(batch)}
        for file in files.filter(ship__in=batch).order_by("ship", "pk"):
            ship, day = records[file.ship_id].ship, file.verified_on or today
            if now := corrected_result(file, EfficiencyStatus(records[ship.pk], day)):
                yield one_line(
                    f"{ship} ({ship.identifier}): {file} was verified on {spell(day)} as "
                    f"{_in_words(with_minimum_power(file.result))}. Today's rules give: {now}."
                )


def corrected_result(file: TechnicalFile, efficiency: EfficiencyStatus) -> str:
    """Describe what today's rules make of a verified file; empty where they agree with it.

    `efficiency` is hers on the day of verification. The file is read against the particulars frozen
    with it and the tables of that day, so that only a correction of the rules shows.
    """
    frozen = with_minimum_power(file.result)
    ship = FROZEN_PARTICULARS.validate_python(frozen["ship"])
    tables_of = date.fromisoformat(frozen["tables_of"])
    try:
        design = read_design(file.design)
        assessment = assess(ship, design, Index(file.index), tables_of, efficiency.background)
    except InvalidInput as invalid:
        return f"no result, because its inputs are refused ({invalid})"
    now = assessment.as_json()
    same_values = all(
        isclose(now[key] or 0, frozen[key] or 0, rel_tol=1e-9) for key in ("attained", "required")
    )
    if not same_values or now["verdict"] != frozen["verdict"]:
        return f"{_in_words(now)}. {now['reason']}"
    # The value is the same only because the file could not hold the speed that would lower it.
    if NO_UNLIMITED_SPEED in set(now["warnings"]) - set(frozen["warnings"]):
        return "a lower EEXI, once her speed at 75% of the unlimited MCR is given"
    return ""


def _in_words(result: dict[str, Any]) -> str:
    attained, required = (
        f"{result[key]:.4f}" if result[key] else "none" for key in ("attained", "required")
    )
    return f"attained {attained}, required {required}, {result['verdict'].replace('_', ' ')}"
