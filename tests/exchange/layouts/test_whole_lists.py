"""Offices' lists, from the file to each ship's status, by the command and in the browser."""

import io
import json
from contextlib import suppress
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse

from certificates.models import Certificate
from exchange.models import Upload
from exchange.tasks import run_imports
from regulations.reasons import Refusal
from ships.models import Ship
from ships.roles import Role
from surveys.models import Survey
from tests.exchange.lists import IMO, TODAY, workbook
from tests.exchange.loading import load
from tests.fleet import make_user

pytestmark = pytest.mark.usefixtures("fleet")
HEAD = "IMO,Certificate,Number,Issued,Expires\n"
DATES = "2026-03-10,2031-03-09"
DAYS = [date(2026, 3, 10), date(2031, 3, 9)]
ALDER = IMO["ALDER"]


@pytest.fixture(autouse=True)
def _today(set_today):
    set_today(TODAY)


@pytest.fixture(params=["command", "browser"])
def take(request, client, tmp_path):
    """Import a file by one route, and give all that the user is told."""

    def by_command(kind, data, ship):
        (path := tmp_path / "list").write_bytes(data)
        out = io.StringIO()
        with suppress(Refusal):
            call_command("import", kind, str(path), ship=ship or None, stdout=out, stderr=out)
        return out.getvalue()

    def in_browser(kind, data, ship):
        client.post(reverse("import"), {"kind": kind, "file": SimpleUploadedFile("list", data)})
        run_imports()
        url = Upload.objects.first().get_absolute_url()
        for action in ("check", "import"):
            page = client.get(url).context
            form = {field.name: field.value() or "" for field in page["form"]}
            client.post(url, form | {"run": page["upload"].run, "action": action, "ship": ship})
            run_imports()
        return client.get(url).text

    client.force_login(make_user(Role.ADMINISTRATOR))
    route = by_command if request.param == "command" else in_browser
    return lambda data, kind="certificates", ship="": route(
        kind, data.encode() if isinstance(data, str) else data, ship
    )


def status(imo=ALDER):
    call_command("status", imo, "--format=json", stdout=(out := io.StringIO()))
    (ship,) = json.loads(out.getvalue())
    return ship


def owed():
    windows = ("annual", "intermediate", "annual_or_intermediate", "renewal")
    return [(d["kind"], d["opens"], d["closes"]) for d in status()["due"] if d["kind"] in windows]


def held():
    found = Certificate.objects.values_list("ship__name", "kind", "expires_on")
    return sorted((name.split()[0], kind, day) for name, kind, day in found)


def test_other_certificates_are_recorded_and_are_never_the_iapp(take):
    told = take(
        "IMO,Document,Number,Issued,Expires\n"
        f"{ALDER},Air pollution (IAPP),A,2021-10-04,2026-10-03\n"
        f"{ALDER},Safe manning,M,2026-06-15,2031-06-14\n{ALDER},Tonnage,,2015-01-05,Permanent\n"
    )
    assert [row[1:] for row in held()] == [
        ("IAPP", date(2026, 10, 3)),
        ("MANNING", date(2031, 6, 14)),
        ("TONNAGE", None),
    ]
    assert status()["iapp"]["status"] == "expired"
    assert "left out" not in told


def test_a_load_line_survey_does_not_endorse_the_iapp(take):
    take(f"{HEAD}{ALDER},IAPP,B,2025-05-20,2030-05-19")
    take(f"IMO,Certificate,Survey,Completed on\n{ALDER},Load line,Annual,2026-04-02", "surveys")
    assert status()["iapp"]["status"] == "unconfirmed"
    assert owed()[0] == ("annual", "2026-02-19", "2026-08-19")


def test_the_last_surveys_beside_a_certificate_leave_only_the_renewal_owed(take):
    take(
        "IMO,Certificate,Number,Issued,Last Annual,Last Intermediate,Expires\n"
        f"{ALDER},IAPP,C,2022-03-10,2026-02-25,2025-03-04,2027-03-09"
    )
    assert status()["iapp"]["status"] == "valid"
    assert owed() == [("renewal", "2026-12-09", "2027-03-09")]


def test_a_certificate_without_a_number_is_recorded_once_for_the_ship_of_that_name(take):
    for _time in range(2):
        take(f"Vessel,Certificate,Issued,Expires\nAlder Bay,IAPP,{DATES}")
    assert (held(), status()["iapp"]["status"]) == ([("ALDER", "IAPP", DAYS[1])], "valid")


def test_two_ships_of_one_name_are_refused_with_both_numbers(take):
    load("ships", "imo,name\n9074729,ALDER BAY")
    told = take(f"Vessel,Certificate,Issued,Expires\nALDER BAY,IAPP,{DATES}")
    assert (held(), f"IMO {ALDER} and IMO 9074729" in told) == ([], True)


