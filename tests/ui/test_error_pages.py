import pytest
from django.test import Client
from django.urls import reverse

from tests import fleet
from tests.browsing import words_of

pytestmark = pytest.mark.django_db


def visitor(*roles, **options):
    client = Client(**options)
    client.force_login(fleet.make_user(*roles))
    return client


def said(response):
    assert "Go to the work queue" in words_of(response)
    return response.status_code, words_of(response).split(" | ")[0]


def test_refusals_say_what_happened_and_lead_back():
    register = reverse("dialog", args=["register-ship"])
    assert said(visitor().get("/ships/999999/")) == (404, "There is no such page")
    assert said(visitor().get(f"/ships/{10**30}/")) == (404, "There is no such page")
    assert said(visitor("viewer").get(register)) == (403, "Your role does not allow this")
    assert said(visitor(enforce_csrf_checks=True).post(register)) == (403, "The form has expired")
    flood = {f"field{number}": "" for number in range(5000)}
    assert said(visitor().post(register, flood)) == (400, "That request could not be read")


def test_a_fault_shows_a_plain_page_without_its_details(monkeypatch):
    def fail(user):
        raise RuntimeError("an inner detail")

    monkeypatch.setattr("workplace.first_run.guide", fail)
    response = visitor(raise_request_exception=False).get(reverse("home"))
    assert said(response) == (500, "Something went wrong on the server")
    assert "an inner detail" not in words_of(response)
