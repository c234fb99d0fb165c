from datetime import date

import pytest
from django.contrib.auth import authenticate

from certificates.models import Certificate
from operations import demo
from regulations.certificates.standing import Status
from ships.models import Ship
from ships.roles import Role
from surveys.due.records import load_for
from surveys.due.rewrite import compare_all
from surveys.due.status import status_on
from surveys.models import Finding, Standing, Survey


@pytest.mark.once
@pytest.mark.django_db
@pytest.mark.slow
def test_the_demo_fleet_shows_every_state_and_has_a_sign_in_for_each_role(rf, set_today):
    today = date(2028, 2, 29)
    set_today(today)
    sign_ins = demo.build(today)

    users = [authenticate(rf.get("/"), username=name, password=word) for _, name, word in sign_ins]
    assert [user.has_role(role) for user, role in zip(users, Role, strict=True)] == [True] * 6
    ship_records = load_for(Ship.objects.all())
    assert 180 <= len(ship_records) <= 230
    derived = {d.ship.pk: status_on(d, today).iapp.status for d in ship_records}
    assert set(derived.values()) == set(Status)
    assert {row.ship_id: row.iapp_on(today) for row in Standing.objects.all()} == derived
    assert not any(d.missing or d.changed or d.surplus for d in compare_all(ship_records, today))
    for model, absent in {
        Ship: set(),
        Survey: set(),
        Finding: {"void"},
        Certificate: {"void"},
    }.items():
        assert (
            set(model.objects.values_list("state", flat=True)) >= set(model.State.values) - absent
        )
