"""Who acts, and what each role may do."""

from dataclasses import dataclass
from typing import Protocol

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from regulations.reasons import Refusal


class Role(models.TextChoices):
    COORDINATOR = "coordinator", _("Coordinator")
    SURVEYOR = "surveyor", _("Surveyor")
    CERTIFIER = "certifier", _("Certifier")
    VIEWER = "viewer", _("Viewer")
    COMPANY = "company", _("Company user")
    ADMINISTRATOR = "administrator", _("Administrator")


STAFF = tuple(role for role in Role if role is not Role.COMPANY)
# Those who work on ships; a viewer only reads.
WORKERS = (Role.COORDINATOR, Role.SURVEYOR, Role.CERTIFIER)
REGISTRARS = (Role.COORDINATOR, Role.ADMINISTRATOR)


class Actor(Protocol):
    """A signed-in user, or the operator of a command."""

    @property
    def pk(self) -> int | None: ...

    @property
    def company_id(self) -> int | None: ...

    def has_role(self, *roles: Role) -> bool: ...


@dataclass(frozen=True)
class Operator:
    """Whoever runs a command on the server. They can read the database, so they hold every role."""

    name: str = "Command line"
    pk = None
    company_id = None

    def has_role(self, *roles: Role) -> bool:
        return any(role in STAFF for role in roles)

    def __str__(self) -> str:
        return self.name


class NotAllowed(Refusal):
    """The actor lacks the role, or may not see the ship."""


def require(actor: Actor, *roles: Role) -> None:
    if not actor.has_role(*roles):
        names = gettext(" or ").join(str(role.label).lower() for role in roles)
        raise NotAllowed(gettext("This needs the role of %(roles)s.") % {"roles": names})
