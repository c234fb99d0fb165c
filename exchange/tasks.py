"""Celery tasks of the import."""

from celery import shared_task

from exchange.uploads.running import forget_old, give_up_on_dead, run_waiting


@shared_task(name="exchange.tasks.run_imports")
def run_imports() -> None:
    """Run the waiting uploads. An upload calls this, and the scheduler does each minute."""
    give_up_on_dead()
    run_waiting()
    forget_old()
