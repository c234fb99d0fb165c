from datetime import date

import pytest

from tests import efficiency
from tests.pdfs import latest_pdf, lines_of, qr_codes_of

pytestmark = [pytest.mark.needs("poppler"), pytest.mark.usefixtures("office")]


def test_the_iee_certificate_prints_the_verified_figures(client):
    pdf = latest_pdf(efficiency.with_iee(efficiency.newbuilding()))
    for line in (
        "1.3 Date of building contract 01/03/2021",
        "1.5 Deadweight (t) 81 200",
        "1.6 Type of ship Bulk carrier",
        "2.1 Diesel x",
        "4.1 Required EEDI 3.50 g CO₂ per tonne-mile",
        "Attained EEDI 3.44 g CO₂ per tonne-mile",
        "8.2 Identification or verification number TF-1",
        "9.4 There is no such file, because the attained EEDI serves as the attained EEXI x",
    ):
        assert line in lines_of(pdf)
    [url] = qr_codes_of(pdf)
    assert 'data-status="valid"' in client.get(url.removeprefix("https://surveys.example")).text


def test_a_part_iii_confirmation_names_its_years_and_expires_after_them(client, set_today):
    ship = efficiency.newbuilding()
    second = efficiency.verify_plan(ship, "2024-03-01", "II").confirmation
    third = efficiency.verify_plan(ship, "2024-03-01", "III").confirmation
    assert "Plan reference and revision Revision 1" in lines_of(latest_pdf(second))
    assert "Years covered 2024–2026" in lines_of(latest_pdf(third))
    for day, status in ((date(2026, 12, 31), "valid"), (date(2027, 1, 1), "expired")):
        set_today(day)
        assert f'data-status="{status}"' in client.get(f"/verify/{third.tracking_number}/").text
