"""Each layout gives the plain rows that a person would read in it."""

from datetime import date

import pytest

from common.reading import ReadingError
from tests.exchange.lists import plain, workbook
from tests.exchange.loading import load

pytestmark = pytest.mark.usefixtures("fleet")
DATES = "2026-03-10,2031-03-09"
TERM = "expires_on=2031-03-09 issued_on=2026-03-10"
ALDER, BIRCH = f"ALDER IAPP {TERM}", f"BIRCH IAPP {TERM}"
HEAD = "Certificate,Issued,Expires"
JUNK = "Load line,soon,31/31/31"

QUESTIONNAIRE = (
    "INTERTANKO CHARTERING QUESTIONNAIRE 88,,,,,Version 6\n1.,GENERAL INFORMATION\n"
    '1.1,Date updated:,,,"Dec 01, 2026"\n'
    "1.2,Vessel's name (IMO number):,,,Alder Bay (3400005)\n"
    "1.3,Vessel's previous name(s) and date(s) of change:,,,BIRCH BAY\n"
    "1.10,Registered owner - Full style:,,,Example Ltd IMO 3400017\n"
    ",Name:,,,Example Ltd\n,Company IMO#:,,,3400017\n"
    + "".join(f"1.{n},Some question {n}:,,,45000,Metres\n" for n in range(11, 130))
    + "2.,CERTIFICATES,Issued,Last Annual,Last Intermediate,Expires\n"
    '2.1,Safety Equipment Certificate (SEC):,"Mar 10, 2022","Feb 25, 2026",,"Mar 09, 2027"\n'
    '2.11,International Energy Efficiency Certificate (IEEC):,"Mar 10, 2022",N/A,N/A,N/A\n'
    "2.12,International Air Pollution Prevention Certificate (IAPPC):,"
    '"Mar 10, 2022","Feb 25, 2026",Not Applicable,"Mar 09, 2027"\n'
    "Documentation\n2.23,Is an ITF agreement on board?,,,Yes\n3.,CREW\n"
    "3.1,Nationality of Master:,,,Indian\n,,Number,Type,45000 t,,,,too wide\n"
)
CLASS_STATUS = """Survey status report,,,,Printed 21 Dec 2026
Name of ship:,ALDER BAY,,IMO No.:,3400005
Code,Certificate,Term,Issue date,Expiry date,Status
Class certificates
CL,Classification,Full,2022-03-10,2027-03-09,Valid
Statutory certificates
APP,Air Pollution Prevention,Full,2022-03-10,2027-03-09,Valid
APS,Supplement to IAPP,Full,2022-03-10,,Valid
EE,Energy Efficiency,Full,2022-03-10,0000-00-00,Valid
NLS,Noxious Liquid Substances,,,,

Code,Statutory surveys,Last done,Due date,Range from,Range to
LL,Load line annual,2026-04-01,2027-03-09,2026-12-09,2027-06-09
APP,IAPP renewal,2022-03-01,2027-03-09,2026-12-09,2027-03-09
APP,IAPP annual survey,2026-02-25,,,
APP,IAPP intermediate survey,,2025-03-09,2024-12-09,2025-06-09
"""
OLD = "expires_on=2027-03-09 issued_on=2022-03-10"
LAYOUTS = {
    "questionnaire": (
        QUESTIONNAIRE,
        ["ALDER IEE issued_on=2022-03-10", f"ALDER IAPP {OLD} last_annual=2026-02-25"],
    ),
    "class status": (
        CLASS_STATUS,
        [
            f"ALDER IAPP {OLD} last_annual=2026-02-25 last_renewal=2022-03-01 term=full",
            "ALDER IEE issued_on=2022-03-10 term=full",
        ],
    ),
    "sub-rows": (
        "Vessel,Item,Issued,Expires,Done,Due\nALDER BAY,SMC,2022-03-10,2027-03-09,,\n"
        ",Annual verification,,,2026-06-01,\n,IAPP,2022-03-10,2027-03-09,,\n"
        ",3rd annual,,,15/03/2025,\n,4th annual,,,02/03/2026,\n,Renewal,,,,2027-03-09\n"
        ",Garbage,2022-03-10,,,\n,Annual,,,2026-08-01,\n",
        [f"ALDER IAPP {OLD} last_annual=2026-03-02"],
    ),
    "a column of surveys": (
        "IMO,Certificate,Survey,Issued,Expires,Last done\n"
        "3400005,IAPP,Annual,2022-03-10,2027-03-09,2026-02-25\n"
        "3400005,IAPP,Intermediate,2022-03-10,2027-03-09,2025-03-04\n",
        [f"ALDER IAPP {OLD} last_annual=2026-02-25 last_intermediate=2025-03-04"],
    ),
    "a header in two rows": (
        "Vessel,Certificate,Date,,Annual survey,,Next,\n,,Issued,Expires,Done,Due,Annual,Endorsed\n"
        "ALDER BAY,IAPP,2022-03-10,2027-03-09,2026-02-25,2027-03-09,2027-03-09,2027-03-09\n",
        [f"ALDER IAPP {OLD} last_annual=2026-02-25"],
    ),
    "names under any heading": (
        f"No.,Vessel,Name,Cert No,Issued,Expires\n1,M/V Alder Bay,IAPP,A,{DATES}\n"
        f"2,Alder Bay,Safe manning,M,{DATES}\n",
        [f"{ALDER} number=A"],
    ),
    "names under no heading": (
        f"IMO,,Issued,Expires\n3400005,IAPP,{DATES}\n3400005,{JUNK}",
        [ALDER],
    ),
    "term under type": (
        f"IMO,Document,Type,Issued,Expires\n3400005,IAPP,Interim,{DATES}\n",
        [f"{ALDER} term=interim"],
    ),
    "a label just above a header with no heading for the names": (
        f"1.2,Vessel's name:,,ALDER BAY\n2,,Issued,Expires\n2.12,IAPP:,{DATES}\n",
        [ALDER],
    ),
    "group headings and a footer in the ships' column": (
        f"Vessel,{HEAD}\nALDER BAY\nStatutory\n,IAPP,{DATES}\nUpdated on,,2026-12-01,\n",
        [ALDER],
    ),
    "a free title": (f"Certificate status - Alder Bay\n{HEAD}\nIAPP,{DATES}\n", [ALDER]),
    "labels above values": (
        f"Vessel,IMO,Flag\nALDER BAY,3400005,PA\n{HEAD}\nIAPP,{DATES}",
        [ALDER],
    ),
    "one title block after another": (
        f"Ship,ALDER BAY\nIMO,3400005\n{HEAD}\nIAPP,{DATES}\n\nShip,CEDAR BAY\n{HEAD}\n"
        f"Ship,BIRCH BAY,Printed,2026-12-01\n{HEAD}\nIAPP,{DATES}\n",
        [ALDER, BIRCH],
    ),
    "ships as headings": (
        f"{HEAD}\nALDER BAY\nSTATUTORY\nIAPP,{DATES}\n{JUNK}\nBIRCH BAY\nIAPP,{DATES}\nIEE,,\n",
        [ALDER, BIRCH],
    ),
    "ships as headings in their column": (
        f"Vessel,{HEAD}\nALDER BAY\n,IAPP,{DATES}\nBIRCH BAY\n,IAPP,{DATES}\n",
        [ALDER, BIRCH],
    ),
    "certificates as headings": (
        f"Vessel,Issued,Expires\nIAPP\nALDER BAY,{DATES}\nLoad line\nBIRCH BAY,{DATES}\n"
        f"Garbage\nCEDAR BAY,{DATES}\n",
        [ALDER],
    ),
    "the title of another certificate": (
        f"IOPP certificates\nIMO,Issued,Expires\n3400005,{DATES}",
        [],
    ),
    "certificates across": (
        "Vessel,Type,Class,IOPP issued,IOPP expiry,IAPP issued,IAPP expiry,IEE issue date\n"
        f"ALDER BAY,Tug,DNV,2020-01-01,junk,{DATES},2026-03-10\nBIRCH BAY,Tug,DNV,{DATES},,,\n",
        [ALDER, "ALDER IEE issued_on=2026-03-10"],
    ),
    "certificates across in two rows": (
        "Vessel,Garbage,,IAPP,,Load line,\n,Issued,Expires,Issued,Expires,Issued,Expires\n"
        f"ALDER BAY,2020-01-01,2025-01-01,{DATES},2021-01-01,2026-01-01\n",
        [ALDER],
    ),
    "a grid of expiries": (
        "Vessel,SMC,IAPP\nALDER BAY,2028-01-01,2031-03-09\n",
        ["ALDER IAPP expires_on=2031-03-09"],
    ),
    "ships across": (
        "Certificate,ALDER BAY,,BIRCH BAY,\nIMO,3400005,,3400017,\n,Issued,Expires,Issued,Expires\n"
        f"Load line,x,y,z,\nIAPP,{DATES},{DATES}\n",
        [ALDER, BIRCH],
    ),
    "ships across with a row for each date": (
        "Certificate,,ALDER BAY,BIRCH BAY\nIAPP,Issued,2026-03-10,2026-03-10\n"
        ",Expires,2031-03-09,2031-03-09\n,Next annual,2027-03-09,2027-03-09\n"
        "SMC,Issued,2020-01-01,\n,Expires,2025-01-01,\n",
        [ALDER, BIRCH],
    ),
    "ships across with expiries alone": (
        "Expiry dates,ALDER BAY,BIRCH BAY\nSMC,2028-01-01,\nIAPP,2031-03-09,N/A\n",
        ["ALDER IAPP expires_on=2031-03-09"],
    ),
    "another row's date gives the order": (
        f"IMO,{HEAD}\n3400005,IAPP,10/03/2026,09/03/2031\n3400005,SMC,25/03/2026,\n",
        [ALDER],
    ),
}
# What each gives beside Annex VI's rows.
OTHERS = {
    "questionnaire": [f"ALDER SAFEQ {OLD} last_annual=2026-02-25"],
    "class status": [
        f"ALDER CLASS {OLD} term=full",
        "ALDER OTHER issued_on=2022-03-10 term=full title=Supplement to IAPP",
    ],
    "sub-rows": [
        f"ALDER SMC {OLD} last_annual=2026-06-01",
        "ALDER OTHER issued_on=2022-03-10 title=Garbage",
    ],
    "names under any heading": [f"ALDER MANNING {TERM} number=M"],
    "certificates as headings": [f"BIRCH LOAD_LINE {TERM}", f"CEDAR OTHER {TERM} title=Garbage"],
    "the title of another certificate": [f"ALDER IOPP {TERM}"],
    "certificates across": [f"BIRCH IOPP {TERM}"],
    "certificates across in two rows": [
        "ALDER LOAD_LINE expires_on=2026-01-01 issued_on=2021-01-01",
        "ALDER OTHER expires_on=2025-01-01 issued_on=2020-01-01 title=Garbage",
    ],
    "a grid of expiries": ["ALDER SMC expires_on=2028-01-01"],
    "ships across with a row for each date": [
        "ALDER SMC expires_on=2025-01-01 issued_on=2020-01-01"
    ],
    "ships across with expiries alone": ["ALDER SMC expires_on=2028-01-01"],
    "another row's date gives the order": ["ALDER SMC issued_on=2026-03-25"],
}
# The rows that are warned of: junk in another certificate's dates, or a survey without its own.
WARNED = {
    "class status": {13},
    "names under no heading": {3},
    "ships as headings": {5},
    "certificates across": {2},
    "ships across": {4},
}


