"""`sextant token`: manage API tokens from the command line."""

import sys
from argparse import ArgumentParser
from datetime import date
from typing import Any

from django.core.management import BaseCommand
from django.utils import timezone

from api.tokens import make_token, revoke_token, tokens_for
from common.arguments import day_argument
from common.plain_text import one_line
from regulations.reasons import Refusal
from ships.models import User
from ships.roles import Operator

LINE = "{:<6}{:<20} {:<12}{:<11}{:<11}{:<12}{}"


class Command(BaseCommand):
    help = "Make, list or revoke the tokens of the REST API."

    def add_arguments(self, parser: ArgumentParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True)
        create = actions.add_parser("create", help="print a new token, which acts as USER")
        create.add_argument("username", metavar="USER")
        create.add_argument("--name", default="Made on the command line", help="what it is for")
        create.add_argument("--read-only", action="store_true", help="it can change nothing")
        create.add_argument("--expires", type=day_argument, metavar="DATE", help="its last day")
        actions.add_parser("list", help="list every token")
        revoke = actions.add_parser("revoke", help="revoke a token")
        revoke.add_argument("id", type=int, metavar="ID", help="as `list` shows it")

    def handle(self, *, action: str, **options: Any) -> str:
        return str(getattr(self, action)(timezone.localdate(), options))

    def create(self, today: date, options: dict[str, Any]) -> str:
        user = User.objects.filter(username=options["username"]).first()
        if user is None:
            raise Refusal(
                f"There is no user {options['username']!r}. Add one under Users in the browser; "
                "`sextant serve` makes the first."
            )
        given = {"name": options["name"], "read_only": options["read_only"]}
        token, secret = make_token(user, today=today, expires_on=options["expires"], **given)
        print(f"Token {token.pk} acts as {user.username}. It is shown only once.", file=sys.stderr)
        return secret

    def list(self, today: date, options: dict[str, Any]) -> str:
        rows = [("ID", "User", "Starts", "Access", "State", "Last used", "Name")] + [
            (
                str(token.pk),
                token.user.username,
                token.prefix,
                "read-only" if token.read_only else "full",
                token.state_on(today),
                str(token.last_used_on or "never"),
                one_line(token.name),
            )
            for token in tokens_for(Operator())
        ]
        return "\n".join(LINE.format(*row) for row in rows)

    def revoke(self, today: date, options: dict[str, Any]) -> str:
        token = revoke_token(options["id"], actor=Operator(), today=today)
        return f"Token {token.pk}, “{one_line(token.name)}”, is revoked."
