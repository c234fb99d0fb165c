"""What an empty installation needs from its first administrator."""

from dataclasses import dataclass

from django.conf import settings
from django.urls import reverse
from django.utils.translation import gettext as _

from certificates.models import Certificate
from ships.models import Flag, Office, Ship, User
from ships.roles import Role


@dataclass(frozen=True)
class Step:
    title: str
    text: str
    done: bool
    button: str
    url: str


def guide(user: User) -> list[Step]:
    """List the first steps, until the office has its name, a ship and a certificate."""
    if not user.has_role(Role.ADMINISTRATOR):
        return []
    office = Office.current()
    has_ships, has_certificates = Ship.objects.exists(), Certificate.objects.exists()
    if office.name and has_certificates:
        return []
    issues = office.kind != Office.Kind.MANAGER
    steps = [
        Step(
            _("Enter the office's details"),
            _("Its name and place are printed on certificates and reminders."),
            bool(office.name),
            _("Office details"),
            reverse("admin:ships_office_changelist"),
        ),
        Step(
            _("Bring in your ships"),
            _("Import the spreadsheet that you keep now. A name and an IMO number are enough."),
            has_ships,
            _("Import ships"),
            reverse("import"),
        ),
        Step(
            _("Add their certificates"),
            _("Every window is worked out from the IAPP certificate and its endorsements."),
            has_certificates,
            _("Import certificates"),
            reverse("import") + "?kind=certificates",
        ),
        issues
        and Step(
            _("Mark your flags as Parties"),
            _(
                "A certificate is issued only under a flag that is a Party to Annex VI. "
                "Sextant suggests the marks, for you to accept."
            ),
            Flag.objects.filter(is_party=True).exists(),
            _("Flags"),
            reverse("admin:ships_flag_changelist"),
        ),
        Step(
            _("Connect a mail server"),
            _(
                "Set EMAIL_URL, such as smtp://mail.example.org:25, and restart. "
                "Until then reminders wait in the outbox, and nobody receives them."
            ),
            bool(settings.EMAIL_URL),
            _("Outbox"),
            reverse("outbox"),
        ),
        Step(
            _("Add your colleagues"),
            _("Each gets a work queue for their role. A company user sees only their own ships."),
            User.objects.exclude(pk=user.pk).exists(),
            _("Users"),
            reverse("admin:ships_user_changelist"),
        ),
    ]
    return [step for step in steps if step]
