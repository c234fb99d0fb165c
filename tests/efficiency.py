"""Takes ships through their energy efficiency surveys, by the real services."""

from datetime import date

from surveys.services import certification, completion, iee, seemp, technical_files
from surveys.services.efficiency_surveys import efficiency_of
from tests import fleet
from tests.fleet import at, day

KAMSARMAX = {"ship_type": "bulk_carrier", "deadweight": 81_200, "gross_tonnage": 44_660}
DELIVERY = date(2024, 3, 1)


def design(speed=14, mcr=9930, sfc=150, **more):
    """On a Kamsarmax, 3.44 against the 3.50 that phase 2 and the EEXI require."""
    engines = [{"mcr": mcr, "sfc": sfc, "fuel": "diesel"}]
    auxiliary = {"sfc": 210, "fuel": "diesel"}
    return {"speed": speed, "main_engines": engines, "auxiliary": auxiliary, **more}


def newbuilding(**particulars):
    dates = {"contract_date": date(2021, 3, 1), "delivery_date": DELIVERY}
    building = {"under_construction": True, **KAMSARMAX, **dates}
    return fleet.make_ship("2024-01-10", **building | particulars)


def enter_file(ship, on, inputs=None, index="eedi"):
    number = f"TF-{ship.technical_files.count() + 1}"
    return technical_files.enter_technical_file(
        ship, **at(on), index=index, number=number, design=inputs or design()
    )


def verified_file(ship, on, inputs=None, index="eedi"):
    return technical_files.verify_technical_file(enter_file(ship, on, inputs, index), **at(on))


def verify_plan(ship, on, part="I", **options):
    return seemp.verify_seemp(ship, **at(on), part=part, revision="Revision 1", **options)


def complete(survey, on):
    return completion.complete_survey(survey, **at(on), completed_on=day(on))


def with_iee(ship, on=DELIVERY):
    """Her 5.4.1 survey and its certificate."""
    survey = fleet.survey_in_progress(ship, "iee_initial", on)
    verified_file(ship, on)
    verify_plan(ship, on)
    complete(survey, on)
    return iee.issue_iee(ship, **at(on))


def fully_verified(ship, on):
    """Record what others verified, so that nothing of 5.4 is outstanding on that day."""
    applies = efficiency_of(ship, day(on)).applies
    if applies.attained_eexi.applies:
        value = 0.9 * (applies.required_eexi.value or 10)
        verified_file(ship, on, {"entered_attained": {"value": value, "source": "Class"}}, "eexi")
    certification.record_certificate(ship, **at(on), kind="IEE", number="E-1", issued_on=day(on))
    for part in ("II", "III"):
        if applies.seemp[part].applies:
            verify_plan(ship, on, part, verified_by="Class", confirmation_number=f"C-{part}")
    return ship


def due(ship, on):
    """What is outstanding under chapter 4, by kind."""
    paragraphs = ("5.4", "6.4", "8.2", "9.11", "19", "22")
    return {i.kind: i for i in fleet.status(ship, on).due if i.regulation.startswith(paragraphs)}
