"""The further columns of a file of certificates: frozen particulars, and chapter 4's records.

They have no other headings, so that none takes a column of an office's own file for itself.
"""

from certificates.ledger import SHOWN
from exchange.importing import values
from exchange.importing.carried_fields import AFTER_CONVERSION, BY_OFFICE, CARRIED_OVER, OCCURRENCE
from exchange.importing.fields import Field
from exchange.importing.ship_fields import FIELDS as SHIP_FIELDS
from exchange.importing.values import BLANK, Choice, OrBlank, yes_or_no
from surveys.models import Conversion, Survey

_PARSERS = {field.name: field.parse for field in SHIP_FIELDS}
_PARSERS["ship_type"] = values.plain_ship_type
_AS_REGISTERED = f"if the register has another now; {BLANK} for none."
# Each column, with the particular that it holds.
PRINTED = {f"printed_{name}": name for name in SHOWN}
BEFORE = {f"{name}_before_work": name for name in Conversion.CHANGEABLE}
AFTER = {f"{name}_after_work": name for name in Conversion.CHANGEABLE}


def _printed(column: str, name: str) -> Field:
    parse = OrBlank(values.tonnage) if name == "gross_tonnage" else values.text
    return Field(column, parse, f"The {name} on the office's own certificate, {_AS_REGISTERED}")


def _converted(column: str, name: str, when: str) -> Field:
    about = f"Her {name} {when} a conversion, {_AS_REGISTERED}"
    return Field(column, OrBlank(_PARSERS[name]), about)


FIELDS = (
    CARRIED_OVER,
    BY_OFFICE,
    OCCURRENCE,
    Field("superseded_from", values.day, "The day on which a later certificate took its place."),
    *(_printed(column, name) for column, name in PRINTED.items()),
    Field("supplement_boxes", values.text, "The crossed boxes of the office's IEE supplement."),
    Field("supplement_entries", values.text, "Its entries, by item: 1.4: 44660; 1.5: 81200."),
    Field("required_when_verified", values.attained, "The required index on that day, if any."),
    Field("phase_when_verified", values.count, "The EEDI phase on that day."),
    Field("total_main_engine_mcr", values.power, "For an EEDI: in kW, for minimum power (24.5)."),
    Field("level_2_assessment", values.text, "For an EEDI: the reference of one that she passed."),
    AFTER_CONVERSION,
    Field("plan_raised_on", values.day, "For SEEMP I: when it was called for or handed in."),
    Field("plan_paragraph", values.text, "The paragraph under which a plan is verified."),
    Field("plan_deficient_on", values.day, "The day on which the plan was found deficient."),
    Field("plan_deficiency", values.paragraphs, "What was wanting in it."),
    Field("plan_handed_in_again", yes_or_no, "A corrected plan awaits verification."),
    Field("plan_verified_on", values.day, "For Part II or III: the day of verification."),
    Field("covers_2025_revision", yes_or_no, "A Part II from before 2026 covers MEPC.385(81)."),
    Field("conversion_work", values.paragraphs, "What a major conversion consists of."),
    Field("conversion_contract_on", values.day, "The day of its contract."),
    Field("treated_as_newly_built", yes_or_no, "By the Administration's decision under 5.4.3."),
    Field("conversion_decision", values.paragraphs, "That decision."),
    Field("part_ii_unaffected", yes_or_no, "Such a conversion leaves SEEMP Part II as it is."),
    Field(
        "conversion_survey",
        Choice(
            {**{kind.value: "" for kind in Survey.AFTER_CONVERSION}, "": "none"},
            shown="conversion, rebuilt, eexi_conversion, none",
        ),
        "The survey that it calls for. Worked out if empty.",
    ),
    Field("conversion_paragraph", values.text, "The paragraph that decided on that survey."),
    Field("conversion_consequence", values.paragraphs, "Why."),
    *(_converted(column, name, "before") for column, name in BEFORE.items()),
    *(_converted(column, name, "after") for column, name in AFTER.items()),
    Field("waiver_grounds", values.paragraphs, "Why the Administration waived the EEDI (19.4)."),
)
