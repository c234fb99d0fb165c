from dataclasses import replace
from datetime import date, timedelta
from itertools import combinations
from random import Random

from regulations.certificates.cycle import cycle, endorse
from regulations.certificates.record import Certificate, Endorsement
from regulations.certificates.standing import certificate_standing
from regulations.certificates.table import IAPP, TYPES
from regulations.certificates.types import Kind
from regulations.certificates.visits import Need, fewest_visits, plan_visits
from regulations.dates import DAY, add_years

EXPIRY = date(2030, 7, 11)


def held(kind, today, expiry=EXPIRY, bottom=()):
    """Build a certificate with each window before `today` met on its last day."""
    issued = add_years(expiry, -(TYPES[kind].months // 12)) + DAY
    certificate = Certificate(type=TYPES[kind], issued_on=issued, expires_on=expiry)
    while closed := [w for w in cycle(certificate).owed if w.closes < today]:
        window = closed[0]
        survey = Endorsement(kind=window.kind, completed_on=window.closes, track=window.track.name)
        certificate = endorse(certificate, survey)
    return replace(certificate, within=replace(certificate.term, bottom_inspections=bottom))


def plan(today, *certificates):
    return [
        (str(v.first_day), str(v.last_day), *(f"{n.type.kind} {n.kind}" for n in v.needs))
        for v in plan_visits(certificates, today, add_years(today, 2))
    ]


def test_no_choice_of_days_meets_the_needs_with_fewer_visits():
    random, start = Random(16), date(2027, 1, 1)
    days, until = [start + DAY * n for n in range(14)], start + DAY * 11
    for _ in range(200):
        spans = [sorted(random.choices(days, k=2)) for _ in range(random.randint(0, 6))]
        kinds = [random.choice(["annual", "bottom"]) for _ in spans]
        needs = [
            Need(type=IAPP, kind=kind, opens=a, closes=b)
            for kind, (a, b) in zip(kinds, spans, strict=True)
        ]
        owed = [need for need in needs if need.closes < until]
        fewest = next(
            count
            for count in range(7)
            for chosen in combinations(days, count)
            if all(any(n.opens <= day <= n.closes for day in chosen) for n in owed)
        )
        visits = fewest_visits(needs, until)
        assert len(visits) == fewest
        assert set(owed) <= {need for visit in visits for need in visit.needs}
        for visit in visits:
            assert all(
                n.opens <= visit.first_day <= visit.last_day <= n.closes for n in visit.needs
            )


def test_the_law_accepts_a_plan_held_on_any_of_its_days_and_she_stays_valid():
    random = Random(16)
    kinds = ["IAPP", "LOAD_LINE", "SAFEQ", "CARGO_SAFETY", "SMC", "ISSC", "CLASS"]
    for _ in range(40):
        today = date(2026, 1, 1) + timedelta(random.randint(0, 800))
        until = add_years(today, 2)
        ship = {
            kind: held(kind, today, EXPIRY + timedelta(random.randint(-100, 150)))
            for kind in random.sample(kinds, 4)
        }
        for visit in plan_visits(ship.values(), today, until):
            day = visit.first_day + (visit.last_day - visit.first_day) * random.random()
            # The intermediate of class is its annual too, so it goes first.
            for need in sorted(visit.needs, key=lambda need: need.kind == "annual"):
                certificate, track = ship[need.type.kind], need.track and need.track.name
                survey = Endorsement(kind=Kind(need.kind), completed_on=day, track=track)
                if need.track and not any(map(survey.is_same_survey, certificate.endorsements)):
                    ship[need.type.kind] = endorse(certificate, survey)
        assert {certificate_standing(c, until).status for c in ship.values()} == {"valid"}


def test_the_three_kinds_of_intermediate_meet_only_after_the_second_anniversary():
    today = date(2027, 1, 1)
    assert plan(today, *(held(kind, today) for kind in ("IAPP", "SMC", "CLASS"))) == [
        (
            "2027-07-11",
            "2027-10-11",
            "IAPP intermediate",
            "SMC intermediate",
            "CLASS annual",
            "CLASS intermediate",
        ),
        ("2028-04-11", "2028-10-11", "IAPP annual", "CLASS annual"),
    ]


def test_an_intermediate_not_held_at_the_second_anniversary_is_owed_at_the_third():
    today = date(2027, 11, 1)
    assert plan(today, held("SAFEQ", today), held("SMC", today)) == [
        ("2028-04-11", "2028-07-11", "SAFEQ periodical", "SMC intermediate"),
        ("2029-04-11", "2029-10-11", "SAFEQ annual"),
    ]


def test_the_intermediate_waits_for_the_visit_at_which_she_docks():
    today = date(2027, 1, 1)
    assert plan(today, held("SAFCON", today, bottom=(date(2025, 8, 1),))) == [
        ("2027-04-11", "2027-10-11", "SAFCON annual"),
        ("2028-04-11", "2028-08-01", "SAFCON intermediate", "SAFCON bottom"),
    ]


def test_a_plan_runs_on_into_the_next_term_and_leaves_the_companys_certificate_out():
    today = date(2030, 1, 1)
    assert plan(today, *(held(kind, today) for kind in ("IAPP", "PASSENGER_SAFETY", "DOC"))) == [
        ("2030-04-11", "2030-07-11", "IAPP renewal", "PASSENGER_SAFETY renewal"),
        ("2031-04-11", "2031-07-11", "IAPP annual", "PASSENGER_SAFETY renewal"),
    ]


def test_a_lapsed_certificate_is_surveyed_today_once_for_all_that_it_missed():
    first, *later = plan(date(2027, 12, 1), held("LOAD_LINE", date(2026, 1, 1)))
    assert first == ("2027-12-01", "2027-12-01", "LOAD_LINE annual")
    assert [visit[1] for visit in later] == ["2028-10-11", "2029-10-11"]
