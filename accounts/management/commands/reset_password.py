"""`sextant reset-password`: let a user who is locked out sign in again."""

from typing import Any

from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.core.management.base import BaseCommand, CommandParser
from django.db import transaction

from accounts import administrators, lock_out
from regulations.reasons import Refusal
from ships.models import User


class Command(BaseCommand):
    help = "Give a user a new random password, print it, and lift any lock-out."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("user", nargs="?", help="default: the first administrator")

        parser.add_argument(
            "--two-factor", action="store_true", help="also forget the user's authenticator app"
        )
        parser.add_argument(
            "--single-sign-on",
            action="store_true",
            help="also forget the identity that the account is linked to",
        )

    @transaction.atomic
    def handle(
        self, *, user: str | None, two_factor: bool, single_sign_on: bool, **options: Any
    ) -> None:
        if user in (None, administrators.FIRST_USERNAME) and not User.objects.exists():
            account, password = administrators.make_first()
        else:
            account = administrators.find(user)
            if not account.is_active:
                raise Refusal(f"{account.username} is not active, and so cannot sign in.")
            password = administrators.new_password(account)
        lock_out.lift(account.username)
        if two_factor:
            Authenticator.objects.filter(user=account).delete()
        if single_sign_on:
            SocialAccount.objects.filter(user=account).delete()
        self.stdout.write(f"username: {account.username}\npassword: {password}")
