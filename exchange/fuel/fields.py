"""The columns of a file of fuel reports: one row for each ship and period."""

import json
from collections.abc import Mapping
from typing import Any

from certificates.models import Certificate
from common.reading.cells import Cell, as_text
from exchange.fuel import fuel_columns
from exchange.importing import values
from exchange.importing.carried_fields import BY_OFFICE, CARRIED_OVER, NAMESAKE
from exchange.importing.exact_text import EXACT_TEXT
from exchange.importing.fields import WHICH_SHIP, Field
from exchange.importing.values import Choice, day, factor, paragraphs, quantity, text, yes_or_no
from fuel.models import FuelReport
from regulations.efficiency.design import IceClass
from regulations.fuel.assessment import Outcome
from regulations.fuel.rating import Rating
from regulations.fuel.reports import Method
from regulations.particulars import Propulsion, TankerKind


def _one_of(codes: Any) -> Choice:
    return Choice({str(code): "" for code in codes})


def _pairs(cell: Cell, conventions: values.Conventions) -> list[list[str]]:
    try:
        pairs = [[first, second] for first, second in json.loads(as_text(cell))]
        if not any(b"\0" in str.encode(part) for pair in pairs for part in pair):
            return pairs
    except (ValueError, TypeError, RecursionError):
        pass
    raise ValueError("This is not as an export wrote it. Clear the cell.")


_RATING = _one_of(Rating)
_METHOD = Choice(
    {
        Method.DELIVERY_NOTES.value: "1|BDN|BDNs|bunker delivery note|bunker delivery notes",
        Method.FLOW_METERS.value: "2|flow meter|flowmeter|flowmeters|mass flow meter",
        Method.TANK_MONITORING.value: "3|bunker fuel oil tank monitoring|tank sounding|soundings",
        Method.CARGO_TANK_MONITORING.value: "",
        Method.DIRECT_MEASUREMENT.value: "direct CO2 measurement",
    },
    noise="method using",
)

