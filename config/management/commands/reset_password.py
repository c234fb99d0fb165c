from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from config import administrators
from regulations.reasons import Refusal
from ships.models import User


class Command(BaseCommand):
    help = "Give a user a new random password, and print it."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("user", nargs="?", help="default: the first administrator")

    def handle(self, *, user: str | None, **options: Any) -> None:
        if user in (None, administrators.FIRST_USERNAME) and not User.objects.exists():
            account, password = administrators.make_first()
        else:
            account = administrators.find(user)
            if not account.is_active:
                raise Refusal(f"{account.username} is not active, and so cannot sign in.")
            password = administrators.new_password(account)
        self.stdout.write(f"username: {account.username}\npassword: {password}")
