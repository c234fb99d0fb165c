"""The first administrator, and the way back in for somebody who is locked out."""

import secrets

from regulations.reasons import Refusal
from ships.models import User
from ships.models.users import with_role
from ships.roles import Role

FIRST_USERNAME = "admin"


def make_first() -> tuple[User, str]:
    """Create the first administrator with every role, so that an office of one can start."""
    user = User(username=FIRST_USERNAME, is_superuser=True, is_administrator=True)
    return user, new_password(user)


def find(username: str | None) -> User:
    """Return the user of that name or, without a name, the earliest administrator."""
    if username is None:
        if user := with_role(Role.ADMINISTRATOR).order_by("pk").first():
            return user
        raise Refusal("No administrator is active. Name the user whose password to reset.")
    alike = list(User.objects.filter(username__iexact=username))
    exact = [user for user in alike if user.username == username]
    if len(exact or alike) != 1:
        raise Refusal(f"There is no user named {username!r}.")
    return (exact or alike)[0]


def new_password(user: User) -> str:
    # No 0, 1, l or o: people copy it by eye.
    letters = "23456789abcdefghijkmnpqrstuvwxyz"
    password = "-".join("".join(secrets.choice(letters) for _ in range(5)) for _ in range(4))
    user.set_password(password)
    user.save()
    return password
