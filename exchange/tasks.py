from celery import shared_task

from exchange.uploads.running import forget_old, give_up_on_dead, run_waiting


@shared_task(name="exchange.tasks.run_imports")
def run_imports() -> None:
    """Woken by an upload, and each minute in case that call was lost."""
    give_up_on_dead()
    run_waiting()
    forget_old()
