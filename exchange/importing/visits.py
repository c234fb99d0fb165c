"""The visit that a survey's row names. Rows with the same days, port and society share one."""

from exchange.importing.record_columns import VISIT, Row, check_given
from exchange.importing.ship_plan import ShipPlan
from regulations.certificates.takeover import check_past
from regulations.reasons import Refusal
from ships.changes import validate
from surveys.models import Survey, Visit
from surveys.services.visits import check_days

COLUMNS = tuple(VISIT.columns)


def visit_of(work: ShipPlan, row: Row, survey: Survey) -> Visit | None:
    """Check the row's visit, and find it among hers or else make it."""
    if row.keys().isdisjoint(COLUMNS):
        return None
    check_given(row, "visit_first_day")
    ship, today = work.records.ship, work.importer.today
    row.setdefault("visit_last_day", row["visit_first_day"])
    row.setdefault("visit_stage", "booked" if survey.unfinished else "completed")
    visit = Visit(ship=ship, **{"booked_on": today, **VISIT.fields(row)})
    try:
        check_days(visit.first_day, visit.last_day, today)
        validate(visit)
        for name in ("booked_on", "closed_on"):
            check_past(getattr(visit, name) or today, today, what="The date", field=name)
    except Refusal as refusal:
        raise Refusal(str(refusal), field=VISIT.column_of(refusal.field)) from None
    return VISIT.find([*work.visits, *ship.visits.all()], VISIT.row(visit)) or visit


def join(work: ShipPlan, survey: Survey, visit: Visit | None) -> None:
    """Put a survey that has passed its checks in its visit."""
    if visit is None:
        return
    survey.visit = visit
    if not visit.pk and visit not in work.visits:
        visit.surveyor = None if visit.society else survey.surveyor
        work.visits.append(visit)
        work.plan.new.append(visit)
