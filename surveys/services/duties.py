"""Duties that are met outside Sextant and ticked off here."""

from datetime import date

from django.utils.translation import gettext as _

from certificates.models import Certificate
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.changes import Change, changing, required, validate
from ships.roles import WORKERS, Actor
from surveys.models import DueKind, Survey, Task


def raise_task(
    change: Change,
    *,
    kind: DueKind,
    regulation: str,
    reason: str,
    due_on: date | None = None,
    survey: Survey | None = None,
) -> Task:
    change.record("task.raise", _("To do: %(task)s") % {"task": kind.label}, reason=reason)
    return Task.objects.create(
        ship=change.ship,
        kind=kind,
        regulation=regulation,
        reason=reason,
        raised_on=change.today,
        due_on=due_on,
        survey=survey,
    )


def raise_copies_to_flag(
    change: Change, certificate: Certificate, *, survey: Survey | None = None
) -> Task | None:
    """Raise the task of 7.2 if the office issued the certificate at another Party's request (7.1).

    Voiding `survey`, the one that the certificate rests on, drops the task.
    """
    if not (certificate.issued_by_office and certificate.on_behalf_of):
        return None
    text = _(
        "%(certificate)s was issued at the request of %(flag)s. Send that Administration a copy "
        "of it and of the survey report as soon as possible."
    )
    return raise_task(
        change,
        kind=DueKind.COPIES_TO_FLAG,
        regulation="7.2",
        reason=text % {"certificate": certificate, "flag": certificate.on_behalf_of},
        survey=survey,
    )


def finish_task(task: Task, *, actor: Actor, today: date, note: str) -> Task:
    with changing(task.ship_id, *WORKERS, actor=actor, today=today) as change:
        task = change.fresh(task)
        finish(change, task, required(note, "note"))
    return task


def finish(change: Change, task: Task, note: str) -> None:
    if task.done_on:
        raise Refusal(_("That was already done on %(day)s.") % {"day": spell(task.done_on)})
    task.done_on, task.note = change.today, note
    validate(task)
    task.save()
    summary = _("Closed: %(task)s") % {"task": DueKind(task.kind).label}
    change.record("task.finish", summary, reason=note)


def drop_tasks(change: Change, survey: Survey) -> None:
    for task in survey.tasks.filter(done_on=None):
        finish(change, task, _("Not needed: its survey was voided."))