def annex_vi(lines):
    return [line for line in lines if line.split()[1] in ("IAPP", "IEE")]


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_gives_its_rows_and_no_error(name):
    text, expected = LAYOUTS[name]
    lines, report = plain(text)
    assert (annex_vi(lines), report.errors) == (expected, [])
    assert [line for line in lines if line not in expected] == OTHERS.get(name, [])
    assert {warning.place.row for warning in report.warnings} == WARNED.get(name, set())
    # The browser confirms a preview by sending back the whole mapping.
    mapping = {f"#{at}": name for at, (_heading, name) in enumerate(report.columns, start=1)}
    assert plain(text, mapping=mapping)[0] == lines


def test_each_sheet_may_name_its_ship_and_have_columns_of_its_own():
    row = ["IAPP", date(2026, 3, 10), date(2031, 3, 9)]
    data = workbook(
        {
            "Alder Bay": [HEAD.split(","), row],
            "3400017": [["Remarks", *HEAD.split(",")], ["none", *row]],
            "Zebra Bay": [HEAD.split(","), row],
        }
    )
    lines, report = plain(data)
    assert (lines, [error.place.sheet for error in report.errors]) == (
        [ALDER, BIRCH],
        ["Zebra Bay"],
    )


def test_each_sheet_may_name_its_certificate():
    def rows(imo):
        return [["IMO", "Issued", "Expires"], [imo, *DATES.split(",")]]

    data = workbook({"Garbage": rows(3400017), "IAPP": rows(3400005), "IOPP": rows(3400029)})
    assert plain(data)[0] == [f"BIRCH OTHER {TERM} title=Garbage", ALDER, f"CEDAR IOPP {TERM}"]


