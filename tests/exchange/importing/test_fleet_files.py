"""Public ship lists as their publishers saved them, with no editing and no options."""

import pytest

from certificates.models import Certificate
from ships.models import Ship
from tests.exchange.loading import load
from tests.parts import ROOT

pytestmark = [pytest.mark.django_db, pytest.mark.once]


def load_published(name):
    path = ROOT.parent / "shared" / "fleet-files" / name
    if not path.exists():
        pytest.skip(f"{name} is other people's work, and is not in ../shared/fleet-files.")
    report = load("ships", path.read_bytes())
    assert report.saved
    return report


@pytest.mark.slow
def test_the_eu_report_gives_its_ships_with_their_eedi_and_nothing_else():
    report = load_published("eu-mrv-2018.xlsx")
    assert Ship.objects.count() == 12256
    # 2,159 cells give an EEDI: 18 of them zero, and three in the thousands.
    assert Ship.objects.exclude(declared_eedi=None).count() == 2138
    assert not Ship.objects.filter(ship_type="").exists()
    assert "DoC expiry date" in report.ignored
    assert not Certificate.objects.exists()


def test_the_container_list_gives_each_ship_once_with_a_year_and_no_date():
    assert load_published("container-ships.csv").counts == {"new": 3976, "repeated": 480}
    assert not Ship.objects.exclude(delivery_date=None).exists()
    assert Ship.objects.values_list("flag", "year_built").get(imo="9343687") == ("PA", 2007)


def test_the_roro_list_gives_every_flag_and_type():
    load_published("roro-ships.csv")
    assert Ship.objects.exclude(flag=None).exclude(ship_type="").count() == 199


@pytest.mark.slow
def test_the_russian_register_gives_cyrillic_names_and_flags():
    assert load_published("russian-register.xls").counts == {"new": 3289}
    assert Ship.objects.values_list("name", "flag").get(imo="8971190") == ("РОСТОВ-НА-ДОНУ", "RU")
    assert Ship.objects.filter(flag=None).count() == 13
    assert load_published("russian-register.xls").counts == {"unchanged": 3289}