def test_full_names_and_words_for_no_expiry_are_read(take):
    words = ("Permanent", "No expiry", "N/A", "-", "0000-00-00")
    rows = [
        f"{imo},International Energy Efficiency Certificate (IEEC),G,2024-03-10,{word}\n"
        for imo, word in zip(IMO.values(), words, strict=False)
    ]
    name = "International Air Pollution Prevention Certificate (IAPP)"
    take(f"{HEAD}{ALDER},{name},F,{DATES}\n{''.join(rows)}")
    assert [row[1:] for row in held()] == [("IAPP", DAYS[1]), *[("IEE", None)] * 5]


def test_one_visit_under_two_kinds_is_one_survey(take):
    take(f"{HEAD}{ALDER},IAPP,L,2023-08-15,2028-08-14")
    rows = ("annual,2024-08-01", "annual,2025-09-02", "intermediate,2025-09-02")
    take("imo,kind,completed_on\n" + "".join(f"{ALDER},{row}\n" for row in rows), "surveys")
    kinds = Survey.objects.order_by("completed_on").values_list("kind", flat=True)
    assert list(kinds) == ["annual", "intermediate"]


def test_an_intermediate_between_the_windows_is_refused_with_the_reason(take):
    take(f"{HEAD}{ALDER},IAPP,M,2023-04-15,2028-04-14")
    rows = ("annual,2024-04-01", "annual,2025-04-02", "intermediate,2025-10-20")
    told = take("imo,kind,completed_on\n" + "".join(f"{ALDER},{r}\n" for r in rows), "surveys")
    assert (Survey.objects.exists(), "two windows" in told) == (False, True)


def sheet(name):
    header = ["Certificate", "Number", "Issue date", "Expiry date"]
    return [["Ship", f"{name} BAY"], ["IMO", IMO[name]], [], header, ["IAPP", "O-1", *DAYS]]


@pytest.mark.parametrize(
    "sheets",
    [
        {"One": sheet("ALDER"), "Two": sheet("BIRCH")},
        {
            "Fleet": [
                ["Certificate", "ALDER BAY", "", "BIRCH BAY"],
                ["", *["Issued", "Valid until"] * 2],
                ["Load line", *[date(2026, 5, 2), date(2031, 5, 1)] * 2],
                ["IAPP", *DAYS * 2],
            ]
        },
    ],
    ids=["a sheet for each ship", "ships across the top"],
)
def test_a_workbook_gives_each_ship_her_own(take, sheets):
    take(workbook(sheets))
    assert [row for row in held() if row[1] == "IAPP"] == [
        ("ALDER", "IAPP", DAYS[1]),
        ("BIRCH", "IAPP", DAYS[1]),
    ]


def test_a_conditional_certificate_is_short_term(take):
    take(
        f"IMO,Certificate,Type,Number,Issue Date,Expiry Date\n{ALDER},IAPP,Full,S,{DATES}\n"
        f"{IMO['TEAK']},IAPP,Conditional,T,2026-11-10,2027-01-09"
    )
    assert dict(Certificate.objects.values_list("number", "short_term")) == {"S": False, "T": True}


def test_a_registers_type_is_kept(take):
    take("imo,name,type\n3401047,NEW,Cement carrier", "ships")
    assert Ship.objects.get(name="NEW").ship_type == "bulk_carrier"


def test_serial_numbers_and_dates_agree_in_a_1904_workbook(take):
    rows = [HEAD.strip().split(","), [ALDER, "IAPP", "V", 44629, 46454]]
    take(workbook({"List": [*rows, [IMO["BIRCH"], "IAPP", "W", *DAYS]]}, date_1904=True))
    assert set(Certificate.objects.values_list("issued_on", "expires_on")) == {tuple(DAYS)}
    assert len(held()) == 2


def test_the_ship_is_chosen_for_a_file_that_names_none(take):
    take(f"Certificate,Issued,Expires\nIAPP,{DATES}", ship="Birch Bay")
    assert held() == [("BIRCH", "IAPP", DAYS[1])]


def test_a_missing_column_is_one_message_and_a_repeated_error_a_few(take):
    rows = "".join(f"{imo},IAPP,2026-03-10\n" for imo in IMO.values())
    told = take(f"IMO,Certificate,Issued\n{rows}")
    assert (told.count("The file has no such column."), "and 21 more" in told) == (1, True)
    told = take("IMO,Certificate,Issued,Expires\n" + rows.replace("\n", ",soon\n"))
    assert (told.count("is not a date"), "and 19 more" in told) == (3, True)
