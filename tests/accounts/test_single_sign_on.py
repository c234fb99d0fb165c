import pytest
import requests
from django.core.management import call_command
from django.test import Client

from common import environment
from ships.models import User
from tests.accounts.provider import CLIENT_ID, CLIENT_SECRET, Provider
from tests.accounts.signing_in import LOGIN, add_authenticator, code_for, give_password, is_in
from tests.fleet import make_user

pytestmark = pytest.mark.django_db
START = "/accounts/oidc/sso/login/"


@pytest.fixture
def provider(settings, monkeypatch):
    provider = Provider()
    provider.claims = {"sub": "17", "email": "Anna@office.example", "email_verified": True}
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("SEXTANT_OIDC_URL", provider.url)
    monkeypatch.setenv("SEXTANT_OIDC_CLIENT_ID", CLIENT_ID)
    monkeypatch.setenv("SEXTANT_OIDC_CLIENT_SECRET", CLIENT_SECRET)
    settings.SOCIALACCOUNT_PROVIDERS = environment.identity_provider()
    yield provider
    provider.stop()


@pytest.fixture
def user():
    return make_user(username="anna")


def way_back(client, start=START):
    answer = requests.get(client.post(start).url, allow_redirects=False, timeout=10)
    return answer.headers["Location"]


def sign_on(client, start=START):
    return client.get(way_back(client, start), follow=True)


def test_the_provider_opens_the_account_with_its_verified_address(provider, user):
    for client in (Client(), Client()):
        sign_on(client)
        assert is_in(client)
        assert client.session["_auth_user_id"] == str(user.pk)
    assert give_password(Client(), user).url == "/"


@pytest.mark.parametrize(
    "claims, says",
    [
        ({"email": "stranger@office.example"}, "No account here has the address"),
        ({"email_verified": False}, "no verified e-mail address"),
        ({"email_verified": "false"}, "no verified e-mail address"),
        ({"email": None, "preferred_username": "anna"}, "no verified e-mail address"),
    ],
)
def test_anybody_else_is_turned_away_and_gets_no_account(client, provider, user, claims, says):
    provider.claims |= claims
    assert says in sign_on(client).text
    assert not is_in(client)
    assert User.objects.count() == 1


def test_an_office_may_trust_a_provider_that_does_not_mark_addresses(
    client, provider, user, settings
):
    del provider.claims["email_verified"]
    settings.SEXTANT_OIDC_TRUST_EMAIL = True
    sign_on(client)
    assert is_in(client)


def test_an_address_that_two_accounts_share_opens_neither(client, provider, user):
    make_user(email=user.email)
    assert "Several accounts" in sign_on(client).text
    assert not is_in(client)


def test_a_linked_account_that_was_switched_off_stays_shut(client, provider, user):
    sign_on(Client())
    User.objects.update(is_active=False)
    sign_on(client)
    assert "_auth_user_id" not in client.session


def test_the_next_holder_of_an_address_does_not_inherit_the_account(client, provider, user):
    sign_on(Client())
    provider.claims["sub"] = "18"
    assert "linked to another identity" in sign_on(client).text
    assert not is_in(client)
    call_command("reset_password", "anna", "--single-sign-on")
    sign_on(client)
    assert is_in(client)


def test_a_token_made_for_another_application_is_refused(client, provider, user):
    provider.audience = "another"
    assert "was not completed" in sign_on(client).text
    assert not is_in(client)


def test_an_answer_counts_only_in_the_browser_that_asked(client, provider, user):
    assert "was not completed" in client.get(way_back(Client()), follow=True).text
    assert not is_in(client)


def test_a_user_cannot_link_an_identity_of_their_own_choosing(client, provider, user):
    give_password(client, other := make_user())
    sign_on(client, f"{START}?process=connect")
    assert not other.socialaccount_set.exists()


def test_single_sign_on_does_not_skip_the_code(client, provider, user):
    secret = add_authenticator(user)
    code_page = sign_on(client).redirect_chain[-1][0]
    assert not is_in(client)
    client.post(code_page, {"code": code_for(secret)})
    assert is_in(client)


def test_with_passwords_off_only_the_provider_signs_in(client, provider, user, settings):
    give_password(earlier := Client(), user)
    settings.SEXTANT_PASSWORDS = False
    assert 'type="password"' not in client.get(LOGIN).text
    give_password(client, user)
    assert (is_in(client), is_in(earlier)) == (False, False)
    assert client.get("/accounts/password/reset/").status_code == 404
    sign_on(client)
    assert is_in(client)


@pytest.mark.django_db(transaction=True)
def test_codes_can_be_required_with_passwords_off(client, provider, user, settings):
    settings.SEXTANT_PASSWORDS, settings.SEXTANT_TWO_FACTOR = False, "required"
    page = sign_on(client)
    client.post(page.redirect_chain[-1][0], {"code": code_for(page.context["form"].secret)})
    assert is_in(client)


def test_a_provider_that_is_down_is_one_message(client, provider):
    provider.stop()
    assert "does not answer" in client.post(START, follow=True).text


def test_without_a_provider_its_pages_do_not_exist(client):
    assert client.post(START).status_code == 404


@pytest.mark.django_db(transaction=True)
def test_the_content_security_policy_lets_a_browser_through(page, live_server, provider, user):
    page.goto(live_server.url)
    page.get_by_role("button", name="Sign in with single sign-on").click()
    page.wait_for_url(f"{live_server.url}/")
    page.goto(f"{live_server.url}/admin/ships/user/{user.pk}/change/")
    assert page.get_by_label("Username").input_value() == "anna"
