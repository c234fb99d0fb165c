import io
from datetime import date, datetime
from itertools import count, islice

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from common import xlsx
from tests import fleet
from tests.reports.links import exported, page

FORMULA = '=HYPERLINK("x"),<b>Ёж</b>'


@pytest.fixture
def office(db, client, set_today):
    set_today(date(2022, 6, 1))
    client.force_login(fleet.make_user())
    fleet.certified_ship(name=FORMULA, company=fleet.make_company("@Home & Co"))
    return client


def sheets(rows, columns=(("Text", 10),)):
    data = b"".join(xlsx.workbook("Due: a/b", columns, rows))
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def test_a_name_stays_text_in_the_page_and_in_csv(office):
    (row,) = exported(office, "/ships/")
    assert (row["Ship name"], row["Company"]) == (f"'{FORMULA}", "'@Home & Co")
    assert (row["Gross tonnage"], row["IAPP valid until"]) == ("32000", "2027-03-15")
    assert "<b>Ёж" not in page(office, "/ships/")


def test_a_workbook_has_text_numbers_and_days_and_no_formula(office):
    response = office.get("/ships/", {"format": "xlsx"})
    assert response.streaming
    assert "ship-list-2022-06-01.xlsx" in response["Content-Disposition"]
    sheet = openpyxl.load_workbook(io.BytesIO(b"".join(response))).active
    cells = {title.value: cell for title, cell in zip(*sheet.rows, strict=True)}
    assert (cells["Ship name"].value, cells["Ship name"].data_type) == (FORMULA, "s")
    assert cells["Gross tonnage"].value == 32000
    assert cells["IAPP valid until"].value == datetime.fromisoformat("2027-03-15")
    assert (sheet.freeze_panes, sheet.auto_filter.ref[:3]) == ("A2", "A1:")


def test_another_format_is_refused(office):
    assert office.get("/ships/", {"format": "pdf"}).status_code == 400


def test_text_that_xml_cannot_hold_survives():
    texts = ["bell\x07", "_x0041_", " two\r\nlines ", "]]>&amp;"]
    (rows,) = sheets([[text] for text in texts]).values()
    assert [text for (text,) in rows[1:]] == texts


def test_a_day_before_the_spreadsheets_calendar_is_written_as_text():
    (rows,) = sheets([[date(1890, 5, 1)], [date(1900, 3, 1)]]).values()
    assert rows[1:] == [["1890-05-01"], [date(1900, 3, 1)]]


@pytest.mark.parametrize(("rows", "lengths"), [(0, [0]), (3, [3]), (7, [3, 3, 1])])
def test_rows_past_a_sheets_limit_go_on_the_next(monkeypatch, rows, lengths):
    monkeypatch.setattr(xlsx, "SHEET_ROWS", 3)
    found = sheets([number] for number in range(rows)).values()
    assert [len(sheet) - 1 for sheet in found] == lengths
    assert [number for sheet in found for (number,) in sheet[1:]] == list(range(rows))


def test_a_workbook_is_sent_before_its_last_row_is_read():
    numbers = count()
    pieces = xlsx.workbook("Endless", [("N", 5)], ([number] for number in numbers))
    assert len(b"".join(islice(pieces, 20))) > 10_000
    assert next(numbers) < 25_000
