import csv
import io
from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from python_calamine import CalamineWorkbook

from common.xlsx import workbook
from regulations.certificates.table import TYPES
from reports.lists.links import list_url
from reports.matrix.listing import Matrix
from ships.models import HistoryEntry
from surveys.services import certification, ship_events
from surveys.services.following import follow_kinds
from tests import fleet
from tests.exchange.loading import errors, load
from tests.fleet import at
from tests.other_certificates import record, record_survey, summary
from tests.reports import several_certificates
from tests.reports.links import exported, page
from tests.reports.several_certificates import TERM, TODAY
from tests.workplace.test_page_costs import assert_indexed, plan_of

pytestmark = pytest.mark.django_db


@pytest.fixture
def office(client, set_today):
    set_today(TODAY)
    client.force_login(fleet.make_user())
    return client


@pytest.fixture
def ships(office):
    return several_certificates.build()


def shown(client, **params):
    rows = client.get(reverse("matrix"), params).context["rows"]
    return {row.ship.name: row for row in rows}


def cells(row):
    return {kind: cell and (str(cell.day), cell.state[0]) for kind, cell in row.cells.items()}


def test_each_cell_has_the_next_last_day_and_its_state_in_words(office, ships):
    rows = shown(office)
    assert [row.may_trade for row in rows.values()] == ["yes", "no", "cannot_tell"]
    assert cells(rows["BIRCH"]) == {
        "IAPP": ("2027-02-15", "Closing"),
        "IEE": ("None", "Valid"),
        "IOPP": ("2028-02-15", "Valid"),
        "LOAD_LINE": ("2026-11-30", "Expired"),
        "DOC": ("2027-02-15", "Closing"),
        "SMC": ("2028-11-15", "Valid"),
        "": None,
    }
    assert cells(rows["CEDAR"])["IOPP"] == ("None", "No certificate")
    assert cells(rows["CEDAR"])[""] == ("2027-01-05", "Closing")
    html = page(office, reverse("matrix"))
    assert "Life raft &lt;1&gt;" in html
    assert "<1>" not in html


def test_cells_turn_with_the_day_alone_and_an_smc_lapses_with_the_doc(office, ships, set_today):
    set_today(date(2027, 2, 16))
    office.force_login(fleet.make_user())
    alder = cells(shown(office)["ALDER"])
    assert alder["IOPP"] == alder["DOC"] == alder["SMC"] == ("2027-02-15", "Lapsed")
    assert "ALDER" in shown(office, certificate="SMC", within=0)


def test_it_is_filtered_by_verdict_certificate_and_last_day(office, ships):
    for params, expected in [
        ({"may_trade": "no"}, ["BIRCH"]),
        ({"may_trade": "yes,cannot_tell"}, ["ALDER", "CEDAR"]),
        ({"within": 0}, ["BIRCH"]),
        ({"within": 15}, ["BIRCH"]),
        ({"within": 16}, ["BIRCH", "CEDAR"]),
        ({"within": 57, "certificate": "IOPP"}, ["ALDER"]),
        ({"within": 56, "certificate": "annex_vi"}, []),
        ({"q": "ced"}, ["CEDAR"]),
        ({"type": "tanker"}, []),
        ({"within": -1}, []),
    ]:
        assert list(shown(office, **params)) == expected, params
    assert list(shown(office, certificate="IOPP,IAPP")["ALDER"].cells) == ["IAPP", "IOPP"]
    assert "Verdict: May not trade." in page(office, reverse("matrix"), may_trade="no", print="yes")
    ship_events.withdraw_from_service(ships[2], **at(TODAY), on=TODAY, reason="Recycled")
    assert list(shown(office)) == ["ALDER", "BIRCH"]
    assert list(shown(office, service="withdrawn")) == ["CEDAR"]
    office.force_login(fleet.make_user(company=fleet.make_company()))
    assert shown(office) == {}
    assert exported(office, reverse("matrix")) == []


def test_the_status_report_is_of_the_ships_that_it_shows(office, ships):
    url = office.get(reverse("matrix"), {"type": "tanker"}).context["status_report"]
    assert office.get(url).url == list_url("matrix", type="tanker")


