"""What is timed, inside an installation's process. Times are milliseconds by the wall clock."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from functools import cache
from typing import Any

from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from benchmarks.processes import peak_megabytes
from reminders.models import Watch
from reminders.sweep import sweep
from ships.models import Ship, User
from surveys.models import DueItem, Survey
from surveys.services import attendance, completion

# More than a run has rounds, so that no round finds its rows warmed by the one before.
SAMPLE = 100


@contextmanager
def _stopwatch() -> Iterator[list[float]]:
    taken: list[float] = []
    start = time.perf_counter()
    yield taken
    taken.append((time.perf_counter() - start) * 1000)


def _staff(number: int = 0) -> tuple[User, Client]:
    return _signed_in(f"staff{number}")


@cache
def _signed_in(username: str) -> tuple[User, Client]:
    user, client = User.objects.get(username=username), Client(HTTP_HOST="localhost")
    client.force_login(user)
    return user, client


@cache
def sample() -> dict[str, Any]:
    """Ships and booked surveys from all over the fleet, and its largest flag, type and company."""
    ships = Ship.objects.order_by("call_sign").values("pk", "name", "imo")
    booked = Survey.objects.filter(state="scheduled").order_by("pk").values_list("pk", flat=True)
    return {
        "ships": _spread(list(ships)),
        "booked": _spread(list(booked)),
        "flag": "PA",
        "type": "bulk_carrier",
        "company": Ship.objects.order_by("company").values_list("company", flat=True)[0],
    }


def _spread(rows: list[Any]) -> list[Any]:
    # An odd step, or every copy would give the same history.
    return rows[:: len(rows) // SAMPLE | 1]


def sessions(count: int) -> list[dict[str, str]]:
    return [{k: v.value for k, v in _staff(number)[1].cookies.items()} for number in range(count)]


def get(url: str) -> float:
    with _stopwatch() as taken:
        response = _staff()[1].get(url)
    if response.status_code != 200 or b'role="alert"' in response.content:
        raise RuntimeError(f"{url} answered {response.status_code}, or with a complaint.")
    return taken[0]


def rebook(turn: int) -> float:
    """The dialog's POST, with its commit. The survey stays booked, so it can be run again."""
    booked = sample()["booked"]
    survey = Survey.objects.select_related("ship").get(pk=booked[turn % len(booked)])
    day = timezone.localdate() + timedelta(days=1 + survey.ship.revision % 9)
    answers = {"scheduled_for": day, "surveyor": survey.surveyor_id, "place": survey.place}
    url = reverse("dialog", args=["schedule-survey", survey.pk])
    with _stopwatch() as taken:
        response = _staff()[1].post(url, answers | {"revision": survey.ship.revision})
    if response.status_code != 302:
        raise RuntimeError(f"{url} was refused.")
    # The message would otherwise be shown on the next page that is timed.
    _staff()[1].cookies.pop("messages", None)
    return taken[0]


@cache
def _completable() -> list[int]:
    """Booked annual surveys inside their window, where nothing stands in the way."""
    today = timezone.localdate()
    items = DueItem.objects.in_state("open", today).filter(
        kind="annual",
        certificate_kind="IAPP",
        survey__state="scheduled",
        ship__standing__lapses_after__gte=today,
    )
    clear = items.exclude(ship__due__kind__in=["finding", "eexi", "confirm_record"])
    return _spread(list(clear.order_by("pk").values_list("survey", flat=True)))


def complete(turn: int) -> float:
    """Completing a survey endorses, rewrites what is due and moves the tallies. It is undone."""
    today, surveys = timezone.localdate(), _completable()
    who: dict[str, Any] = {"actor": _staff()[0], "today": today}
    with transaction.atomic():
        survey = Survey.objects.get(pk=surveys[turn % len(surveys)])
        survey = attendance.start_survey(survey, **who)
        with _stopwatch() as taken:
            completion.complete_survey(survey, **who, completed_on=today)
        transaction.set_rollback(True)
    return taken[0]


def idle_sweep() -> tuple[float, int]:
    with CaptureQueriesContext(connection) as queries, _stopwatch() as taken:
        swept = sweep(today=timezone.localdate())
    if swept.reminders or swept.digests:
        raise RuntimeError("The sweep had something to send.")
    return taken[0], len(queries)


def full_sweep() -> tuple[float, float]:
    """Check every ship again, as after a change to the reminder schedule."""
    Watch.objects.update(next_on=date.min)
    with _stopwatch() as taken:
        sweep(today=timezone.localdate())
    return taken[0], peak_megabytes()


def download(url: str) -> tuple[float, float]:
    User.objects.get_or_create(username="administrator", defaults={"is_administrator": True})
    client = _signed_in("administrator")[1]
    with _stopwatch() as taken:
        response = client.get(url)
        size = sum(map(len, response))
    if response.status_code != 200 or not size:
        raise RuntimeError(f"{url} answered {response.status_code}.")
    return taken[0], peak_megabytes()


def database_version() -> str:
    return f"{connection.display_name} {'.'.join(map(str, connection.get_database_version()))}"
