import csv
import io

import pytest
from django.core.management import call_command
from django.db import transaction
from openpyxl import load_workbook

from exchange.exporting import sheets
from exchange.exporting.files import write_template
from exchange.exporting.rows import ROWS, left_behind
from regulations.particulars import ShipType
from regulations.reasons import Refusal
from ships.models import Ship
from ships.services import exempt_barge
from surveys.models import TechnicalFile
from surveys.services import certification, conversions, ship_events
from surveys.services.stability import record_stability
from tests.efficiency import (
    KAMSARMAX,
    design,
    due,
    enter_file,
    newbuilding,
    verified_file,
    verify_plan,
    with_iee,
)
from tests.exchange.copying import exported, moved
from tests.exchange.loading import TODAY, load, load_cycles
from tests.fleet import (
    at,
    certified_ship,
    certify,
    day,
    flag,
    hold_survey,
    make_company,
    make_ship,
    status,
    survey_in_progress,
)
from tests.tankers import SOUND, make_tanker

pytestmark = pytest.mark.django_db
DAYS = ("2022-06-01", "2023-06-20", "2024-02-01", "2025-06-16", TODAY, "2027-04-01", "2031-01-01")


def statuses():
    ships = Ship.objects.order_by("pk")
    return {(ship.name, on): status(ship, on).as_json() for ship in ships for on in DAYS}


def build_every_situation():
    load_cycles()
    load("certificates", "imo,kind,number,issued_on\n3000013,IEE,E-1,2015-01-01")
    confirmation = "3000013,SEEMP III,S-3,2025-11-01,Class,2026"
    load("certificates", f"imo,kind,number,issued_on,issuer,first_year\n{confirmation}")
    certification.confirm_miss(
        Ship.objects.get(imo="3000051").certificates.get(), **at(TODAY), reason="Missed"
    )
    certified_ship(name="LAPSED", company=make_company())

    ship = certified_ship(name="REVALIDATED AND REISSUED")
    hold_survey(ship, "annual", "2023-07-03", revalidation_reason="Held in port")
    certification.reissue_certificate(ship.certificates.get(), **at("2023-09-01"), reason="Torn")
    hold_survey(ship, "annual", "2023-10-02", new_anniversary=day("2023-12-01"))

    ship = make_ship("2022-03-16", name="LENGTHENED, EXTENDED AND RENEWED")
    short = certify(ship, expires_on=day("2022-08-15"))
    for on, paragraph, until in (
        ("2022-08-01", "9.3", "2022-10-15"),
        ("2022-10-01", "9.5", "2023-01-15"),
    ):
        certification.extend_certificate(
            short, **at(on), paragraph=paragraph, until=day(until), reason="Asked", port="Valletta"
        )
    certify(ship, "2023-01-10", kind="renewal")

    ship = certified_ship(name="REFLAGGED")
    ship_events.change_flag(ship, **at("2023-01-05"), flag=flag("PA"), on=day("2023-01-05"))
    ship = certified_ship(name="RECYCLED")
    ship_events.withdraw_from_service(ship, **at("2023-01-05"), on=day("2023-01-05"), reason="Old")
    ship_events.lay_up(certified_ship(name="NO NUMBER", imo="", call_sign="9HA77"), **at(TODAY))
    make_ship(name="SMALL", gross_tonnage=312.125, deadweight=None, declared_eedi=4.567)
    ship = make_ship(name="BARGE", propulsion="none", ship_type="other")
    exempt_barge(
        ship, **at(TODAY), granted_on=day("2024-01-01"), until=day("2028-12-31"), reason="Unmanned"
    )
    build_indices()


def entered(value):
    return {"entered_attained": {"value": value, "source": "Class"}}


def build_indices():
    ship = certified_ship(name="EEXI REVISED", **KAMSARMAX)
    verify_plan(ship, "2022-05-02")
    verified_file(ship, "2023-02-01", entered(3.9), "eexi")
    verified_file(ship, "2024-03-01", entered(3.125), "eexi")
    verified_file(ship, "2024-03-01", design(), "eexi")
    new = {"contract_date": day("2016-03-01"), "delivery_date": day("2018-03-01")}
    serves = certified_ship(name="EEDI SERVES", **KAMSARMAX | new)
    verified_file(serves, "2022-04-01", entered(3.25))
    high = certified_ship(name="EEXI TOO HIGH", **KAMSARMAX)
    verified_file(high, "2023-02-01", entered(4.567), "eexi")
    with_iee(newbuilding(name="NEWBUILDING"))
    for on, number, year in (("2022-11-01", "S-1", 2023), ("2025-11-01", "S-2", 2026)):
        verify_plan(
            ship, on, "III", verified_by="Class", confirmation_number=number, first_year=year
        )
    assert "eexi" not in due(ship, TODAY) | due(serves, TODAY)
    assert "above the required" in due(ship, "2023-06-20")["eexi"].reason
    assert "4.57 is above the required" in due(high, TODAY)["eexi"].reason


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
@pytest.mark.slow
def test_an_export_imported_into_an_empty_installation_gives_the_same_status(file_format):
    with transaction.atomic():
        build_every_situation()
        before = statuses()
        files = {kind: exported(kind) for kind in ROWS}
        sources = files if file_format == "csv" else dict.fromkeys(ROWS, exported("all", "xlsx"))
        for kind, data in sources.items():
            assert set(load(kind, data).counts) <= {"unchanged", "repeated"}
        transaction.set_rollback(True)
    assert not Ship.objects.exists()

    for kind, data in sources.items():
        # Later, so that a window which closed in between is not taken for one before the takeover.
        report = load(kind, data, today="2027-09-01")
        assert (report.errors, report.ignored) == ([], [])
    assert statuses() == before
    assert (exported("ships"), exported("surveys")) == (files["ships"], files["surveys"])
    seen = {found["iapp"]["status"] for found in before.values()}
    assert seen == {"valid", "unconfirmed", "lapsed", "expired", "ceased", "none", "not_required"}


