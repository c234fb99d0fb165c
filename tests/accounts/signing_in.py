import time

from allauth.mfa.totp.internal import auth as totp

from tests.fleet import PASSWORD

LOGIN = "/accounts/login/"


def give_password(client, user, password=PASSWORD, **extra):
    name = getattr(user, "username", user)
    return client.post(LOGIN, {"login": name, "password": password}, **extra)


def is_in(client):
    """Whether one of our pages and one of the admin's open; they must agree."""
    ours, admins = (client.get(url).status_code == 200 for url in ("/", "/admin/ships/flag/"))
    assert ours == admins
    return ours


def add_authenticator(user):
    secret = totp.generate_totp_secret()
    totp.TOTP.activate(user, secret)
    return secret


def code_for(secret):
    return totp.format_hotp_value(totp.hotp_value(secret, int(time.time()) // 30))
