"""One or two ships for each thing that can happen to an IAPP certificate."""

from datetime import timedelta
from typing import Any

from certificates.models import Certificate
from operations.demo.office import Demo
from regulations.dates import add_months, add_years
from ships import services
from ships.roles import Role
from surveys.models import Finding, Survey
from surveys.services import attendance, booking, certification, completion, findings, ship_events


def build(demo: Demo) -> None:
    missed_windows(demo)
    renewals(demo)
    deficiencies(demo)
    ship_lives(demo)
    outside_the_rules(demo)


def closing(demo: Demo, days: int, anniversary: int = 1, **particulars: Any) -> Certificate:
    """Certify a ship whose window at that anniversary closes about so many days from today."""
    due = add_months(demo.day(days), -3)
    return expiring(demo, (add_years(due, 5 - anniversary) - demo.today).days, due, **particulars)


def expiring(demo: Demo, days: int, until: Any = None, **particulars: Any) -> Certificate:
    ship = demo.ship(add_years(demo.day(days), -5), **particulars)
    certificate = demo.take_over(ship, demo.day(days))
    demo.keep_up(certificate, until=until)
    return certificate


def missed_windows(demo: Demo) -> None:
    closing(demo, -9, company=demo.companies[0])
    demo.book(closing(demo, -35, 3).ship, "additional", demo.day(4))
    closing(demo, 6, 2, company=demo.companies[0])
    closing(demo, 12, 4, name="ΑΙΓΑΙΟ ΠΝΕΥΜΑ")
    for late_by in (12, 41):
        ship = closing(demo, -100).ship
        why = "Held up at anchorage; no deficiency found."
        demo.hold(ship, "annual", demo.day(-100 + late_by), revalidation_reason=why)
    early = closing(demo, 230, 1).ship
    demo.hold(early, "annual", demo.day(-20), new_anniversary=demo.day(50))
    for days in (700, 1150):
        demo.take_over(demo.ship(demo.day(-3)), demo.day(days), demo.day(-3))
    mistaken = demo.hold(closing(demo, 70).ship, "annual", demo.day(-6))
    completion.void_survey(mistaken, **demo.by(Role.CERTIFIER), reason="Entered on the wrong ship.")


def renewals(demo: Demo) -> None:
    certifier = demo.by(Role.CERTIFIER, demo.day(-12))
    expiring(demo, -18)
    expiring(demo, 25, name="СЕВЕРНЫЙ ВЕТЕР")
    certification.extend_certificate(
        expiring(demo, -10), **certifier, paragraph="9.5", port="Busan", reason="On passage."
    )
    certification.extend_certificate(
        expiring(demo, -5), **certifier, paragraph="9.6", reason="Short voyages."
    )
    awaiting = expiring(demo, -8)
    demo.hold(awaiting.ship, "renewal", demo.day(-14))
    certification.extend_certificate(
        awaiting, **certifier, paragraph="9.4", reason="The new certificate cannot be on board yet."
    )
    demo.hold(expiring(demo, 40).ship, "renewal", demo.day(-1))
    demo.certify(expiring(demo, -60).ship, demo.day(-90), "renewal")
    demo.certify(expiring(demo, -200).ship, demo.day(-170), "renewal")
    demo.certify(demo.ship(demo.day(-100)), demo.day(-100), expires_on=demo.day(50))


def find(demo: Demo, days: int, severity: str, regulation: str, text: str, due: int) -> Finding:
    day = demo.day(days)
    survey = demo.examine(demo.book(closing(demo, 80).ship, "annual", day), day)
    surveyor, item = demo.by(Role.SURVEYOR, day), survey.checklist.get(regulation=regulation)
    attendance.record_checklist(survey, **surveyor, results={item.pk: ("deficient", text)})
    finding = findings.raise_finding(
        survey,
        **surveyor,
        regulation=regulation,
        severity=severity,
        description=text,
        due_on=demo.day(due),
    )
    if severity == Finding.Severity.MINOR:
        completion.complete_survey(survey, **surveyor, completed_on=day)
    return finding


