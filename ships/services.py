"""Keeping the register. Events that end certificates are in `surveys.services.ship_events`."""

from collections.abc import Mapping
from datetime import date
from itertools import combinations
from math import isfinite
from typing import Any

from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from common.folding import fold
from regulations.certificates import scope
from regulations.certificates.takeover import check_past
from regulations.dates import add_years, spell
from regulations.imo import check_imo_number
from regulations.reasons import Refusal
from ships.changes import Change, changing, describe, differences, label_of, required, validate
from ships.models import FormerName, Ship
from ships.roles import REGISTRARS, Actor, Role, require

PARTICULARS = tuple(
    f.name for f in Ship._meta.concrete_fields if f.editable and f.name not in ("id", "state")
)
BUILDING_DATES = ("contract_date", "keel_date", "delivery_date")


def check_particulars(ship: Ship, today: date) -> None:
    """Everything that can be told without a query, so that an import can afford it."""
    for name in ("gross_tonnage", "deadweight", "declared_eedi"):
        value = getattr(ship, name)
        if isinstance(value, float) and not isfinite(value):
            raise Refusal(
                _("%(label)s must be a number.") % {"label": label_of(ship, name)}, field=name
            )
    validate(ship)
    required(ship.name, "name")
    if ship.imo:
        check_imo_number(ship.imo)
    elif not (ship.official_number or ship.call_sign):
        raise Refusal(
            _("Give an IMO number or, if she has none, an official number or call sign."),
            field="imo",
        )
    if ship.no_contract and ship.contract_date:
        raise Refusal(
            _("A ship built without a contract has no contract date."), field="no_contract"
        )
    dates = {name: day for name in BUILDING_DATES if (day := getattr(ship, name))}
    for name, day in dates.items():
        if day.year < 1800 or (day > today and day > add_years(today, 15)):
            raise Refusal(
                _("%(day)s is not plausible: check the year.") % {"day": spell(day)}, field=name
            )
    if ship.company_since:
        check_past(ship.company_since, today, what=_("The change on"), field="company_since")
    # A keel may be laid before the contract is signed, but nothing follows delivery.
    for (name, day), (later_name, later) in combinations(dates.items(), 2):
        if later_name == "delivery_date" and day > later:
            raise Refusal(
                _("%(label)s, %(day)s, is after her delivery on %(delivery)s.")
                % {"label": label_of(ship, name), "day": spell(day), "delivery": spell(later)},
                field=name,
            )


def check_flag_edit(old_flag: str | None, new_flag: str | None, *, certified: bool) -> None:
    if certified and old_flag and old_flag != new_flag:
        raise Refusal(
            _("A change of flag ends her certificates. Use “Change flag” on the ship's page."),
            paragraph="9.9.3",
            field="flag",
        )


def register_ship(
    *, actor: Actor, today: date, under_construction: bool = False, **particulars: Any
) -> Ship:
    require(actor, *REGISTRARS)
    _check_names(particulars)
    state = Ship.State.UNDER_CONSTRUCTION if under_construction else Ship.State.IN_SERVICE
    ship = Ship(state=state, **particulars)
    with transaction.atomic():
        _save(ship, today)
        with changing(ship.pk, *REGISTRARS, actor=actor, today=today) as change:
            entered = differences({}, describe(ship, [k for k, v in particulars.items() if v]))
            change.record("ship.register", _("Entered in the register"), changes=entered)
    return change.ship


def update_particulars(
    ship: Ship, *, actor: Actor, today: date, reason: str = "", **particulars: Any
) -> Ship:
    with changing(ship.pk, *REGISTRARS, actor=actor, today=today) as change:
        if "flag" in particulars:
            flag = particulars["flag"]
            certified = change.ship.certificates.filter(state="issued").exists()
            check_flag_edit(change.ship.flag_id, flag and flag.pk, certified=certified)
        apply_particulars(change, particulars, reason=reason)
    return change.ship


def date_change_of_company(
    ship: Ship, particulars: Mapping[str, Any], today: date
) -> dict[str, Any]:
    """Return the particulars, with today as the day of a change of company that is given none."""
    company = particulars.get("company")
    changed = ship.company_id and company and company.pk != ship.company_id
    # A file that was exported and then edited still has the day of the change before.
    stale = ship.company_since and particulars.get("company_since") == ship.company_since
    if changed and (stale or "company_since" not in particulars):
        return {**particulars, "company_since": today}
    return dict(particulars)


def apply_particulars(change: Change, particulars: Mapping[str, Any], *, reason: str = "") -> None:
    _check_names(particulars)
    ship, old_name = change.ship, change.ship.name
    particulars = date_change_of_company(ship, particulars, change.today)
    before = describe(ship, particulars)
    for name, value in particulars.items():
        setattr(ship, name, value)
    _save(ship, change.today)
    if fold(old_name) != ship.folded_name:
        FormerName.objects.create(
            ship=ship, name=old_name, folded_name=fold(old_name), until=change.today
        )
    if changes := differences(before, describe(ship, particulars)):
        change.record("ship.update", _("Particulars changed"), reason=reason, changes=changes)


def exempt_barge(
    ship: Ship, *, actor: Actor, today: date, granted_on: date, until: date, reason: str
) -> Ship:
    with changing(ship.pk, Role.CERTIFIER, actor=actor, today=today) as change:
        ship = change.ship
        if granted_on > today:
            raise Refusal(_("Enter the exemption once it has been granted."), field="granted_on")
        scope.check_exemption(ship.particulars, granted_on=granted_on, until=until)
        ship.exempt_from, ship.exempt_until = granted_on, until
        ship.save()
        summary = _("Exempted under regulation 3.4 from %(start)s to %(end)s")
        change.record(
            "ship.exempt",
            summary % {"start": spell(granted_on), "end": spell(until)},
            reason=required(reason),
        )
    return ship


def _check_names(particulars: Mapping[str, Any]) -> None:
    if unknown := sorted(set(particulars) - set(PARTICULARS)):
        raise Refusal(
            _("Not among a ship's particulars: %(names)s.") % {"names": ", ".join(unknown)}
        )


def _save(ship: Ship, today: date) -> None:
    check_particulars(ship, today)
    try:
        with transaction.atomic():
            ship.save()
    except IntegrityError:
        other = Ship.objects.exclude(pk=ship.pk).exclude(imo="").filter(imo=ship.imo).first()
        if other is None:
            raise
        raise Refusal(
            _("IMO %(imo)s is already registered, as %(name)s.") % {"imo": ship.imo, "name": other},
            field="imo",
        ) from None