def test_a_copied_sheet_whose_title_names_another_ship_is_refused():
    rows = [["Ship", "ALDER BAY"], HEAD.split(","), ["IAPP", *DATES.split(",")]]
    lines, report = plain(workbook({"BIRCH BAY": rows}))
    assert (lines, "named after one ship" in report.errors[0].cause) == ([], True)


@pytest.mark.parametrize(
    "text",
    [
        f"{HEAD}\nALDER BAY\nIAPP,{DATES}\nZEBRA BAY\nIAPP,2026-05-02,2031-05-01\n",
        f"ALDER BAY\n{HEAD}\nIAPP,{DATES}\nZEBRA BAY\n{HEAD}\nIEE,2026-05-02,\n",
        f"Vessel: ALDER BAY\n{HEAD}\nIAPP,{DATES}\nVessel: ZEBRA BAY\nIEE,2026-05-02,\n",
        f"Vessel,{HEAD}\nALDER BAY,SMC,{DATES}\nALDER BAY,IAPP,{DATES}\n,IEE,2026-05-02,\n",
    ],
)
def test_the_rows_of_an_unknown_ship_never_go_to_the_ship_above(text):
    lines, report = plain(text)
    assert (annex_vi(lines), len(report.errors)) == ([ALDER], 1)


def test_a_file_that_names_no_ship_asks_once_and_takes_the_answer():
    text = f"{HEAD}\nIAPP,{DATES}\n"
    with pytest.raises(ReadingError, match="names no ship") as asked:
        plain(text)
    assert asked.value.option == "ship"
    assert plain(text, ship="alder bay")[0] == plain(text, ship="IMO 3400005")[0] == [ALDER]
    with pytest.raises(ReadingError, match="No such ship"):
        plain(text, ship="ZEBRA BAY")


