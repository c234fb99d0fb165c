"""Walks every route as each role, as another company and as nobody."""

import io
import zipfile

import pytest
from django.test import Client
from django.urls import get_resolver

from certificates.models import Certificate
from ships.models import HistoryEntry, Ship
from ships.roles import STAFF, Role
from tests import fleet
from tests.reports import one_of_each
from tests.workplace.routes import PUBLIC, ROUTES

REFUSED = (401, 403, 404, 405)


def route_names(patterns, namespace=""):
    for pattern in patterns:
        if hasattr(pattern, "url_patterns"):
            inner = f"{namespace}{pattern.namespace}:" if pattern.namespace else namespace
            yield from route_names(pattern.url_patterns, inner)
        elif pattern.name:
            yield namespace + pattern.name
        # The admin's only unnamed routes are its redirects and its 404.
        elif namespace != "admin:":
            yield f"unnamed route {pattern.pattern}"


def test_every_route_says_who_may_open_it():
    assert set(route_names(get_resolver().url_patterns)) == set(ROUTES)


def signed_in(user):
    client = Client(raise_request_exception=False)
    if user:
        client.force_login(user)
    return client


def text_in(response):
    body = response.getvalue()
    if body.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(body))
        body = b" ".join(archive.read(name) for name in archive.namelist())
    return body.decode(errors="replace")


def is_turned_away(client, response, who):
    if response.status_code == 302:
        to_sign_in = who == "nobody" and "login" in response.url
        return to_sign_in or is_turned_away(client, client.get(response.url), who)
    return response.status_code in REFUSED


@pytest.mark.slow
def test_each_route_admits_only_its_roles_and_hides_other_companies_ships(db, set_today):
    set_today(one_of_each.TODAY)
    company = fleet.make_company("Halcyon Bulk")
    one_of_each.build(company)
    secrets = {company.name, *Certificate.objects.values_list("number", flat=True)}
    secrets |= {text for ship in Ship.objects.all() for text in (ship.name, ship.imo) if text}
    outsider = one_of_each.build_outsider(fleet.make_company())
    users = {role: fleet.make_user(role) for role in STAFF}
    users |= {Role.COMPANY: fleet.make_user(company=company)}
    users |= {"another company": outsider, "nobody": None}
    visits = [visit for name, route in ROUTES.items() for visit in route(name)]
    entries, faults, seen_by_owner = HistoryEntry.objects.count(), [], set()

    for who, user in users.items():
        client, stranger = signed_in(user), who in ("another company", "nobody")
        for visit in visits:
            allowed = visit.roles is PUBLIC or bool(user and user.has_role(*visit.roles))
            allowed = allowed and not (stranger and visit.private)
            response = client.get(visit.url)
            if allowed and response.status_code not in visit.answers:
                faults.append(f"{who} got {response.status_code} from {visit.url}")
            if not allowed:
                for answer in (response, client.post(visit.url)):
                    if not is_turned_away(client, answer, who):
                        method = answer.request["REQUEST_METHOD"]
                        faults.append(f"{who} may {method} {visit.url} ({answer.status_code})")
            text = text_in(response)
            shown = {secret for secret in secrets if secret in text}
            if stranger and shown:
                faults.append(f"{who} saw {sorted(shown)[:3]} at {visit.url}")
            if who is Role.COMPANY:
                seen_by_owner |= shown

    assert not faults, "\n".join(faults)
    assert HistoryEntry.objects.count() == entries, "Looking must change nothing."
    # The control: the same search of the same pages does find the ships where they belong.
    assert {ship.name for ship in company.ships.all()} <= seen_by_owner
