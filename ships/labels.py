"""The trade's words for the law's values."""

from django.utils.translation import gettext_lazy as _

SHIP_TYPES = {
    "bulk_carrier": _("Bulk carrier"),
    "gas_carrier": _("Gas carrier"),
    "tanker": _("Tanker"),
    "containership": _("Containership"),
    "general_cargo": _("General cargo ship"),
    "refrigerated_cargo": _("Refrigerated cargo carrier"),
    "combination_carrier": _("Combination carrier"),
    "lng_carrier": _("LNG carrier"),
    "vehicle_carrier": _("Vehicle carrier"),
    "roro_cargo": _("Ro-ro cargo ship"),
    "roro_passenger": _("Ro-ro passenger ship"),
    "cruise_passenger": _("Cruise passenger ship"),
    "passenger": _("Passenger ship"),
    "platform": _("Platform or drilling rig"),
    "other": _("Other"),
}
TANKER_KINDS = {
    "crude_oil": _("Crude oil tanker"),
    "oil": _("Oil tanker"),
    "oil_chemical": _("Oil and chemical tanker"),
    "chemical": _("Chemical tanker"),
}
PROPULSION = {
    "diesel": _("Diesel"),
    "diesel_electric": _("Diesel-electric"),
    "turbine": _("Turbine"),
    "hybrid": _("Hybrid"),
    "other": _("Other"),
    "none": _("None"),
}
STATUSES = {
    "valid": _("Valid"),
    "unconfirmed": _("Unconfirmed"),
    "lapsed": _("Lapsed"),
    "expired": _("Expired"),
    "ceased": _("Ceased"),
    "none": _("No certificate"),
    "not_required": _("Not required"),
}
DUE_STATES = {"upcoming": _("Upcoming"), "open": _("Open"), "overdue": _("Overdue")}
