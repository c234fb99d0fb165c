from datetime import date

import pytest

from benchmarks.fleet import copies, histories
from benchmarks.pages import medians
from benchmarks.results import compared, memory, table
from reminders.sweep import sweep
from reports.dashboards.recounting import shortfall
from ships.models import Ship
from surveys.models import Survey

TODAY = date(2026, 9, 10)


@pytest.mark.django_db(transaction=True, reset_sequences=True)
@pytest.mark.slow
def test_a_grown_fleet_is_what_the_product_would_derive(set_today):
    set_today(TODAY)
    histories.build(TODAY, 25)
    sweep(today=TODAY)
    surveys = Survey.objects.count()
    # It checks what is due, the search terms and the shares itself.
    copies.grow(TODAY, 250)
    assert (Ship.objects.count(), Survey.objects.count()) == (250, 10 * surveys)
    assert not shortfall(TODAY)
    assert sweep(today=TODAY).reminders == 0


def test_the_sides_take_turns_and_the_warm_up_is_left_out():
    order = []

    def side(name):
        return lambda turn: order.append(name) or (1000 if turn < 2 else turn)

    assert medians(3, side("a"), side("b")) == [3, 3]
    assert "".join(order) == "baabbaabba"


def test_a_missed_target_is_printed_as_missed():
    results = [compared("Page", "SQLite", 16, 10, 1.5), memory("Server", "SQLite", 249, 250)]
    rows = [[cell.strip() for cell in row.split("|")] for row in table(results).splitlines()]
    assert rows[2][3:8] == ["16.0 ms", "10.0 ms", "1.60", "at most 1.5", "MISSED"]
    assert rows[3][7] == "met"
