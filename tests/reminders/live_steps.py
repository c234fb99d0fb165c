"""What staff do to a live installation: `python -m tests.reminders.live_steps STEP ARGUMENT...`."""

import sys
from datetime import timedelta
from uuid import uuid4

import django


def owe(*addresses):
    """One ship with an open window, whose company has these contacts."""
    from django.db import transaction
    from django.utils import timezone

    from ships.models import Company, Contact
    from surveys.services.certification import record_certificate
    from tests import fleet
    from tests.reminders.office import IAPP_ONLY

    today = timezone.localdate()
    with transaction.atomic():
        company = Company.objects.create(name=uuid4().hex)
        Contact.objects.bulk_create(Contact(company=company, email=each) for each in addresses)
        particulars = IAPP_ONLY | {"imo": "", "call_sign": uuid4().hex[:8], "company": company}
        ship = fleet.make_ship(today, **particulars)
        dates = {"issued_on": today - timedelta(370), "expires_on": today + timedelta(1450)}
        record_certificate(ship, **fleet.at(today), number=uuid4().hex, **dates)
    return ship


def work(address):
    """Read pages, take a ship through a survey to her certificate, and leave another owing."""
    from django.test import Client
    from django.utils import timezone

    from tests import fleet
    from tests.reminders.office import IAPP_ONLY

    today, owing = timezone.localdate(), owe(address)
    certificate = fleet.certify(fleet.make_ship(today, **IAPP_ONLY), today)
    client = Client(HTTP_HOST="localhost")
    client.force_login(fleet.make_user(email=""))
    for path in ("/", "/outbox/", owing.get_absolute_url()):
        assert client.get(path).status_code == 200, path
    change = {"reason": "Awaiting a charter."}
    assert client.post(f"/do/lay-up/{owing.pk}/", change).status_code == 302
    assert certificate.number in client.get(certificate.ship.get_absolute_url()).text


if __name__ == "__main__":
    django.setup()
    {"owe": owe, "work": work}[sys.argv[1]](*sys.argv[2:])
