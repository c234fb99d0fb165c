from datetime import date

import pytest

from surveys.models import Survey
from surveys.services import attendance, booking, completion
from tests import fleet
from tests.browsing import words_of
from tests.fleet import at

pytestmark = pytest.mark.django_db
TODAY = date(2023, 3, 1)


@pytest.fixture
def survey(client, set_today):
    set_today(TODAY)
    client.force_login(fleet.make_user("surveyor"))
    ship = fleet.certified_ship(domestic_only=True)
    return booking.book_survey(ship, **at(TODAY), kind="annual", scheduled_for=TODAY)


def form_of(response):
    """What a browser would send for the page as it is."""
    sent = {}
    for line in response.context["lines"]:
        names = [
            f"{name}-{line.item.pk}" for name in ("result", "note", "seen-result", "seen-note")
        ]
        sent |= zip(names, (*line.entered, *line.seen), strict=True)
    return sent


def stored(survey):
    return list(survey.checklist.values_list("result", "note"))


def test_the_rest_is_marked_satisfactory_without_touching_what_was_entered(client, survey):
    url, first = survey.get_absolute_url(), survey.checklist.first().pk
    typed = {f"result-{first}": "deficient", f"note-{first}": " Not on board ", "rest": "1"}
    page = client.post(url, form_of(client.get(url)) | typed, follow=True)
    assert stored(survey) == [("deficient", "Not on board")] + [("satisfactory", "")] * 6
    assert Survey.objects.get(pk=survey.pk).state == "in_progress"
    assert "Certificate is marked deficient. Raise a finding" in words_of(page)


def test_two_surveyors_keep_each_others_entries(client, survey):
    url, (first, second, *_) = survey.get_absolute_url(), survey.checklist.all()
    opened = form_of(client.get(url))
    attendance.record_checklist(survey, **at(TODAY), results={first.pk: ("deficient", "Theirs")})
    client.post(url, opened | {f"result-{second.pk}": "not_applicable", "rest": "1"})
    assert stored(survey)[:2] == [("deficient", "Theirs"), ("not_applicable", "")]


def test_the_same_item_changed_by_both_is_refused_once_and_what_was_typed_stays(client, survey):
    url, first = survey.get_absolute_url(), survey.checklist.first()
    opened = form_of(client.get(url))
    attendance.record_checklist(survey, **at(TODAY), results={first.pk: ("deficient", "")})
    typed = {f"result-{first.pk}": "satisfactory", f"note-{first.pk}": "Mine"}
    refused = client.post(url, opened | typed)
    assert "Somebody else has just changed: Certificate (Deficient)" in words_of(refused)
    assert stored(survey)[0] == ("deficient", "")
    client.post(url, form_of(refused))
    assert stored(survey)[0] == ("satisfactory", "Mine")


@pytest.mark.parametrize(
    ("field", "value"), [("result", "splendid"), ("note", "x" * 1001), ("note", "a\x00b")]
)
def test_bad_input_is_refused_and_nothing_is_saved(client, survey, field, value):
    typed = {f"{field}-{survey.checklist.last().pk}": value, "rest": "1"}
    assert client.post(survey.get_absolute_url(), typed).context["fault"]
    assert set(stored(survey)) == {("", "")}
    assert Survey.objects.get(pk=survey.pk).state == "scheduled"


def test_a_completed_checklist_cannot_be_changed(client, survey):
    completion.complete_survey(fleet.examine(survey, TODAY), **at(TODAY), completed_on=TODAY)
    page = client.post(
        survey.get_absolute_url(), {f"result-{survey.checklist.first().pk}": "deficient"}
    )
    assert "Completed" in page.context["fault"] and not page.context["editable"]
    assert set(stored(survey)) == {("satisfactory", "")}


def test_only_a_surveyor_fills_it_in(client, survey):
    client.force_login(fleet.make_user("coordinator", "certifier", "administrator"))
    assert not client.get(survey.get_absolute_url()).context["editable"]
    assert client.post(survey.get_absolute_url(), {"rest": "1"}).status_code == 403
