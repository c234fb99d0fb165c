"""A dialog is a form in front of one service: it shows the consequence, then asks to confirm.

Subclasses in an app's `dialogs` module register themselves under their `slug`.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Any, ClassVar, Generic, TypeVar
from urllib.parse import urlencode

from django import forms
from django.db import models
from django.urls import reverse
from django.utils.module_loading import autodiscover_modules
from django_fsm import can_proceed
from django_stubs_ext import StrOrPromise

from ships.models import Ship, User
from ships.roles import Role

M = TypeVar("M", bound=models.Model | None)

_dialogs: dict[str, type["Dialog[Any]"]] = {}


@dataclass(frozen=True)
class Note:
    """A consequence shown in a dialog. The tone is "info", "warning" or "danger"."""

    text: StrOrPromise
    tone: str = "info"


@dataclass(frozen=True)
class Action:
    label: str
    url: str
    # "primary", "danger" or empty.
    tone: str = ""
    slug: str = ""
    opens_dialog: bool = True


class Dialog(forms.Form, Generic[M]):
    slug: ClassVar[str]
    title: ClassVar[Any]
    roles: ClassVar[tuple[Role, ...]]
    # None for a dialog that creates a ship.
    model: ClassVar[Any] = None
    # Offer it only while this django-fsm transition of the record can run.
    transition: ClassVar[str] = ""
    tone: ClassVar[str] = ""
    wide: ClassVar[bool] = False
    # False keeps it out of the record's own list of actions.
    listed: ClassVar[bool] = True

    revision = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=0)

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        if "slug" in vars(cls):
            _dialogs[cls.slug] = cls

    def __init__(
        self, record: M, *, user: User, today: date, query: Mapping[str, Any], **kwargs: Any
    ) -> None:
        super().__init__(label_suffix="", **kwargs)
        self.record, self.user, self.today, self.query = record, user, today, query
        # Where to go afterwards, if not back to the page that opened the dialog.
        self.goto = ""
        # Shown on the next page, beside the success message.
        self.warnings: list[str] = []
        if record is not None:
            self.initial["revision"] = self.ship.revision
        self.prepare()

    @classmethod
    def offered(cls, record: M, today: date) -> bool:
        """Say whether the dialog suits the record now. Runs for each row, so no queries."""
        return not cls.transition or can_proceed(getattr(record, cls.transition))

    @classmethod
    def action(cls, pk: int | None = None, **query: Any) -> Action:
        url = reverse("dialog", args=[cls.slug, pk] if pk else [cls.slug])
        return Action(cls.title, f"{url}?{urlencode(query)}" if query else url, cls.tone, cls.slug)

    @property
    def ship(self) -> Ship:
        record: Any = self.record
        return record if isinstance(record, Ship) else record.ship

    @property
    def who(self) -> dict[str, Any]:
        return {"actor": self.user, "today": self.today}

    @property
    def answers(self) -> dict[str, Any]:
        """Return the keyword arguments for a service whose parameters match the fields."""
        return {k: v for k, v in self.cleaned_data.items() if k != "revision"} | self.who

    @property
    def subject(self) -> str:
        if self.record is None:
            return ""
        ship = f"{self.ship} · {self.ship.identifier}"
        return ship if isinstance(self.record, Ship) else f"{ship} · {self.record}"

    def typed(self, name: str) -> Any:
        """Return a field's value so far, for `consequences`; None if empty or invalid."""
        if name not in self.fields:
            return None
        field = self.fields[name]
        # Not the bound field's value(), which would freeze the default before `prepare` sets it.
        value = self[name].data if self.is_bound else self.get_initial_for_field(field, name)
        try:
            return field.clean(value) or None
        except forms.ValidationError:
            return None

    def prepare(self) -> None:
        """Fill in the lawful choices and the defaults."""

    def consequences(self) -> Iterable[Note]:
        """Say what confirming would do, as the fields now stand. May raise a Refusal."""
        return ()

    def perform(self) -> str:
        """Call the service, and say what was done."""
        raise NotImplementedError


@cache
def dialogs() -> dict[str, type[Dialog[Any]]]:
    autodiscover_modules("dialogs")
    return _dialogs


def actions_for(record: models.Model, user: User, today: date) -> list[Action]:
    return [
        dialog.action(record.pk)
        for dialog in dialogs().values()
        if dialog.model is type(record)
        and dialog.listed
        and user.has_role(*dialog.roles)
        and dialog.offered(record, today)
    ]
