"""Correction factors of the attained index [secondary].

[choice] One whose inputs are not given is 1. Ice-class f_j and f_i, side loaders and ramps are
never computed, because our sources disagree: the verifier enters them.
"""

from collections.abc import Iterator
from math import prod, sqrt
from typing import NamedTuple, get_args

from regulations.efficiency.checking import InvalidInput
from regulations.efficiency.design import Design, FactorName, Hull
from regulations.efficiency.sources import Evidence
from regulations.efficiency.terms import Index, Working
from regulations.particulars import Particulars, ShipType, TankerKind

KNOT, GRAVITY = 0.5144, 9.81
RORO_EXPONENTS = {
    ShipType.RORO_CARGO: (2, 0.5, 0.75, 1),
    ShipType.RORO_PASSENGER: (2.5, 0.75, 0.75, 1),
}
CHEMICAL = {TankerKind.CHEMICAL, TankerKind.OIL_CHEMICAL}
# A ship has one of each of these, so an entered one replaces ours. The others multiply.
SINGLE = {"f_c", "f_m"}
MEANINGS = {
    "f_j": "design elements",
    "f_i": "capacity limited by structure",
    "f_c": "cubic capacity",
    "f_l": "cargo gear",
    "f_m": "ice class",
}
FOR_WHOM = {
    "hull": "ro-ro and general cargo ships",
    "redundant_shuttle_tanker": "tankers of 80,000 to 160,000 DWT",
    "csr_lightweight": "bulk carriers and tankers",
    "cargo_volume": "bulk carriers and chemical tankers",
    "cranes": "general cargo ships",
}
NO_UNLIMITED_SPEED = (
    "Her speed at 75% of the unlimited MCR (unlimited_speed) was not given, so f_j takes the "
    "limited speed and the EEXI is too high."
)


class Claim(NamedTuple):
    name: str
    value: float
    text: str
    uses: str = ""


def factors(
    ship: Particulars, design: Design, index: Index, speed: float, working: Working
) -> dict[str, float]:
    claims = list(_power_claims(ship, design, _hull_speed(ship, design, index, speed, working)))
    if ship.deadweight:
        claims += _capacity_claims(ship, ship.deadweight, design, index)
    if design.ice_class in ("ia_super", "ia"):
        claims.append(Claim("f_m", 1.05, "Ice class IA Super or IA"))
    for field, whom in FOR_WHOM.items():
        if getattr(design, field) and not any(claim.uses == field for claim in claims):
            working.warnings.append(f"{field} was not used: its factor is for {whom}.")

    values = {}
    for name in get_args(FactorName):
        entered = [
            Claim(name, factor.value, f"As entered, from {factor.source}")
            for factor in design.entered_factors
            if factor.name == name
        ]
        if name in SINGLE and len(entered) > 1:
            raise InvalidInput({"entered_factors": f"hold {name} twice, and a ship has one"})
        computed = [] if entered and name in SINGLE else [c for c in claims if c.name == name]
        parts = computed + entered
        text = "; ".join(f"{c.text}: {c.value:.4f}" if parts[1:] else c.text for c in parts)
        evidence = Evidence.SECONDARY if parts and not entered else Evidence.CHOICE
        value = prod(claim.value for claim in parts)
        values[name] = working.add(
            name, value, "", text or f"Not claimed: {MEANINGS[name]}", evidence
        )
    values["f_w"] = working.add("f_w", 1, "", "Calm sea, as for the statutory value")
    return values


def _hull_speed(
    ship: Particulars, design: Design, index: Index, speed: float, working: Working
) -> float:
    """Choose the speed for f_j: in a ro-ro ship's EEXI, that at 75% of the unlimited MCR.

    [secondary, one source]. [choice] Where it is not given V_ref stands in, which never flatters.
    """
    roro = design.hull and ship.ship_type in RORO_EXPONENTS
    limited = design.has_overridable_limit or design.limited_power
    if design.unlimited_speed and not (roro and limited):
        working.warnings.append(
            "unlimited_speed was not used: it is for the f_j of a ro-ro ship with a power limit."
        )
    if not (roro and limited and index == Index.EEXI):
        return speed
    # Beside an `eexi_speed`, `speed` is the one without the overridable limit.
    if unlimited := design.unlimited_speed or (design.eexi_speed and design.speed):
        text = "Speed without the limit, for the ro-ro factor f_j"
        return working.add("V_F", unlimited, "kn", text)
    working.warnings.append(NO_UNLIMITED_SPEED)
    return speed


