"""Twenty clients, each with a connection of its own. The controls show that they really collide."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from functools import partial
from types import SimpleNamespace

import pytest
from django.db import connection, models
from django.utils import timezone

from certificates import ledger
from certificates.documents.publishing import deferred
from certificates.models import Certificate, Counter, Document, Endorsement
from regulations.reasons import Refusal
from ships import changes
from ships.models import HistoryEntry, Ship
from ships.models.base import StateMachine
from surveys.services import certification, completion
from tests.faults.checks import audit, awaiting_certificate
from tests.fleet import at, certified_ship, day, survey_in_progress

pytestmark = pytest.mark.django_db(transaction=True)
CLIENTS = 20


def race(attempts):
    """How many won, how many got a refusal, and any other errors."""
    start = threading.Barrier(len(attempts))

    def client(attempt):
        try:
            connection.ensure_connection()
            start.wait(60)
            attempt()
        finally:
            connection.close()

    with ThreadPoolExecutor(len(attempts)) as pool:
        errors = [future.exception() for future in [pool.submit(client, a) for a in attempts]]
    others = [error for error in errors if error and not isinstance(error, Refusal)]
    return errors.count(None), len(errors) - errors.count(None) - len(others), others


@pytest.fixture
def without_guards(monkeypatch):
    """No transaction, no lock on the ship, and no check of the state as a record is saved."""
    monkeypatch.setattr(changes, "transaction", SimpleNamespace(atomic=nullcontext))
    monkeypatch.setattr(changes, "lock", lambda ship_id, actor: Ship.objects.get(pk=ship_id))
    monkeypatch.setattr(StateMachine, "_do_update", models.Model._do_update)


def meeting(function, clients):
    """`function`, after which each client waits for the rest: the worst case, made certain."""
    barrier = threading.Barrier(clients)

    def then_wait(*args, **kwargs):
        result = function(*args, **kwargs)
        barrier.wait(60)
        return result

    return then_wait


@pytest.fixture
def completions():
    with deferred():
        survey = survey_in_progress(certified_ship(), "annual", "2023-03-01")
    when = {**at("2023-03-01"), "completed_on": day("2023-03-01")}
    return [partial(completion.complete_survey, survey, **when)] * CLIENTS


def test_of_twenty_who_complete_one_survey_one_wins_and_the_rest_are_told(completions):
    assert race(completions) == (1, 19, [])
    assert Endorsement.objects.count() == 1
    assert HistoryEntry.objects.filter(event="certificate.endorse").count() == 1
    assert audit() == []


@pytest.mark.slow
def test_control_without_the_guards_the_survey_is_endorsed_twenty_times(
    completions, without_guards, monkeypatch
):
    monkeypatch.setattr(ledger, "check_endorsement", meeting(ledger.check_endorsement, CLIENTS))
    assert race(completions) != (1, 19, [])
    assert Endorsement.objects.count() == CLIENTS


@pytest.fixture
def issues():
    """Ten ships, and two clients for each."""
    surveys = [awaiting_certificate() for _ in range(CLIENTS // 2)]
    return [partial(certification.issue_iapp, s, **at(timezone.localdate())) for s in surveys * 2]


@pytest.mark.slow
def test_twenty_who_issue_leave_one_certificate_a_ship_and_no_gap_or_duplicate(issues):
    assert race(issues) == (10, 10, [])
    numbers = sorted(Certificate.objects.values_list("number", flat=True))
    assert numbers == [f"IAPP-{serial:06d}" for serial in range(1, 11)]
    assert Certificate.objects.values("ship").distinct().count() == 10
    signed = Document.objects.filter(form="iapp").exclude(sha256="")
    assert sorted(signed.values_list("number", flat=True)) == numbers
    assert audit() == []


@pytest.mark.slow
def test_control_without_the_guards_clients_take_the_same_number_and_leave_gaps(
    issues, without_guards, monkeypatch
):
    Counter.objects.create(kind="IAPP")
    everybody_has_counted = meeting(Counter.objects.all, CLIENTS)
    monkeypatch.setattr(Counter.objects, "get", lambda **kind: everybody_has_counted().get(**kind))
    assert race(issues) != (10, 10, [])
    assert list(Certificate.objects.values_list("number", flat=True)) == ["IAPP-000020"]
    assert "no certificate has 1 to 19" in [problem.detail for problem in audit()]
