"""The demo's office, people and companies, and short ways to make ships and hold surveys."""

import secrets
from datetime import date, timedelta
from itertools import count, product
from random import Random
from typing import Any

from certificates.models import Certificate
from operations.demo.documents import equip
from regulations.certificates.cycle import aim_on, cycle
from regulations.dates import add_years
from regulations.imo import check_digit
from ships.models import Company, Contact, Flag, Office, Ship, User
from ships.roles import Role
from ships.services import register_ship
from surveys.models import Survey
from surveys.services import attendance, booking, certification, completion

SignIn = tuple[str, str, str]

HOME_PORTS = {
    "MT": "Valletta",
    "CY": "Limassol",
    "LR": "Monrovia",
    "MH": "Majuro",
    "PA": "Panama",
    "NO": "Bergen",
    "SG": "Singapore",
}
PORTS = ("Rotterdam", "Piraeus", "Singapore", "Algeciras", "Busan", "Hamburg", "Santos", "Durban")
COMPANIES = ("Halcyon Bulk", "Meridian Tankers", "Northlight Lines", "Tern Ferries", "Azimuth Gas")
FIRST_WORDS = (
    "AMBER BOREAL CORAL DAWN EMBER FJORD GRANITE HARBOUR INDIGO JADE KESTREL LUNAR MISTRAL"
)
LAST_WORDS = (
    "ARROW BAY CREST DRIFT ENVOY FALCON GALE HAVEN ISLE JOURNEY KNOT LIGHT MARINER NOMAD ORBIT "
    "PETREL QUEST RIDGE SOUND TRADER"
)
# Type, the range of deadweight, and gross tonnage as a share of it.
DESIGNS = (
    ("bulk_carrier", 28_000, 180_000, 0.56),
    ("bulk_carrier", 28_000, 82_000, 0.58),
    ("tanker", 8_000, 160_000, 0.55),
    ("containership", 12_000, 140_000, 0.9),
    ("general_cargo", 3_500, 18_000, 0.7),
    ("gas_carrier", 4_000, 55_000, 0.85),
    ("roro_cargo", 6_000, 16_000, 2.1),
    ("other", 900, 4_000, 0.9),
)


def sign_ins() -> list[SignIn]:
    """Give the user of each role a new random password, and list the sign-ins."""
    password, listed = secrets.token_urlsafe(9), []
    for role in Role:
        if user := User.objects.filter(username=_username(role)).first():
            user.set_password(password)
            user.save(update_fields=["password"])
            listed.append((str(role.label), user.username, password))
    return listed


def _username(role: Role) -> str:
    return "admin" if role is Role.ADMINISTRATOR else role.value


