import io
import zipfile
from datetime import date

import pytest
import xlsxwriter
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from odf import opendocument, table, text

from common.reading import Column, Limits, ReadingError, read_table

COLUMNS = [
    Column("imo", ("IMO number", "номер ИМО"), required=True),
    Column("name", ("ship name", "nom du navire", "название")),
    Column("delivery_date"),
]
CLEAN = [{"imo": "9074729", "name": "ALPHA, JR"}, {"imo": "3000013", "name": "BETA"}]
CURVE = [Column("heel", required=True), Column("gz", required=True)]


def values(source, columns=COLUMNS, **options):
    return [row.values for row in read_table(source, columns, **options).rows()]


def xlsx(hidden=(), **sheets):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"default_date_format": "dd/mm/yyyy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
            if name in hidden:
                sheet.hide()
    return buffer.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        'imo,name\n9074729,"ALPHA, JR"\n3000013,BETA',
        "IMO No.;Ship Name\r\n9074729;ALPHA, JR\r\n;\r\n3000013;BETA\r\n",
        "imo\tname\r9074729\tALPHA, JR\r3000013\tBETA\r",
        "N° IMO|Nom du navire\n 9074729 | ALPHA,\u00a0 JR\n   \n3000013|BETA\x00\n",
        'Fleet list, 2026\n\nPrinted by: office\nimo, name\n9074729, "ALPHA, JR" \n3000013, BETA',
        "sep=;\nimo;name;\n9074729;ALPHA, JR;\nimo;name;\n3000013;BETA;\n",
        '```csv\nimo,name\n(7 digits),[text]\n="9074729","ALPHA, JR"\n3000013,BETA\n```',
        "Название / Name;Номер ИМО;Colour\nALPHA, JR;9074729;red\nBETA;3000013;blue",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_a_file_as_people_save_it_reads_like_a_clean_one(content, encoding):
    assert values(content.encode(encoding)) == CLEAN


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("БУГ", "cp1251"),
        ("Адмирал Лазарев и Бухта Преображения №2", "cp1251"),
        ("РОСТОВ-НА-ДОНУ КОМСОМОЛЬСК-НА-АМУРЕ ВОДОЛАЗ ГРИЦАЙ", "cp1251"),
        ("CÔTE D’OPALE", "cp1252"),
        ("Île de Bréhat à Ærø", "cp1252"),
    ],
)
def test_a_windows_code_page_is_recognised_and_noted(name, encoding):
    found = read_table(f"imo;name\n9074729;{name}".encode(encoding), COLUMNS)
    assert [row.values["name"] for row in found.rows()] == [name]
    assert f"Windows-{encoding[2:]}" in found.notes[0]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("中远海运狮子座", "gbk"),
        ("さんふらわあ", "cp932"),
        ("Άγιος Νικόλαος Παναγία Σκιαδενή Ελευθέριος Βενιζέλος", "cp1253"),
        ("Адмирал Лазарев", "koi8-r"),
    ],
)
def test_another_code_page_is_asked_for_and_then_read(name, encoding):
    data = f"imo;name\n9074729;{name}".encode(encoding)
    with pytest.raises(ReadingError, match="Line 2 is not UTF-8") as refusal:
        values(data)
    assert refusal.value.option == "encoding"
    assert values(data, encoding=encoding)[0]["name"] == name


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b"\n , ,\n", "is empty|No column"),
        (b"colour,size\nred,4", "No column was found for imo.*“colour”, “size”"),
        (b"imo,name,Name\n9074729,A,B", "Two columns are headed as name"),
        (b'imo,name\n9074729,"ALPHA\n3000013,BETA\n', "Row 2 opens a quotation mark"),
        ("imo,name\n1,Bréhat\n".encode() + "2,Côte".encode("cp1252"), "mixes encodings: line 3"),
        (b"<html><table><tr><td>imo", "web page"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
        (bytes(range(1, 128)) * 9, "not a table"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(data, cause):
    with pytest.raises(ReadingError, match=cause):
        values(data)


@pytest.mark.parametrize(
    ("body", "cause"),
    [("9074729,ALPHA, JR", "more cells"), ('9074729,"ALPHA\n3000013,BETA"', "stray quotation")],
)
def test_a_row_whose_cells_have_slipped_is_marked(body, cause):
    (row,) = read_table(f"imo,name\n{body}", COLUMNS).rows()
    assert cause in row.fault


def test_xlsx_keeps_types_and_the_row_numbers_that_the_user_sees():
    data = xlsx(Fleet=[[], [], ["", "IMO", "Delivery date"], [], ["", 9074729, date(2010, 6, 1)]])
    (row,) = read_table(data, COLUMNS).rows()
    assert (row.number, row.values) == (5, {"imo": 9074729.0, "delivery_date": date(2010, 6, 1)})


def test_a_merged_cell_counts_in_each_of_its_rows_and_an_error_is_noted():
    with xlsxwriter.Workbook(buffer := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_column("D2", ["name", "A", "B", "C"])
        sheet.write("C2", "imo")
        sheet.merge_range("C3:C4", "9074729")
        sheet.write_formula("C5", "=1/0", None, "#DIV/0!")
    found = read_table(buffer.getvalue(), COLUMNS)
    assert [row.values["imo"] for row in found.rows()] == ["9074729", "9074729", ""]
    assert found.notes == ["Errors such as #REF! or #N/A are read as empty cells: C5."]


def test_xls_and_ods_are_read():
    rows = [["imo", "name"], *(list(row.values()) for row in CLEAN)]
    old, document, grid = xlwt.Workbook(), opendocument.OpenDocumentSpreadsheet(), table.Table()
    sheet = old.add_sheet("Fleet")
    grid.setAttribute("name", "Fleet")
    for number, row in enumerate(rows):
        grid.addElement(line := table.TableRow())
        for at, value in enumerate(row):
            sheet.write(number, at, value)
            line.addElement(cell := table.TableCell(valuetype="string"))
            cell.addElement(text.P(text=value))
    document.spreadsheet.addElement(grid)
    for book in (old, document):
        book.save(buffer := io.BytesIO())
        assert values(buffer.getvalue()) == CLEAN


def test_sheets_with_one_header_are_read_together_and_the_rest_are_named():
    data = xlsx(
        Cover=[["Fleet list"]],
        Tankers=[["imo", "name"], ["9074729", "ALPHA, JR"]],
        Bulkers=[["IMO", "Name"], ["3000013", "BETA"]],
        Sold=[["imo", "name"], ["3000025", "GONE"]],
        hidden=["Sold"],
    )
    found = read_table(data, COLUMNS)
    assert [row.values for row in found.rows()] == CLEAN
    assert [row.place for row in found.rows()][1] == "row 2 of sheet “Bulkers”"
    assert found.notes == ["Sheets read: Tankers, Bulkers. Not read: Cover, Sold."]
    assert values(data, sheet="sold") == [{"imo": "3000025", "name": "GONE"}]
    with pytest.raises(ReadingError, match="no sheet “New”"):
        values(data, sheet="New")


def test_the_mapping_can_be_corrected_by_heading_or_column_number():
    found = read_table(
        "Hull,Name,Callname\n9074729,X,Y", COLUMNS, mapping={"hull": "imo", "#3": "name"}
    )
    assert [row.values for row in found.rows()] == [{"imo": "9074729", "name": "Y"}]
    assert found.ignored == ["Name"]


@pytest.mark.parametrize(
    "pasted", ["10 0,25\n20 0,5", "10\t0,25\n20\t0,5", "Heel (deg) GZ (m)\n10  0,25\n20  0,5"]
)
def test_pasted_numbers_are_read_with_or_without_a_header(pasted):
    assert values(pasted, CURVE, headerless=True) == [
        {"heel": "10", "gz": "0,25"},
        {"heel": "20", "gz": "0,5"},
    ]


@pytest.mark.parametrize(
    ("limits", "cause"),
    [
        (Limits(size=10), "larger than the limit"),
        (Limits(rows=2), "limit of 2 rows"),
        (Limits(columns=1), "limit of 1 columns"),
    ],
)
def test_each_limit_is_named_when_it_is_passed(limits, cause):
    with pytest.raises(ReadingError, match=cause):
        values("imo,name\n1,A\n2,B\n3,C", limits=limits)


def test_a_workbook_that_unpacks_too_far_is_refused_unopened():
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", " " * 2_000_000)
    with pytest.raises(ReadingError, match="unpacks to more than"):
        values(buffer.getvalue(), limits=Limits(unpacked_size=1_000_000))


def test_a_stray_cell_in_the_far_corner_gives_a_refusal_and_not_a_crash():
    with xlsxwriter.Workbook(buffer := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "imo")
        sheet.write("XFD1048576", "x")
    with pytest.raises(ReadingError, match="stray cells"):
        values(buffer.getvalue())


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.binary() | st.text('imo,;\t"\n\r\0é =\ufeff').map(lambda t: f"imo,name\n{t}".encode()))
def test_any_bytes_give_rows_or_a_refusal(data):
    try:
        assert all("imo" in row for row in values(data))
    except ReadingError as refusal:
        assert str(refusal).endswith(".")


@pytest.mark.parametrize("name", ["抠池炬粹", "绝撤分澈绝撤分澈绝撤"])
def test_chinese_that_decodes_as_accents_and_signs_is_not_taken_for_western_text(name):
    with pytest.raises(ReadingError, match="name its encoding"):
        read_table(f"imo,name\n9074729,{name}".encode("gbk"), COLUMNS)
