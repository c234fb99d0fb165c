import re
from datetime import timedelta

import pytest
from allauth.account.models import EmailAddress
from django.core.management import call_command
from django.test import Client
from django.utils import timezone

from ships.models import User
from tests import parts
from tests.accounts.signing_in import LOGIN, add_authenticator, code_for, give_password, is_in
from tests.fleet import PASSWORD, make_company, make_user

pytestmark = pytest.mark.django_db
CODE_PAGE = "/accounts/2fa/authenticate/"
NEW_PASSWORD = "another long pass phrase"


@pytest.fixture
def user():
    return make_user(username="anna")


def test_the_right_password_signs_in_and_a_wrong_one_does_not(client, user):
    assert "do not match" in give_password(client, user, "wrong").text
    assert not is_in(client)
    assert give_password(client, "ANNA").url == "/"
    assert is_in(client)
    client.post("/admin/logout/")
    assert not is_in(client)


def test_a_company_user_signs_in(client):
    assert give_password(client, make_user(company=make_company())).url == "/"


@pytest.mark.parametrize("fields", [{"is_active": False}, {"is_viewer": False}])
def test_an_inactive_user_or_one_without_a_role_gets_no_session(client, fields):
    user = make_user("viewer", **fields)
    assert give_password(client, user, follow=True).status_code == 200
    assert "_auth_user_id" not in client.session


def test_the_admins_own_login_page_takes_no_password(client, user):
    form = {"username": "anna", "password": PASSWORD}
    assert client.post("/admin/login/?next=/admin/", form).url == f"{LOGIN}?next=/admin/"
    assert not is_in(client)


def test_signing_in_leads_only_to_our_own_pages(client, user):
    form = {"login": "anna", "password": PASSWORD, "next": "https://elsewhere.example/"}
    assert client.post(LOGIN, form).url == "/"


@pytest.mark.parametrize("page", ["signup", "3rdparty/signup", "email", "login/code"])
def test_there_is_no_sign_up_and_no_changing_ones_address(client, page):
    form = {"username": "new", "password1": NEW_PASSWORD, "password2": NEW_PASSWORD}
    assert client.post(f"/accounts/{page}/", form).status_code == 404
    assert not User.objects.exists()


@pytest.mark.parametrize("table", ["mfa/authenticator", "socialaccount/socialapp"])
def test_not_even_a_superuser_sees_allauths_tables(client, table):
    client.force_login(make_user(is_superuser=True))
    assert client.get(f"/admin/{table}/").status_code == 404


def lock_out(client, **extra):
    names = ["anna", "Anna", "ANNA", " anna", "annA"]
    return [give_password(client, name, "wrong", **extra).status_code for name in names]


def test_five_wrong_passwords_in_any_case_lock_the_name_for_15_minutes(client, user, time_machine):
    assert lock_out(client) == [200, 200, 200, 200, 429]
    time_machine.move_to(timezone.now() + timedelta(minutes=14))
    assert "Try again in 15 minutes" in give_password(client, user).text
    assert not is_in(client)
    time_machine.move_to(timezone.now() + timedelta(minutes=2))
    give_password(client, user)
    assert is_in(client)


def test_a_lock_out_spares_colleagues_and_the_same_user_elsewhere(client, user):
    lock_out(client)
    assert give_password(Client(), make_user()).status_code == 302
    assert give_password(Client(), user, REMOTE_ADDR="127.0.0.2").status_code == 302


@pytest.mark.parametrize("proxies, header", [(0, "{made_up}"), (1, "{made_up}, 127.0.0.9")])
def test_a_made_up_forwarding_header_does_not_lift_a_lock_out(
    client, user, settings, proxies, header
):
    settings.SEXTANT_PROXIES = proxies
    lock_out(client, HTTP_X_FORWARDED_FOR=header.format(made_up="127.0.0.3"))
    again = give_password(client, user, HTTP_X_FORWARDED_FOR=header.format(made_up="127.0.0.4"))
    assert again.status_code == 429


def test_behind_a_proxy_visitors_are_told_apart(client, user, settings):
    settings.SEXTANT_PROXIES = 1
    lock_out(client, HTTP_X_FORWARDED_FOR="127.0.0.3")
    assert give_password(client, user, HTTP_X_FORWARDED_FOR="127.0.0.4").status_code == 302


def test_the_command_lifts_a_lock_out_and_can_forget_the_authenticator(client, user, capsys):
    add_authenticator(user)
    lock_out(client)
    for flags, leads_to in (([], CODE_PAGE), (["--two-factor"], "/")):
        call_command("reset_password", "anna", *flags)
        assert give_password(Client(), user, capsys.readouterr().out.split()[-1]).url == leads_to


