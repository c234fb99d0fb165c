"""Energy efficiency on the ship's page, the survey's page and the status report."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any

from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from regulations.efficiency.rulings import fact_names
from regulations.efficiency.seemp import Part
from regulations.efficiency.verifications import Duty
from regulations.reasons import Refusal
from ships.changes import describe, differences
from ships.models import Ship
from surveys.due.records import ShipRecords, load_one
from surveys.efficiency.obstacles import seemp_seen, triggers_of
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import Conversion, Survey
from surveys.services.waivers import check_waivable
from ui.pages import user_of
from workplace.report_table import ReportTable
from workplace.sections.efficiency_rows import Row, index_row, seemp_row


def ship_section(request: HttpRequest, records: ShipRecords, on: date) -> str:
    efficiency = EfficiencyStatus.of(records, on)
    live = on == timezone.localdate() and not records.withdrawn_by(on)
    answers = {True: (_("Yes"), "info"), False: (_("No"), "neutral")}
    context = {
        "ship": records.ship,
        "efficiency": efficiency,
        "live": live,
        "missing": efficiency.applies.missing and fact_names(efficiency.applies.missing),
        "rows": _with_actions(request, _rows(efficiency), live=live),
        "rulings": [
            (rule, *answers.get(ruling.applies, (_("Cannot tell"), "unknown")), ruling.reason)  # type: ignore[arg-type]
            for rule, ruling in efficiency.applies.rulings().items()
        ],
        "conversions": [(each, _changes(each)) for each in reversed(efficiency.conversions)],
        "waivable": live and _waivable(efficiency),
        "earlier_files": [f for f in records.technical_files if _is_earlier(efficiency, f)],
    }
    return render_to_string("workplace/efficiency/ship_section.html", context, request)


def survey_section(request: HttpRequest, survey: Survey, today: date) -> str:
    if survey.kind in (Survey.Kind.INITIAL, Survey.Kind.ADDITIONAL):
        return ""
    if not (survey.unfinished or survey.state == Survey.State.COMPLETED):
        return ""
    efficiency = EfficiencyStatus(load_one(survey.ship), survey.completed_on or today)
    records = efficiency.records
    duties = {trigger.duty for trigger in triggers_of(survey.kind, efficiency)}
    duties |= {Duty(f.index) for f in records.technical_files if f.survey_id == survey.pk}
    duties |= {Duty.SEEMP for each in records.seemp if each.survey_id == survey.pk}
    if not duties:
        return ""
    own = survey.kind in Survey.EFFICIENCY
    # What a survey of 5.1 left open may have been verified since.
    shown = efficiency if own else EfficiencyStatus(records, today)
    rows = [index_row(shown, duty) for duty in (Duty.EEDI, Duty.EEXI) if duty in duties]
    if Duty.SEEMP in duties:
        seen = seemp_seen(efficiency) if own and survey.unfinished else None
        rows.append(seemp_row(shown, Part.MANAGEMENT, seen=seen))
    context = {
        "survey": survey,
        "own": own,
        "rows": _with_actions(request, rows, live=survey.unfinished or not own),
        "issuable": EfficiencyStatus(records, today).basis == survey,
    }
    return render_to_string("workplace/efficiency/survey_section.html", context, request)


def report_tables(records: ShipRecords, on: date) -> list[ReportTable]:
    efficiency = EfficiencyStatus.of(records, on)
    return [
        ReportTable(
            _("Energy efficiency"),
            (_("Item"), _("Status"), _("Details")),
            [(row.title, row.label, row.text) for row in _rows(efficiency)],
            widths=(1, 1, 4),
            empty=str(efficiency.applies.chapter_4.reason),
        )
    ]


def _rows(efficiency: EfficiencyStatus) -> Iterator[Row]:
    if efficiency.applies.chapter_4.applies:
        yield from (index_row(efficiency, index) for index in ("eedi", "eexi"))
        yield from (seemp_row(efficiency, part) for part in Part)


def _with_actions(request: HttpRequest, rows: Iterable[Row], *, live: bool) -> list[Any]:
    """Pair each row with the action that it is waiting for, and its other actions."""
    shown = []
    for row in rows:
        actions = row.actions(user_of(request)) if live else []
        first = 0 if row.tone == "good" else 1
        shown.append((row, actions[:first], actions[first:]))
    return shown


def _changes(conversion: Conversion) -> dict[str, list[str]]:
    before, after = (describe(Ship(**v), v) for v in (conversion.before, conversion.after))
    return differences(before, after)


def _waivable(efficiency: EfficiencyStatus) -> bool:
    try:
        check_waivable(efficiency)
    except Refusal:
        return False
    return True


def _is_earlier(efficiency: EfficiencyStatus, file: Any) -> bool:
    verified = file.verified_on and file.verified_on <= efficiency.on
    return bool(verified and file != efficiency.verified_file(file.index))
