"""The one way to change a ship or her records: lock, check the role, act, write it down."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import date
from typing import Any, TypeVar

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.utils.module_loading import import_string
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django_fsm import FSMField, can_proceed

from regulations.dates import spell
from regulations.reasons import Refusal
from ships.models import HistoryEntry, Ship
from ships.roles import Actor, NotAllowed, Role, require

M = TypeVar("M", bound=models.Model)
_waiting: ContextVar[set[int] | None] = ContextVar("waiting", default=None)


class Stale(Refusal):
    """The ship changed after the actor last looked at her."""


def update_derived(ship_ids: Collection[int], today: date) -> None:
    """Run the steps of `settings.AFTER_CHANGE`, which update what is derived from the records."""
    if (waiting := _waiting.get()) is not None:
        waiting.update(ship_ids)
        return
    for step in settings.AFTER_CHANGE:
        (import_string(step) if isinstance(step, str) else step)(ship_ids, today)


@contextmanager
def updating_derived_once(today: date) -> Iterator[None]:
    """Make many changes in one transaction, and update what is derived once, at its end."""
    waiting: set[int] = set()
    with transaction.atomic():
        token = _waiting.set(waiting)
        try:
            yield
        finally:
            _waiting.reset(token)
        update_derived(sorted(waiting), today)


@dataclass
class Change:
    ship: Ship
    actor: Actor
    today: date
    # Set where it touches a record of her company, which its other ships show too.
    of_company: int | None = None

    def fresh(self, record: M) -> M:
        """The record as it is now that the ship is locked; the caller's copy may be old."""
        return type(record)._base_manager.get(pk=record.pk)

    def entry(
        self, event: str, summary: str, *, reason: str = "", changes: dict[str, Any] | None = None
    ) -> HistoryEntry:
        return HistoryEntry(
            ship=self.ship,
            revision=self.ship.revision,
            on=self.today,
            user_id=self.actor.pk,
            actor_name=str(self.actor),
            event=event,
            summary=summary,
            reason=reason,
            changes=changes or {},
        )

    def record(
        self, event: str, summary: str, *, reason: str = "", changes: dict[str, Any] | None = None
    ) -> None:
        self.entry(event, summary, reason=reason, changes=changes).save()

    def touch(self, record: Any) -> None:
        """Note a certificate or survey that has changed, in case it is a company's."""
        if not isinstance(record, Ship):
            self.of_company = getattr(record, "company_id", None) or self.of_company

    def check(self, record: Any, name: str) -> None:
        if not can_proceed(getattr(record, name)):
            raise Refusal(
                _("That cannot be done now: the %(record)s is “%(state)s”.")
                % {"record": record._meta.verbose_name, "state": record.get_state_display()}
            )

    def transition(
        self, record: Any, name: str, summary: str, *, reason: str = "", **values: Any
    ) -> None:
        """Run the django-fsm transition `name`, set `values`, save, and write the history."""
        self.check(record, name)
        before = describe(record, ["state", *values])
        getattr(record, name)()
        for field, value in values.items():
            setattr(record, field, value)
        validate(record, only=values)
        record.save()
        self.touch(record)
        changes = differences(before, describe(record, ["state", *values]))
        self.record(f"{record._meta.model_name}.{name}", summary, reason=reason, changes=changes)


def lock(ship_id: int, actor: Actor, *, revision: int | None = None) -> Ship:
    """Lock the ship until the transaction ends. SQLite's write lock does the same there."""
    ship = Ship.objects.visible_to(actor).select_for_update().filter(pk=ship_id).first()
    if ship is None:
        raise NotAllowed(_("There is no such ship among those that you may see."))
    if revision is not None and revision != ship.revision:
        since = ship.history.filter(revision__gt=revision)[:3]
        raise Stale(
            _("The record changed while you had it open. %(events)s Check it, then try again.")
            % {"events": " ".join(f"{entry.summary} ({entry.actor_name})." for entry in since)}
        )
    return ship


@contextmanager
def changing(ship_id: int, *roles: Role, actor: Actor, today: date) -> Iterator[Change]:
    require(actor, *roles)
    with transaction.atomic():
        ship = lock(ship_id, actor)
        ship.revision += 1
        Ship.objects.filter(pk=ship_id).update(revision=ship.revision)
        yield (change := Change(ship, actor, today))
        update_derived(sorted({ship_id, *lock_fleets([change.of_company])}), today)


def lock_fleets(company_ids: Collection[int | None]) -> list[int]:
    """Lock the ships of these companies, and return their ids."""
    ships = Ship.objects.filter(company__in=[pk for pk in company_ids if pk])
    return list(ships.select_for_update().order_by("pk").values_list("pk", flat=True))


def required(text: str, field: str = "reason") -> str:
    if not text.strip():
        raise Refusal(_("Give the %(what)s.") % {"what": field.replace("_", " ")}, field=field)
    return text.strip()


def validate(record: models.Model, *, only: Collection[str] | None = None) -> None:
    """Check lengths, choices and ranges. SQLite would store what PostgreSQL refuses."""
    for field in record._meta.concrete_fields:
        skipped = not field.editable or field.is_relation or isinstance(field, FSMField)
        if skipped or (only is not None and field.name not in only):
            continue
        value = getattr(record, field.attname)
        if (field.blank and value in field.empty_values) or (field.null and value is None):
            continue
        try:
            cleaned = field.clean(value, record)
        except ValidationError as error:
            message = f"{label_of(record, field.name)}: {error.messages[0]}"
            raise Refusal(message, field=field.name) from None
        setattr(record, field.attname, cleaned)
        if isinstance(cleaned, str) and "\x00" in cleaned:
            raise Refusal(_("Text cannot hold a null character."), field=field.name)


def label_of(record: Any, name: str) -> str:
    return str(capfirst(record._meta.get_field(name).verbose_name))


def describe(record: models.Model, names: Collection[str]) -> dict[str, str]:
    """The fields' values in words, by label."""
    described = {}
    for name in names:
        display = getattr(record, f"get_{name}_display", None)
        described[label_of(record, name)] = in_words(
            display() if display else getattr(record, name)
        )
    return described


def in_words(value: Any) -> str:
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, date):
        return spell(value)
    if isinstance(value, float):
        return f"{value:,.10g}"
    return "" if value is None else str(value)


def differences(before: dict[str, str], after: dict[str, str]) -> dict[str, list[str]]:
    return {
        label: [before.get(label, ""), new]
        for label, new in after.items()
        if before.get(label, "") != new
    }