def test_its_queries_are_fixed_and_count_nothing(office):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            page(office, reverse("matrix"), within=90)
        assert not [query for query in captured if "COUNT(" in query["sql"]]
        return len(captured)

    several_certificates.ship_in_order("FIRST", None, ["IOPP"])
    few = queries()
    several_certificates.build()
    assert queries() == few


@pytest.mark.parametrize(
    "filters", [{}, {"within": 30}, {"within": 30, "certificate": "IOPP"}], ids=str
)
def test_its_ships_are_read_in_the_order_of_an_index(filters):
    ids = Matrix.of(fleet.make_user(), TODAY, **filters).in_order().values_list("pk")[:51]
    assert_indexed(plan_of(*ids.query.sql_with_params()))


def test_an_office_with_annex_vi_alone_is_offered_neither_matrix_nor_certificate_filter(office):
    ship = fleet.certified_ship()

    def offered():
        pages = [page(office, reverse(route)) for route in ("due-list", "dashboard")]
        return {part in html for html in pages for part in ('name="certificate"', "/matrix/")}

    assert offered() == {False}
    record(ship, "IOPP")
    assert offered() == {True}


def test_a_workbook_may_have_more_columns_than_the_alphabet_has_letters():
    row = list(range(710))
    content = b"".join(workbook("Wide", [(f"Column {n}", 9) for n in row], [row]))
    headings, read = (
        CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()
    )
    assert (headings[-1], read) == ("Column 709", row)


def download(client, file_format):
    return b"".join(client.get(list_url("matrix", format=file_format)))


def edited(client, name, changes):
    rows = exported(client, reverse("matrix"))
    writer = csv.DictWriter(text := io.StringIO(), rows[0])
    writer.writeheader()
    writer.writerows(row | (changes if row["Ship name"] == name else {}) for row in rows)
    return text.getvalue()


@pytest.mark.slow
@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_importing_the_export_of_every_type_changes_nothing(office, ships, file_format):
    alder, birch, _cedar = ships
    kinds = [kind for kind in TYPES if kind not in ("IAPP", "IEE", "OTHER")]
    follow_kinds(kinds, **at(TODAY))
    for kind in set(kinds) - {*several_certificates.FOLLOWED, "SOC"}:
        type = TYPES[kind].for_ship(alder.ship_type)
        expires_on = (
            None
            if type.expiry == "never"
            else "2027-02-01"
            if type.months in (6, 12)
            else TERM["expires_on"]
        )
        issued_on = "2026-08-02" if type.months in (6, 12) else TERM["issued_on"]
        record(
            alder, kind, issued_on, expires_on, **{"title": "Main engine"} if type.several else {}
        )
    record_survey(alder, "SAFRADIO", "periodical", "2026-11-03")
    record_survey(alder, "SAFCON", "bottom", "2026-11-04")
    record_survey(
        alder, "CARGO_SAFETY", "annual", "2026-11-05", TYPES["CARGO_SAFETY"].track_names[0]
    )
    record_survey(birch, "DOC", "annual", "2026-11-06")
    extended = record(birch, "SEWAGE", "2022-01-01", "2026-12-31")
    certification.extend_certificate(extended, **at(TODAY), paragraph="9.6", reason="Short voyages")
    before, entries = download(office, "csv"), HistoryEntry.objects.count()
    report = load("certificates", download(office, file_format))
    assert [(error.column, error.cause) for error in report.errors] == []
    assert not report.warnings
    assert report.counts["unchanged"] > 30
    assert (download(office, "csv"), HistoryEntry.objects.count()) == (before, entries)


def test_an_edited_export_updates_as_next_months_list_does(office, ships):
    alder = ships[0]
    entries = HistoryEntry.objects.count()
    load("certificates", edited(office, "ALDER", {"IOPP next last day": "2030-12-01"}))
    assert HistoryEntry.objects.count() == entries
    report = load("certificates", edited(office, "ALDER", {"IOPP last annual": "2026-12-10"}))
    assert errors(report) == []
    assert summary(alder, "IOPP", TODAY).endswith("2027-08-15 2028-02-15")
    renewed = {"number": "LL-8", "issued": "2026-12-05", "expires": "2031-11-30"}
    load("certificates", edited(office, "BIRCH", {f"Load Line {k}": v for k, v in renewed.items()}))
    assert cells(shown(office)["BIRCH"])["LOAD_LINE"] == ("2028-02-29", "Valid")