class Demo:
    def __init__(self, today: date) -> None:
        self.today = today
        self.random = Random(5)
        names = [" ".join(pair) for pair in product(FIRST_WORDS.split(), LAST_WORDS.split())]
        self._names = iter(self.random.sample(names, len(names)))
        self._serials = count(290_001)
        Office(name="Demo Survey Office", place="Valletta", number_prefix="DEMO").save()
        Flag.objects.filter(code__in=HOME_PORTS).update(is_party=True)
        self.flags = Flag.objects.in_bulk()
        self.companies = [self._company(name) for name in COMPANIES]
        self.users = {role: self._user(role, _username(role)) for role in Role}
        self.surveyors = [self.users[Role.SURVEYOR]]
        self.surveyors += [self._user(Role.SURVEYOR, f"surveyor{n}", f" {n}") for n in (2, 3)]

    def day(self, days_from_today: int) -> date:
        return self.today + timedelta(days=days_from_today)

    def by(self, role: Role, day: date | None = None) -> dict[str, Any]:
        """Return the `actor` and `today` arguments of a service."""
        return {"actor": self.users[role], "today": day or self.today}

    def ship(self, on: date | None = None, **particulars: Any) -> Ship:
        """Register a ship `on` that day, making up what is not given as for one of before 2013."""
        pick, digits = self.random, str(next(self._serials))
        ship_type, smallest, largest, share = pick.choice(DESIGNS)
        deadweight, flag = pick.randrange(smallest, largest, 50), pick.choice(list(HOME_PORTS))
        delivered = date(pick.randint(2003, 2012), pick.randint(1, 12), pick.randint(1, 28))
        made_up: dict[str, Any] = {
            "name": next(self._names),
            "imo": digits + check_digit(digits),
            "call_sign": f"D{digits[1:]}",
            "flag": self.flags[flag],
            "port_of_registry": HOME_PORTS[flag],
            "company": pick.choice(self.companies),
            "ship_type": ship_type,
            "gross_tonnage": float(round(deadweight * share)),
            "deadweight": float(deadweight),
            "propulsion": "diesel",
            "contract_date": add_years(delivered, -2),
            "keel_date": add_years(delivered, -1),
            "delivery_date": delivered,
        } | particulars
        if made_up["ship_type"] == "tanker":
            made_up.setdefault("tanker_kind", pick.choice(["crude_oil", "oil", "chemical"]))
        return register_ship(**self.by(Role.COORDINATOR, on), **made_up)

    def book(self, ship: Ship, kind: str, day: date) -> Survey:
        return booking.book_survey(
            ship,
            **self.by(Role.COORDINATOR, min(day, self.today)),
            kind=kind,
            scheduled_for=day,
            surveyor=self.random.choice(self.surveyors),
            place=self.random.choice(PORTS),
        )

    def examine(self, survey: Survey, day: date) -> Survey:
        results = {item.pk: ("satisfactory", "") for item in survey.checklist.all()}
        return attendance.record_checklist(survey, **self.by(Role.SURVEYOR, day), results=results)

    def hold(self, ship: Ship, kind: str, day: date, **options: Any) -> Survey:
        survey = self.examine(self.book(ship, kind, day), day)
        role = Role.CERTIFIER if "revalidation_reason" in options else Role.SURVEYOR
        return completion.complete_survey(survey, **self.by(role, day), completed_on=day, **options)

    def certify(self, ship: Ship, day: date, kind: str = "initial", **options: Any) -> Certificate:
        equip(ship)
        survey = self.hold(ship, kind, day)
        return certification.issue_iapp(survey, **self.by(Role.CERTIFIER, day), **options)

    def take_over(self, ship: Ship, expires_on: date, on: date | None = None) -> Certificate:
        """Record a full-term IAPP certificate of others; by default on its day of issue."""
        issued_on = add_years(expires_on, -5) + timedelta(days=1)
        return certification.record_certificate(
            ship,
            **self.by(Role.COORDINATOR, on or issued_on),
            number=f"XRS-{ship.imo}-{issued_on.year}",
            issuer="Example Register of Shipping",
            issued_on=issued_on,
            expires_on=expires_on,
        )

    def keep_up(self, certificate: Certificate, *, until: date | None = None) -> None:
        """Hold a survey in each window that had closed by `until`."""
        for window in cycle(self._read(certificate)).owed:
            if window.closes >= (until or self.today):
                return
            day = window.due + timedelta(days=self.random.randint(-80, 80))
            kind = self.random.choice(aim_on(self._read(certificate), day).kinds).value
            if certificate.recorded:
                who, port = self.by(Role.COORDINATOR, day), self.random.choice(PORTS)
                completion.record_survey(
                    certificate.ship, **who, kind=kind, completed_on=day, place=port
                )
            else:
                self.hold(certificate.ship, kind, day)

    def _read(self, certificate: Certificate) -> Any:
        return Certificate.objects.get(pk=certificate.pk).in_law()

    def _company(self, name: str) -> Company:
        company = Company.objects.create(name=name)
        domain = name.lower().replace(" ", "-")
        Contact.objects.create(company=company, name="Fleet desk", email=f"fleet@{domain}.example")
        return company

    def _user(self, role: Role, username: str, suffix: str = "") -> User:
        fields: dict[str, Any] = {
            "first_name": "Demo",
            "last_name": f"{role.label}{suffix}",
            "email": f"{username}@office.example",
        }
        if role is Role.COMPANY:
            fields["company"] = self.companies[0]
        else:
            # The administrator holds every role, so that one sign-in can try the whole journey.
            fields |= {f"is_{role}": True, "is_superuser": role is Role.ADMINISTRATOR}
        user, _ = User.objects.update_or_create(username=username, defaults=fields)
        return user
