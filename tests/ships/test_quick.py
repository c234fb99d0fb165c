from datetime import date

import pytest
from django.db import models
from django.db.models.signals import post_init

from ships.models import Flag, HistoryEntry, Ship
from surveys.models import DueItem, Standing

SHIP = Ship(id=7, name="A")


def held(record):
    state = record._state
    return vars(record) | {"_state": (state.adding, state.db, state.fields_cache), "at": None}


@pytest.mark.parametrize(
    ("model", "values"),
    [
        (Ship, {}),
        (Ship, {"name": "A", "flag": Flag(code="PA"), "company": None, "state": "laid_up"}),
        (Ship, {"pk": 3, "flag_id": "PA"}),
        (HistoryEntry, {"ship": SHIP, "on": date(2026, 1, 1), "user_id": 4}),
        (HistoryEntry, {"ship": Ship(name="Unsaved")}),
        (DueItem, {"key": "initial", "ship": SHIP, "survey": None}),
        (Standing, {"ship_id": 7, "iapp": "none"}),
    ],
)
def test_a_record_is_what_django_would_make(model, values):
    usual = model.__new__(model)
    models.Model.__init__(usual, **values)
    assert held(model(**values)) == held(usual)
    assert held(model(*(vars(usual)[f.attname] for f in model._meta.concrete_fields))).keys() == (
        held(usual).keys()
    )


def test_records_share_no_default_that_can_change():
    assert HistoryEntry().changes is not HistoryEntry().changes


def test_mistakes_are_still_refused():
    with pytest.raises(TypeError, match="nmae"):
        Ship(nmae="A")
    with pytest.raises(ValueError, match="must be a"):
        Ship(flag="PA")
    with pytest.raises(AttributeError, match="state"):
        Ship().state = "withdrawn"


def test_a_program_that_listens_for_new_records_hears_of_them():
    heard = []

    def listen(instance, **_):
        heard.append(instance.name)

    post_init.connect(listen, sender=Ship)
    try:
        Ship(name="A")
    finally:
        post_init.disconnect(listen, sender=Ship)
    assert heard == ["A"]
