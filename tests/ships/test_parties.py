import pytest
from django.contrib.admin.models import LogEntry
from django.urls import reverse

from regulations import parties
from ships.models import Flag
from ships.parties import accept_suggestions
from ships.roles import NotAllowed, Role
from surveys.dialogs.register import AcceptSuggestedParties
from tests import fleet
from tests.browsing import words_of

pytestmark = pytest.mark.django_db
ACCEPT = AcceptSuggestedParties.action().url
FLAGS = reverse("admin:ships_flag_changelist")


@pytest.fixture
def administrator(client):
    client.force_login(fleet.make_user(Role.ADMINISTRATOR))
    return client


def marks():
    return dict(Flag.objects.exclude(is_party=None).values_list("code", "is_party"))


def test_every_listed_code_is_a_flag_and_none_is_marked_unasked():
    assert Flag.objects.filter(code__in=parties.LISTED).count() == len(parties.LISTED) == 108
    assert marks() == {}


def test_the_pages_of_flags_suggest_with_the_date_and_mark_nothing(administrator):
    listed = words_of(administrator.get(FLAGS, {"q": "Malta"}))
    assert "108 unmarked flags are on the Japan P&I Club's list of Parties of 1 Feb 2025" in listed
    assert "Not marked Listed: Party is suggested" in listed
    for code, says in (("MT", "It is on the"), ("BM", "It is not on the")):
        page = words_of(administrator.get(reverse("admin:ships_flag_change", args=[code])))
        assert says in page and "1 Feb 2025" in page
    assert administrator.get(ACCEPT).status_code == 200
    assert marks() == {}


def test_accepting_for_the_fleet_marks_only_its_listed_and_unmarked_flags(administrator):
    for code, is_party in (("MT", None), ("BM", None), ("PA", False)):
        fleet.make_ship(flag=fleet.flag(code, is_party))
    assert "issued under: Malta (regulation 7.4)" in words_of(administrator.get(ACCEPT))
    assert administrator.post(ACCEPT, {"which": "flown"}).url == FLAGS
    assert marks() == {"MT": True, "PA": False}
    entry = LogEntry.objects.get()
    assert entry.object_id == "MT" and "1 Feb 2025" in entry.change_message


def test_accepting_all_leaves_a_mark_of_the_office_and_an_unlisted_flag_alone(administrator):
    fleet.flag("PA", False)
    administrator.post(ACCEPT, {"which": "all"})
    assert marks() == dict.fromkeys(parties.LISTED, True) | {"PA": False}
    assert ACCEPT not in administrator.get(FLAGS).text


def test_only_an_administrator_accepts(client):
    client.force_login(certifier := fleet.make_user(Role.CERTIFIER))
    page = client.get(FLAGS).text
    assert "1 Feb 2025" in page and ACCEPT not in page
    assert client.post(ACCEPT, {"which": "all"}).status_code == 403
    with pytest.raises(NotAllowed):
        accept_suggestions(Flag.objects.all(), user=certifier)
    assert marks() == {}
