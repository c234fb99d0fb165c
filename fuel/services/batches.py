"""Doing one thing to many reports, where one refusal does not stop the rest."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date

from fuel.models import FuelReport
from regulations.reasons import Refusal
from ships.changes import updating_derived_once

# Few enough that other writers wait only briefly for the transaction.
AT_ONCE = 20


@dataclass
class Batch:
    done: list[FuelReport] = field(default_factory=list)
    refused: list[tuple[FuelReport, Refusal]] = field(default_factory=list)


def each_of(
    reports: Iterable[FuelReport], today: date, act: Callable[[FuelReport], object]
) -> Batch:
    """Run the service `act` on each, a ship's earlier periods first."""
    batch, waiting = Batch(), sorted(reports, key=lambda report: (report.ship_id, report.end))
    for start in range(0, len(waiting), AT_ONCE):
        with updating_derived_once(today):
            for report in waiting[start : start + AT_ONCE]:
                try:
                    act(report)
                except Refusal as refusal:
                    batch.refused.append((report, refusal))
                else:
                    report.refresh_from_db()
                    batch.done.append(report)
    return batch
