"""The base of the importers, which plan a batch of ships in memory and write it in bulk."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, ClassVar

from django.db import models
from django.db.models import F
from django.utils import timezone

from common.bulk import insert, store
from common.folding import fold
from exchange.importing.entries import Entry, Source, shown
from exchange.importing.fields import Field
from exchange.importing.options import Options
from exchange.importing.register import Register, bare_name
from regulations.reasons import Refusal
from ships.changes import lock_fleets, update_derived
from ships.models import HistoryEntry, Ship
from ships.roles import Actor, Role
from surveys.due.records import ShipRecords, load
from surveys.due.rewrite import BATCH

# Each ship's key, or for a new ship a text that stands for her, with her rows.
Batch = list[tuple[Any, list[Entry]]]


@dataclass
class Plan:
    """The writes of one batch."""

    new: list[models.Model] = field(default_factory=list)
    edited: list[models.Model] = field(default_factory=list)
    history: list[HistoryEntry] = field(default_factory=list)
    # Those whose own certificates or surveys change, and so each of their ships.
    companies: set[int] = field(default_factory=set)


class Importer(ABC):
    kind: ClassVar[str]
    fields: ClassVar[Sequence[Field]]
    usual_sheets: ClassVar[Sequence[str]]
    roles: ClassVar[Sequence[Role]] = (Role.ADMINISTRATOR,)
    # Those that others point at come first.
    creates: ClassVar[Sequence[type[models.Model]]]
    # How many ships are planned and written together.
    batch_size: ClassVar[int] = BATCH

    def __init__(
        self, source: Source, options: Options, *, actor: Actor, today: date, file_name: str
    ) -> None:
        self.source, self.report, self.options = source, source.report, options
        self.actor, self.today = actor, today
        self._signature = {
            "at": timezone.now(),
            "on": today,
            "user_id": actor.pk,
            "actor_name": str(actor),
        }
        self.reason = f"Imported from {file_name}" if file_name else "Imported"

    def group(self, entries: Iterable[Entry]) -> Batch:
        """Group the rows by ship, so that no batch depends on another."""
        register, groups = Register(self.actor), dict[Any, list[Entry]]()
        for entry in entries:
            try:
                groups.setdefault(self.identify(entry, register), []).append(entry)
            except Refusal as refusal:
                # An unknown ship is no slip in one row.
                entry.lenient = False
                self.source.refuse(entry, refusal)
        return list(groups.items())

    def identify(self, entry: Entry, register: Register) -> int | str:
        row = entry.values
        given = next((n for n in ("imo", "official_number", "call_sign") if n in row), None)
        chosen = register.find(self.source.ship) if self.source.ship else None
        if given:
            found = register.find(row)
        elif "name" not in row:
            raise Refusal("Give the ship's IMO number or her name.", field="imo")
        elif chosen in register.keys(row):
            found = chosen
        else:
            found = register.find_named(row["name"])
        if found is None:
            raise Refusal(
                "No such ship is in the register. Import the ships first.", field=given or ""
            )
        if chosen and found != chosen:
            raise Refusal(
                "This is not the ship that was chosen for the file.", field=given or "name"
            )
        return found

    @abstractmethod
    def plan(self, batch: Batch) -> Plan:
        """Check and count each row. Nothing is written."""

    def write(self, plan: Plan) -> None:
        known = {entry.ship.pk for entry in plan.history if entry.ship.pk}
        for model in self.creates:
            insert([record for record in plan.new if type(record) is model])
        self.save_edited(plan.edited)
        Ship.objects.filter(pk__in=known).update(revision=F("revision") + 1)
        store(plan.history)
        update_derived(self.changed_ship_ids(plan), self.today)

    def changed_ship_ids(self, plan: Plan) -> Collection[int]:
        return sorted({entry.ship_id for entry in plan.history} | {*lock_fleets(plan.companies)})

    def save_edited(self, records: list[models.Model]) -> None:
        for record in records:
            record.save()

    def event(self, ship: Ship, event: str, summary: str, **changes: list[str]) -> HistoryEntry:
        """Build a history entry. Every ship that is changed needs one: `write` finds her by it."""
        return HistoryEntry(
            ship=ship,
            revision=ship.revision + 1 if ship.pk else ship.revision,
            event=event,
            summary=summary,
            reason=self.reason,
            changes=changes,
            **self._signature,
        )

    def ship_records(self, batch: Batch) -> Iterable[tuple[ShipRecords, list[Entry]]]:
        rows = dict(batch)
        for records in load(rows):
            self.check_names(records.ship, rows[records.ship.pk])
            yield records, rows[records.ship.pk]

    def check_names(self, ship: Ship, entries: list[Entry]) -> None:
        """Warn of a row that gives her another name, and drop the cells that named her."""
        for entry in entries:
            name = entry.values.get("name")
            if name and name != ship.name and bare_name(fold(name)) != bare_name(ship.folded_name):
                cause = f"The register has {ship.identifier} as {ship.name}."
                self.source.warn(entry, cause, "name")
            # They may be spelled differently from row to row.
            for key in ("imo", "official_number", "call_sign", "name"):
                entry.values.pop(key, None)

    def distinct(self, entries: list[Entry], key: Callable[[Entry], Hashable]) -> list[Entry]:
        """Drop exact repeats, and refuse all the rows of one key that disagree."""
        if len(entries) == 1:
            return entries
        by_key: dict[Hashable, list[Entry]] = {}
        for entry in entries:
            by_key.setdefault(key(entry), []).append(entry)
        kept = []
        for first, *repeats in by_key.values():
            other = next((entry for entry in repeats if entry.values != first.values), None)
            if other is None:
                kept.append(first)
                for entry in repeats:
                    self.report.count("repeated", entry.place, f"The same as {first.place}")
                continue
            for entry in (first, *repeats):
                self.refuse_conflict(entry, other if entry.values == first.values else first)
        return kept

    def refuse_conflict(self, entry: Entry, other: Entry) -> None:
        names = (*entry.values, *other.values)
        name = next(n for n in names if entry.values.get(n) != other.values.get(n))
        theirs = f"“{shown(other.values[name])}”" if name in other.values else "nothing"
        cause = f"This row is repeated in {other.place}, which has {theirs} here. Keep one of them."
        self.source.refuse(entry, cause, name)
