"""Log lines without secrets."""

import logging
import re
from urllib.parse import unquote, urlsplit

from django.http import HttpRequest
from django.urls import Resolver404, resolve

from common import environment

HIDDEN = "[hidden]"
SECRET_VARIABLES = ("SEXTANT_SECRET_KEY", "SEXTANT_OIDC_CLIENT_SECRET", "SEXTANT_SIGNING_PASSWORD")
HARMLESS = ("slug", "kind", "provider_id")
PASSWORD_IN_URL = re.compile(r"(://[^/\s:@]*:)[^/\s]+@")
# Libraries name the path of a request that failed, and a path may hold a token.
PATH = re.compile(r"""(?<=serving )/\S*|(?<=Referer checking failed - )\S+""")
QUERY = re.compile(r"""(?<=[\w/])\?[\w.%-]+=[^\s'"]*""")


def safe_path(path: str) -> str:
    """Return the path with each parameter hidden but for the numbers of records."""
    try:
        match = resolve(path)
    except Resolver404:
        first, more, _ = path.lstrip("/").partition("/")
        # It may be a secret link that was copied badly.
        return f"/{first[:20]!a}".replace("'", "") + (f"/{HIDDEN}" if more else "")
    named = [value for name, value in match.kwargs.items() if name not in HARMLESS]
    for value in (*match.args, *named):
        if not isinstance(value, int) and not re.fullmatch(r"\d{0,9}", str(value)):
            before, found, after = path.rpartition(str(value))
            path = f"{before}{HIDDEN}{after}" if found else f"/{match.route}"
    return path


class Redacting(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")
        urls = map(environment.text, ("DATABASE_URL", "REDIS_URL", "EMAIL_URL"))
        secrets = {unquote(urlsplit(url).password or "") for url in urls}
        secrets |= set(map(environment.text, SECRET_VARIABLES))
        # Hiding a very short one would garble ordinary words, and so give it away.
        self.secrets = [secret for secret in secrets if len(secret) >= 8]

    def format(self, record: logging.LogRecord) -> str:
        line = super().format(record)
        request = getattr(record, "request", None)
        if isinstance(request, HttpRequest):
            for spelling in (request.path, request.path.encode("unicode_escape").decode()):
                line = line.replace(spelling, safe_path(request.path_info))
            # A traceback may quote the token on its own.
            for value in request.resolver_match.kwargs.values() if request.resolver_match else ():
                if len(str(value)) >= 16:
                    line = line.replace(str(value), HIDDEN)
        line = PATH.sub(lambda found: safe_path(found[0]), line)
        line = QUERY.sub(f"?{HIDDEN}", PASSWORD_IN_URL.sub(rf"\1{HIDDEN}@", line))
        for secret in self.secrets:
            line = line.replace(secret, HIDDEN)
        return line
