"""The calculator behind `sextant eedi` and the API: one ship object in, one result out."""

from dataclasses import fields, replace
from datetime import date
from typing import Annotated, Any

from pydantic import Field

from regulations.dates import spell
from regulations.efficiency.assessment import Assessment, assess, eedi_serves_as_eexi
from regulations.efficiency.attained import Attained
from regulations.efficiency.build_dates import Background
from regulations.efficiency.checking import AnyCase, Day, Flag, InvalidInput, Text, between, read
from regulations.efficiency.design import Design, Several, Tonnes, contradictions
from regulations.efficiency.minimum_power import Outcome
from regulations.efficiency.scope import what_applies
from regulations.efficiency.sources import Evidence
from regulations.efficiency.terms import UNIT, Index, Term
from regulations.particulars import Particulars, Propulsion, ShipType, TankerKind

AnyType = Annotated[ShipType, AnyCase]


class ShipInput(Design):
    """A ship's particulars with her design."""

    name: Text | None = None
    ship_type: AnyType
    other_types: Annotated[tuple[AnyType, ...], Several] = ()
    tanker_kind: Annotated[TankerKind, AnyCase] | None = None
    deadweight: Tonnes | None = None
    gross_tonnage: Annotated[float, between(1, 1_000_000, "GT")] | None = None
    contract_date: Annotated[Day | None, Field(description="Null: built without a contract")] = None
    keel_date: Day | None = None
    delivery_date: Day | None = None
    propulsion: Annotated[Propulsion, AnyCase] | None = None
    domestic_only: Flag = False
    polar_category_a: Flag = False
    rebuilt_on: Annotated[Day | None, Field(description="Conversion contract under 5.4.3")] = None

    def particulars(self) -> Particulars:
        shared = (field.name for field in fields(Particulars) if hasattr(self, field.name))
        stated = "contract_date" in self.model_fields_set or self.keel_date is not None
        return Particulars(
            **{name: getattr(self, name) for name in shared},
            no_contract=self.contract_date is None and stated,
        )


def read_ship(data: object) -> ShipInput:
    """Read a ship object. Raises `InvalidInput`, naming each field at fault."""
    ship = read(ShipInput, data)
    faults = contradictions(ship)
    for name in ("contract_date", "keel_date"):
        if ship.delivery_date and (day := getattr(ship, name)) and day > ship.delivery_date:
            faults["delivery_date"] = f"is before the {name} of {spell(day)}"
    if faults:
        raise InvalidInput(faults)
    return ship


def calculate(data: object, on: date) -> dict[str, Any]:
    """Calculate a ship object's result by the tables in force on the day. Raises `InvalidInput`."""
    given = read_ship(data)
    ship, background = given.particulars(), Background(rebuilt_on=given.rebuilt_on)
    applies = what_applies(ship, on, background)
    eedi = assess(ship, given, Index.EEDI, on, background)
    eexi = assess(ship, given, Index.EEXI, on, background)
    if eedi.attained.value is None:
        eedi = replace(eedi, declared=None)
    else:
        eexi = _beside_eedi(given, eedi, replace(eexi, declared=None), applies.eexi_optional)
    warnings = [*eedi.warnings, *eexi.warnings]
    if ship.no_contract and "contract_date" not in given.model_fields_set:
        warnings.append("No contract_date was given, so she counts as built without a contract.")
        eedi = _doubting_contract(given, eedi, background)
    eedi_result, eexi_result = eedi.as_json(), eexi.as_json()
    missing = (*applies.missing, *eedi_result["missing"], *eexi_result["missing"])
    return {
        "name": given.name,
        "attained_eedi": eedi.attained.value,
        "required_eedi": eedi.required.value,
        "phase": eedi.phase,
        "verdict": eedi_result["verdict"],
        "attained_eexi": eexi.attained.value,
        "required_eexi": eexi.required.value,
        "eexi_verdict": eexi_result["verdict"],
        "missing": list(dict.fromkeys(missing)),
        "warnings": list(dict.fromkeys(warnings)),
        "applies": [
            {
                "rule": rule,
                "applies": ruling.applies,
                "regulation": ruling.reason.paragraph,
                "reason": ruling.reason.text,
            }
            for rule, ruling in applies.rulings().items()
        ],
        "eedi": eedi_result,
        "eexi": eexi_result,
    }


def _doubting_contract(given: ShipInput, eedi: Assessment, background: Background) -> Assessment:
    """Withhold a pass that rests on a `contract_date` left out, where null would have said "none".

    [choice] The contract that she may have had is taken as signed by the day of her keel.
    """
    signed = replace(given.particulars(), contract_date=given.keel_date, no_contract=False)
    otherwise = assess(signed, given, Index.EEDI, eedi.on, background)
    verdict, other = (Outcome(each.as_json()["verdict"]) for each in (eedi, otherwise))
    if verdict.acceptable and not other.acceptable:
        return replace(eedi, doubts=("contract_date",))
    return eedi


def _beside_eedi(
    given: ShipInput, eedi: Assessment, eexi: Assessment, optional: bool
) -> Assessment:
    """Adjust the EEXI of a ship that also has an EEDI, whose `speed` is therefore the EEDI's."""
    value = eedi.attained.value
    if value is None or eexi.attained.value is None:
        return eexi
    if given.has_overridable_limit:
        if not given.eexi_speed and optional:
            return replace(eexi, attained=Attained(None))
        if not given.eexi_speed:
            fault = "is needed with limited_mcr, because speed is the EEDI's, at unlimited power"
            raise InvalidInput({"eexi_speed": fault})
    elif value != eexi.attained.value and eedi_serves_as_eexi(value, eexi.required):
        text = "Her EEDI, once verified, serves as her EEXI (regulation 23.3)"
        return replace(
            eexi, attained=Attained(value, (Term("EEXI", value, UNIT, text, Evidence.LAW),))
        )
    return eexi
