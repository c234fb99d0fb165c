import csv
import io
import json
import sqlite3
import subprocess
from contextlib import closing

import pytest
from django.core.management import call_command

from regulations.imo import check_digit
from regulations.reasons import Refusal
from ships.models import Ship
from tests.exchange import cycles
from tests.fleet import day

pytestmark = pytest.mark.django_db
MIXED = "imo;name;delivery date\n9074729;GOOD;15/03/2010\n9074728;MISTYPED;03/04/2011\n"


def run(*args):
    out, err = io.StringIO(), io.StringIO()
    call_command(*map(str, args), stdout=out, stderr=err)
    return out.getvalue(), err.getvalue()


@pytest.fixture
def saved(tmp_path):
    def save(text, name="fleet.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return save


def test_every_case_of_the_cycles_holds_after_importing_through_the_command(saved, set_today):
    set_today(day("2026-12-20"))
    run("import", "ships", saved(cycles.SHIPS))
    run("import", "certificates", saved(cycles.CERTIFICATES), "--complete-history")
    run("import", "surveys", saved(cycles.SURVEYS))
    cases = list(csv.DictReader(io.StringIO(cycles.EXPECTED)))
    assert len(cases) == 26
    for case in cases:
        (ship,) = json.loads(run("status", case["imo"], "--on", case["on"], "--format=json")[0])
        first = {key: ship["due"][0][key] for key in ("kind", "opens", "due", "closes", "state")}
        found = {"imo": ship["imo"], "on": case["on"], "iapp_status": ship["iapp"]["status"]}
        assert found | first == case


@pytest.mark.once
def test_a_refusal_exits_with_the_row_column_value_and_cause(saved, sextant, migrated):
    done = sextant("import", "ships", saved(MIXED), check=False)
    assert done.returncode == 1
    assert "row 3, column “imo”, value “9074728”: This is not an IMO number" in done.stderr
    assert "Nothing was imported" in done.stderr


def test_skipped_rows_go_to_a_file_that_can_be_mended_and_imported(saved):
    source = saved(MIXED)
    out, _ = run("import", "ships", source, "--skip-invalid")
    refused = source.with_name("fleet-refused.csv")
    assert "1 new, 0 changed, 0 unchanged, 0 repeated, 1 refused" in out
    assert str(refused) in out
    refused.write_bytes(refused.read_bytes().replace(b"9074728", b"3000013"))
    run("import", "ships", refused)
    assert Ship.objects.get(imo="3000013").delivery_date == day("2011-04-03")


def test_nothing_is_saved_if_the_refused_rows_cannot_be(saved, tmp_path):
    with pytest.raises(Refusal, match="Cannot write the refused rows"):
        run("import", "ships", saved(MIXED), "--skip-invalid", "--refused", tmp_path / "no/x.csv")
    assert not Ship.objects.exists()


def test_a_dry_run_counts_and_saves_nothing(saved):
    report = json.loads(
        run("import", "ships", saved(cycles.SHIPS), "--dry-run", "--format=json")[0]
    )
    assert (report["new"], report["saved"], Ship.objects.count()) == (8, False, 0)


@pytest.mark.parametrize(
    ("text", "flags", "field", "value"),
    [
        (
            "imo;name;delivery\n9074729;A;03/04/2011",
            ["--date-order", "mdy"],
            "delivery_date",
            day("2011-03-04"),
        ),
        ("imo;name;GT\n9074729;A;12,500", ["--decimal", "point"], "gross_tonnage", 12500),
        ("hull;name\n9074729;A", ["--column", "Hull=imo"], "imo", "9074729"),
    ],
)
def test_a_doubt_names_the_option_that_decides_it(saved, text, flags, field, value):
    with pytest.raises(Refusal, match=flags[0]):
        run("import", "ships", saved(text))
    run("import", "ships", saved(text), *flags)
    assert getattr(Ship.objects.get(), field) == value


def test_a_missing_oversized_or_misflagged_file_is_refused_in_a_sentence(saved, tmp_path):
    with pytest.raises(Refusal, match=r"Cannot read .*No such file"):
        run("import", "ships", tmp_path / "absent.csv")
    with pytest.raises(Refusal, match="belongs to `sextant import certificates`"):
        run("import", "ships", saved(cycles.SHIPS), "--complete-history")
    with (tmp_path / "huge.csv").open("wb") as huge:
        huge.truncate(101 * 1024 * 1024)
    with pytest.raises(Refusal, match="limit of 100 MB"):
        run("import", "ships", tmp_path / "huge.csv")


@pytest.mark.once
def test_an_import_killed_half_way_leaves_nothing_and_can_be_run_again(saved, sextant, migrated):
    numbers = [f"{n}{check_digit(str(n))}" for n in range(500000, 506000)]
    source = saved("imo,name\n" + "".join(f"{imo},SHIP {imo}\n" for imo in numbers))
    sextant("status")
    database = sextant.home / "sextant.sqlite3"

    def rows():
        with closing(sqlite3.connect(database)) as reader:
            tables = ("ships_ship", "ships_historyentry", "surveys_standing")
            return [reader.execute(f"SELECT count(*) FROM {t}").fetchone()[0] for t in tables]

    log = database.with_name("sextant.sqlite3-wal")
    with subprocess.Popen([*sextant.argv, "import", "ships", source], env=sextant.env) as process:
        # Uncommitted pages in the log show that ships have been written.
        while not (log.exists() and log.stat().st_size > 200_000):
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.005)
        process.kill()
    assert rows() == [0, 0, 0]
    sextant("import", "ships", source)
    assert rows() == [6000, 6000, 6000]
