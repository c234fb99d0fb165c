"""Figures that cannot all be true, and are refused by field. [choice]"""

from regulations.fuel import corrections
from regulations.fuel.figures import OTHER_FUEL, Consumers, Figures, FuelUse
from regulations.particulars import ShipType

# Each of four consumers may have been rounded to a whole tonne.
ROUNDING_TONNES = 2
IMPOSSIBLE_KNOTS = 60


def contradictions(figures: Figures, days: int) -> dict[str, str]:
    """Find the faults that show only when the figures of so many days are read together."""
    faults = corrections.refused_claims(figures)
    if figures.hours_under_way and figures.hours_under_way > days * 24:
        faults["hours_under_way"] = f"is more than the {days * 24:,} hours of the period"
    if figures.distance > days * 24 * IMPOSSIBLE_KNOTS:
        faults["distance"] = f"is more than any ship sails in the period's {days * 24:,} hours"
    if figures.excluded_distance > figures.distance:
        faults["excluded_distance"] = f"is more than the distance of {figures.distance:,g} miles"
    if figures.distance and not figures.fuels:
        faults["fuels"] = "must name at least one fuel, since she sailed"
    if figures.high_speed_craft and figures.ship_type not in (
        ShipType.RORO_PASSENGER,
        ShipType.PASSENGER,
    ):
        faults["high_speed_craft"] = "has a reference line only for a ro-ro passenger ship"
    if figures.tanker_kind and figures.ship_type not in (
        ShipType.TANKER,
        ShipType.COMBINATION_CARRIER,
    ):
        faults["tanker_kind"] = "is only for a tanker"
    for i, use in enumerate(figures.fuels):
        for name, fault in (_fuel_faults(figures, use) | _consumer_faults(use)).items():
            faults.setdefault(f"fuels[{i}].{name}", fault)
    sailed = figures.distance > figures.excluded_distance
    if sailed and figures.fuels and all(use.excluded_tonnes == use.tonnes for use in figures.fuels):
        faults["fuels[0].excluded_tonnes"] = "leaves no fuel for the miles that are not excluded"
    return faults


def _fuel_faults(figures: Figures, use: FuelUse) -> dict[str, str]:
    faults = {}
    if use.fuel == OTHER_FUEL and use.carbon_factor is None:
        faults["carbon_factor"] = "is needed for another fuel: give its supplier's documented one"
    if use.fuel != OTHER_FUEL and use.carbon_factor not in (None, use.c_f):
        faults["carbon_factor"] = f"is {use.c_f} for {use.fuel}; give a blend as the fuel 'other'"
    if (use.electrical_kwh or use.reefer_days) and not use.sfoc:
        faults["sfoc"] = "is needed: the technical file's, or 175 (two-stroke) or 200 (four-stroke)"
    parts = use.excluded_tonnes + use.ship_to_ship_tonnes + corrections.cargo_tonnes(use)
    if figures.shuttle_tanker and (factor := corrections.tanker_factor(figures)):
        parts += corrections.tanker_tonnes(figures, use, factor)
    if round(parts, 6) > use.tonnes:
        name = next(name for name in corrections.OF_FUEL if getattr(use, name))
        faults[name] = f"brings the corrections to {parts:,g} t, of only {use.tonnes:,g} t burnt"
    return faults


def _consumer_faults(use: FuelUse) -> dict[str, str]:
    faults = {}
    whole, idle = use.consumers, use.not_under_way
    if whole and abs(whole.total - use.tonnes) > ROUNDING_TONNES:
        faults["consumers"] = f"add up to {whole.total:,g} t, but {use.tonnes:,g} t were burnt"
    if idle and idle.total > use.tonnes + ROUNDING_TONNES:
        faults["not_under_way"] = f"adds up to {idle.total:,g} t, of only {use.tonnes:,g} t burnt"
    for name in Consumers.model_fields if whole and idle else ():
        if getattr(idle, name) > (total := getattr(whole, name)):
            faults[f"not_under_way.{name}"] = f"is more than their total of {total:,g} t"
    if whole and use.boiler_tonnes > whole.boilers:
        faults["boiler_tonnes"] = f"is more than the boilers' total of {whole.boilers:,g} t"
    return faults
