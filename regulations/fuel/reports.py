"""A fuel report under regulation 27, and the reading of one."""

from datetime import date
from enum import StrEnum
from typing import Annotated

from regulations.dates import spell
from regulations.efficiency.checking import AnyCase, Day, InvalidInput, Text, between, read
from regulations.efficiency.design import IndexValue
from regulations.fuel.contradictions import contradictions
from regulations.fuel.figures import OTHER_FUEL, Energy, Figures, Miles
from regulations.fuel.periods import Period
from regulations.fuel.scope import is_rated

Power = Annotated[float, between(0, 300_000, "kW, in all")]
TransportWork = Annotated[float, between(0, 1e12, "cargo or passengers × miles")]
TrialValue = Annotated[float, between(0.001, 1e6, "g CO2 per unit of work")]


class Method(StrEnum):
    DELIVERY_NOTES = "delivery_notes"  # [law]
    TANK_MONITORING = "tank_monitoring"  # [law]
    FLOW_METERS = "flow_meters"  # [unconfirmed]
    CARGO_TANK_MONITORING = "cargo_tank_monitoring"  # [unconfirmed]
    DIRECT_MEASUREMENT = "direct_measurement"  # [unconfirmed]


class Report(Figures):
    """The figures of one period, with the rest of appendix IX. No miles and no fuel are allowed.

    [choice] An entered or declared CII is that of her whole year, as the rating is (28.3).
    """

    start: Day
    end: Day
    method: Annotated[Method, AnyCase] | None = None
    net_tonnage: Annotated[float, between(1, 1_000_000, "NT")] | None = None
    main_power: Power | None = None
    auxiliary_power: Power | None = None
    attained_eedi: IndexValue | None = None
    attained_eexi: IndexValue | None = None
    eepi: TrialValue | None = None
    cbdist: TrialValue | None = None
    cldist: TrialValue | None = None
    eeoi: TrialValue | None = None
    shore_power_kwh: Energy | None = None
    laden_distance: Miles | None = None
    innovative_technology: Text | None = None
    tonne_miles: TransportWork | None = None
    teu_miles: TransportWork | None = None
    passenger_miles: TransportWork | None = None

    @property
    def period(self) -> Period:
        return Period(self.start, self.end)


def read_report(data: object, *, today: date | None = None) -> Report:
    """Check a report by itself. Raises `InvalidInput`, naming each field at fault.

    With `today`, a period that ends later is refused. `model_dump(mode="json")` reads back.
    """
    report = read(Report, data)
    if faults := _period_faults(report, today):
        raise InvalidInput(faults)
    faults = contradictions(report, report.period.days)
    rated = is_rated(report.particulars(), report.year).applies is not False
    if rated and report.capacity_field and report.capacity is None:
        faults[report.capacity_field] = "is needed: it is the capacity in her CII"
    if report.laden_distance and report.laden_distance > report.distance:
        faults["laden_distance"] = f"is more than the distance of {report.distance:,g} miles"
    for i, use in enumerate(report.fuels):
        if use.fuel == OTHER_FUEL and not use.carbon_factor_source:
            faults[f"fuels[{i}].carbon_factor_source"] = "is needed: name the supplier's document"
    if faults:
        raise InvalidInput(faults)
    return report


def _period_faults(report: Report, today: date | None) -> dict[str, str]:
    faults = {
        name: f"must lie in the year {report.year}"
        for name in ("start", "end")
        if getattr(report, name).year != report.year
    }
    if report.end < report.start:
        faults["end"] = f"is before the start on {spell(report.start)}"
    elif today and report.end > today:
        faults["end"] = "is in the future: a period is reported once it is over"
    return faults
