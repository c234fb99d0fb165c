"""The 2025 revision of Part II, its revision after a conversion, and its confirmation's number."""

import csv
import io
from datetime import date

import pytest

from regulations.reasons import Refusal
from ships.roles import NotAllowed, Role
from surveys.efficiency.notes import efficiency_notes
from surveys.models import Conversion, SeempVerification
from surveys.services import certification, conversions, seemp
from tests import fleet
from tests.api.client import Program
from tests.efficiency import KAMSARMAX, complete, due, newbuilding, verified_file, verify_plan
from tests.exchange.copying import (
    assert_changes_nothing,
    export_all,
    exported,
    import_all,
    moved,
    undone,
)
from tests.exchange.loading import errors, load, table
from tests.fleet import at, day
from ui.dialogs import dialogs

pytestmark = pytest.mark.django_db
TODAY, LAST_DAY = date(2026, 12, 20), date(2025, 12, 31)
MARKED = {"covers_2025_revision": True}


@pytest.fixture
def ship():
    return fleet.make_ship("2020-01-01", **KAMSARMAX)


@pytest.fixture
def office(client, set_today):
    set_today(TODAY)
    client.force_login(fleet.make_user())
    return client


def confirm(ship, on, number=None, part="II", **options):
    others = {"verified_by": "Class", "confirmation_number": number or f"C-{on}"}
    return verify_plan(ship, on, part, **others, **options)


def part_ii(ship, on=TODAY):
    return due(ship, on).get("seemp_part_ii")


def url(slug, record, **query):
    return dialogs()[slug].action(record.pk, **query).url


@pytest.mark.parametrize(
    ("confirmed_on", "options", "owed"),
    [
        ("2020-02-01", {}, "is older than the 2025 revision"),
        ("2024-12-10", MARKED, None),
        ("2025-01-01", {}, "is not marked as covering"),
        ("2025-12-31", {}, "is not marked as covering"),
        ("2025-06-01", MARKED, None),
        ("2026-01-01", {}, None),
    ],
)
def test_only_a_marked_or_later_confirmation_covers_the_revision(ship, confirmed_on, options, owed):
    confirm(ship, confirmed_on, **options)
    item = part_ii(ship)
    if owed:
        assert owed in item.reason
        assert (item.closes, item.regulation, item.state_on(TODAY)) == (
            LAST_DAY,
            "5.4.5",
            "overdue",
        )
    else:
        assert item is None


def test_the_revision_is_asked_from_2025_until_a_revised_plan_is_confirmed(ship):
    first = part_ii(ship, "2020-01-15")
    confirm(ship, "2020-02-01")
    assert part_ii(ship, "2024-12-31") is None
    item = part_ii(ship, "2025-01-01")
    days = (date(2025, 1, 1), LAST_DAY, date(2026, 1, 1))
    assert [item.state_on(each) for each in days] == ["upcoming", "open", "overdue"]
    assert item.key != first.key
    confirm(ship, "2026-02-01")
    assert part_ii(ship, "2026-01-31") and part_ii(ship, "2026-02-01") is None


@pytest.mark.parametrize(
    ("delivered", "closes"), [("2025-07-31", LAST_DAY), ("2025-08-01", date(2025, 8, 1))]
)
def test_a_ship_delivered_from_august_2025_needs_the_revision_before_service(delivered, closes):
    ship = newbuilding(delivery_date=day(delivered))
    confirm(ship, "2025-07-01")
    assert part_ii(ship, "2025-07-15").closes == closes


def test_a_ship_taken_over_after_the_deadline_owes_it_at_her_next_survey():
    ship = fleet.certified_ship("2026-03-16", **KAMSARMAX)
    others = {"verified_by": "Class", "confirmation_number": "C-1"}
    verify_plan(ship, TODAY, "II", verified_on=date(2018, 11, 1), **others)
    item = part_ii(ship)
    assert item.closes == date(2027, 6, 15)
    assert "owed since 31 Dec 2025, unless done elsewhere" in item.reason


def test_a_reissue_neither_gains_nor_loses_the_revision(ship):
    plan = verify_plan(ship, "2025-06-01", "II")
    certification.reissue_certificate(plan.confirmation, **at("2026-03-01"), reason="Renamed")
    assert part_ii(ship).closes == LAST_DAY
    seemp.mark_2025_revision(plan, **at(TODAY))
    assert part_ii(ship) is None