@pytest.fixture
def ask_for_reset(client, settings, mailoutbox):
    settings.EMAIL_URL, settings.SEXTANT_URL = "smtp://127.0.0.1", "http://localhost:8123"

    def ask(email):
        response = client.post("/accounts/password/reset/", {"email": email}, follow=True)
        assert "If an account has that address" in response.text
        return [re.search(r"http://localhost:8123(/\S+)", mail.body)[1] for mail in mailoutbox]

    return ask


def set_password(client, link, password):
    form = {"password1": password, "password2": password}
    return client.post(client.get(link).url, form, follow=True)


def test_a_reset_link_works_once_lifts_a_lock_out_and_ends_other_sessions(
    client, user, ask_for_reset
):
    give_password(elsewhere := Client(), user)
    lock_out(client)
    [link] = ask_for_reset("Anna@Office.example")
    assert "too short" in set_password(client, link, "short").text
    set_password(client, link, NEW_PASSWORD)
    assert not is_in(client)
    assert not is_in(elsewhere)
    assert "link was invalid" in Client().get(link, follow=True).text
    assert give_password(client, user, NEW_PASSWORD).url == "/"


def test_a_reset_link_ends_after_two_hours(client, user, ask_for_reset, time_machine):
    [link] = ask_for_reset(user.email)
    time_machine.move_to(timezone.now() + timedelta(hours=2, minutes=1))
    assert "link was invalid" in client.get(link, follow=True).text


def test_an_unknown_or_former_address_gets_the_same_page_and_no_mail(user, ask_for_reset):
    EmailAddress.objects.create(user=user, email="former@office.example", verified=True)
    assert ask_for_reset("former@office.example") == ask_for_reset("who@office.example") == []


def test_a_mail_server_that_is_down_is_logged(user, ask_for_reset, settings, caplog):
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", parts.free_port()
    ask_for_reset(user.email)
    assert "reset mail for anna was not sent" in caplog.text


def test_without_mail_the_reset_page_says_whom_to_ask(client):
    assert "sextant reset-password" in client.get("/accounts/password/reset/").text


def test_with_an_authenticator_the_password_alone_opens_nothing(client, user):
    secret = add_authenticator(user)
    assert give_password(client, user).url == CODE_PAGE
    assert not is_in(client)
    assert "Incorrect code" in client.post(CODE_PAGE, {"code": "abcdef"}).text
    client.post(CODE_PAGE, {"code": code_for(secret)})
    assert is_in(client)


def test_a_code_works_once(client, user):
    code = code_for(add_authenticator(user))
    for each in (client, second := Client()):
        give_password(each, user)
        each.post(CODE_PAGE, {"code": code})
    assert (is_in(client), is_in(second)) == (True, False)


def test_five_wrong_codes_lock_the_account_however_often_the_password_is_given(user):
    secret = add_authenticator(user)
    for code in ["abcdef"] * 5 + [code_for(secret)]:
        give_password(client := Client(), user)
        response = client.post(CODE_PAGE, {"code": code})
    assert "Too many wrong tries" in response.text
    assert not is_in(client)


def test_a_password_reset_does_not_skip_the_code(client, user, ask_for_reset):
    add_authenticator(user)
    set_password(client, *ask_for_reset(user.email), NEW_PASSWORD)
    assert give_password(client, user, NEW_PASSWORD).url == CODE_PAGE
    assert not is_in(client)


@pytest.mark.django_db(transaction=True)
def test_where_codes_are_required_a_user_sets_one_up_first_and_cannot_drop_it(
    client, user, settings
):
    settings.SEXTANT_TWO_FACTOR = "required"
    give_password(client, user)
    assert not is_in(client)
    page = client.get("/", follow=True)
    code = code_for(page.context["form"].secret)
    client.post(page.redirect_chain[-1][0], {"code": code})
    assert is_in(client)
    client.post("/accounts/2fa/totp/deactivate/")
    assert give_password(Client(), user).url == CODE_PAGE


def test_a_session_that_never_gave_a_code_ends_once_codes_are_required(client, user, settings):
    give_password(client, user)
    add_authenticator(user)
    settings.SEXTANT_TWO_FACTOR = "required"
    assert not is_in(client)
    assert "_auth_user_id" not in client.session


def test_an_unattended_session_cannot_switch_the_authenticator_off(client, user, time_machine):
    secret = add_authenticator(user)
    give_password(client, user)
    client.post(CODE_PAGE, {"code": code_for(secret)})
    time_machine.move_to(timezone.now() + timedelta(minutes=6))
    assert "Confirm Access" in client.post("/accounts/2fa/totp/deactivate/", follow=True).text
    assert user.authenticator_set.exists()
