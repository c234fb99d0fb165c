"""The inputs of a fuel report, in groups, as its form asks for them and its page shows them."""

from dataclasses import replace

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from regulations.fuel.appendix_ix import ITEMS, Edition, items_for
from regulations.fuel.rating import Rating
from regulations.particulars import ShipType
from ships import labels
from surveys.dialogs.design_form.groups import FUEL_NAMES, ICE_CLASSES, Group, Input

FUELS = FUEL_NAMES | {"other": _("Another fuel")}
CONSUMERS = {
    "main_engines": _("Main engines"),
    "auxiliary_engines": _("Auxiliary engines"),
    "boilers": _("Boilers"),
    "others": _("Other consumers"),
}
METHODS = {
    "delivery_notes": _("Bunker delivery notes"),
    "tank_monitoring": _("Tank monitoring"),
    "flow_meters": _("Flow meters"),
    "cargo_tank_monitoring": _("Cargo tank monitoring"),
    "direct_measurement": _("Direct CO₂ measurement"),
}
OTHER, STOCK, G5 = _("If it is another fuel"), _("Stock"), _("Corrections to the CII")


def _by_consumer(key: str, fold: StrOrPromise = "") -> tuple[Input, ...]:
    return tuple(Input(f"{key}.{name}", label, "t", fold=fold) for name, label in CONSUMERS.items())


GROUPS = (
    Group(
        "sailed",
        _("Distance and work"),
        (
            Input("distance", _("Distance"), "nm"),
            Input("hours_under_way", _("Hours under way")),
            Input("method", _("Fuel measured by"), choices=METHODS),
            Input("tonne_miles", _("Tonne-miles")),
            Input("teu_miles", _("TEU-miles")),
            Input("passenger_miles", _("Passenger-miles")),
            Input("laden_distance", _("Laden distance"), "nm"),
            Input("shore_power_kwh", _("Shore power"), "kWh"),
        ),
        always_open=True,
        first=True,
    ),
    Group(
        "fuels",
        _("Fuel burnt"),
        (
            Input("fuel", _("Fuel"), choices=FUELS),
            Input("tonnes", _("In all"), "t"),
            *_by_consumer("consumers", _("By consumer")),
            *_by_consumer("not_under_way", _("Of which while not under way")),
            Input("name", _("Name"), kind="text", fold=OTHER),
            Input("carbon_factor", _("Carbon factor"), "t CO₂/t", fold=OTHER),
            Input("carbon_factor_source", _("Supplier's document"), kind="text", fold=OTHER),
            Input("stock.opening", _("Opening"), "t", fold=STOCK),
            Input("stock.bunkered", _("Bunkered"), "t", fold=STOCK),
            Input("stock.debunkered", _("Debunkered"), "t", fold=STOCK),
            Input("stock.closing", _("Closing"), "t", fold=STOCK),
            Input("excluded_tonnes", _("For safety or in ice"), "t", fold=G5),
            Input("ship_to_ship_tonnes", _("On ship-to-ship voyages"), "t", fold=G5),
            Input("electrical_tonnes", _("For cargo's electricity"), "t", fold=G5),
            Input("electrical_kwh", _("Or that electricity"), "kWh", fold=G5),
            Input("reefer_days", _("Unmetered reefer-days"), fold=G5),
            Input("sfoc", _("SFOC"), "g/kWh", fold=G5),
            Input("boiler_tonnes", _("For cargo heating"), "t", fold=G5),
            Input("pump_tonnes", _("For cargo pumps"), "t", fold=G5),
        ),
        key="fuels",
        add=_("Add a fuel"),
        hint=_("All that was burnt aboard. Give VLSFO by its ISO grade: light or heavy fuel oil."),
        always_open=True,
        open_folds=(_("By consumer"), _("Of which while not under way")),
    ),
    Group(
        "particulars",
        _("The ship"),
        (
            Input("ship_type", _("Type"), choices=labels.SHIP_TYPES),
            Input("gross_tonnage", _("Gross tonnage")),
            Input("net_tonnage", _("Net tonnage")),
            Input("deadweight", _("Deadweight"), "t"),
            Input("main_power", _("Main engines"), "kW"),
            Input("auxiliary_power", _("Auxiliary engines"), "kW"),
            Input("attained_eedi", _("Attained EEDI")),
            Input("attained_eexi", _("Attained EEXI")),
            Input("ice_class", _("Ice class"), choices=ICE_CLASSES),
            Input("tanker_kind", _("Kind of tanker"), choices=labels.TANKER_KINDS),
            Input("innovative_technology", _("Innovative technology"), kind="text"),
            Input("high_speed_craft", _("High-speed craft"), kind="flag"),
        ),
    ),
    Group(
        "corrections",
        _("Corrections for the ship, and the company's own result"),
        (
            Input("excluded_distance", _("For safety or in ice"), "nm"),
            Input("f_i", _("f_i, ice class")),
            Input("f_m", _("f_m, IA and IA Super")),
            Input("f_c", _("f_c, chemical tanker")),
            Input("f_ivse", _("f_iVSE, self-unloader")),
            Input("shuttle_tanker", _("Shuttle tanker"), kind="flag"),
            Input("entered_attained", _("Corrected CII, not itemised")),
            Input("declared_cii", _("Declared CII")),
            Input("declared_rating", _("Declared rating"), choices={r: r for r in Rating}),
            Input("eepi", "EEPI"),
            Input("cbdist", "cbDIST"),
            Input("cldist", "clDIST"),
            Input("eeoi", "EEOI"),
        ),
    ),
)
# What a ship's next report begins with, beside the register's particulars.
CARRIED_OVER = (
    *("method", "net_tonnage", "main_power", "auxiliary_power", "attained_eedi", "attained_eexi"),
    *("ice_class", "innovative_technology", "high_speed_craft"),
)


def groups_for(edition: Edition, ship_type: ShipType | None, *, rated: bool) -> list[Group]:
    """Leave out the items of appendix IX that this edition does not ask of such a ship."""
    unasked = {item.key for item in ITEMS if item not in items_for(edition, ship_type, rated=rated)}
    groups = []
    for group in GROUPS:
        paths = [(i, f"{group.key}.{i.key.split('.')[0]}".lstrip(".")) for i in group.inputs]
        asked = [i for i, path in paths if path not in unasked and (rated or i.fold != G5)]
        if rated or group.name != "corrections":
            groups.append(replace(group, inputs=tuple(asked)))
    return groups
