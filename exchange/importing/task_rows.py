"""A task or an intact stability check, as a row in a file of surveys."""

from datetime import date

from exchange.importing.carried_over import conversion_named, is_carried, keep_only
from exchange.importing.entries import Entry
from exchange.importing.findings import SOURCE_COLUMNS, compare_source, source_of
from exchange.importing.record_columns import STABILITY_CHECK, TASK, check_agrees, check_given
from exchange.importing.ship_plan import ShipPlan
from exchange.importing.work_fields import TASK_PARAGRAPHS
from regulations.certificates.takeover import EARLIEST, check_past
from regulations.dates import add_years, spell
from regulations.reasons import Refusal
from ships.changes import validate
from ships.roles import WORKERS, Role, require
from surveys.models import DueKind, StabilityCheck, StabilityDuty, Task
from surveys.services.stability import stability_scope

# Its curves stay behind, so the page has only the verdict to show.
_NO_CURVES = {"conditions": [], "source": "Imported as a verdict, without its curves", "method": ""}


def set_aside_premature(work: ShipPlan, entries: list[Entry]) -> None:
    """Replace the stability task that importing a tanker, or her conversion, has just raised.

    The export's own rows know better: when the task arose, and whether it has been met.
    """
    rows, records = [entry.values for entry in entries if is_carried(entry.values)], work.records
    untouched = all(t.kind == DueKind.STABILITY and not t.done_on for t in records.tasks)
    checked = any(row["kind"] == "stability_check" for row in rows)
    told = checked or any(row.get("task_duty") == DueKind.STABILITY for row in rows)
    if not (records.tasks and untouched and told) or records.ship.stability_checks.exists():
        return
    tasks = [row for row in rows if row["kind"] == "task"]
    if checked or not all(TASK.find(records.tasks, row) for row in tasks):
        work.plan.premature += records.tasks
        records.tasks = []
        summary = "Her stability task gives way to the records that are carried over"
        work.plan.history.append(work.importer.event(records.ship, "task.replace", summary))


def take_task(work: ShipPlan, entry: Entry) -> None:
    row, today = entry.values, work.importer.today
    check_given(row, *TASK.key)
    what = f"task “{DueKind(row['task_duty']).label}” of {spell(row['task_raised_on'])}"
    if known := TASK.find(work.records.tasks, row):
        check_agrees(f"The {what}", row, TASK.row(known))
        compare_source(work, entry, known.survey_id)
        work.count("unchanged", entry, what)
        return
    of_a_duty = ["after_conversion_number"] if row["task_duty"] == DueKind.STABILITY else []
    keep_only(work.importer, entry, "task", (*TASK.columns, *SOURCE_COLUMNS), of_a_duty)
    require(work.importer.actor, *WORKERS)
    fields = {"regulation": TASK_PARAGRAPHS[row["task_duty"]], **TASK.fields(row)}
    task = Task(ship=work.records.ship, survey=source_of(work, row), **fields)
    _check_task(task, today)
    if "after_conversion_number" in row:
        _give_to_duty(work, task, entry)
    work.add(entry, task, what)


def take_stability_check(work: ShipPlan, entry: Entry) -> None:
    row, importer, records = entry.values, work.importer, work.records
    check_given(row, *STABILITY_CHECK.columns)
    day, ship = row["completed_on"], records.ship
    what = f"stability check of {spell(day)}"
    standing = ship.stability_checks.filter(voided_on=None).defer("loading", "result")
    if known := STABILITY_CHECK.find(standing, row):
        check_agrees(f"The {what}", row, STABILITY_CHECK.row(known))
        work.count("unchanged", entry, what)
        return
    columns = (*STABILITY_CHECK.columns, "after_conversion_number")
    keep_only(importer, entry, "stability check", columns)
    # On its page the verdict is calculated. Here it is taken on trust.
    require(importer.actor, Role.CERTIFIER)
    check_past(day, importer.today, what="The check on", field="completed_on")
    check = StabilityCheck(
        ship=ship,
        conversion=conversion_named(row, records.conversions, day),
        scope=str(stability_scope(ship, records.conversions, day).reason),
        loading={"conditions": []},
        result=_NO_CURVES | {"passed": row["stability_passed"]},
        **STABILITY_CHECK.fields(row),
    )
    validate(check)
    work.add(entry, check, what, f"Recorded: {what}, {'passed' if check.passed else 'failed'}")


def _check_task(task: Task, today: date) -> None:
    validate(task)
    check_past(task.raised_on, today, what="The date", field="raised_on")
    # It may be late from the start, as after a survey that was entered long after its day.
    if task.due_on and not EARLIEST <= task.due_on <= add_years(today, 5):
        raise Refusal(f"{spell(task.due_on)} is not plausible: check the year.", field="due_on")
    if task.done_on:
        check_past(task.done_on, today, what="The date", field="done_on")
        if task.done_on < task.raised_on:
            raise Refusal("It cannot be done before it arose.", field="done_on")
    elif task.note:
        raise Refusal("Only a task that is done has this note.", field="note")


def _give_to_duty(work: ShipPlan, task: Task, entry: Entry) -> None:
    """Link a task to its stability duty, so that a passed check closes it and none is added."""
    ship, plan = work.records.ship, work.plan
    conversion = conversion_named(entry.values, work.records.conversions, task.raised_on)
    stored = ship.stability_duties.filter(conversion=conversion).exclude(task__in=plan.premature)
    duty = stored.first() or StabilityDuty(ship=ship, conversion=conversion)
    if duty.task_id or conversion in work.duties:
        raise Refusal("She already has the task for that check.", field="after_conversion_number")
    duty.task = task
    work.duties.append(conversion)
    (plan.edited if duty.pk else plan.new).append(duty)
