import pytest

from certificates.models import Certificate
from certificates.verification.standing import public_standing
from regulations.certificates.table import TYPES
from surveys.services.certification import end_certificate
from tests import fleet
from tests import other_certificates as others
from tests.fleet import at, day

pytestmark = pytest.mark.django_db


def status(certificate, on):
    return public_standing(Certificate.objects.get(pk=certificate.pk), day(on)).status


@pytest.mark.parametrize(
    ("kind", "on", "expected"),
    [
        ("LOAD_LINE", "2023-10-11", "valid"),
        ("LOAD_LINE", "2023-10-12", "lapsed"),
        ("SEWAGE", "2027-07-11", "valid"),
        ("SEWAGE", "2027-07-12", "expired"),
        ("CLC", "2027-07-12", "expired"),
    ],
)
def test_each_kind_is_judged_by_its_own_type(kind, on, expected):
    assert status(others.record(fleet.make_ship(), kind), on) == expected


def test_a_kind_that_is_not_in_the_table_is_never_valid(client, monkeypatch):
    certificate = others.record(fleet.make_ship(), "AFS", expires_on=None)
    assert status(certificate, others.TODAY) == "valid"
    monkeypatch.delitem(TYPES, "AFS")
    Certificate.objects.update(recorded=False)
    page = client.get(f"/verify/{certificate.tracking_number}", follow=True).text
    assert 'data-status="unconfirmed"' in page
    assert "cannot be called valid" in page


def test_an_smc_goes_with_the_companys_doc():
    ship = fleet.make_ship(company=fleet.make_company())
    doc, smc = others.record(ship, "DOC"), others.record(ship, "SMC")
    assert [status(smc, on) for on in ("2023-10-11", "2023-10-12")] == ["valid", "lapsed"]
    ending = {"on": day("2023-01-01"), "ground": "no_corrective_action", "reason": "Withdrawn"}
    end_certificate(doc, **at(others.TODAY), **ending)
    assert status(smc, "2023-01-01") == "ceased"
