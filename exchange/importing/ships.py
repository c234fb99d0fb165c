"""Importing ships, their companies and their contacts."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from django.db import models
from django.utils.translation import gettext as _

from certificates.models import Certificate
from common.folding import fold
from exchange.importing import flag_changes, needs
from exchange.importing.entries import Entry
from exchange.importing.importer import Batch, Importer, Plan
from exchange.importing.register import Register, new_ship_key
from exchange.importing.ship_fields import FIELDS
from exchange.importing.withdrawals import Withdrawal, leave_out_other_status, take_withdrawal
from regulations.certificates.scope import check_exemption
from regulations.certificates.takeover import check_past
from regulations.dates import spell
from regulations.particulars import Propulsion
from regulations.reasons import Refusal
from ships.changes import in_words, label_of, validate
from ships.models import Company, Contact, Flag, FormerName, Ship
from ships.roles import Role, require
from ships.services import PARTICULARS, check_flag_edit, check_particulars, date_change_of_company
from surveys.models import FlagChange

# These follow from events, which have their own services and their own consequences.
EVENTS = ("state", "withdrawn_on", "flag_since", "exempt_from", "exempt_until")
USUAL_EEDI = (1, 100)


class ShipImporter(Importer):
    kind = "ships"
    fields = FIELDS
    usual_sheets = ("ships", "vessels", "fleet", "navires", "flotte", "buques", "flota", "суда")
    creates = (Company, Contact, Ship, FormerName, FlagChange)
    batch_size = 2000

    def group(self, entries: Iterable[Entry]) -> Batch:
        self._flags = Flag.objects.in_bulk()
        self._companies = {fold(company.name): company for company in Company.objects.all()}
        self._contacts = {
            (fold(name), email.lower())
            for name, email in Contact.objects.values_list("company__name", "email")
        }
        self._labels = {name: label_of(Ship, name) for name in (*PARTICULARS, *EVENTS)}
        self._choices = {
            field.name: {value: str(label) for value, label in field.flatchoices}
            for field in Ship._meta.concrete_fields
            if field.choices
        }
        self._entered = _("Entered in the register")
        entries = list(entries)
        needs.take_followed(self, entries)
        return super().group(entries)

    def identify(self, entry: Entry, register: Register) -> int | str:
        row = entry.values
        number = row.pop("register_number", None)
        if number and not row.keys() & {"imo", "official_number", "call_sign"}:
            row["official_number"] = row["register_number"] = number
            cause = "She has no other identifier, so this is kept as her official number."
            self.source.warn(entry, cause, "register_number")
            del row["register_number"]
        return register.find(row) or new_ship_key(row)

    def plan(self, batch: Batch) -> Plan:
        plan, keys = Plan(), [key for key, _rows in batch if isinstance(key, int)]
        self._withdrawals: list[Withdrawal] = []
        known = Ship.objects.select_related("company", "flag").in_bulk(keys)
        standing = Certificate.objects.filter(ship__in=keys, state=Certificate.State.ISSUED)
        certified = set(standing.values_list("ship", flat=True))
        for key, entries in batch:
            for entry in self.distinct(entries, lambda entry: None):
                try:
                    particulars = self._particulars(entry)
                    if key in known:
                        self._update(known[key], particulars, entry, plan, key in certified)
                    else:
                        self._register(particulars, entry, plan)
                except Refusal as refusal:
                    self.source.refuse(entry, refusal)
        return plan

    def write(self, plan: Plan) -> None:
        super().write(plan)
        for withdrawal in self._withdrawals:
            withdrawal.make()

    def save_edited(self, records: list[models.Model]) -> None:
        Ship.objects.bulk_create(
            records,  # type: ignore[arg-type]
            update_conflicts=True,
            unique_fields=["id"],
            update_fields=[*PARTICULARS, "folded_name", "certificates_needed"],
        )

    def _particulars(self, entry: Entry) -> dict[str, Any]:
        row = dict(entry.values)
        row.pop("contact_email", None)
        row.pop("registered_on", None)
        row.pop("exempted_as_barge", None)
        row.pop("namesake_number", None)
        for column in flag_changes.COLUMNS.intersection(row):
            del row[column]
        for column in needs.MARKS:
            row.pop(column, None)
        if "technical_efficiency" in row:
            row.setdefault("declared_eedi", row.pop("technical_efficiency"))
        if "ship_type" in row:
            row["ship_type"], tanker_kind = row["ship_type"]
            if tanker_kind:
                row.setdefault("tanker_kind", tanker_kind)
        if "service" in row:
            row["state"] = row.pop("service")
        if "flag" in row:
            row["flag"] = self._flags[row["flag"]]
        if "company" in row:
            row["company"] = self._companies.get(fold(row["company"])) or _company(row["company"])
        return row

    def _register(self, particulars: dict[str, Any], entry: Entry, plan: Plan) -> None:
        if "name" not in particulars:
            raise Refusal("She is not in the register yet, so her name is needed.", field="name")
        if "withdrawn_on" in particulars:
            particulars.setdefault("state", Ship.State.WITHDRAWN.value)
        ship = Ship(revision=1, folded_name=fold(particulars["name"]), **particulars)
        check_particulars(ship, self.today)
        self._check_events(ship, was_barge=entry.values.get("exempted_as_barge", False))
        marked = needs.mark(ship, entry.values)
        reflagged = flag_changes.new_flag_changes(ship, entry.values)
        # What fell due before the office knew her is judged differently, so an export carries this.
        registered_on = entry.values.get("registered_on", self.today)
        check_past(registered_on, self.today, what="The date", field="registered_on")
        changes = {
            self._labels[name]: ["", self._words(name, value)]
            for name, value in particulars.items()
            if value
        }
        changes |= marked | self._accept(ship, entry, plan)
        plan.new += [ship, *reflagged]
        plan.history.append(self.event(ship, "ship.register", self._entered, **changes))
        plan.history[-1].on = registered_on
        self.report.count("new", entry.place, f"{ship.name}, {ship.identifier}", changes)

    def _update(
        self, ship: Ship, particulars: dict[str, Any], entry: Entry, plan: Plan, certified: bool
    ) -> None:
        old_name, changes = ship.name, {}
        withdrawal = take_withdrawal(self, ship, particulars, entry)
        leave_out_other_status(self, ship, particulars, entry)
        particulars = date_change_of_company(ship, particulars, self.today)
        if particulars.get("ship_type", "tanker") != "tanker" and ship.ship_type == "tanker":
            particulars.setdefault("tanker_kind", "")
        for name, value in particulars.items():
            old = getattr(ship, name)
            if old == value:
                continue
            if name in EVENTS:
                raise Refusal(
                    f"The register has “{self._words(name, old) or 'nothing'}”. That changes only "
                    "by an event: enter it on the ship's page.",
                    field="service" if name == "state" else name,
                )
            if name == "flag":
                check_flag_edit(ship.flag_id, value.pk, certified=certified)
            changes[self._labels[name]] = [self._words(name, old), self._words(name, value)]
            setattr(ship, name, value)
        changes |= needs.mark(ship, entry.values)
        if changes:
            check_particulars(ship, self.today)
            ship.folded_name = fold(ship.name)
            plan.edited.append(ship)
        if fold(old_name) != ship.folded_name:
            plan.new.append(
                FormerName(ship=ship, name=old_name, folded_name=fold(old_name), until=self.today)
            )
        changes |= self._accept(ship, entry, plan)
        if changes:
            plan.history.append(
                self.event(ship, "ship.update", _("Particulars changed"), **changes)
            )
        if withdrawal:
            self._withdrawals.append(withdrawal)
            changes = changes | {self._labels["withdrawn_on"]: ["", spell(withdrawal.on)]}
        outcome = "changed" if changes else "unchanged"
        self.report.count(outcome, entry.place, f"{ship.name}, {ship.identifier}", changes)

    def _check_events(self, ship: Ship, *, was_barge: bool) -> None:
        for name in ("withdrawn_on", "flag_since", "exempt_from"):
            if day := getattr(ship, name):
                check_past(day, self.today, what="The date", field=name)
        if ship.withdrawn_on and ship.state != Ship.State.WITHDRAWN:
            raise Refusal("Only a withdrawn ship has this date.", field="withdrawn_on")
        if ship.exempt_from or ship.exempt_until:
            require(self.actor, Role.CERTIFIER)
            if not (ship.exempt_from and ship.exempt_until):
                raise Refusal("An exemption needs its first and last day.", field="exempt_until")
            then = ship.particulars
            then = replace(then, propulsion=Propulsion.NONE) if was_barge else then
            check_exemption(then, granted_on=ship.exempt_from, until=ship.exempt_until)

    def _accept(self, ship: Ship, entry: Entry, plan: Plan) -> dict[str, list[str]]:
        """Once the row has passed: its company, its contacts, and what looks odd in it."""
        self._warn_of_oddities(ship, entry)
        company = ship.company if ship.company_id or "company" in entry.values else None
        addresses = entry.values.get("contact_email", ())
        if company is None:
            if addresses:
                cause = "A contact belongs to a company, and she has none. It is left out."
                self.source.warn(entry, cause, "contact_email")
            return {}
        key = fold(company.name)
        if key not in self._companies:
            self._companies[key] = company
            plan.new.append(company)
        added = [address for address in addresses if (key, address) not in self._contacts]
        self._contacts.update((key, address) for address in added)
        plan.new += [Contact(company=company, email=address) for address in added]
        return {_("Contact"): ["", "; ".join(added)]} if added else {}

    def _warn_of_oddities(self, ship: Ship, entry: Entry) -> None:
        row, (low, high) = entry.values, USUAL_EEDI
        for name in ("declared_eedi", "technical_efficiency"):
            if name in row and not low <= row[name] <= high:
                cause = f"An EEDI outside {low} to {high} is unusual. It is kept as declared."
                self.source.warn(entry, cause, name)
        gross, deadweight = row.get("gross_tonnage"), ship.deadweight
        if gross and deadweight and not 1 / 100 < deadweight / gross < 10:
            cause = "This is out of all proportion to her deadweight. It is kept: check both."
            self.source.warn(entry, cause, "gross_tonnage")

    def _words(self, name: str, value: Any) -> str:
        return self._choices[name].get(value, "") if name in self._choices else in_words(value)


def _company(name: str) -> Company:
    company = Company(name=name)
    try:
        validate(company)
    except Refusal as refusal:
        raise Refusal(str(refusal), field="company") from None
    return company