def test_a_chosen_ship_does_not_take_the_rows_of_another():
    lines, report = plain(f"Vessel,{HEAD}\nBIRCH BAY,IAPP,{DATES}\n", ship="ALDER BAY")
    assert (lines, "not the ship that was chosen" in report.errors[0].cause) == ([], True)


@pytest.mark.parametrize(
    ("text", "mapping"),
    [
        (
            f"IMO,Belge,Issued,Expires\n3400005,Hava,{DATES}\n3400005,Yük,{DATES}\n3400005,Su,{DATES}",
            {},
        ),
        (f"IMO,Document,Issued,Expires\n3400005,Garbage,{DATES}", {}),
        (f"IMO,Belge,Issued,Expires\n3400005,Hava,{DATES}\n3400005,Su,{DATES}", {}),
        (f"IMO,Type,Title,Issued,Expires\n3400005,MARPOL Annex VI,NOx file,{DATES}", {}),
        (f"IMO,What,Issued,Expires\n3400005,IAPP,{DATES}\n3400005,SMC,{DATES}", {"What": ""}),
        (f"IMO,Code,{HEAD}\n3400005,EIAPP,IAPP,{DATES}", {}),
    ],
)
def test_a_column_that_may_name_other_certificates_is_asked_about(text, mapping):
    with pytest.raises(ReadingError, match=r"seems? to name"):
        plain(text, mapping=mapping)


def test_a_grid_of_dates_that_may_not_be_expiries_is_asked_about():
    text = "Annual surveys due\nVessel,SMC,IAPP\nALDER BAY,2027-01-01,2027-03-09\n"
    with pytest.raises(ReadingError, match="No column was found"):
        plain(text)


def test_a_near_name_and_an_unexplained_survey_date_are_warned_of():
    lines, report = plain(
        f"IMO,{HEAD}\n3400017,Air Polution Cert,{DATES}\n3400005,IAPP,{DATES}\n"
        "3400005,Annual verification,2026-11-01,2027-03-09\n"
    )
    assert lines == [f"BIRCH OTHER {TERM} title=Air Polution Cert", ALDER]
    assert [warning.place.row for warning in report.warnings] == [2, 4]
    assert "write IAPP" in report.warnings[0].cause


@pytest.mark.parametrize(
    "cells", ["IAPP,,Withdrawn", "Interim IAPP,Full,"], ids=["ended", "two terms"]
)
def test_a_row_that_contradicts_a_full_term_in_force_is_refused(cells):
    lines, report = plain(f"IMO,Certificate,Term,Status,Issued,Expires\n3400005,{cells},{DATES}")
    assert (lines, len(report.errors)) == ([], 1)


