"""The same facts give the same records, whether a service or the importer takes them."""

from datetime import date, timedelta
from random import Random

import pytest

from regulations.certificates.table import TYPES
from regulations.dates import add_months
from regulations.reasons import Refusal
from ships.models import Company
from ships.roles import Role
from surveys.services import certification, completion
from tests import fleet
from tests.exchange.loading import load, table
from tests.fleet import at, day

pytestmark = pytest.mark.django_db
TODAY = date(2026, 12, 20)
START = date(2021, 3, 10)
KINDS = (
    "annual",
    "annual",
    "annual",
    "intermediate",
    "annual_or_intermediate",
    "renewal",
    "initial",
)


def facts(random):
    """Yield certificates and surveys in any order, of which most could be of one ship."""
    days = random.sample(range(-20, 20), 16)
    for number, offset in enumerate(days):
        years = random.choice([0, 0, 1, 2, 3, 4, 5])
        on = add_months(START, 12 * years + random.choice([0, 0, 0, 0, 5])) + timedelta(offset)
        if random.random() < 0.3:
            term = random.choice(["full", "full", "full", "interim", "conditional"])
            full = add_months(START, 120 if years == 5 else 60)
            expires_on = full if term == "full" else add_months(on, 5)
            row = {"number": f"N-{number}", "issued_on": on, "expires_on": expires_on, "term": term}
            yield "certificates", row | {"complete_history": random.random() < 0.5}
            continue
        row = {"kind": random.choice(KINDS), "completed_on": on}
        if random.random() < 0.1:
            row["completed_on"] -= timedelta(1900)
        if row["kind"] not in ("initial", "renewal"):
            row["revalidation_reason"] = "Laid up"
        if random.random() < 0.1:
            row["new_anniversary"] = add_months(on, 2)
        yield "surveys", row


def facts_of_another_kind(random, kind):
    """Yield the same facts about another type, with the surveys and tracks that it may have."""
    type = TYPES[kind]
    for file, row in facts(random):
        if file == "certificates":
            if type.months != 60:
                row["expires_on"] = add_months(row["issued_on"], random.choice([5, 11]))
            yield file, row | {"kind": kind}
            continue
        if row["kind"] in ("annual", "intermediate"):
            row["kind"] = random.choice([row["kind"], row["kind"], "periodical", "bottom"])
        track = random.choice(["", *type.track_names])
        yield file, row | {"certificate_kind": kind} | ({"track": track} if track else {})


def by_service(ship, file, row, actor):
    service = completion.record_survey if file == "surveys" else certification.record_certificate
    try:
        service(ship, **at(TODAY, actor), **row)
    except Refusal as refusal:
        return [str(refusal)]
    return []


def by_import(ship, file, row, actor):
    row = {name.removesuffix("_kind"): value for name, value in row.items()}
    return [error.cause for error in load(file, table(ship, row), today=TODAY, actor=actor).errors]


def records(ship):
    ignored = ("id", "ship_id", "tracking_number", "particulars", "certificate_id", "company_id")

    def fields(rows, *more):
        found = rows.order_by("pk").values(*(f.attname for f in rows.model._meta.fields), *more)
        return [{k: v for k, v in row.items() if k not in ignored} for row in found]

    certificates = ship.certificates.order_by("pk")
    return {
        "certificates": fields(certificates),
        "endorsements": [fields(certificate.endorsements.all()) for certificate in certificates],
        "surveys": fields(ship.surveys.all(), "certificate__number"),
        "due": sorted(ship.due.values_list("kind", "closes", "reason"), key=str),
        "status": fleet.status(ship, TODAY).as_json()["certificates"],
    }


@pytest.mark.parametrize(
    "seed", [*range(4), *(pytest.param(n, marks=pytest.mark.slow) for n in range(4, 20))]
)
def test_random_facts_are_refused_or_recorded_alike(seed):
    random = Random(seed)
    ships = [fleet.make_ship(TODAY) for _ in range(2)]
    actors = [fleet.make_user(), fleet.make_user(Role.ADMINISTRATOR, Role.COORDINATOR)]
    for file, row in facts(random):
        actor = random.choice(actors)
        assert by_service(ships[0], file, row, actor) == by_import(ships[1], file, row, actor), row
        assert records(ships[0]) == records(ships[1]), row


@pytest.mark.parametrize(
    "kind",
    [
        "SAFCON",
        *(
            pytest.param(kind, marks=pytest.mark.slow)
            for kind in ("CARGO_SAFETY", "CLASS", "DOC", "SMC", "SAFRADIO", "PASSENGER_SAFETY")
        ),
    ],
)
def test_random_facts_of_other_certificates_are_refused_or_recorded_alike(kind):
    random = Random(kind)
    ships = [fleet.make_ship(TODAY, company=Company.objects.create(name=name)) for name in "AB"]
    actors = [fleet.make_user(), fleet.make_user(Role.ADMINISTRATOR, Role.COORDINATOR)]
    for file, row in facts_of_another_kind(random, kind):
        actor = random.choice(actors)
        assert by_service(ships[0], file, row, actor) == by_import(ships[1], file, row, actor), row
        assert records(ships[0]) == records(ships[1]), row


@pytest.mark.parametrize("take", [by_service, by_import])
def test_a_survey_too_old_for_a_certificate_is_not_its_basis(take):
    ship = fleet.make_ship(TODAY)
    take(ship, "surveys", {"kind": "renewal", "completed_on": day("2016-03-01")}, fleet.OFFICE)
    row = {"number": "A", "issued_on": day("2023-03-01"), "expires_on": day("2028-02-28")}
    take(ship, "certificates", row, fleet.OFFICE)
    assert (ship.certificates.get().surveyed_on, ship.surveys.get().certificate) == (None, None)


@pytest.mark.parametrize("take", [by_service, by_import])
def test_a_survey_recorded_before_its_certificate_rests_on_it(take):
    ship = fleet.make_ship(TODAY)
    take(ship, "surveys", {"kind": "annual", "completed_on": day("2024-03-01")}, fleet.OFFICE)
    row = {"number": "A", "issued_on": day("2023-03-01"), "expires_on": day("2028-02-28")}
    take(ship, "certificates", row, fleet.OFFICE)
    with pytest.raises(Refusal, match="rests on IAPP A"):
        certification.void_certificate(ship.certificates.get(), **at(TODAY), reason="Slip")
