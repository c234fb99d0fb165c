import csv
import json
from io import StringIO

import pytest
from django.core.management import call_command

from regulations.reasons import Refusal
from tests import fleet
from tests import other_certificates as others


def status(*args):
    printed = StringIO()
    call_command("status", *args, stdout=printed)
    return printed.getvalue()


@pytest.mark.django_db
def test_json_has_the_published_keys_and_counts_only_what_had_happened():
    ship = fleet.certified_ship(name="ЗАРЯ")
    fleet.hold_survey(ship, "annual", "2023-03-01")
    fleet.make_ship()

    (before,) = json.loads(status(f"IMO {ship.imo}", "--on", "28 Feb 2023", "--format", "json"))
    (after,) = json.loads(status(ship.imo, "--on", "2023-03-01", "--format", "json"))

    assert (before["imo"], before["name"], before["iee"]["status"]) == (ship.imo, "ЗАРЯ", "none")
    assert (before["iapp"]["status"], before["iapp"]["valid_until"]) == ("valid", "2027-03-15")
    del before["due"][0]["reason"]
    assert (
        before["due"][0].items()
        >= {
            "kind": "annual",
            "opens": "2022-12-15",
            "due": "2023-03-15",
            "closes": "2023-06-15",
            "state": "open",
            "regulation": "5.1.4",
        }.items()
    )
    assert after["due"][0]["due"] == "2024-03-15"


@pytest.mark.django_db
def test_a_name_stays_text_in_the_csv_and_on_its_line_in_the_table():
    fleet.make_ship(name="=1+1\n\x1b[2J")
    assert next(csv.DictReader(StringIO(status("--format", "csv"))))["name"].startswith("'=1+1")
    assert "=1+1 [2J" in status().splitlines()[1]


@pytest.mark.django_db
def test_other_certificates_are_in_the_table_and_get_csv_rows_only_when_asked_for():
    def rows(*args):
        return list(csv.DictReader(StringIO(status(*on, "--format", "csv", *args))))

    ship, on = fleet.certified_ship(ship_type="platform", propulsion="none"), ("--on", "2023-05-01")
    before = rows()
    others.record(ship, "LOAD_LINE")
    others.record(ship, "OTHER", title="=Rafts")

    summary = {"other_certificates": "LOAD_LINE:valid OTHER:valid"}
    assert rows() == [row | summary for row in before]
    added = rows("--certificate", "all")[len(before) :]
    assert (added[0]["certificate"], added[0]["closes"]) == ("LOAD_LINE", "2023-10-11")
    assert added[-1]["certificate_title"] == "'=Rafts"
    _, first, *_, load_line, _ = (" ".join(line.split()) for line in status(*on).splitlines())
    assert first.endswith("open yes")
    assert load_line == "Load Line valid 11 Jul 2027 Annual survey 11 Apr 2023 11 Oct 2023 open"
    with pytest.raises(Refusal, match="'LL' is not one of the kinds"):
        status("--certificate", "LL")


@pytest.mark.once
def test_it_works_on_an_empty_home_and_refuses_clearly(sextant, migrated):
    assert json.loads(sextant("status", "--format", "json").stdout) == []
    for args, cause in [
        (["9074729"], "No ship in the register"),
        (["--on", "2026-02-30"], "2026-02-30"),
        (["--on", "03/04/2026"], "03/04/2026"),
    ]:
        refused = sextant("status", *args, check=False)
        assert refused.returncode != 0 and cause in refused.stderr and refused.stdout == ""
