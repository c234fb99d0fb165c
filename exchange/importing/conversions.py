"""A major conversion or a waiver of the EEDI, as a row in a file of certificates."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from typing import Any

from exchange.importing.efficiency_fields import AFTER, BEFORE
from exchange.importing.entries import Entry
from exchange.importing.frozen_particulars import particulars_given
from exchange.importing.importer import Importer
from exchange.importing.record_columns import CONVERSION, WAIVER, Row, check_given
from exchange.importing.values import BLANK
from regulations.certificates.takeover import check_past
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.changes import changing, validate
from ships.models import Ship
from ships.roles import Role
from surveys.due.records import ShipRecords
from surveys.models import Conversion, Waiver
from surveys.services import conversions, waivers

# What the law made of it on its day.
DECIDED = ("conversion_paragraph", "conversion_consequence")
CONVERSION_COLUMNS = {*CONVERSION.columns, *BEFORE, *AFTER, "part_ii_unaffected"} - set(DECIDED)


def conversion_row(conversion: Conversion) -> Row:
    row = CONVERSION.row(conversion) | {"part_ii_unaffected": conversion.part_ii_unaffected}
    for columns, held in ((BEFORE, conversion.before), (AFTER, conversion.after)):
        row |= {column: held.get(name) or BLANK for column, name in columns.items()}
    return row


def record_conversion(importer: Importer, ship: Ship, entry: Entry) -> str:
    """Record a row's conversion through the service, which works out and raises its survey."""
    row = entry.values
    check_given(row, "conversion_work")
    before, after = _states(ship, row, importer.today)
    fields = CONVERSION.fields(row)
    expected = fields.pop("survey_kind", None)
    conversion = conversions.record_conversion(
        ship,
        actor=importer.actor,
        today=importer.today,
        survey_needed=expected != "",
        part_ii_unaffected=row.get("part_ii_unaffected", False),
        formerly=before,
        **fields,
        **after,
    )
    if expected not in (None, conversion.survey_kind):
        raise Refusal(
            f"{conversion.consequence}.", paragraph=conversion.regulation, field="conversion_survey"
        )
    return "new"


def carried_conversion(records: ShipRecords, row: Row, today: date) -> Conversion:
    check_given(row, "conversion_work", "conversion_survey", *DECIDED)
    ship = records.ship
    now = {name: getattr(ship, name) for name in Conversion.CHANGEABLE}
    before, after = _states(ship, row, today)
    conversion = Conversion(
        ship=ship,
        before=now | before,
        after=now | after,
        part_ii_unaffected=row.get("part_ii_unaffected", False),
        **CONVERSION.fields(row),
    )
    validate(conversion)
    conversions.check_days(conversion.started_on, conversion.contract_date, today)
    if records.conversions and (last := records.conversions[-1].started_on) > row["issued_on"]:
        raise Refusal(
            f"Her conversion of {spell(last)} comes before this one. Put them in order of date.",
            field="issued_on",
        )
    records.conversions.append(conversion)
    return conversion


def record_waiver(importer: Importer, ship: Ship, entry: Entry) -> str:
    """Record a row's waiver through the service, which raises the notice to IMO."""
    given, actor, today = (
        _waiver(ship, entry.values, importer.today),
        importer.actor,
        importer.today,
    )
    waiver = waivers.record_waiver(
        ship, actor=actor, today=today, granted_on=given.granted_on, reason=given.reason
    )
    if given.ended_on:
        with changing(ship.pk, Role.CERTIFIER, actor=actor, today=today) as change:
            waivers.end(change, waiver, on=given.ended_on, reason="Imported")
    return "new"


def carried_waiver(records: ShipRecords, row: Row, today: date) -> Waiver:
    records.waivers.append(_waiver(records.ship, row, today))
    return records.waivers[-1]


def _waiver(ship: Ship, row: Row, today: date) -> Waiver:
    check_given(row, "waiver_grounds")
    waiver = Waiver(ship=ship, **WAIVER.fields(row))
    validate(waiver)
    check_past(waiver.granted_on, today, what="The grant on", field="issued_on")
    if waiver.ended_on:
        check_past(waiver.ended_on, today, what="The end on", field="ended_on")
        if waiver.ended_on < waiver.granted_on:
            raise Refusal("It cannot end before it was granted.", field="ended_on")
    return waiver


def _states(ship: Ship, row: Row, today: date) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the ship's particulars before and after the work, so far as the row gives them."""
    before, after = particulars_given(row, BEFORE), particulars_given(row, AFTER)
    for columns, given in ((BEFORE, before), (AFTER, after)):
        with _named_as(columns):
            conversions.with_particulars(ship, given, today)
    return before, after


@contextmanager
def _named_as(columns: Mapping[str, str]) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        refusal.field = next((c for c, name in columns.items() if name == refusal.field), "kind")
        raise
