"""Making, finding and revoking API tokens."""

import hashlib
import secrets
from datetime import date

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from exchange.models import ApiToken
from regulations.reasons import Refusal
from ships.changes import required, validate
from ships.models import User
from ships.roles import Actor, NotAllowed, Role

# Lets a scanner for leaked secrets recognise one of ours.
MARK = "sxt_"


def tokens_for(actor: Actor) -> QuerySet[ApiToken]:
    """Return a user's own tokens; for an administrator, everybody's."""
    tokens = ApiToken.objects.select_related("user").order_by("-pk")
    return tokens if actor.has_role(Role.ADMINISTRATOR) else tokens.filter(user=actor.pk)


def make_token(
    user: User, *, today: date, name: str, read_only: bool = False, expires_on: date | None = None
) -> tuple[ApiToken, str]:
    """Create a token and return it with its secret, which is not stored."""
    if not user.roles:
        raise NotAllowed(_("%(user)s is not an active user with a role.") % {"user": user})
    if expires_on and expires_on < today:
        raise Refusal(_("The last day cannot be in the past."), field="expires_on")
    secret = MARK + secrets.token_urlsafe(32)
    token = ApiToken(
        user=user,
        name=required(name, "name"),
        digest=_digest(secret),
        prefix=secret[:10],
        read_only=read_only,
        made_on=today,
        expires_on=expires_on,
    )
    validate(token)
    token.save()
    return token, secret


def find_token(secret: str) -> ApiToken | None:
    return ApiToken.objects.select_related("user").filter(digest=_digest(secret)).first()


def revoke_token(pk: int, *, actor: Actor, today: date) -> ApiToken:
    token = tokens_for(actor).filter(pk=pk)
    token.filter(revoked_on=None).update(revoked_on=today, revoked_by=str(actor))
    if not token:
        raise NotAllowed(_("There is no such token among those that you may see."))
    return token[0]


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
