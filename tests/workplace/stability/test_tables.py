import io
import json

import openpyxl
import pytest

from common.reading import ReadingError
from tests.tankers import TENDER
from workplace.stability.tables import read_conditions

CURVE = [[0, 0], [10, 0.21], [20, 1.125]]


@pytest.mark.parametrize(
    "source",
    [
        "0\t0\n10\t0.21\n20\t1.125",
        "0 0\r\n\r\n10  0.21\r\n20 1.125\r\n",
        "0;0\n10;0,21\n20;1,125",
        "Booklet 7, page 12\n\nKN,GZ (m),Heel angle (deg)\n0,0,0\n2,0.21,10\n4,1.125,20",
        "HEEL\tGZ\ndeg\tcm\n0°\t0\n10°\t21\n20°\t112.5",
        "Heel;GZ [mm]\n0;0\n10;210\n20;1125",
        "Угол крена;Плечо, м\n0;0\n10;0,21\n20;1,125".encode("cp1251"),
        "heel,gz\n0,0\n10,0.21\n20,1.125".encode("utf-16"),
    ],
)
def test_a_curve_reads_the_same_however_it_was_saved(source):
    assert read_conditions(source) == [{"name": "", "gz": CURVE}]


def test_one_table_holds_several_conditions_with_their_facts_given_once():
    table = "Condition,Where,GM,Flooding angle,Heel,GZ\nBallast,Sea,1.2,38,0,0\n,,,,10,0.21\n"
    assert read_conditions(table + "Ballast,,1.2,,20,1.125\nDischarging,port,0.11,,,") == [
        {"name": "Ballast", "at_sea": True, "gm": 1.2, "flooding_angle": 38, "gz": CURVE},
        {"name": "Discharging", "at_sea": False, "gm": 0.11, "gz": []},
    ]


def test_each_sheet_of_a_workbook_is_a_condition():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for name in ("Laden", "Ballast"):
        sheet = book.create_sheet(name)
        for row in [["Heel", "GZ"], *CURVE]:
            sheet.append(row)
    book.save(file)
    found = read_conditions(file.getvalue())
    assert found == [{"name": "Laden", "gz": CURVE}, {"name": "Ballast", "gz": CURVE}]


def test_the_commands_json_is_read_too():
    found = read_conditions(json.dumps(TENDER).encode("utf-16"))
    assert [condition["gm"] for condition in found] == [1.2, 0.11]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("0\t0\t0\n10\t2.1\t0.21", "two columns"),
        ("0 10 20 30\n0 0.2 0.4 0.6", "two columns"),
        ("Heel,KN\n0,0\n10,2.1", "No column was found for gz"),
        ("Heel,GZ\n0,0\n10,", "row 3, the heel or its GZ is missing"),
        ("Heel,GZ\n0,0\n10,O.21", "Row 3, GZ “O.21”: This is not a number"),
        ("Heel,GZ,GM\n0,0,1.2\n10,0.21,1.3", "row 3, GM differs"),
        ("Heel,GZ", "no rows"),
        ("0 0\n" * 300_000, "limit of 1 MB"),
    ],
    ids=lambda text: text[:20],
)
def test_a_table_that_could_be_misread_is_refused_with_the_cause(source, cause):
    with pytest.raises(ReadingError, match=cause):
        read_conditions(source)
