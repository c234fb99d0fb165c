import pytest

from regulations.certificates.extensions import extend, longest_extension
from regulations.certificates.record import Extension
from regulations.certificates.scope import check_exemption, check_party, is_surveyed
from regulations.certificates.standing import ship_standing
from regulations.certificates.terms import check_term, longest_term
from regulations.particulars import Particulars, Propulsion, ShipType
from regulations.reasons import Refusal
from tests.regulations.certificates.builders import d, held, issued, owed, status

KEPT_UP = held(
    issued(),
    "annual 2023-03-01",
    "intermediate 2024-03-01",
    "annual 2025-03-01",
    "annual 2026-03-01",
)


@pytest.mark.parametrize(
    ("completed", "old_expiry", "options", "paragraph", "latest"),
    [
        ("2027-03-15", None, {}, "9.1", "2032-03-14"),
        ("2027-03-15", None, {"same_day": True}, "9.1", "2032-03-15"),
        ("2026-12-14", "2027-03-15", {}, "9.2.3", "2031-12-13"),
        ("2026-12-15", "2027-03-15", {}, "9.2.1", "2032-03-15"),
        ("2027-03-15", "2027-03-15", {}, "9.2.1", "2032-03-15"),
        ("2027-03-16", "2027-03-15", {}, "9.2.2", "2032-03-15"),
        ("2028-01-10", "2027-03-15", {"special_circumstances": True}, "9.7", "2033-01-09"),
        ("2028-02-01", "2028-02-29", {}, "9.2.1", "2033-02-28"),
    ],
)
def test_each_row_of_the_term_table(completed, old_expiry, options, paragraph, latest):
    limit = longest_term(
        completed_on=d(completed), old_expiry=old_expiry and d(old_expiry), **options
    )
    assert (limit.reason.paragraph, limit.latest) == (paragraph, d(latest))


def test_a_term_a_day_above_the_maximum_is_refused_with_the_date_to_use():
    limit = longest_term(completed_on=d("2027-03-15"), old_expiry=None)
    check_term(limit, issued_on=d("2027-03-15"), expires_on=d("2032-03-14"))
    with pytest.raises(Refusal, match=r"9\.1.*no later than 14 Mar 2032"):
        check_term(limit, issued_on=d("2027-03-15"), expires_on=d("2032-03-15"))


def test_special_circumstances_are_only_for_a_renewal_after_the_expiry():
    with pytest.raises(Refusal, match=r"9\.7"):
        longest_term(
            completed_on=d("2027-03-15"), old_expiry=d("2027-03-15"), special_circumstances=True
        )


def test_a_renewal_more_than_five_years_late_is_sent_to_special_circumstances():
    limit = longest_term(completed_on=d("2033-01-01"), old_expiry=d("2027-03-15"))
    with pytest.raises(Refusal, match="special circumstances"):
        check_term(limit, issued_on=d("2033-01-01"), expires_on=limit.latest)


def grant(certificate, paragraph, until, on="2027-03-10", **options):
    extension = Extension(paragraph=paragraph, granted_on=d(on), until=d(until))
    options = {"port": "Busan", "renewed_on": d("2027-03-01"), **options}
    return extend(certificate, extension, **options)


@pytest.mark.parametrize(("paragraph", "month"), [("9.4", "08"), ("9.5", "06"), ("9.6", "04")])
def test_an_extension_runs_to_its_maximum_and_no_further(paragraph, month):
    last, after = f"2027-{month}-15", f"2027-{month}-16"
    extended = grant(KEPT_UP, paragraph, last)
    assert [status(extended, last), status(extended, after)] == ["valid", "expired"]
    assert extended.expiry(d(after)) == d("2027-03-15")
    with pytest.raises(Refusal, match="no later than"):
        grant(KEPT_UP, paragraph, after)


