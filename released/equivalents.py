"""Plain equivalents of what a release had and today's code does without."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from datetime import UTC, date, datetime
from typing import Any, Generic, TypeVar

from django.conf import settings
from django.db import models
from django.db.models import QuerySet

from certificates.models import Certificate
from ships.changes import Change
from ships.models import Ship
from surveys import recording
from surveys.due.records import ShipRecords, load_one
from surveys.services.reissues import save_links

M = TypeVar("M", bound=models.Model)
Follower = Callable[[Collection[int], date], None]

AN_ID = 987_654_321
A_MOMENT = datetime(1901, 2, 3, 4, 5, 6, tzinfo=UTC)
SHIPS = "/* ships */"
OFFICE_WORDS = {"issue", "reissue", "confirm", "tell", "report", "copies", "document"}
CERTIFIERS_WORDS = {"issue", "reissue"}
SENT = (
    "UPDATE reminders_mail SET state = 'sent', sent_at = %s, attempts = attempts + 1, "
    "error = '', failing_since = NULL WHERE id = %s"
)
SHORT_TERM_IAPP = "short-term IAPP"


class Prepared(Generic[M]):
    def __init__(self, build: Callable[[Any], QuerySet[M]], stand_in: Any = AN_ID) -> None:
        self.build, self.stand_in = build, stand_in

    def __call__(self, value: Any) -> list[M]:
        return list(self.build(value))


class ForShips(Generic[M]):
    def __init__(self, rows: QuerySet[M, Any], path: str = "ship") -> None:
        self.rows, self.path = rows, path

    def __call__(self, ship_ids: Collection[int]) -> list[M]:
        return self.values(ship_ids)

    def values(self, ship_ids: Collection[int]) -> list[Any]:
        return list(self.rows.filter(**{f"{self.path}__in": ship_ids}))


class OfShip(Generic[M]):
    def __init__(self, rows: QuerySet[M], *, first: int | None = None) -> None:
        self.rows, self.first = rows, first

    def __call__(self, ship: models.Model) -> list[M]:
        return list(self.rows.filter(ship=ship)[: self.first])

    def of_several(self, ships: Sequence[models.Model]) -> list[M]:
        return self(ships[0]) if len(ships) == 1 else list(self.rows.filter(ship__in=ships))


class JustSaved(dict[int, Ship]):
    """Ships by their ids, which serves wherever the ids do."""


def follow_changes(follower: Follower) -> None:
    steps: list[Any] = settings.AFTER_CHANGE
    if follower not in steps:
        steps.append(follower)


def groups(dossiers: Iterable[ShipRecords]) -> list[list[ShipRecords]]:
    """Find no group: each ship's duties are worked out from her own records."""
    return []


def extremes(group: list[ShipRecords]) -> list[ShipRecords]:
    return [group[0], group[-1]]


def carry_surveys(change: Change, certificate: Certificate) -> None:
    """Endorse a certificate that has been saved with the surveys of its term."""
    records = load_one(change.ship)
    others = replace(records, certificates=[c for c in records.certificates if c != certificate])
    added = [recording.HeldCertificate(certificate, certificate.as_written())]
    save_links(
        change, recording.link_surveys(others.series(), recording.held_in(others.series()), added)
    )
