import io
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse

from common.reading import ReadingError
from exchange.exporting.files import write_template
from exchange.models import Upload
from exchange.tasks import run_imports
from fuel.models import FuelReport
from fuel.services.reports import return_report, verify_report
from regulations.reasons import Refusal
from ships.models import HistoryEntry, Office
from tests.exchange.loading import errors, load
from tests.fleet import at, day, make_company, make_ship, make_user
from tests.fuel_files import SEASON, clean_row, follow, load_fuel, reported


@pytest.fixture
def ship(db):
    follow()
    return make_ship(imo="9074729", name="ALPHA")


def fuels(ship):
    return {use["fuel"]: use["tonnes"] for use in ship.fuel_reports.get().figures["fuels"]}


def test_a_full_row_is_submitted_and_rated_without_a_warning(ship):
    found = load_fuel(ship, clean_row())
    report = ship.fuel_reports.get()
    assert (found.counts, found.warnings, report.warnings) == ({"new": 1}, [], [])
    assert (report.state, report.rating, report.covers) == ("submitted", "C", "2026")
    assert report.attained == pytest.approx(5000 * 3.114e6 / 56000 / 60000)


def test_a_report_for_2026_without_the_further_columns_is_taken_with_warnings(ship):
    found = load_fuel(ship, {"year": 2026, "distance": 60000, "hfo": 5000})
    assert found.saved
    assert "Fuel by consumer" in " ".join(each.cause for each in found.warnings)


def test_a_file_is_read_as_people_save_it(ship):
    text = (
        "DCS summary;;;\n"
        "Vessel;Reporting year;Distance travelled (nm);HFO (MT);MGO (MT);MDO (MT);LNG;Remarks\n"
        "M/V Alpha;2025;60.000;4.500,5;300;200;0;ok\n"
        "Total;;60.000;4.500,5;300;200;0;\n"
    )
    assert load("fuel", text, today=SEASON).saved
    assert fuels(ship) == {"hfo": 4500.5, "diesel": 500}


def test_a_fuel_may_stand_above_its_consumers(ship):
    text = (
        "IMO,Year,Distance,HFO,,,MGO,\n"
        ",,,ME,AE,Boiler,ME,AE\n"
        "9074729,2025,60000,4000,500,100,50,250\n"
    )
    assert load("fuel", text, today=SEASON).saved
    assert fuels(ship) == {"hfo": 4600, "diesel": 300}


def test_vlsfo_needs_its_grade_from_a_column_or_from_the_mapping(ship):
    row = {"year": 2025, "distance": 60000, "HFO": 1000, "VLSFO": 4000}
    refused = load_fuel(ship, row)
    assert errors(refused) == [(2, "VLSFO", "4000")]
    assert "ISO 8217 grade" in refused.errors[0].cause
    assert load_fuel(ship, row, mapping={"VLSFO": "vlsfo_lfo"}).saved
    assert fuels(ship) == {"hfo": 1000, "lfo": 4000}
    assert load_fuel(ship, row | {"VLSFO grade": "RMG 380"}).counts == {"changed": 1}
    assert fuels(ship) == {"hfo": 5000}


@pytest.mark.parametrize("heading", ["B30 (t)", "LPG", "MGO (kg)", "MGO m3", "HFO consumed"])
def test_a_fuel_that_would_be_left_out_or_misread_stops_the_import(ship, heading):
    row = {"year": 2025, "distance": 60000, "HFO": 4000, heading: 300}
    with pytest.raises(ReadingError, match=heading.split()[0]):
        load_fuel(ship, row)
    assert load_fuel(ship, row, mapping={heading: ""}).saved


@pytest.mark.parametrize(
    ("change", "column"),
    [
        ({"hfo_boilers": 900}, "hfo"),
        ({"hours_under_way": 8770}, "hours_under_way"),
        ({"mgo": -5, "mdo": 10}, "mgo"),
        ({"hfo_boiler_tonnes": 10}, "hfo_boiler_tonnes"),
        ({"other": 10, "other_carbon_factor_source": "BDN 7"}, "other_carbon_factor"),
        ({"distance": ""}, "distance"),
        ({"year": 2027}, "end"),
    ],
)
def test_a_fault_is_refused_under_its_column_and_nothing_is_saved(ship, change, column):
    found = load_fuel(ship, clean_row(year=2025), clean_row() | change)
    assert ({each.column for each in found.errors}, found.counts["refused"]) == ({column}, 1)
    assert not FuelReport.objects.exists()


def test_a_second_import_changes_nothing_whatever_became_of_the_reports(ship):
    rows = [clean_row(year=year) for year in (2024, 2025, 2026)]
    rows.append({"year": 2023, "rating": "B", "issued_on": "2024-04-01", "statement_number": "S1"})
    load_fuel(ship, *rows)
    verify_report(ship.fuel_reports.get(year=2024), **at(SEASON))
    return_report(ship.fuel_reports.get(year=2025), **at(SEASON), reason="Notes are missing.")
    entries = HistoryEntry.objects.count()
    assert load_fuel(ship, *rows).counts == {"unchanged": 4}
    assert HistoryEntry.objects.count() == entries