def test_a_mark_can_be_taken_back_and_both_are_in_her_history(ship):
    plan = confirm(ship, "2025-06-01")
    seemp.mark_2025_revision(plan, **at(TODAY), reason="Its cover says so")
    assert not ship.due.filter(kind="seemp_part_ii")
    seemp.mark_2025_revision(plan, **at(TODAY), covers_2025_revision=False)
    assert ship.due.filter(kind="seemp_part_ii")
    assert ship.history.filter(event="seempverification.mark").count() == 2
    with pytest.raises(NotAllowed):
        seemp.mark_2025_revision(plan, **at(TODAY, fleet.make_user(Role.COORDINATOR)))


@pytest.mark.parametrize(
    ("part", "on", "cause"),
    [("II", "2023-12-31", "older than"), ("III", "2025-06-01", "Only a verified Part II")],
)
def test_a_plan_that_cannot_cover_the_revision_is_not_marked(ship, part, on, cause):
    with pytest.raises(Refusal, match=cause):
        confirm(ship, on, part=part, **MARKED)
    assert not ship.seemp_verifications.exists()
    with pytest.raises(Refusal, match=cause):
        seemp.mark_2025_revision(confirm(ship, on, part=part), **at(TODAY))


def test_her_page_says_what_is_wanting_and_takes_the_mark(ship, office):
    plan = confirm(ship, "2025-06-01")
    page = office.get(ship.get_absolute_url()).text
    assert "To be revised" in page and url("mark-2025-revision", plan) in page
    office.post(url("mark-2025-revision", plan), {"covers_2025_revision": "on"})
    page = office.get(ship.get_absolute_url()).text
    assert "To be revised" not in page and "It covers the 2025 revision." in page


def test_the_dialog_warns_of_an_unmarked_plan_of_2025_and_takes_the_mark(ship, office):
    typed, address = (
        {"plan_revision": "B", "verified_on": "2025-06-01"},
        url("verify-seemp", ship, part="II"),
    )
    assert "stays due" in office.post(address, typed, headers={"X-Preview": "1"}).text
    office.post(address, typed | {"covers_2025_revision": "on"})
    assert ship.seemp_verifications.get().covers_2025_revision


def test_a_program_records_finds_and_marks_a_confirmation(ship, set_today):
    set_today(TODAY)
    api, others = Program(), {"verified_by": "Class", "confirmation_number": "C-1"}
    body = {"part": "II", "revision": "B", "verified_on": "2025-06-01", **others}
    made = api.post(f"/ships/{ship.pk}/verify-seemp", 201, **body)
    assert made["covers_2025_revision"] is False
    assert api.everything("/seemp-verifications", part="II", verified_to="2025-12-31") == [made]
    assert api.post(f"/seemp-verifications/{made['id']}/mark-2025-revision")["covers_2025_revision"]
    assert api.everything("/due", kind="seemp_part_ii") == []
    assert "already on record" in api.post(f"/ships/{ship.pk}/verify-seemp", 409, **body)["detail"]


ROW = {"kind": "SEEMP II", "number": "C-1", "issued_on": "2025-06-01", "issuer": "Class"}
YES = {"covers_2025_revision": "yes"}


def test_an_import_marks_a_new_confirmation(ship):
    assert load("certificates", table(ship, ROW | YES)).counts == {"new": 1}
    assert part_ii(ship) is None


@pytest.mark.parametrize("more", [{}, {"carried_over": "yes"}], ids=["typed", "exported"])
def test_an_import_marks_a_confirmation_on_record_but_not_in_a_dry_run(ship, more):
    confirm(ship, "2025-06-01", "C-1")
    file = table(ship, ROW | YES | more)
    assert load("certificates", file, dry_run=True).counts == {"changed": 1}
    assert part_ii(ship)
    assert load("certificates", file).counts == {"changed": 1}
    assert part_ii(ship) is None
    assert load("certificates", file).counts == {"unchanged": 1}


def test_an_import_refuses_the_mark_on_an_old_confirmation(ship):
    report = load("certificates", table(ship, ROW | YES | {"issued_on": "2020-06-01"}))
    assert [column for _row, column, _value in errors(report)] == ["covers_2025_revision"]