YEAR = Field(
    "year",
    values.year,
    "The year that the data cover. Needed, unless the period's last day is given.",
    "reporting year|calendar year|data year|reporting period|DCS year|CII year|année|año|год",
    required=True,
    usual=True,
    unless=("start", "end", "followed_since", "company_periods"),
)
PERIOD = (
    YEAR,
    Field(
        "start",
        day,
        "The first day of a part-year.",
        "start date|from|period start|period from|date from|start date for DCS",
        usual=True,
    ),
    Field(
        "end",
        day,
        "The last day of a part-year.",
        "end date|to|period end|period to|date to|end date for DCS",
        usual=True,
    ),
)
_ALWAYS = (
    Field(
        "distance",
        quantity,
        "Nautical miles travelled. Needed with any figure; 0 for a year in lay-up.",
        "distance travelled|distance traveled|distance sailed|total distance|miles|distance nm|"
        "nautical miles|total distance travelled|distance parcourue|distancia|расстояние",
        usual=True,
    ),
    Field(
        "hours_under_way",
        quantity,
        "Hours under way.",
        "hours underway|time under way|time underway|hours at sea|time at sea|steaming hours|hours",
        usual=True,
    ),
    Field(
        "method",
        _METHOD,
        "How the fuel was measured.",
        "measurement method|measuring method|method of measurement|data collection method|"
        "method used to measure fuel oil consumption",
        usual=True,
    ),
)
_FURTHER = (
    Field(
        "tonne_miles",
        quantity,
        "Transport work: tonnes of cargo × miles.",
        "transport work|total transport work|ton miles|tonne nm",
        usual=True,
    ),
    Field("teu_miles", quantity, "A containership's TEU × miles.", "TEU nm", usual=True),
    Field("passenger_miles", quantity, "Passengers × miles.", "pax miles", usual=True),
    Field(
        "shore_power_kwh",
        quantity,
        "Power taken from the shore, in kWh.",
        "shore power|onshore power|onshore power supplied",
        usual=True,
    ),
    Field("laden_distance", quantity, "Miles with cargo.", "laden miles|laden distance travelled"),
    Field("innovative_technology", text, "Any that she is fitted with."),
    Field("ship_type", values.plain_ship_type, "By default the register's.", "vessel type|type"),
    Field("gross_tonnage", values.tonnage, "By default the register's.", "GT|GRT"),
    Field("deadweight", values.tonnage, "By default the register's.", "DWT|deadweight tonnage"),
    Field("net_tonnage", values.tonnage, "Her net tonnage.", "NT|NRT"),
    Field("tanker_kind", _one_of(TankerKind), "By default the register's."),
    Field("propulsion", _one_of(Propulsion), "By default the register's."),
    Field("domestic_only", yes_or_no, "By default the register's."),
    Field("polar_category_a", yes_or_no, "By default the register's."),
    Field("ice_class", _one_of(IceClass), "Needed for f_i and f_m.", lenient=True),
    Field("high_speed_craft", yes_or_no, "Yes under SOLAS chapter X."),
    Field("main_power", quantity, "Of all main engines, in kW.", "main propulsion power"),
    Field("auxiliary_power", quantity, "Of all auxiliary engines, in kW."),
    Field("attained_eedi", factor, "Her attained EEDI.", "EEDI"),
    Field("attained_eexi", factor, "Her attained EEXI.", "EEXI"),
    *(Field(name, factor, "A trial indicator.") for name in ("eepi", "cbdist", "cldist", "eeoi")),
    Field("excluded_distance", quantity, "Miles to secure safety, save life, or in ice (G5)."),
    Field("shuttle_tanker", yes_or_no, "Yes for a shuttle tanker with dynamic positioning (G5)."),
    *(
        Field(name, factor, "A correction factor from her technical file (G5).")
        for name in ("f_i", "f_m", "f_c", "f_ivse")
    ),
    Field(
        "entered_attained",
        factor,
        "Her CII after corrections that are not itemised. It is rated as given.",
        "corrected CII",
    ),
    Field("declared_cii", factor, "The company's own result, to compare."),
    Field("declared_rating", _RATING, "The company's own result, to compare."),
)
# Named as the fields of `regulations.fuel.reports.Report`.
FIGURES = frozenset(each.name for each in (*_ALWAYS, *_FURTHER))
_RESULT = (
    Field(
        "rating",
        _RATING,
        "The rating that others gave. Beside figures and no Statement, it is only compared.",
        "CII rating|operational carbon intensity rating|carbon intensity rating",
        usual=True,
    ),
    Field(
        "attained_cii",
        factor,
        "The attained CII that others verified.",
        "attained annual operational CII|attained|CII",
        usual=True,
    ),
    Field(
        "statement_number",
        text,
        "The number of the Statement of Compliance that others issued.",
        "SoC number|statement of compliance number|certificate number",
        usual=True,
    ),
    Field(
        "issued_on",
        day,
        "The Statement's date of issue.",
        "date of issue|issue date|issued|SoC issued|SoC date|SoC issue date|statement issued|"
        "statement date",
        usual=True,
    ),
    Field(
        "expires_on",
        day,
        "Its last day. By default that of regulation 9.12.",
        "valid until|expiry|expiry date|expires|SoC expiry|SoC valid until",
    ),
    Field(
        "issuer",
        text,
        "Who verified the report and issued the Statement.",
        "issued by|verifier|SoC issued by",
        usual=True,
    ),
    Field("correction_reason", paragraphs, "Needed to change a period that is verified."),
)
_EXPORTED = "Written by an export."
# To the field of `FuelReport` that each holds.
CARRIED: Mapping[Field, str] = {
    Field("report_state", _one_of(FuelReport.State), _EXPORTED): "state",
    Field("report_kind", _one_of(FuelReport.Kind), _EXPORTED): "kind",
    Field("report_outcome", _one_of(Outcome), _EXPORTED): "outcome",
    Field("report_before_corrections", factor, _EXPORTED): "before_corrections",
    Field("report_required_cii", factor, _EXPORTED): "required",
    Field("report_warnings", _pairs, _EXPORTED): "warnings",
    Field("report_note", paragraphs, _EXPORTED): "note",
    Field("report_return_reason", paragraphs, _EXPORTED): "return_reason",
    **{
        Field(f"report_{name}", parse, _EXPORTED): name
        for parse, names in (
            (day, ("reported_on", "returned_on", "verified_on", "sent_to_imo_on")),
            (text, ("reported_by", "verified_by")),
        )
        for name in names
    },
}
# To the field of `CorrectivePlan`.
PLAN: Mapping[Field, str] = {
    Field("plan_submitted_on", day, _EXPORTED): "submitted_on",
    Field("plan_responsible", text, _EXPORTED): "responsible",
    **{
        Field(f"plan_{name}", paragraphs, _EXPORTED): name
        for name in ("cause", "earlier_measures", "measures")
    },
}
FIELDS = (
    *(*WHICH_SHIP, *PERIOD, *_ALWAYS, *fuel_columns.TOTALS, *_RESULT, *_FURTHER),
    *(*fuel_columns.DETAILS, *CARRIED, *PLAN),
    Field("plan_verified_on", day, _EXPORTED),
    Field("statement_place", text, _EXPORTED),
    Field("statement_ended_on", day, _EXPORTED),
    Field("statement_ground", _one_of(Certificate.Ground), _EXPORTED),
    Field("company_periods", _pairs, "Written by an export: her companies and their first days."),
    Field("followed_since", day, "Written by an export: when the office turned fuel reports on."),
    *(CARRIED_OVER, BY_OFFICE, NAMESAKE, EXACT_TEXT),
)