@pytest.mark.parametrize("rest", ["IAPP,Supplement", "Exemptions\nIAPP,", "Conditions\nIAPP,"])
def test_a_row_that_is_only_about_the_iapp_is_not_the_iapp(rest):
    head = "Ship,ALDER BAY\nCertificate,Detail,Issued,Expires"
    lines, report = plain(f"{head}\nIAPP,,{DATES}\n{rest},2026-06-01,2026-09-01")
    assert (lines[0], lines[1].split()[1], len(report.warnings)) == (ALDER, "OTHER", 1)


def test_a_number_may_show_that_an_unnamed_certificate_is_no_iapp():
    lines, report = plain(f"IMO,Number,Issued,Expires\n3400005,IOPP-1,{DATES}")
    assert (lines, "another certificate's" in report.errors[0].cause) == ([], True)


def test_a_trackers_plans_and_technical_files_are_no_errors():
    lines, report = plain(f"IMO,{HEAD}\n3400005,SEEMP Part II,{DATES}\n3400005,EEXI,{DATES}\n")
    assert (lines, report.errors) == ([], [])


@pytest.mark.parametrize(
    ("header", "ours", "theirs", "others"),
    [
        ("Certificate,Survey", "IAPP,Annual", "Load line,Annual", ["BIRCH annual LOAD_LINE"]),
        ("Certificate,Survey", '"IOPP, IAPP",Annual', "Garbage,junk", ["ALDER annual IOPP"]),
        ("For,Survey", "IAPP,Annual", "SMC,Intermediate", ["BIRCH intermediate SMC"]),
        ("Survey", "Air pollution annual survey", "Load line annual", ["BIRCH annual LOAD_LINE"]),
        ("Survey", "Annual", "Annual survey (class)", ["BIRCH annual CLASS"]),
        ("Survey", "Annual", "Docking", []),
        ("Survey", "Annual", "Special survey", []),
        ("Certificate,Survey", "APP,Annual", "IEE,Annual", []),
        ("Certificate,Survey", "APP,Annual", "Class,Dry docking", ["BIRCH bottom CLASS"]),
        ("Certificate,Survey", "APP,Annual", "Class,Special survey", ["BIRCH renewal CLASS"]),
        ("Certificate,Survey", "APP,Annual", "Class,Tailshaft", []),
    ],
)
def test_a_survey_goes_to_the_certificate_that_its_row_names(header, ours, theirs, others):
    text = f"Vessel,{header},Date\nALDER BAY,{ours},2026-04-02\nBIRCH BAY,{theirs},2026-04-02\n"
    lines, report = plain(text, "surveys")
    found = {
        line.replace("certificate=", "").removesuffix(" completed_on=2026-04-02") for line in lines
    }
    assert (found, report.errors) == ({"ALDER annual", *others}, [])


@pytest.mark.parametrize("heading", ["S.No", "Sr. No", "No"])
def test_a_column_that_counts_the_rows_is_not_the_number(heading):
    text = f"Ship,ALDER BAY\n{heading},{HEAD}\nA,STATUTORY\n1,IAPP,{DATES}\n"
    assert plain(text)[0] == [ALDER]


def test_the_initial_survey_for_the_iee_is_not_the_iapps():
    lines, _ = plain("IMO,Certificate,Survey,Date\n3400005,IEE,Initial,2026-04-02", "surveys")
    assert lines == ["ALDER iee_initial completed_on=2026-04-02"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Ship,ALDER BAY\nItem,Issued,Expires,Done\n"
            "IAPP,10/03/2022,WRONG,\nAnnual,,,25/02/2026\n",
            f"ALDER IAPP {OLD} last_annual=2026-02-25",
        ),
        (
            "Certificate,BIRCH BAY,,ALDER BAY,\n,Issued,Expires,Issued,Expires\n"
            f"IAPP,{DATES},2022-03-10,WRONG\n",
            f"ALDER IAPP {OLD}",
        ),
    ],
)
def test_refused_rows_keep_what_the_layout_gave_them(text, expected):
    refused = load("certificates", text, dry_run=True).refused
    assert plain(refused.replace(b"WRONG", b"2027-03-09"))[0] == [expected]


def test_errors_of_one_cause_are_grouped_whatever_their_values():
    rows = "".join(f"3400005,IAPP,soon {letter},2031-03-09\n" for letter in "abcde")
    report = load("certificates", f"IMO,{HEAD}\n{rows}3400006,IAPP,{DATES}")
    assert [len(group) for group in report.grouped_errors()] == [5, 1]
