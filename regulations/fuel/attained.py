"""The attained CII, before corrections (G1 4.1 and 4.2) and after them (G5). [secondary]"""

from regulations.efficiency.sources import Evidence
from regulations.efficiency.terms import Working
from regulations.fuel import corrections
from regulations.fuel.figures import OTHER_FUEL, Figures

GRAMS = 1e6  # in a tonne


def unit(figures: Figures) -> str:
    return f"g CO₂/{'GT' if figures.capacity_field == 'gross_tonnage' else 't'}·nm"


def before_corrections(figures: Figures, capacity: float, working: Working) -> float:
    """Divide all her CO₂ by her actual capacity and her miles, which must not be zero."""
    for use in figures.fuels:
        working.add("FC", use.tonnes, "t", use.label, Evidence.LAW)
        if use.fuel == OTHER_FUEL:
            text = f"{use.label}, by {use.carbon_factor_source or 'its supplier'}"
            working.add("C_F", use.c_f, "t CO₂/t", text, Evidence.UNCONFIRMED)
        else:
            working.add("C_F", use.c_f, "t CO₂/t", use.label, Evidence.LAW)
    co2 = working.add("M", figures.co2_tonnes, "t CO₂", "Σ FC × C_F")
    size_unit = "GT" if figures.capacity_field == "gross_tonnage" else "DWT"
    working.add("Capacity", capacity, size_unit, "Her actual size, never capped")
    working.add("D", figures.distance, "nm", "Distance travelled")
    value = co2 * GRAMS / (capacity * figures.distance)
    return working.add("CII_before", value, unit(figures), "M × 10⁶ / (Capacity × D)")


def after_corrections(figures: Figures, capacity: float, working: Working) -> float:
    """Apply what she claims. Some of her miles must be left after those excluded."""
    if figures.entered_attained:
        text = "As entered; its corrections are not itemised"
        return working.add("CII", figures.entered_attained, unit(figures), text, Evidence.CHOICE)
    co2 = figures.co2_tonnes - _deducted_co2(figures, working)
    if co2 != figures.co2_tonnes:
        working.add("M_corrected", co2, "t CO₂", "M less the deducted fuel × C_F")
    if figures.excluded_distance:
        working.add("D_x", figures.excluded_distance, "nm", "Excluded voyages (G5 4.1)")
    work = capacity * (figures.distance - figures.excluded_distance)
    for name, text in corrections.FACTORS.items():
        if (factor := getattr(figures, name)) != 1:
            work *= working.add(name, factor, "", f"{text} (G5 4.6)")
    text = "After corrections" if any(corrections.claims(figures)) else "No correction is claimed"
    return working.add("CII", co2 * GRAMS / work, unit(figures), text)


def _deducted_co2(figures: Figures, working: Working) -> float:
    factor, share = corrections.tanker_factor(figures), 0.0
    if factor is not None:
        kind = "Shuttle tanker" if figures.shuttle_tanker else "Ship-to-ship voyages"
        working.add("AF", factor, "", f"{kind} (G5 4.2)")
    elif any(corrections.cargo_tonnes(use) for use in figures.fuels):
        text = "Share of the fuel for cargo that is deducted"
        share = working.add("k", corrections.cargo_share(figures.year), "", text)
    co2 = 0.0
    for use in figures.fuels:
        by_tanker = 0 if factor is None else corrections.tanker_tonnes(figures, use, factor)
        for symbol, tonnes, weight, text in (
            ("FC_voyage", use.excluded_tonnes, 1, "excluded voyages (G5 4.1)"),
            ("TF", by_tanker, 1, "(1 − AF) × the fuel concerned (G5 4.2)"),
            ("FC_electrical", corrections.electrical_tonnes(use), share, "cargo power (G5 4.3)"),
            ("FC_boiler", use.boiler_tonnes, share, "cargo heating, steam pumps (G5 4.4)"),
            ("FC_others", use.pump_tonnes, share, "engine-driven pumps (G5 4.5)"),
        ):
            if tonnes and weight:
                co2 += working.add(symbol, tonnes, "t", f"{use.label}: {text}") * weight * use.c_f
    return co2
