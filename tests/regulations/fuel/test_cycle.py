from datetime import date, timedelta
from random import Random

import pytest

from regulations.fuel import deadlines
from regulations.fuel.appendix_ix import Edition, edition_for
from regulations.fuel.corrective_plans import needs_corrective_plan
from regulations.fuel.periods import ReportKind, Tenure, gaps, periods_to_report, service_in
from regulations.fuel.scope import is_rated, reports_fuel
from regulations.fuel.statements import Statement, check_issue, expiry, standing
from regulations.particulars import Particulars, Propulsion, ShipType
from regulations.reasons import Refusal

day = date.fromisoformat


def ship(**changes):
    facts = {"ship_type": ShipType.TANKER, "gross_tonnage": 5_000}
    return Particulars(**facts | {"delivery_date": day("2015-01-01")} | changes)


def statement(year, issued_on, kind=ReportKind.ANNUAL):
    return Statement(year, kind, day(issued_on), expiry(kind, day(issued_on)))


def ratings(text):
    known = {2026 - i: each for i, each in enumerate(reversed(text)) if each != "?"}
    return {year: None if each == "-" else each for year, each in known.items()}


@pytest.mark.parametrize(
    ("changes", "year", "reports", "rated"),
    [
        ({}, 2023, True, True),
        ({}, 2022, True, False),
        ({}, 2018, False, False),
        ({"gross_tonnage": 4_999.9}, 2026, False, False),
        ({"gross_tonnage": None}, 2026, None, None),
        ({"gross_tonnage": None, "domestic_only": True}, 2026, False, False),
        ({"ship_type": None}, 2026, True, None),
        ({"ship_type": ShipType.PASSENGER}, 2026, True, False),
        ({"ship_type": ShipType.PLATFORM}, 2026, False, False),
        ({"polar_category_a": True}, 2026, True, False),
        ({"propulsion": Propulsion.TURBINE}, 2026, True, True),
        ({"propulsion": Propulsion.NONE}, 2026, False, False),
        ({"delivery_date": day("2027-01-01")}, 2026, False, False),
    ],
)
def test_who_reports_and_who_is_rated(changes, year, reports, rated):
    assert reports_fuel(ship(**changes), year).applies is reports
    assert is_rated(ship(**changes), year).applies is rated


def test_a_sale_and_a_change_of_flag_each_end_a_report_and_the_rating_covers_the_year():
    found = periods_to_report(
        2026,
        flags=[Tenure("PA"), Tenure("MT", day("2026-09-01"))],
        companies=[Tenure(2, day("2026-03-10")), Tenure(1)],
    )
    assert [(str(p.period), p.flag, p.company, p.due, p.reason.paragraph) for p in found] == [
        ("1 Jan 2026 to 9 Mar 2026", "PA", 1, day("2026-03-10"), "27.5"),
        ("10 Mar 2026 to 31 Aug 2026", "PA", 2, day("2026-09-01"), "27.4"),
        ("1 Sep 2026 to 31 Dec 2026", "MT", 2, day("2027-03-31"), "27.3"),
    ]
    assert [p.rated_period and p.rated_period.days for p in found] == [None, None, 365]


def test_a_change_on_new_years_day_splits_nothing():
    flags = [Tenure("PA"), Tenure("MT", day("2027-01-01"))]
    found = [*periods_to_report(2026, flags=flags), *periods_to_report(2027, flags=flags)]
    assert [(p.kind, p.flag) for p in found] == [("annual", "PA"), ("annual", "MT")]


def test_a_withdrawn_ship_makes_a_closing_report_and_no_more():
    (closing,) = periods_to_report(2026, withdrawn_on=day("2026-02-05"))
    assert (closing.kind, closing.period.days, closing.due) == ("closing", 36, day("2027-03-31"))
    assert periods_to_report(2027, withdrawn_on=day("2026-02-05")) == ()


def test_the_periods_cover_each_day_of_service_once():
    random = Random(27)

    def some_day():
        return day("2025-12-20") + timedelta(random.randrange(390))

    for _ in range(300):
        delivered, withdrawn = sorted((some_day(), some_day()))
        flags, companies = (
            [Tenure(random.randrange(3), some_day()) for _ in range(4)] for _ in range(2)
        )
        found = periods_to_report(
            2026, delivered_on=delivered, withdrawn_on=withdrawn, flags=flags, companies=companies
        )
        service = service_in(2026, delivered, withdrawn)
        assert sum(each.period.days for each in found) == (service.days if service else 0)
        assert not (service and gaps(service, [each.period for each in found]))
        assert all(each.period.start <= each.period.end < each.due for each in found)


def test_the_one_month_clocks_float():
    assert deadlines.corrective_plan_due(day("2027-02-10")) == day("2027-03-10")
    assert deadlines.corrective_plan_due(day("2027-03-31")) == day("2027-04-30")
    assert deadlines.imo_transfer_due(day("2027-03-20")) == day("2027-04-20")


