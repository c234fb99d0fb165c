"""Base classes of the dialogs about a ship and her records."""

from collections.abc import Callable, Iterator
from datetime import date
from typing import Any, ClassVar

from django.utils.translation import gettext_lazy as _

from ships.models import Ship
from ui.dialogs import Dialog, M, Note
from ui.fields import LongTextField


class ReasonDialog(Dialog[M]):
    """A dialog that passes its fields to `service`. `effect` is shown before, and `done` after."""

    service: ClassVar[Callable[..., Any]]
    effect: ClassVar[Any] = ""
    done: ClassVar[Any]

    reason = LongTextField(label=_("Reason"))

    def consequences(self) -> Iterator[Note]:
        if self.effect:
            yield Note(self.effect, "warning" if self.tone == "danger" else "info")

    def perform(self) -> str:
        type(self).service(self.record, **self.answers)
        return str(self.done)


class ShipDialog(Dialog[Ship]):
    model = Ship

    @classmethod
    def offered(cls, record: Ship, today: date) -> bool:
        return record.state != Ship.State.WITHDRAWN and super().offered(record, today)
