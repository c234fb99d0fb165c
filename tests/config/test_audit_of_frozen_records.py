import json

import pytest
from django.core.management import call_command
from django.db.models import QuerySet

from regulations.reasons import Refusal
from surveys.models import DueItem, TechnicalFile
from tests.efficiency import DELIVERY, newbuilding, verified_file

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
