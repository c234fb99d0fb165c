"""The reminders that the demo's fleet is owed today. They wait in the outbox, unsent."""

from operations.demo.office import Demo
from reminders.services import choose_summary
from reminders.sweep import sweep
from ships.roles import Role


def build(demo: Demo) -> None:
    choose_summary(demo.users[Role.COORDINATOR], wanted=True)
    sweep(today=demo.today)
