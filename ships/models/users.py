"""Users and their roles."""

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from ships.roles import STAFF, Role


class User(AbstractUser):
    is_coordinator = models.BooleanField(
        _("coordinator"), default=False, help_text=_("Keeps the register and books surveys.")
    )
    is_surveyor = models.BooleanField(
        _("surveyor"), default=False, help_text=_("Holds surveys and endorses certificates.")
    )
    is_certifier = models.BooleanField(
        _("certifier"), default=False, help_text=_("Issues, extends, revalidates and withdraws.")
    )
    is_viewer = models.BooleanField(
        _("viewer"), default=False, help_text=_("Reads everything and changes nothing.")
    )
    is_administrator = models.BooleanField(
        _("administrator"), default=False, help_text=_("Users, flags, office settings, imports.")
    )
    company = models.ForeignKey(
        "ships.Company",
        models.PROTECT,
        verbose_name=_("company"),
        null=True,
        blank=True,
        related_name="users",
        help_text=_("Makes this a company user, who sees only that company's ships."),
    )

    class Meta:
        verbose_name = _("user")
        verbose_name_plural = _("users")
        ordering = ["username"]
        constraints = [
            models.CheckConstraint(
                name="company_user_has_no_office_role",
                condition=Q(company=None)
                | Q(is_superuser=False, **{f"is_{role}": False for role in STAFF}),
                violation_error_message=_("A company user cannot also hold a role in the office."),
            )
        ]

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    @property
    def roles(self) -> list[Role]:
        return [role for role in Role if self.has_role(role)]

    def has_role(self, *roles: Role) -> bool:
        if not self.is_active:
            return False
        if self.company_id:
            return Role.COMPANY in roles
        held = (role for role in roles if role != Role.COMPANY)
        return any(self.is_superuser or getattr(self, f"is_{role}") for role in held)

    @property
    def in_office(self) -> bool:
        return self.has_role(*STAFF)


def with_role(role: Role) -> models.QuerySet[User]:
    """The active users with an office role."""
    return User.objects.filter(Q(**{f"is_{role}": True}) | Q(is_superuser=True), is_active=True)