@pytest.mark.parametrize("surveyed_here", [False, True])
def test_the_mark_travels_in_an_export_even_if_nothing_is_carried_over(ship, surveyed_here):
    with undone():
        confirm(ship, "2025-06-01", **MARKED)
        files = export_all()
    if surveyed_here:
        fleet.hold_survey(ship, "initial", "2026-01-10")
    import_all(files)
    assert SeempVerification.objects.get().covers_2025_revision and part_ii(ship) is None
    assert_changes_nothing(files)


@pytest.mark.parametrize("again", ["C 1", " c  1 "])
def test_a_confirmations_number_is_taken_once(ship, again):
    first = confirm(ship, "2026-02-01", "C 1")
    with pytest.raises(Refusal, match="already on record") as refused:
        confirm(ship, "2026-03-01", again)
    assert refused.value.field == "confirmation_number"
    assert ship.seemp_verifications.count() == 1
    confirm(ship, "2026-03-01", again, part="III")
    seemp.void_seemp_verification(first, **at("2026-03-01"), reason="Wrong day")
    assert confirm(ship, "2026-03-01", again).confirmation


def rebuild(ship, **options):
    decided = {"newly_built": True, "decision": "Decision 14"} | options
    return conversions.record_conversion(
        ship, **at("2026-05-01"), description="New forebody", started_on=date(2026, 5, 1), **decided
    )


def pass_rebuilt_survey(ship, on):
    survey = fleet.survey_in_progress(ship, "rebuilt", on)
    verified_file(ship, on, {"entered_attained": {"value": 2, "source": "X", "total_mcr": 30_000}})
    verify_plan(ship, on)
    complete(survey, on)


def test_part_ii_is_revised_after_a_rebuilding_by_the_day_of_its_survey(ship):
    confirm(ship, "2026-02-01")
    survey = rebuild(ship).surveys.get()
    item = part_ii(ship)
    assert (item.regulation, item.opens, item.closes) == ("5.4.3", date(2026, 5, 1), None)
    assert "Part II" in next(efficiency_notes(survey, "rebuilt", TODAY)).text
    pass_rebuilt_survey(ship, "2026-09-01")
    assert part_ii(ship).closes == date(2026, 9, 1)
    confirm(ship, "2026-10-01")
    assert part_ii(ship) is None


@pytest.mark.parametrize("options", [{"part_ii_unaffected": True}, {"newly_built": False}])
def test_a_conversion_that_does_not_affect_part_ii_leaves_it(ship, options):
    confirm(ship, "2026-02-01")
    rebuild(ship, **options)
    assert part_ii(ship) is None


def test_a_ship_under_5000_gt_after_her_rebuilding_owes_no_part_ii(ship):
    confirm(ship, "2026-02-01")
    rebuild(ship, gross_tonnage=4_999)
    assert part_ii(ship) is None


def test_a_conversion_on_record_is_marked_on_her_page_and_the_mark_is_exported(office):
    with moved():
        ship = fleet.make_ship(**KAMSARMAX)
        confirm(ship, "2026-02-01")
        address = url("conversion-part-ii", rebuild(ship))
        assert address in office.get(ship.get_absolute_url()).text
        office.post(address, {"part_ii_unaffected": "on", "reason": "The same meters"})
    conversion = Conversion.objects.get()
    assert conversion.part_ii_unaffected and part_ii(conversion.ship) is None


def test_an_export_with_the_mark_filled_in_marks_the_offices_own_confirmation(ship):
    verify_plan(ship, "2025-06-01", "II")
    rows = list(csv.DictReader(io.StringIO(exported("certificates").decode("utf-8-sig"))))
    edited = [row | YES if row["kind"] == "SEEMP II" else row for row in rows]
    report = load("certificates", table(ship, *edited))
    assert report.counts == {"changed": 1, "unchanged": 1}
    assert part_ii(ship) is None


def test_marking_by_import_needs_only_the_confirmations_number_and_day(ship):
    confirm(ship, "2025-06-01", "C-1")
    file = f"imo,kind,number,issued_on,covers_2025_revision\n{ship.imo},SEEMP II,C-1,2025-06-01,yes"
    assert load("certificates", file).counts == {"changed": 1}