def test_indices_and_plans_travel_whatever_has_since_happened_to_the_ship():
    with moved():
        names = ("RECYCLED", "NO DEADWEIGHT", "NOW TOO HIGH", "REFLAGGED")
        recycled, unknown, larger, reflagged = (make_ship(name=n, **KAMSARMAX) for n in names)
        for ship in (recycled, unknown, larger):
            verified_file(ship, "2023-02-01", entered(2), "eexi")
            verified_file(ship, "2023-03-01", entered(3.4), "eexi")
        for ship in (recycled, reflagged):
            verify_plan(ship, "2023-02-01")
        verify_plan(recycled, "2023-02-01", "II", verified_by="Class", confirmation_number="C-2")
        enter_file(reflagged, "2023-02-01", index="eexi")
        ship_events.withdraw_from_service(recycled, **at(TODAY), on=day(TODAY), reason="Old")
        ship_events.change_flag(reflagged, **at(TODAY), flag=flag("PA"), on=day(TODAY))
        Ship.objects.filter(pk=unknown.pk).update(deadweight=None)
        Ship.objects.filter(pk=larger.pk).update(deadweight=150_000)
        assert left_behind(Ship.objects.all()) == {
            "calculations behind an index": 1,
            "unverified technical files": 1,
        }
        before = statuses()
    assert (statuses(), TechnicalFile.objects.count()) == (before, 6)


def test_the_indices_from_before_and_after_a_conversion_both_travel():
    with moved():
        ship = make_ship(**KAMSARMAX)
        verified_file(ship, "2023-02-01", entered(3.3), "eexi")
        conversions.record_conversion(
            ship, **at(TODAY), description="Longer", started_on=day("2024-01-01"), deadweight=90_000
        )
        verified_file(ship, "2024-06-01", entered(3.1), "eexi")
    assert list(
        TechnicalFile.objects.values_list("attained", "state", "conversion__description")
    ) == [
        (3.3, "superseded", None),
        (3.1, "verified", "Longer"),
    ]


def test_the_command_counts_what_stays_behind(tmp_path, capsys):
    ship = make_tanker()
    survey_in_progress(ship, "initial", TODAY)
    record_stability(ship, **at(TODAY), loading=SOUND, reference="Booklet 7")
    call_command("export", "surveys", tmp_path / "surveys.csv")
    counted = "checklists of surveys in progress (1), curves behind a stability check (1), history"
    assert counted in capsys.readouterr().err


@pytest.mark.slow
def test_the_whole_register_is_read_in_the_same_few_queries(django_assert_max_num_queries):
    build_every_situation()
    with django_assert_max_num_queries(26):
        exported("all", "xlsx")


def test_rows_beyond_a_sheets_last_run_on_to_another_that_is_read_too(monkeypatch):
    monkeypatch.setattr(sheets, "MOST_ROWS", 2)
    for _ in range(5):
        make_ship()
    data = exported("all", "xlsx")
    assert load_workbook(io.BytesIO(data)).sheetnames[-2:] == ["Ships 2", "Ships 3"]
    assert load("ships", data).counts == {"unchanged": 5}


@pytest.mark.parametrize("name", ["=1+1", "@SUM(A1)", "-2+3", "'=quoted", '="007"', "<r>x</r>"])
def test_users_text_is_never_a_formula_and_comes_back_whole(name):
    make_ship(name=name)
    row = next(csv.DictReader(io.StringIO(exported("ships").decode("utf-8-sig"))))
    assert not row["name"].startswith(("=", "+", "-", "@"))
    cell = load_workbook(io.BytesIO(exported("ships", "xlsx")))["Ships"]["B2"]
    assert (cell.value.strip(), cell.data_type) == (name, "s")
    for file_format in ("csv", "xlsx"):
        assert load("ships", exported("ships", file_format)).counts == {"unchanged": 1}


def test_every_ship_type_is_read_back():
    for ship_type in ShipType:
        make_ship(ship_type=ship_type.value, flag=flag("NA"))
    report = load("ships", exported("ships"))
    assert (report.counts, report.warnings) == ({"unchanged": len(ShipType)}, [])


@pytest.mark.parametrize("kind", ROWS)
@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
@pytest.mark.filterwarnings("error:Length of list items")
def test_a_template_has_no_rows_and_only_columns_that_are_read(kind, file_format):
    write_template(out := io.BytesIO(), kind, file_format)
    report = load(kind, out.getvalue())
    assert (report.counts, report.ignored, len(report.columns) > 3) == ({}, [], True)


def test_the_command_picks_the_format_by_the_name_and_refuses_what_cannot_be(tmp_path):
    make_ship()
    call_command("export", "all", tmp_path / "fleet.XLSX")
    with (tmp_path / "fleet.XLSX").open("rb") as file:
        assert load_workbook(file).sheetnames == ["Ships", "Certificates", "Surveys"]
    for kind, name, cause in (
        ("all", "fleet.csv", "holds one kind"),
        ("ships", "fleet.pdf", "CSV or XLSX"),
        ("ships", "absent/fleet.csv", "Cannot write"),
    ):
        with pytest.raises(Refusal, match=cause):
            call_command("export", kind, tmp_path / name)
    assert [path.name for path in tmp_path.iterdir()] == ["fleet.XLSX"]