def _power_claims(ship: Particulars, design: Design, speed: float) -> Iterator[Claim]:
    shuttle = design.redundant_shuttle_tanker and ship.ship_type == ShipType.TANKER
    if shuttle and 80_000 <= (ship.deadweight or 0) <= 160_000:
        text = "Shuttle tanker with redundant propulsion"
        yield Claim("f_j", 0.77, text, "redundant_shuttle_tanker")
    if design.hull and ship.ship_type in RORO_EXPONENTS:
        yield _roro(design.hull, speed, RORO_EXPONENTS[ship.ship_type])
    if design.hull and ship.ship_type == ShipType.GENERAL_CARGO:
        yield _general_cargo(design.hull, speed)


def _roro(hull: Hull, speed: float, exponents: tuple[float, ...]) -> Claim:
    froude = KNOT * speed / sqrt(GRAVITY * hull.length)
    ratios = (
        froude,
        hull.length / hull.breadth,
        hull.breadth / hull.draught,
        hull.length / hull.displacement_volume ** (1 / 3),
    )
    value = 1 / prod(ratio**power for ratio, power in zip(ratios, exponents, strict=True))
    return Claim("f_j", min(1, value), f"Ro-ro hull form, Fn = {froude:.4f}", "hull")


def _general_cargo(hull: Hull, speed: float) -> Claim:
    froude = min(0.6, KNOT * speed / sqrt(GRAVITY * hull.displacement_volume ** (1 / 3)))
    value = 0.174 / (froude**2.3 * hull.block_coefficient**0.3)
    text = f"General cargo hull form, Fn∇ = {froude:.4f}, Cb = {hull.block_coefficient:.4f}"
    return Claim("f_j", min(1, value), text, "hull")


def _capacity_claims(
    ship: Particulars, deadweight: float, design: Design, index: Index
) -> Iterator[Claim]:
    kind = ship.ship_type
    under_csr = kind in (ShipType.BULK_CARRIER, ShipType.TANKER, ShipType.COMBINATION_CARRIER)
    if design.csr_lightweight and under_csr:
        value = 1 + 0.08 * design.csr_lightweight / deadweight
        yield Claim("f_i", value, "Common structural rules", "csr_lightweight")
    if design.reference_deadweight:
        value = design.reference_deadweight / deadweight
        if not 1 <= value <= 1.5:
            fault = f"must be from 1 to 1.5 times her deadweight of {deadweight:,.0f} t"
            raise InvalidInput({"reference_deadweight": fault})
        yield Claim("f_i", value, "Voluntary structural enhancement")
    if design.cargo_volume:
        yield from _cubic_capacity(ship, deadweight / design.cargo_volume)
    if ship.gross_tonnage:
        ratio = deadweight / ship.gross_tonnage
        if kind == ShipType.RORO_PASSENGER and ratio < 0.25:
            yield Claim("f_c", (ratio / 0.25) ** -0.8, f"Ro-ro passenger, DWT/GT = {ratio:.4f}")
        if kind == ShipType.VEHICLE_CARRIER and index == Index.EEXI and ratio < 0.35:
            yield Claim("f_c", (ratio / 0.35) ** -0.8, f"Vehicle carrier, DWT/GT = {ratio:.4f}")
    if design.cranes and kind == ShipType.GENERAL_CARGO:
        weight = sum(0.0519 * c.safe_working_load * c.reach + 32.11 for c in design.cranes)
        yield Claim("f_l", 1 + weight / deadweight, "Cranes", "cranes")


def _cubic_capacity(ship: Particulars, ratio: float) -> Iterator[Claim]:
    if not 0.1 <= ratio <= 10:
        fault = f"gives {ratio:.3g} t of deadweight for each m³, outside 0.1 to 10"
        raise InvalidInput({"cargo_volume": fault})
    if ship.ship_type == ShipType.TANKER and ship.tanker_kind in CHEMICAL:
        value = ratio**-0.7 - 0.014 if ratio < 0.98 else 1
        yield Claim("f_c", value, f"Chemical tanker, R = {ratio:.4f}", "cargo_volume")
    if ship.ship_type == ShipType.BULK_CARRIER:
        value = ratio**-0.15 if ratio < 0.55 else 1
        yield Claim("f_c", value, f"Bulk carrier for light cargo, R = {ratio:.4f}", "cargo_volume")