def test_a_verified_report_is_corrected_only_with_a_reason(ship):
    verified = verify_report(reported(ship), **at(SEASON))
    assert errors(load_fuel(ship, clean_row("D"))) == [(2, "correction_reason", "")]
    assert load_fuel(ship, clean_row("D", correction_reason="A bunkering was missed")).saved
    correction = ship.fuel_reports.get(state="submitted")
    assert (correction.corrects, correction.rating) == (verified, "D")


def test_the_parts_of_a_year_are_rated_together_in_any_order(ship):
    late = {"start": "2026-07-01", "end": "2026-12-31", "distance": 30000, "hfo": 2000}
    early = {"start": "2026-01-01", "end": "2026-06-30", "distance": 30000, "hfo": 3000}
    load_fuel(ship, late)
    load_fuel(ship, early)
    assert ship.fuel_reports.get(kind="annual").attained == pytest.approx(4.634, abs=0.001)
    overlapping = load_fuel(ship, early | {"end": "2026-08-01"})
    assert "overlaps" in overlapping.errors[0].cause


def test_a_managers_rows_record_the_ratings_and_statements_of_others(ship):
    Office.objects.update(kind=Office.Kind.MANAGER)
    rows = [
        {"year": 2025, "rating": "C", "CII": "4,6", "SoC number": "S2", "Issued": "2026-04-02"},
        {"year": 2024, "rating": "B", "SoC number": "S1", "Issued": "2025-05-20"},
        clean_row(rating="C") | {"rating": "B"},
    ]
    found = load_fuel(ship, *rows)
    assert [each.cause[:18] for each in found.warnings] == ["Her figures give C"]
    assert set(ship.fuel_reports.values_list("state", "recorded")) == {("verified", True)}
    assert list(ship.certificates.order_by("issued_on").values_list("state", "expires_on")) == [
        ("superseded", date(2026, 5, 31)),
        ("issued", date(2027, 5, 31)),
    ]
    assert load_fuel(ship, *rows).counts == {"unchanged": 3}
    assert errors(load_fuel(ship, rows[0] | {"rating": "D"})) == [(2, "rating", "D")]
    assert load_fuel(ship, rows[0] | {"rating": "D", "correction_reason": "Mistyped"}).saved
    assert ship.certificates.exclude(state="void").count() == 2


def test_nothing_is_imported_while_fuel_reports_are_off(db):
    with pytest.raises(Refusal, match="Fuel reports are off"):
        load_fuel(make_ship(), clean_row())


def test_a_company_reports_only_for_its_own_ships_and_records_no_rating(ship):
    own = make_ship(company=(company := make_company()))
    user = make_user(company=company)
    assert "No such ship" in load_fuel(ship, clean_row(), actor=user).errors[0].cause
    with pytest.raises(ReadingError, match="No such ship"):
        load("fuel", "year,distance,hfo\n2025,1,1\n", actor=user, ship="ALPHA")
    assert "role" in load_fuel(own, {"year": 2025, "rating": "A"}, actor=user).errors[0].cause
    assert load_fuel(own, clean_row(), actor=user).saved
    with pytest.raises(Refusal, match="administrator"):
        load("ships", "imo,name\n", actor=user)


def test_a_company_uploads_the_template_in_the_browser_and_others_do_not_see_it(
    ship, client, set_today
):
    set_today(day(SEASON))
    own = make_ship(company=(company := make_company()))
    client.force_login(make_user(company=company))
    header = client.get(reverse("import-template", args=["fuel"]), {"format": "csv"})
    columns = header.getvalue().decode("utf-8-sig").strip().split(",")
    row = clean_row() | {"imo": own.imo}
    assert row.keys() <= set(columns)
    text = ",".join(columns) + "\n" + ",".join(str(row.get(name, "")) for name in columns)
    file = SimpleUploadedFile("2026.csv", text.encode())
    client.post(reverse("import-fuel"), {"kind": "fuel", "file": file})
    run_imports()
    url = (upload := Upload.objects.get()).get_absolute_url()
    data = {field.name: field.value() or "" for field in client.get(url).context["form"]}
    client.post(url, data | {"run": upload.run, "action": "import"})
    run_imports()
    assert own.fuel_reports.get().warnings == []
    file.seek(0)
    assert client.post(reverse("import-fuel"), {"kind": "ships", "file": file}).status_code == 200
    client.force_login(make_user(company=make_company()))
    assert client.get(url).status_code == 403
    assert b"2026.csv" not in client.get(reverse("import-fuel")).content


def test_the_command_takes_a_file_that_names_no_ship(ship, tmp_path, capsys):
    (file := tmp_path / "alpha.csv").write_text("Year,Miles,HFO\n2024,60000,5000\n")
    call_command("import", "fuel", file, "--ship", "ALPHA")
    assert "Fuel: 1 new" in capsys.readouterr().out


def test_the_empty_workbook_template_is_read_whole(ship):
    write_template(out := io.BytesIO(), "fuel", "xlsx")
    found = load("fuel", out.getvalue())
    assert (found.errors, found.ignored, found.counts) == ([], [], {})
