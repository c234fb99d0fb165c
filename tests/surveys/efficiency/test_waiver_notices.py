from datetime import date

import pytest

from regulations.reasons import Refusal
from surveys.services import waivers
from surveys.services.efficiency_surveys import efficiency_of
from tests import fleet
from tests.efficiency import KAMSARMAX
from tests.fleet import at
from ui.dialogs import dialogs

pytestmark = pytest.mark.django_db
DAY, LATER = date(2024, 3, 1), date(2024, 4, 1)


@pytest.fixture
def ship():
    return fleet.make_ship(
        **KAMSARMAX, contract_date=date(2014, 3, 1), delivery_date=date(2016, 3, 1)
    )


def grant(ship, on=DAY):
    return waivers.record_waiver(ship, **at(on), granted_on=on, reason="Decision 9")


def decline(ship):
    waivers.decline_waiver(ship, **at(DAY), declined_on=DAY, reason="No ground")


def notices(ship):
    return [
        task.reason for task in ship.tasks.filter(kind="tell_imo", regulation="19.6").order_by("pk")
    ]


def test_imo_is_told_of_each_decision_on_a_waiver(ship):
    decline(ship)
    assert efficiency_of(ship, DAY).applies.attained_eedi.applies
    waivers.suspend_waiver(grant(ship), **at(LATER), reason="Under review")
    assert efficiency_of(ship, LATER).applies.attained_eedi.applies
    waivers.withdraw_waiver(grant(ship, LATER), **at(LATER), reason="Not needed")
    words = ["declined", "waived", "suspended", "waived", "ended"]
    assert all(word in notice for word, notice in zip(words, notices(ship), strict=True))
    assert ship.due.filter(kind="tell_imo").count() == 5


def test_a_waiver_in_force_or_one_with_nothing_to_waive_is_not_declined(ship):
    grant(ship)
    with pytest.raises(Refusal, match="Suspend or withdraw"):
        decline(ship)
    with pytest.raises(Refusal, match="no EEDI to waive"):
        decline(fleet.make_ship())


def test_her_page_offers_to_decline_and_to_suspend(ship, client, set_today):
    def use(slug, record, **typed):
        address = dialogs()[slug].action(record.pk).url
        assert address in client.get(ship.get_absolute_url()).text
        client.post(address, {"reason": "Decision 10", **typed})

    set_today(DAY)
    client.force_login(fleet.make_user())
    use("decline-waiver", ship, declined_on="2024-03-01")
    use("suspend-waiver", grant(ship))
    first, _granted, last = notices(ship)
    assert "declined on 1 Mar 2024" in first and "suspended on 1 Mar 2024" in last
