import pytest
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from operations import storage

pytestmark = pytest.mark.django_db


def test_the_probes_answer_a_load_balancer_that_knows_neither_our_name_nor_tls(client, settings):
    settings.SECURE_SSL_REDIRECT = True
    for probe in ("/health/live", "/health/ready", "/health/ready/"):
        answer = client.get(probe, HTTP_HOST="127.0.0.7")
        assert (answer.status_code, answer.json()["status"]) == (200, "ok")


def test_a_process_is_not_ready_for_a_schema_of_another_release(client):
    recorder = MigrationRecorder(connection)
    recorder.record_applied("ships", "9999_later")
    assert client.get("/health/ready").json()["database"] == "newer than this release"
    recorder.record_unapplied("ships", "0001_initial")
    answer = client.get("/health/ready")
    assert (answer.status_code, answer.json()["database"]) == (503, "not migrated")
    assert client.get("/health/live").status_code == 200


def test_nor_when_no_further_document_would_fit(client, monkeypatch):
    monkeypatch.setattr(storage, "LOW_SPACE", 2**62)
    answer = client.get("/health/ready")
    assert (answer.status_code, answer.json()["documents"]) == (503, "disk full")


def test_pages_forbid_inline_scripts_and_other_hosts(client):
    header = client.get("/accounts/login/")["Content-Security-Policy"]
    policy = dict(each.split(" ", 1) for each in header.split("; "))
    assert policy["default-src"] == policy["form-action"] == "'self'"
    assert set(policy["script-src"].split()) == {"'self'", "'unsafe-eval'"}
