"""Ships with about ten years of certificates and surveys, as an office that took them over has.

The records are written in bulk, as an import writes them. All that is derived from them comes
from the steps of `settings.AFTER_CHANGE`.
"""

from collections import defaultdict
from datetime import date, timedelta
from itertools import islice
from random import Random
from typing import Any

from django.db import transaction

from benchmarks.fleet import COORDINATORS, STAFF
from benchmarks.fleet.efficiency import efficiency_records
from benchmarks.fleet.particulars import FLAGS, Registrar
from certificates import ledger
from certificates.models import Certificate, Endorsement
from operations.demo.certificate_sets import certificate_set
from regulations.checklist import TOPICS
from regulations.dates import DAY, add_years
from ships.changes import update_derived
from ships.models import Flag, HistoryEntry, Office, Ship, User
from surveys.due.rewrite import batches
from surveys.models import Finding, SeempVerification, Survey, TechnicalFile

PORTS = ("Rotterdam", "Piraeus", "Singapore", "Busan", "Hamburg", "Santos", "Durban", "Houston")
FOLLOWED = [
    *("IOPP", "SEWAGE", "BWM", "LOAD_LINE", "SAFCON", "SAFEQ", "SAFRADIO"),
    *("SMC", "ISSC", "MLC", "AFS", "TONNAGE", "REGISTRY"),
]
# With her IAPP and IEE, that makes fifteen.
OTHER_CERTIFICATES = 13
IN_ORDER: list[Any] = [
    *(Ship, Certificate, Endorsement, Survey, Finding, HistoryEntry),
    *(TechnicalFile, SeempVerification),
]


@transaction.atomic
def build(today: date, ships: int, seed: int = 5) -> None:
    Office(
        name="Benchmark Survey Office", place="Valletta", number_prefix="B", followed_kinds=FOLLOWED
    ).save()
    Flag.objects.filter(code__in=FLAGS).update(is_party=True)
    writer = Writer(today, Random(seed), ships)
    fleet = [writer.ship() for _ in range(ships)]
    for ship in fleet:
        # One ship in ten still owes what regulation 5.4 asks for.
        if writer.random.random() < 0.9:
            for record in efficiency_records(ship, today, writer.random):
                writer.rows[type(record)].append(record)
    for model in IN_ORDER:
        model.objects.bulk_create(writer.rows[model], batch_size=500)
    for batch in batches(ship.pk for ship in fleet):
        update_derived(batch, today)


