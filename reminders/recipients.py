"""Finds the addresses that a step of a reminder schedule goes to."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, QuerySet

from reminders.ladders import Ladders
from reminders.models.ladders import Audience
from ships.models import Contact, Ship, User
from ships.roles import Role


def normal(address: str) -> str:
    """Normalise an address, so that one person gets one digest however it was typed."""
    return address.strip().lower()


@dataclass(frozen=True)
class Rules:
    """The reminder schedules and the staff's addresses, which hold for every ship."""

    ladders: Ladders
    surveyors: dict[int, str]
    certifiers: list[str]
    coordinators: list[str]

    @classmethod
    def load(cls) -> "Rules":
        staff = list(User.objects.filter(is_active=True, company=None).exclude(email=""))

        def with_role(role: Role) -> dict[int, str]:
            return {user.pk: normal(user.email) for user in staff if user.has_role(role)}

        coordinators = with_role(Role.COORDINATOR) or with_role(Role.ADMINISTRATOR)
        return cls(
            ladders=Ladders.load(),
            surveyors=with_role(Role.SURVEYOR),
            certifiers=sorted(with_role(Role.CERTIFIER).values()),
            coordinators=sorted(coordinators.values()),
        )

    def fingerprint(self) -> str:
        """Hash the rules, so that a sweep can tell that they have changed."""
        rungs = [
            (kind, rung.count, rung.unit, rung.when, rung.every, rung.audiences)
            for kind in sorted(self.ladders)
            for rung in self.ladders[kind]
        ]
        facts = (rungs, sorted(self.surveyors.items()), self.certifiers, self.coordinators)
        return hashlib.sha256(repr(facts).encode()).hexdigest()

    def addresses(
        self, audiences: Collection[Audience], contacts: list[str], surveyor_id: int | None
    ) -> Iterator[tuple[str, Audience]]:
        """Yield a step's recipients. The coordinators stand in where there is nobody to tell."""
        surveyor = self.surveyors.get(surveyor_id or 0)
        groups = {
            Audience.COMPANY: contacts,
            Audience.SURVEYOR: [surveyor] if surveyor else [],
            Audience.CERTIFIERS: self.certifiers,
            Audience.COORDINATORS: self.coordinators,
        }
        no_contact = Audience.COMPANY in audiences and not contacts
        stand_in = no_contact or not any(groups[audience] for audience in audiences)
        for audience, addresses in groups.items():
            if audience in audiences or (stand_in and audience is Audience.COORDINATORS):
                yield from ((address, audience) for address in addresses)


def contacts_by_ship(ship_ids: Collection[int]) -> dict[int, list[str]]:
    found = defaultdict(list)
    contacts = Contact.objects.filter(company__ships__in=ship_ids).order_by("pk")
    for ship_id, address in contacts.values_list("company__ships", "email"):
        if normal(address):
            found[ship_id].append(normal(address))
    return found


def ships_without_contact() -> QuerySet[Ship]:
    """Return the ships with something due and no company contact."""
    # Asked again, so that a ship leaves the list as soon as her contact is entered.
    contact = Exists(Contact.objects.filter(company=OuterRef("company")))
    return Ship.objects.filter(~contact, watch__untold=True)
