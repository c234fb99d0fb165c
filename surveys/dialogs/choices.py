"""The one field in which a dialog asks for a survey: its certificate, track and kind."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any, NamedTuple

from regulations.certificates.table import ANNEX_VI, TYPES
from regulations.certificates.types import CertificateType, Provision
from ships.models import Ship
from surveys.due.records import load_one
from surveys.models import DueItem, DueKind, Survey


class Choice(NamedTuple):
    kind: str
    certificate_kind: str = "IAPP"
    track: str = ""

    @classmethod
    def read(cls, value: str) -> "Choice":
        return cls(*value.split(":")[:3])

    @classmethod
    def of(cls, record: Survey | DueItem) -> "Choice":
        return cls(record.kind, record.certificate_kind or "IAPP", record.track)

    @property
    def value(self) -> str:
        return self.kind if self.certificate_kind == "IAPP" else ":".join(self)

    @property
    def which(self) -> dict[str, str]:
        return {"certificate_kind": self.certificate_kind, "track": self.track}


def survey_choices(
    ship: Ship, annex_vi: Iterable[tuple[str, Any]], *, also: str = "", past: bool = False
) -> list[tuple[str, Any]]:
    """Add the surveys of her other certificates, and of the kind `also`, to those of Annex VI."""
    records, groups = load_one(ship), []
    for kind in dict.fromkeys([*(series.kind for series in records.other_series), also]):
        if (
            kind in TYPES
            and kind not in ANNEX_VI
            and (series := records.series(kind)).type.is_surveyed
        ):
            held = series.on(date.max)
            running = bool(held and not held[1].cessation)
            interim = bool(held and held[0].short_term and series.type.interim_months)
            found = _of_type(series.type, past or not running or interim, past or running)
            options = [(each.value, str(Survey(**each._asdict()))) for each in found]
            groups.append((series.short_title, options))
    return [("Annex VI", list(annex_vi)), *groups] if groups else list(annex_vi)


def _of_type(type: CertificateType, initial: bool, running: bool) -> Iterator[Choice]:
    if running:
        if type.track_names:
            yield Choice(Survey.Kind.ANNUAL, type.kind)
            yield Choice(Survey.Kind.INTERMEDIATE, type.kind)
        for track in type.tracks:
            yield from (Choice(kind, type.kind, track.name) for kind in track.kinds)
        if type.has(Provision.BOTTOM_INSPECTION):
            yield Choice(Survey.Kind.BOTTOM, type.kind)
        yield Choice(Survey.Kind.RENEWAL, type.kind)
    if initial:
        yield Choice(Survey.Kind.INITIAL, type.kind)
    yield Choice(Survey.Kind.ADDITIONAL, type.kind)


def default_choice(choices: list[tuple[str, Any]], item: DueItem | None, certificate: str) -> str:
    """Choose the item's survey if it is offered, or else the first of its certificate."""
    pairs = (pair for c in choices for pair in (c[1] if isinstance(c[1], list) else [c]))
    offered = [Choice.read(value) for value, _label in pairs]
    wanted = Choice.of(item) if item else Choice("", certificate or "IAPP")
    if item and item.kind == DueKind.CONFIRM_RECORD and not item.subject_id:
        wanted = wanted._replace(kind=Survey.Kind.BOTTOM)
    same = [each for each in offered if each.which == wanted.which]
    return next(iter([wanted] if wanted in offered else same or offered), Choice("")).value