def test_a_statement_expires_by_its_year_of_issue():
    assert expiry(ReportKind.ANNUAL, day("2027-03-20")) == day("2028-05-31")
    assert expiry(ReportKind.TRANSFER, day("2027-01-05")) == day("2029-05-31")


@pytest.mark.parametrize(
    ("year", "facts", "edition"),
    [
        (2022, {}, Edition.ORIGINAL),
        (2024, {"flag_applied_early": True}, Edition.CII),
        (2025, {"delivered_on": day("2025-07-31")}, Edition.CII),
        (2025, {"delivered_on": day("2025-08-01")}, Edition.GRANULAR),
        (2025, {"flag_applied_early": True}, Edition.GRANULAR),
        (2026, {}, Edition.GRANULAR),
        (2027, {"reported_on": day("2027-08-31")}, Edition.GRANULAR),
        (2027, {}, Edition.TWO_PERIODS),
    ],
)
def test_each_year_has_its_edition(year, facts, edition):
    assert edition_for(year, **facts) is edition


@pytest.mark.parametrize(
    ("history", "delivered", "needed"),
    [
        ("E", None, True),
        ("DDD", None, True),
        ("DDDD", None, True),
        ("DED", None, False),
        ("D-D", None, False),
        ("C?D", None, False),
        ("?DD", None, None),
        ("DD?", None, None),
        ("DD", "2025-01-01", False),
        ("DDD", "2024-09-30", True),
        ("DDD", "2024-10-01", False),
        ("E", "2026-10-01", False),
    ],
)
def test_one_e_or_three_ds_call_for_a_plan(history, delivered, needed):
    assert (
        needs_corrective_plan(2026, ratings(history), delivered and day(delivered)).applies
        is needed
    )


def test_a_d_for_2024_cannot_be_the_third():
    assert needs_corrective_plan(2024, {2024: "D"}).applies is False


@pytest.mark.parametrize(
    ("changes", "held", "on", "first_year", "status"),
    [
        ({}, [statement(2025, "2026-04-01")], "2027-05-31", 2019, "valid"),
        ({}, [statement(2025, "2026-04-01")], "2027-06-01", 2026, "expired"),
        ({}, [statement(2026, "2027-06-10")], "2027-06-09", 2026, "missing"),
        ({}, [], "2027-05-31", 2026, "not_followed"),
        ({}, [], "2027-06-01", 2026, "missing"),
        ({}, [statement(2023, "2024-04-01")], "2026-12-01", 2026, "cannot_tell"),
        ({"delivery_date": day("2026-01-05")}, [], "2027-05-31", 2019, "not_yet_needed"),
        ({"delivery_date": day("2026-12-31")}, [], "2027-06-01", 2019, "missing"),
        ({"delivery_date": None}, [], "2027-06-01", 2026, "cannot_tell"),
        ({"delivery_date": None}, [statement(2025, "2026-04-01")], "2027-06-01", 2026, "expired"),
        ({"gross_tonnage": None}, [], "2027-06-01", 2026, "cannot_tell"),
        ({"gross_tonnage": 900}, [], "2027-06-01", 2026, "not_required"),
    ],
)
def test_whether_she_holds_the_statement_that_she_needs(changes, held, on, first_year, status):
    found = standing(ship(**changes), held, day(on), first_year=first_year)
    assert found.status == status
    assert found.bars_trading is {"expired": True, "missing": True, "cannot_tell": None}.get(
        status, False
    )


def test_a_transfer_statement_serves_but_does_not_hide_a_late_annual_one():
    found = standing(
        ship(), [statement(2026, "2026-07-01", ReportKind.TRANSFER)], day("2027-06-01")
    )
    assert (found.status, found.overdue_year) == ("valid", 2026)


def test_no_annual_statement_is_issued_before_the_plan_is_verified():
    def issue(history, kind=ReportKind.ANNUAL, verified_on=date(2027, 3, 1), **more):
        plan = needs_corrective_plan(2026, ratings(history))
        days = {"period_end": day("2026-12-31"), "issued_on": day("2027-04-01")}
        check_issue(kind, verified_on=verified_on, plan=plan, **days, **more)

    issue("C")
    issue("E", ReportKind.TRANSFER)
    issue("E", plan_verified_on=day("2027-04-01"))
    for verified in (None, day("2026-06-01"), day("2027-04-02")):
        with pytest.raises(Refusal, match=r"6\.8: She is rated E"):
            issue("E", plan_verified_on=verified)
    with pytest.raises(Refusal, match="without her rating for 2024"):
        issue("DD")
    with pytest.raises(Refusal, match="not verified"):
        issue("C", verified_on=None)
