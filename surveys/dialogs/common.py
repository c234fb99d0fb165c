"""Base classes of the dialogs about a ship and her records."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from functools import cached_property
from typing import Any, ClassVar

from django import forms
from django.utils.translation import gettext_lazy as _

from certificates.models import Certificate
from regulations.certificates.table import TYPES
from ships.models import Ship
from surveys.due.records import ShipRecords
from surveys.services.certification import ship_of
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


class CertificateDialog(Dialog[Certificate]):
    model = Certificate

    @cached_property
    def ship(self) -> Ship:
        return ship_of(self.record)

    @property
    def subject(self) -> str:
        company = self.record.company
        return f"{company} · {self.record}" if company else super().subject


class OnOtherCertificate(CertificateDialog):
    """A dialog for a standing certificate that is not Annex VI's."""

    @classmethod
    def offered(cls, record: Certificate, today: date) -> bool:
        return record.kind not in Certificate.ANNEX_VI and record.state == Certificate.State.ISSUED


def kind_choices(
    kinds: Iterable[str], records: ShipRecords, first: Iterable[str] = ()
) -> list[Any]:
    """Group kinds for a select: those that she holds or the office follows, and then the rest."""
    usual = {*first, *(series.kind for series in records.other_series)}
    named = [(kind, TYPES[kind].short_title) for kind in kinds]
    groups = [
        (_("Held or followed"), [pair for pair in named if pair[0] in usual]),
        (_("Other types"), sorted((p for p in named if p[0] not in usual), key=lambda p: p[1])),
    ]
    return [group for group in groups if group[1]]


def scan_field(*, required: bool) -> forms.FileField:
    return forms.FileField(
        label=_("Scan"), required=required, help_text=_("A PDF or a picture, up to 25 MB.")
    )
