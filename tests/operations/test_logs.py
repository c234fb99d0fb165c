import logging

import pytest
from django.urls import include, path

from operations.logs import Redacting

TOKEN = "k3Jx9-Qw_7secret0Zp4"


def fails(request, token):
    raise ValueError(f"cannot read {token}")


urlpatterns = [path("feed/<str:token>.ics", fails), path("", include("config.urls"))]


@pytest.fixture
def log(caplog):
    caplog.set_level(logging.INFO)
    caplog.handler.setFormatter(Redacting())
    return caplog


@pytest.mark.django_db
@pytest.mark.parametrize(
    "address",
    [
        f"/calendar/{TOKEN}.ics",
        f"/calendar/{TOKEN}.ics/and%20more",
        f"/reminder/{TOKEN}/",
        f"/verify/{TOKEN}/",
        f"/verify/?number={TOKEN}",
        f"/accounts/password/reset/key/a-{TOKEN}/",
        f"/accounts/oidc/sso/login/callback/?code={TOKEN}",
    ],
)
def test_no_token_in_an_address_reaches_the_log(client, log, address):
    client.handler.enforce_csrf_checks = True
    for send in (client.get, client.post):
        send(address)
    assert f"GET /{address.split('/')[1]}/" in log.text
    assert "secret0" not in log.text


@pytest.mark.urls(__name__)
def test_nor_does_one_in_a_traceback(client, log):
    client.raise_request_exception = False
    client.get(f"/feed/{TOKEN}.ics")
    assert "Internal Server Error: /feed/[hidden].ics" in log.text
    assert "ValueError: cannot read [hidden]" in log.text
    assert TOKEN not in log.text


@pytest.mark.django_db
def test_the_number_of_a_record_stays_readable(client, log):
    client.get("/do/issue-iapp/17/")
    assert "GET /do/issue-iapp/17/ 302" in log.text


@pytest.mark.django_db
def test_a_password_typed_as_the_name_is_not_logged(client, log):
    for _ in range(6):
        client.post("/accounts/login/", {"login": "my-secret-words", "password": "also-secret"})
    assert "Sign-in locked" in log.text
    assert "secret" not in log.text


def test_the_passwords_of_servers_are_hidden(monkeypatch):
    monkeypatch.setenv("EMAIL_URL", "smtp://me:very%20secret@127.0.0.1")
    message = "redis://:abc@127.0.0.1:1/0 refused; SMTP said no to very secret"
    line = Redacting().format(logging.makeLogRecord({"msg": message}))
    assert line.endswith("redis://:[hidden]@127.0.0.1:1/0 refused; SMTP said no to [hidden]")
