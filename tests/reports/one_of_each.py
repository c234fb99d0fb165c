"""A company with one record of every kind that a route or a dialog can name."""

from datetime import date

from django.core.files.base import ContentFile

from api.tokens import make_token
from exchange.models import Upload
from operations.demo.documents import equip
from reminders.models import Preference
from reminders.sweep import sweep
from ships.models import Office
from surveys.services import attendance, certification, conversions, findings, ship_events, waivers
from surveys.services.stability import record_stability
from surveys.services.visits import book_visit
from tests import efficiency, fleet, fuel_reports, tankers
from tests.fleet import at

TODAY = date(2027, 3, 1)


def build(company):
    """The first ship, survey and certificate made are the company's."""
    now = at(TODAY)
    Office(name="Harbour Survey Office").save()
    late = fleet.certified_ship(name="LATE ARRIVAL", company=company)
    equip(late)
    fleet.hold_survey(late, "annual", "2023-07-01", revalidation_reason="Held up")
    survey = fleet.survey_in_progress(late, "additional", TODAY)
    attendance.attach_to_survey(survey, **now, file=ContentFile(b"%PDF-1.4", name="note.pdf"))
    found = {"regulation": "13", "severity": "major", "description": "No file", "due_on": TODAY}
    findings.raise_finding(survey, **now, **found)

    extended = fleet.make_ship(name="SHORT TERM", company=company)
    certificate = fleet.certify(extended, "2027-01-01", expires_on=date(2027, 5, 1))
    certification.extend_certificate(certificate, **now, paragraph="9.3", reason="Papers came")
    fleet.hold_survey(extended, "renewal", TODAY)

    new = efficiency.newbuilding(name="NEW DESIGN", company=company)
    efficiency.with_iee(new)
    ship_events.enter_service(new, **now, delivered_on=efficiency.DELIVERY)
    conversions.record_conversion(new, **now, description="Lengthened", started_on=TODAY)
    dates = {"contract_date": date(2013, 2, 1), "delivery_date": date(2015, 1, 1)}
    waived = fleet.make_ship(name="WAIVED THROUGH", company=company, **dates)
    waivers.record_waiver(waived, **now, granted_on=TODAY, reason="Decision 1")
    tanker = tankers.make_tanker(name="STEADY TANKER", company=company)
    record_stability(tanker, **now, loading=tankers.SOUND, reference="Booklet")
    fuel_reports.turn_on(TODAY)
    fuel_reports.submit(waived, TODAY)
    book_visit(tanker, **now, first_day=TODAY, place="Valletta")

    administrator = fleet.make_user()
    Upload.objects.create(kind="ships", name="ships.csv", user=administrator)
    make_token(administrator, today=TODAY, name="A program")


def build_outsider(company):
    """Another company, whose secret links anybody may hold."""
    fleet.certified_ship("2025-11-01", name="OUTSIDER", company=company)
    user = fleet.make_user(company=company)
    Preference.objects.create(user=user, calendar_token="the-outsiders-calendar")
    sweep(today=TODAY)
    return user
