import io
import re

import pytest
from django.core.management import call_command
from django.urls import reverse

from exchange.models import ApiToken
from regulations.reasons import Refusal
from tests import fleet
from tests.api.client import Program


def me(client, secret):
    return client.get("/api/v1/me", headers={"Authorization": f"Bearer {secret}"})


def run(*arguments):
    return call_command("token", *map(str, arguments), stdout=io.StringIO())


def test_a_token_is_shown_once_and_stored_only_as_a_hash(client):
    client.force_login(fleet.make_user(company=fleet.make_company()))
    page = client.post(reverse("api-tokens"), {"name": "Fleet system", "read_only": "on"})
    secret = re.search(r"sxt_[\w-]{43}", page.text)[0]
    assert "no-store" in page["Cache-Control"]
    assert secret not in client.get(reverse("api-tokens")).text
    assert secret[10:] not in str([ApiToken.objects.values().get(), dict(client.session)])
    assert me(client, secret).json()["read_only"] is True
    assert me(client, ApiToken.objects.get().digest).status_code == 401


def test_a_user_sees_and_revokes_their_own_tokens_and_an_administrator_all(client):
    mine, other = Program(fleet.make_user("coordinator")), Program(fleet.make_user("viewer"))

    def listed():
        return {row[0] for row in client.get(reverse("api-tokens")).context["tokens"]}

    def revoke(program):
        return client.post(reverse("revoke-api-token", args=[program.token.pk])).status_code

    client.force_login(mine.user)
    assert listed() == {mine.token}
    assert (revoke(other), revoke(mine)) == (404, 302)
    assert "revoked" in mine.get("/me", 401)["detail"]
    other.get("/me")
    client.force_login(fleet.make_user("administrator"))
    assert listed() == {mine.token, other.token}
    revoke(other)
    other.get("/me", 401)


def test_the_command_makes_lists_and_revokes_a_token(client):
    fleet.make_user("viewer", username="reports")
    secret = run("create", "reports", "--name", "Nightly", "--expires", "31 Dec 2023")
    assert me(client, secret).json()["expires_on"] == "2023-12-31"
    pk, *row = run("list").splitlines()[1].split()
    assert row == ["reports", secret[:10], "full", "active", "2023-03-01", "Nightly"]
    run("revoke", pk)
    assert me(client, secret).status_code == 401
    with pytest.raises(Refusal, match="no user 'nobody'"):
        run("create", "nobody")
    with pytest.raises(Refusal, match="in the past"):
        run("create", "reports", "--expires", "2023-02-28")