class Writer:
    def __init__(self, today: date, random: Random, ships: int) -> None:
        self.today, self.random = today, random
        self.registrar = Registrar(random, ships=ships)
        self.rows: dict[Any, list[Any]] = defaultdict(list)
        self.staff = [
            User.objects.create_user(
                f"staff{n}",
                f"staff{n}@office.example",
                is_surveyor=True,
                is_coordinator=n < COORDINATORS,
                is_certifier=n == 0,
            )
            for n in range(STAFF)
        ]

    def ship(self) -> Ship:
        young = self._chance(10)
        began = self.today - self._days(*((30, 2900) if young else (2900, 4400)))
        delivered = began if young or self._chance(35) else began - self._days(1800, 7000)
        ship = self._add(
            Ship,
            **self.registrar.identity(),
            **self.registrar.design(),
            contract_date=add_years(delivered, -2),
            keel_date=add_years(delivered, -1),
            delivery_date=delivered,
        )
        if not self._chance(1):
            # A few owners have stopped calling, so their certificates lapse or expire.
            until = self.today - self._days(200, 700) if self._chance(3) else self.today
            self._terms(ship, began, until)
            self._other_certificates(ship, until)
        return ship

    def _terms(self, ship: Ship, began: date, until: date) -> None:
        issued_on, expires_on, previous = began, add_years(began, 5) - DAY, None
        while previous is None or issued_on <= until:
            certificate = self._certificate(ship, issued_on, expires_on)
            self._held(certificate, "renewal" if previous else "initial", issued_on)
            if previous:
                previous.__dict__["state"], previous.ended_on = "superseded", issued_on
            for year, kind in enumerate(("annual", "intermediate", "annual", "annual"), 1):
                due, late = add_years(expires_on, year - 5), self._chance(2)
                day = due + (self._days(95, 230) if late else self._days(-85, 85))
                if day > until:
                    return self._book(ship, kind, day, until)
                self._held(certificate, kind, day)
                self._add(
                    Endorsement,
                    certificate=certificate,
                    kind=kind,
                    completed_on=day,
                    recorded=True,
                    revalidation_reason="The ship was laid up." if late else "",
                )
            issued_on = expires_on + (self._days(2, 60) if self._chance(3) else self._days(-85, 0))
            expires_on, previous = add_years(expires_on, 5), certificate
        return self._book(ship, "renewal", issued_on, until)

    def _other_certificates(self, ship: Ship, until: date) -> None:
        """Give her those of her present term, surveyed in the visits of her IAPP."""
        iapp = self.rows[Certificate][-1]
        visits = [e.completed_on for e in self.rows[Endorsement][-4:] if e.certificate is iapp]
        made_up = certificate_set(ship.particulars, iapp.expires_on, visits, until, self.random)
        for each in islice(made_up, OTHER_CERTIFICATES):
            certificate = self._add(
                Certificate,
                ship=ship,
                kind=each.kind,
                number=f"{each.kind[:3]}-{ship.imo}",
                issued_on=each.issued_on,
                valid_from=each.issued_on,
                expires_on=each.expires_on,
                recorded=True,
                taken_over_on=self.today,
            )
            for kind, day in each.surveys:
                held = {"completed_on": day, "recorded": True}
                self._survey(ship, kind, day, "completed", certificate_kind=each.kind, **held)
                if kind in Survey.PERIODIC:
                    self._add(Endorsement, certificate=certificate, kind=kind, **held)

    def _certificate(self, ship: Ship, issued_on: date, expires_on: date) -> Any:
        return self._add(
            Certificate,
            ship=ship,
            kind="IAPP",
            number=f"A{issued_on.year}-{ship.imo}",
            issued_on=issued_on,
            valid_from=issued_on,
            expires_on=expires_on,
            surveyed_on=issued_on,
            full_survey_on=issued_on,
            issuer="Example Register of Shipping",
            particulars=ledger.snapshot(ship),
            recorded=True,
            taken_over_on=self.today,
            complete_history=not self._chance(25),
        )

    def _held(self, certificate: Certificate, kind: str, day: date) -> None:
        ship = certificate.ship
        survey = self._survey(ship, kind, day, "completed", completed_on=day, recorded=True)
        survey.certificate = certificate
        summary = f"{survey} recorded"
        self._add(
            HistoryEntry,
            ship=ship,
            on=day,
            actor_name="Seeding",
            event="survey.record",
            summary=summary,
        )
        if self._chance(12):
            closed_on = day + self._days(1, 220)
            outstanding = closed_on > self.today
            self._add(
                Finding,
                ship=ship,
                survey=survey,
                regulation=self.random.choice(TOPICS).regulation,
                severity="major" if self._chance(10) else "minor",
                description="The record book is not up to date.",
                state="open" if outstanding else "closed",
                raised_on=day,
                due_on=day + timedelta(days=90),
                closed_on=None if outstanding else closed_on,
            )

    def _book(self, ship: Ship, kind: str, day: date, until: date) -> None:
        if until == self.today and day <= self.today + timedelta(days=45) and self._chance(70):
            self._survey(ship, kind, day, "scheduled", scheduled_for=day)

    def _survey(self, ship: Ship, kind: str, day: date, state: str, **more: Any) -> Any:
        return self._add(
            Survey,
            ship=ship,
            kind=kind,
            state=state,
            requested_on=min(day, self.today),
            place=self.random.choice(PORTS),
            surveyor=self.random.choice(self.staff),
            **more,
        )

    def _add(self, model: Any, **fields: Any) -> Any:
        self.rows[model].append(model(**fields))
        return self.rows[model][-1]

    def _chance(self, percent: int) -> bool:
        return self.random.random() * 100 < percent

    def _days(self, fewest: int, most: int) -> timedelta:
        return timedelta(days=self.random.randint(fewest, most))