def deficiencies(demo: Demo) -> None:
    find(demo, -70, "minor", "18", "Two bunker delivery notes are missing.", -4)
    find(demo, -20, "minor", "12", "The record book of refrigerants is not up to date.", 21)
    rectified = find(demo, -45, "minor", "14", "The sampling point is not marked.", 10)
    findings.report_rectified(rectified, **demo.by(Role.COORDINATOR), reason="Marked; photo sent.")
    closed = find(demo, -80, "minor", "16", "No record of operator training.", -30)
    findings.close_finding(closed, **demo.by(Role.SURVEYOR, demo.day(-40)), reason="Records seen.")
    find(demo, -2, "major", "13", "Injectors differ from the technical file.", 12)
    failed = find(demo, -15, "major", "4", "The scrubber's monitoring is out of order.", 15)
    attendance.fail_survey(
        Survey.objects.get(findings=failed),
        **demo.by(Role.SURVEYOR),
        reason="She sailed uncorrected.",
    )
    ignored = find(demo, -60, "major", "13", "A generator engine has no EIAPP certificate.", -20)
    findings.declare_not_corrected(
        ignored, **demo.by(Role.CERTIFIER), reason="No reply to two letters.", port_state="Spain"
    )


def ship_lives(demo: Demo) -> None:
    coordinator, halcyon = demo.by(Role.COORDINATOR), demo.companies[0]
    ship_events.report_incident(
        expiring(demo, 900, company=halcyon).ship,
        **demo.by(Role.COMPANY),
        kind="defect",
        occurred_on=demo.day(-2),
        description="The incinerator's temperature sensor has failed.",
        latitude=55.5,
        longitude=3.2,
    )
    booking.request_survey(
        closing(demo, 50, company=halcyon).ship,
        **demo.by(Role.COMPANY),
        kind=Survey.Kind.ANNUAL,
        note="In Rotterdam for three days next week.",
    )
    called_off = demo.book(closing(demo, 95).ship, "annual", demo.day(3))
    booking.cancel_survey(called_off, **coordinator, reason="The port call was dropped.")
    ship_events.lay_up(closing(demo, 30, 2).ship, **coordinator, reason="Awaiting a charter.")
    ship_events.change_flag(
        expiring(demo, 600, flag=demo.flags["PA"], port_of_registry="Panama").ship,
        **coordinator,
        flag=demo.flags["MT"],
        on=demo.day(-4),
        port_of_registry="Valletta",
    )
    ship_events.withdraw_from_service(
        expiring(demo, 300).ship, **coordinator, on=demo.day(-30), reason="Sold for recycling."
    )
    renamed = demo.certify(demo.ship(demo.day(-200)), demo.day(-200)).ship
    services.update_particulars(renamed, **coordinator, name="SØRLYS", reason="Change of name.")
    closing(demo, 20, company=None)


def outside_the_rules(demo: Demo) -> None:
    demo.ship(name="HARBOUR PILOT", ship_type="other", gross_tonnage=240.0, deadweight=90.0)
    demo.ship(gross_tonnage=None, deadweight=None, ship_type="", flag=None, port_of_registry="")
    barge = demo.ship(name="PONTOON 7", ship_type="other", propulsion="none", gross_tonnage=2100.0)
    services.exempt_barge(
        barge,
        **demo.by(Role.CERTIFIER),
        granted_on=demo.day(-30),
        until=demo.today + timedelta(days=1500),
        reason="Unmanned, and without propulsion.",
    )
    newbuilding = demo.ship(
        under_construction=True,
        contract_date=demo.day(-700),
        keel_date=demo.day(-300),
        delivery_date=demo.day(45),
    )
    demo.book(newbuilding, "initial", demo.day(30))