@pytest.mark.parametrize(
    ("certificate", "paragraph", "options", "why"),
    [
        (KEPT_UP, "9.4", {"renewed_on": None}, "No renewal survey had been completed"),
        (KEPT_UP, "9.5", {"port": " "}, "Name that port"),
        (KEPT_UP, "9.5", {"on": "2027-03-16"}, "last day was 15 Mar 2027"),
        (issued(), "9.5", {}, "was not completed by 15 Jun 2023"),
        (grant(KEPT_UP, "9.5", "2027-03-20"), "9.6", {}, "never extended"),
        (KEPT_UP, "9.3", {}, "full term"),
        (KEPT_UP, "9.2", {}, "not under '9.2'"),
    ],
)
def test_an_extension_needs_its_ground(certificate, paragraph, options, why):
    with pytest.raises(Refusal, match=why):
        grant(certificate, paragraph, "2027-04-01", **options)


def test_extensions_count_from_the_expiry_and_do_not_add_up():
    extended = grant(KEPT_UP, "9.5", "2027-06-15")
    limit = longest_extension(extended, "9.4", d("2027-06-10"), renewed_on=d("2027-06-01"))
    assert limit.latest == d("2027-08-15")


def test_an_interim_certificate_is_lengthened_to_a_full_term_with_its_surveys():
    interim = issued(expires="2022-08-15", short_term=True)
    assert longest_extension(interim, "9.3", d("2022-08-01")).latest == d("2027-03-15")
    lengthened = grant(interim, "9.3", "2027-03-15", on="2022-08-01")
    assert owed(lengthened, "2022-09-01") == owed(issued(), "2022-09-01")
    assert owed(lengthened, "2022-07-31") == ["renewal 2022-08-15"]


def test_lengthening_keeps_the_anniversary_where_the_surveys_held_need_it():
    short = held(issued(expires="2024-09-15", short_term=True), "annual 2022-09-01")
    assert longest_extension(short, "9.3", d("2023-07-01")).latest == d("2026-09-15")
    with pytest.raises(Refusal, match="Keep the day and month"):
        grant(short, "9.3", "2027-03-15", on="2023-07-01")


@pytest.mark.parametrize(
    ("particulars", "applies", "paragraph", "expected"),
    [
        ({"gross_tonnage": 400}, True, "5.1", "none"),
        ({"gross_tonnage": 399.9}, False, "5.2", "not_required"),
        ({"gross_tonnage": 399, "opted_in": True}, True, "5.2", "none"),
        ({"gross_tonnage": 100, "ship_type": ShipType.PLATFORM}, True, "5.1", "none"),
        ({}, None, "5.1", "none"),
        ({"gross_tonnage": 900, "exempt_until": d("2026-01-01")}, False, "3.4", "not_required"),
        ({"gross_tonnage": 900, "exempt_until": d("2025-12-31")}, True, "5.1", "none"),
    ],
)
def test_who_is_surveyed(particulars, applies, paragraph, expected):
    ship, on = Particulars(**particulars), d("2026-01-01")
    verdict = is_surveyed(ship, on)
    assert (verdict.applies, verdict.reason.paragraph) == (applies, paragraph)
    assert verdict.missing == (("gross tonnage",) if applies is None else ())
    assert ship_standing(ship, [], on).status == expected


def test_only_a_barge_without_propulsion_is_exempted_and_for_five_years_at_most():
    barge, on = Particulars(propulsion=Propulsion.NONE), d("2026-01-01")
    check_exemption(barge, granted_on=on, until=d("2030-12-31"))
    with pytest.raises(Refusal, match="31 Dec 2030"):
        check_exemption(barge, granted_on=on, until=d("2031-01-01"))
    with pytest.raises(Refusal, match="without propulsion"):
        check_exemption(Particulars(), granted_on=on, until=on)


@pytest.mark.parametrize(
    ("flag", "is_party", "why"),
    [
        (None, None, "not on record"),
        ("Atlantis", None, "not marked"),
        ("Atlantis", False, "not a Party"),
    ],
)
def test_no_certificate_without_a_flag_marked_as_a_party(flag, is_party, why):
    with pytest.raises(Refusal, match=rf"7\.4.*{why}"):
        check_party(flag, is_party)
