from datetime import date

import pytest
from django.db.models import QuerySet

from ships.services import update_particulars
from surveys.efficiency_review import judged_otherwise
from surveys.models import TechnicalFile
from tests.efficiency import DELIVERY, design, enter_file, newbuilding, verified_file
from tests.fleet import at

pytestmark = pytest.mark.django_db
TODAY = date(2026, 12, 1)


def frozen_as(file, inputs=None, **result):
    """Rewrite a verified file as earlier rules would have left it."""
    stored = QuerySet(TechnicalFile).filter(pk=file.pk)
    earlier = {key: value for key, value in stored.get().result.items() if key != "index_verdict"}
    stored.update(result=earlier | result, design=inputs or file.design)


def test_files_that_the_rules_still_agree_with_are_not_listed():
    ship = newbuilding()
    verified_file(ship, DELIVERY)
    verified_file(ship, DELIVERY, design(sfc=190), "eexi")
    enter_file(ship, DELIVERY)
    update_particulars(ship, **at(DELIVERY), deadweight=60_000)
    assert list(judged_otherwise(TODAY)) == []


@pytest.mark.parametrize(
    ("result", "then"),
    [
        ({"attained": 3.2}, "attained 3.2000, required 3.5020, complies"),
        ({"required": 3.9}, "attained 3.4446, required 3.9000, complies"),
        ({"verdict": "fails"}, "attained 3.4446, required 3.5020, fails"),
    ],
)
def test_a_file_that_they_would_work_out_otherwise_is_listed_and_stays_frozen(result, then):
    ship = newbuilding()
    frozen_as(verified_file(ship, DELIVERY), **result)
    before = list(TechnicalFile.objects.values())
    (line,) = judged_otherwise(TODAY)
    assert line.startswith(f"{ship} ({ship.identifier}): EEDI technical file TF-1 was verified on")
    assert f"as {then}. Today's rules give: attained 3.4446, required 3.5020, complies." in line
    assert list(TechnicalFile.objects.values()) == before


def test_a_file_whose_inputs_are_now_refused_is_listed():
    frozen_as(verified_file(newbuilding(), DELIVERY), design(speed=0))
    (line,) = judged_otherwise(TODAY)
    assert "its inputs are refused (speed: must be at least 1" in line
