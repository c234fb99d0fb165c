import json
from datetime import date

import pytest
from django.core.management import call_command
from django.db.models import QuerySet

from certificates.models import Certificate
from regulations.reasons import Refusal
from surveys.models import DueItem, TechnicalFile
from tests.efficiency import DELIVERY, newbuilding, verified_file
from tests.fleet import certify, make_ship

pytestmark = pytest.mark.django_db


@pytest.fixture
def file(set_today):
    """Verified with a value that today's rules do not give."""
    set_today(DELIVERY)
    file = verified_file(newbuilding(), DELIVERY)
    stored = QuerySet(TechnicalFile).filter(pk=file.pk)
    stored.update(result=stored.get().result | {"attained": 3.2})
    return file


def test_a_value_judged_otherwise_is_listed_but_fails_nothing_and_is_not_repaired(file, capsys):
    before = list(TechnicalFile.objects.values())
    call_command("audit", "--repair")
    summary, _, heading, line = capsys.readouterr().out.splitlines()
    assert summary.startswith("All is in order")
    assert heading.startswith("Records that today's rules would judge otherwise: 1.")
    assert file.ship.imo in line and "attained 3.2000" in line
    assert list(TechnicalFile.objects.values()) == before


def test_it_is_kept_apart_from_the_problems(file, capsys):
    DueItem.objects.first().delete()
    with pytest.raises(Refusal, match="Problems found: 1,"):
        call_command("audit", "--format=json")
    report = json.loads(capsys.readouterr().out)
    assert [problem["check"] for problem in report["problems"]] == ["due"]
    assert [file.number in line for line in report["judged_otherwise"]] == [True]


def test_a_certificate_judged_otherwise_is_listed_too(set_today, capsys):
    set_today(date(2026, 4, 1))
    certificate = certify(make_ship("2026-03-10"), "2026-03-10", expires_on=date(2031, 2, 28))
    Certificate.objects.update(short_term=True)
    call_command("audit", "--repair", "--format=json")
    (line,) = json.loads(capsys.readouterr().out)["judged_otherwise"]
    assert f"{certificate}: headed short-term" in line
