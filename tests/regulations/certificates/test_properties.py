"""Whatever is tried, what the law accepts keeps its promises.

The checks count in plain days and months, so that they do not lean on the code under test.
"""

from contextlib import suppress
from datetime import date, timedelta
from itertools import pairwise

import pytest
from dateutil.relativedelta import relativedelta as shift
from hypothesis import given, settings
from hypothesis import strategies as st

from regulations.certificates.cycle import cycle, endorse
from regulations.certificates.extensions import GROUNDS, extend
from regulations.certificates.record import Certificate, Endorsement, Extension, Kind
from regulations.certificates.standing import certificate_standing, gaps
from regulations.certificates.terms import check_term, is_short_term, longest_term
from regulations.reasons import Refusal

days = st.dates(date(2019, 1, 1), date(2033, 1, 1))


@st.composite
def lives(draw, *, early=True):
    """A certificate after a random run of attempts, of which the law accepted some."""
    start = day = draw(days)
    limit = longest_term(completed_on=start, old_expiry=None)
    expiry = limit.latest - timedelta(draw(st.sampled_from([0, 0, 0, 500, 1000, 1670])))
    certificate = Certificate(
        issued_on=start,
        expires_on=expiry,
        full_survey_on=start,
        short_term=is_short_term(limit, completed_on=start, expires_on=expiry),
    )
    for _ in range(draw(st.integers(2, 9))):
        day += timedelta(draw(st.integers(1, 60) | st.integers(280, 450)))
        moved = day + timedelta(draw(st.integers(-5, 100))) if early else None
        revalidates = draw(st.booleans())
        for kind in draw(st.permutations([Kind.ANNUAL, Kind.INTERMEDIATE])):
            for new in dict.fromkeys([None, moved]):
                entry = Endorsement(
                    kind=kind, completed_on=day, new_anniversary=new, revalidates=revalidates
                )
                with suppress(Refusal):
                    certificate = endorse(certificate, entry)
        paragraph = draw(st.sampled_from(list(GROUNDS)))
        until = certificate.expiry(day) + timedelta(
            draw(st.integers(1, 170) | st.integers(1, 1900))
        )
        with suppress(Refusal):
            extension = Extension(paragraph=paragraph, granted_on=day, until=until)
            certificate = extend(certificate, extension, port="Busan", renewed_on=day)
    return certificate


def sample_days(certificate):
    return [certificate.issued_on + timedelta(n) for n in range(0, 2100, 23)]


@settings(max_examples=150)
@given(lives())
@pytest.mark.slow
def test_no_accepted_actions_stretch_a_term_past_five_years_and_five_months(certificate):
    assert certificate.expiry(date.max) < certificate.issued_on + shift(years=5)
    assert certificate.last_day(date.max) <= certificate.expiry(date.max) + shift(months=5)
    assert not cycle(certificate).misfits


@settings(max_examples=100)
@given(lives(early=False))
@pytest.mark.slow
def test_no_certificate_is_valid_past_a_window_without_a_survey_since_it_opened(certificate):
    surveys = [certificate.issued_on, *(e.completed_on for e in certificate.endorsements)]
    for day in sample_days(certificate):
        if certificate_standing(certificate, day).status != "valid":
            continue
        assert day <= certificate.last_day(day)
        for years in range(1, 5):
            anniversary = certificate.expiry(day) - shift(years=years)
            if anniversary + shift(months=3) < day:
                assert any(anniversary - shift(months=3) <= held <= day for held in surveys)


@settings(max_examples=100)
@given(lives())
@pytest.mark.slow
def test_a_valid_certificate_was_surveyed_in_the_last_eighteen_months(certificate):
    surveys = [certificate.issued_on, *(e.completed_on for e in certificate.endorsements)]
    for day in sample_days(certificate):
        if (
            day <= certificate.expiry(day)
            and certificate_standing(certificate, day).status == "valid"
        ):
            assert day <= max(s for s in surveys if s <= day) + shift(months=18, days=3)


@settings(max_examples=100)
@given(lives())
def test_owed_windows_never_overlap_and_the_intermediate_is_held_by_the_third(certificate):
    windows = cycle(certificate).windows
    assert all(earlier.closes < later.opens for earlier, later in pairwise(cycle(certificate).owed))
    intermediates = [e for e in certificate.endorsements if e.kind is Kind.INTERMEDIATE]
    assert len(intermediates) <= 1
    if len(windows) >= 3 and windows[2].held_on:
        assert intermediates


@settings(max_examples=60)
@given(lives())
@pytest.mark.slow
def test_the_gaps_are_exactly_the_days_that_are_not_valid(certificate):
    sampled = sample_days(certificate)
    found = gaps([certificate], sampled[-1])
    for day in sampled:
        inside = [g.status for g in found if g.first_day <= day <= (g.last_day or date.max)]
        assert (inside or ["valid"]) == [certificate_standing(certificate, day).status]


@given(days, st.integers(-400, 400), st.integers(1700, 2000), st.booleans())
def test_no_accepted_renewal_runs_past_five_years_from_the_expiry_or_survey(
    expiry, offset, length, same
):
    completed = expiry + timedelta(offset)
    wanted = completed + timedelta(length)
    limit = longest_term(completed_on=completed, old_expiry=expiry, same_day=same)
    with suppress(Refusal):
        check_term(limit, issued_on=completed, expires_on=wanted)
        assert wanted <= expiry + shift(years=5)
        assert wanted <= completed + shift(years=5, months=3, days=3)
