"""Reads the environment's variables, and refuses a bad one by name without repeating its value."""

import os
import zoneinfo
from difflib import get_close_matches
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, urlsplit

from environ import Env

from regulations.reasons import Refusal

SMTP_PORTS = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465, "smtps": 465}


def text(name: str, default: str = "") -> str:
    """Return a variable's value, or the default if it is unset or empty."""
    return os.environ.get(name, "").strip() or default


def choice(name: str, *choices: str) -> str:
    """Return a variable that must be one of `choices`, the first of which is the default."""
    value = text(name, choices[0]).lower()
    if value not in choices:
        raise Refusal(f"{name} must be one of: {', '.join(choices)}.")
    return value


def number(name: str, default: int, *, least: int = 1) -> int:
    given = text(name, str(default))
    if not given.isdecimal() or int(given) < least:
        raise Refusal(f"{name} must be a whole number, at least {least}.")
    return int(given)


def url(name: str, example: str, *schemes: str, needs_host: bool = True) -> SplitResult | None:
    if not text(name):
        return None
    try:
        parts = urlsplit(text(name))
        usable = parts.port != 0 and parts.scheme in schemes and (parts.hostname or not needs_host)
    except ValueError:
        usable = False
    if not usable:
        raise Refusal(
            f"{name} is not an address that Sextant can use. It should look like {example}"
            + (" (percent-encode any / ? # or @ in the password)." if "@" in text(name) else ".")
        )
    return parts


def time_zone() -> str:
    given = text("SEXTANT_TIME_ZONE", "UTC")
    try:
        return zoneinfo.ZoneInfo(given).key
    except (KeyError, ValueError, OSError):
        zones = {zone.lower(): zone for zone in zoneinfo.available_timezones()}
    if given.lower() in zones:
        return zones[given.lower()]
    near = get_close_matches(given.lower(), zones, 1, 0.5)
    raise Refusal(
        f"SEXTANT_TIME_ZONE: there is no time zone named {given!r}. "
        f"Use a name such as {zones[near[0]] if near else 'Europe/Malta'}."
    )


def public_address() -> str:
    parts = url("SEXTANT_URL", "https://surveys.example.org", "http", "https")
    if parts is None:
        return ""
    if parts.path.strip("/") or parts.query or parts.fragment or parts.username:
        raise Refusal("SEXTANT_URL takes a host and perhaps a port, but no path or user name.")
    return f"{parts.scheme}://{parts.netloc.lower()}"


def database(home: Path) -> dict[str, Any]:
    example = "postgres://user:password@host:5432/sextant"
    parts = url("DATABASE_URL", example, "postgres", "postgresql", "sqlite", needs_host=False)
    if parts is None:
        return _sqlite(home / "sextant.sqlite3")
    # The text itself: `geturl()` would drop two slashes of postgres:///sextant.
    given = Env.db_url_config(text("DATABASE_URL"))
    if given["NAME"] in ("", ":memory:"):
        raise Refusal(f"DATABASE_URL names no database. It should look like {example}.")
    if parts.scheme == "sqlite":
        return _sqlite(Path(given["NAME"]).resolve())
    options = {"connect_timeout": 10, **given.get("OPTIONS", {})}
    # The health check replaces a connection that a restart of the server has broken.
    return {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True, **given, "OPTIONS": options}


def _sqlite(path: Path) -> dict[str, Any]:
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": path,
        "OPTIONS": {
            # SQLite ignores row locks: taking the write lock at BEGIN stands in for them.
            "transaction_mode": "IMMEDIATE",
            "timeout": 30,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        },
    }


def mail_server() -> dict[str, Any]:
    parts = url("EMAIL_URL", "smtp+tls://user:password@host:587", *SMTP_PORTS)
    if parts is None:
        return {}
    given = Env.email_url_config(parts.geturl())
    port = parts.port or SMTP_PORTS[parts.scheme]
    # Some write smtps for STARTTLS and some for TLS from the first byte: the port tells which.
    if parts.scheme == "smtps" and port == SMTP_PORTS["smtp+ssl"]:
        given |= {"EMAIL_USE_TLS": False, "EMAIL_USE_SSL": True}
    named = {name: value for name, value in given.items() if name.startswith("EMAIL_") and value}
    return named | {"EMAIL_PORT": port}


def redis() -> str:
    parts = url("REDIS_URL", "redis://host:6379/0", "redis", "rediss")
    if parts and parts.path.strip("/") and not parts.path.strip("/").isdigit():
        raise Refusal("REDIS_URL must end in the number of a database, as in redis://host:6379/0.")
    return parts.geturl() if parts else ""


def proxies(address: str) -> int:
    """Return the number of proxies in front. Sextant has no TLS, so https implies at least one."""
    return number("SEXTANT_PROXIES", int(address.startswith("https:")), least=0)


def identity_provider() -> dict[str, Any]:
    parts = url("SEXTANT_OIDC_URL", "https://login.example.org/realms/office", "https", "http")
    if parts is None:
        if choice("SEXTANT_PASSWORDS", "on", "off") == "off":
            raise Refusal("SEXTANT_PASSWORDS=off needs SEXTANT_OIDC_URL, or nobody could sign in.")
        return {}
    if parts.scheme == "http" and parts.hostname not in ("127.0.0.1", "localhost", "::1"):
        raise Refusal("SEXTANT_OIDC_URL must start with https: it is TLS that vouches for it.")
    for name in ("SEXTANT_OIDC_CLIENT_ID", "SEXTANT_OIDC_CLIENT_SECRET"):
        if not text(name):
            raise Refusal(f"SEXTANT_OIDC_URL is set, so {name} is needed too.")
    provider = {
        "provider_id": "sso",
        "name": text("SEXTANT_OIDC_NAME", "single sign-on"),
        "client_id": text("SEXTANT_OIDC_CLIENT_ID"),
        "secret": text("SEXTANT_OIDC_CLIENT_SECRET"),
        "settings": {"server_url": parts.geturl().rstrip("/"), "oauth_pkce_enabled": True},
    }
    return {"openid_connect": {"APPS": [provider]}}
