import pytest

from ships.models import HistoryEntry
from ships.roles import Role
from surveys.models import SeempVerification, TechnicalFile
from surveys.services.seemp import find_seemp_deficient
from tests.efficiency import KAMSARMAX, due, enter_file
from tests.exchange.loading import TODAY, errors, load
from tests.fleet import at, make_ship, make_user

pytestmark = pytest.mark.django_db
HEADER = "imo;kind;number;issued_on;issuer;attained\n"


@pytest.fixture
def ship():
    return make_ship(**KAMSARMAX)


def rows(ship, *lines):
    return HEADER + "\n".join(f"{ship.imo};{line}" for line in lines)


def test_an_index_and_a_plan_are_previewed_then_saved_once(ship):
    text = rows(
        ship,
        "eexi;TF-1;2024-03-14;Class;3,125 gCO2/t·nm",
        "EEXI;TF-1;2023-03-14;Class;4,1",
        "SEEMP Part I;Rev. 2;2023-03-14;Class;",
    )
    history = HistoryEntry.objects.count()
    assert load("certificates", text, dry_run=True).counts == {"new": 3}
    assert (HistoryEntry.objects.count(), "eexi" in due(ship, TODAY)) == (history, True)
    report = load("certificates", text)
    assert [(w.place.row, w.column) for w in report.warnings] == [(3, "attained")]
    assert list(TechnicalFile.objects.values_list("state", "attained", "verified_by")) == [
        ("superseded", 4.1, "Class"),
        ("verified", 3.125, "Class"),
    ]
    assert SeempVerification.objects.get().revision == "Rev. 2"
    assert not {"eexi", "seemp"} & due(ship, TODAY).keys()
    history = HistoryEntry.objects.count()
    assert load("certificates", text).counts == {"unchanged": 3}
    assert HistoryEntry.objects.count() == history
    changed = load("certificates", text.replace("4,1", "4,2"))
    assert errors(changed) == [(3, "attained", "4.2")]


@pytest.mark.parametrize(
    ("line", "column", "cause"),
    [
        ("EEDI;T;2023-03-14;Class;3.1", "kind", "no attained EEDI"),
        ("EEXI;T;2023-03-14;Class;", "attained", "Give her attained EEXI"),
        ("EEXI;T;2023-03-14;Class;EIV 3.1", "attained", "figure alone"),
        ("EEXI;T;2023-03-14;Class;0", "attained", "not plausible"),
        ("EEXI;T;2023-03-14;;3.1", "issuer", "who verified"),
        ("EEXI;T;2030-03-14;Class;3.1", "issued_on", "2030"),
        (f"EEXI;{'T' * 61};2023-03-14;Class;3.1", "number", "60"),
        (f"EEXI;T;2023-03-14;{'C' * 401};3.1", "issuer", "400"),
        (f"SEEMP I;{'T' * 101};2023-03-14;Class;", "number", "100"),
    ],
)
def test_a_refused_row_names_its_column_and_leaves_nothing(ship, line, column, cause):
    text = rows(ship, "SEEMP I;Rev. 1;2022-03-14;Class;", line)
    for options in ({"dry_run": True}, {}, {"skip_invalid": True}):
        (error,) = load("certificates", text, **options).errors
        assert (error.place.row, error.column, cause in error.cause) == (3, column, True)
        assert not TechnicalFile.objects.exists()
        assert SeempVerification.objects.count() == ("skip_invalid" in options)


def test_missing_particulars_and_a_missing_role_are_named(ship):
    line = "EEXI;T;2023-03-14;Class;3.1"
    (error,) = load("certificates", rows(make_ship(deadweight=None), line)).errors
    assert "deadweight" in error.cause
    (error,) = load("certificates", rows(ship, line), actor=make_user(Role.ADMINISTRATOR)).errors
    assert "surveyor" in error.cause


def test_the_offices_unfinished_work_is_not_overwritten(ship):
    enter_file(ship, TODAY, index="eexi")
    find_seemp_deficient(ship, **at("2023-01-01"), part="I", reason="Not on board")
    text = rows(ship, "EEXI;T;2023-03-14;Class;3.1", "SEEMP I;R;2023-03-14;Class;")
    assert [error[:2] for error in errors(load("certificates", text))] == [(2, "kind"), (3, "kind")]


def test_a_value_on_a_certificates_row_is_reported_as_left_out(ship):
    report = load("certificates", rows(ship, "IEE;E-1;2023-03-14;Class;3.1"))
    assert (report.counts, [w.column for w in report.warnings]) == ({"new": 1}, ["attained"])


def test_an_index_may_be_typed_in_full_width(ship):
    assert load("certificates", rows(ship, "EEXI;TF-1;2024-03-14;Class;３．１２５")).saved
    assert TechnicalFile.objects.get().attained == 3.125
