"""The cells of the matrix, read from the stored dates in two queries for any number of ships."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from regulations.certificates.standing import PRECEDENCE, Status
from regulations.certificates.windows import State
from reports.lists.due import CLOSING_SOON
from ships import labels
from ships.models import Ship
from surveys.due.status import OF_THE_IEE
from surveys.models import CertificateStanding, DueItem
from ui.templatetags.sextant import TONE_OF

WORST_FIRST = (*PRECEDENCE[:-1], Status.NONE, Status.VALID, Status.NOT_REQUIRED)


@dataclass(frozen=True)
class Cell:
    status: Status
    today: date
    # The next last day, which has passed if the certificate has lapsed, expired or ceased.
    day: date | None = None
    # What is owed by that day, if anything is.
    item: DueItem | None = None
    title: str = ""
    certificate_id: int | None = None

    @property
    def state(self) -> tuple[str, str]:
        """Its words and its tone. A valid certificate speaks of what is owed next."""
        if self.status is not Status.VALID or self.day is None:
            return str(labels.STATUSES[self.status]), TONE_OF.get(self.status, "neutral")
        if self.day < self.today:
            return _("Overdue"), "danger"
        if self.day <= self.today + CLOSING_SOON:
            return _("Closing"), "warning"
        if self.item and self.item.state_on(self.today) is State.OPEN:
            return _("Open"), "info"
        return str(labels.STATUSES[self.status]), "good"

    @property
    def urgency(self) -> tuple[int, date]:
        return WORST_FIRST.index(self.status), self.day or date.max


def dated_items(today: date, kinds: Collection[str] = ()) -> QuerySet[DueItem]:
    """Select the items that give a cell its day: of these kinds of certificate, or of any."""
    of_iee = Q(certificate_kind="", kind__in=OF_THE_IEE)
    wanted = Q(certificate_kind__in=kinds) if kinds else ~Q(certificate_kind="")
    wanted |= of_iee if "IEE" in kinds or not kinds else Q()
    return DueItem.objects.outstanding(today).filter(
        wanted, unconfirmed=False, closes__isnull=False
    )


def cells_of(ships: Sequence[Ship], today: date) -> dict[int, dict[str, list[Cell]]]:
    """Give each ship's cells by her id and the kind. Her `standing` should be loaded."""
    ids = [ship.pk for ship in ships]
    first = _first_items(ids, today)
    cells: dict[int, dict[str, list[Cell]]] = {pk: defaultdict(list) for pk in ids}
    for ship in ships:
        standing = ship.standing
        for kind, status in (("IAPP", standing.iapp_on(today)), ("IEE", Status(standing.iee))):
            item = first.get((ship.pk, kind, 0))
            day = item.closes if item else None
            cells[ship.pk][kind].append(Cell(status, today, day, item, kind))
    for row in CertificateStanding.objects.filter(ship__in=ids):
        status, item = row.status_on(today), first.get((row.ship_id, row.kind, row.series))
        day = item.closes if item else None
        # Not every end is an item of its own: an SMC lapses with the company's DOC, for one.
        lapsed = row.lapses_after if status is Status.LAPSED else None
        for end in (row.valid_until, row.ceases_after, lapsed):
            if end and end < (day or date.max):
                day, item = end, None
        cell = Cell(status, today, day, item, row.title, row.certificate_id)
        cells[row.ship_id][row.kind].append(cell)
    return cells


def _first_items(ship_ids: list[int], today: date) -> dict[tuple[int, str, int], DueItem]:
    """Find the item that closes first for each ship, kind and series."""
    # A ship has five items for each certificate, and only the first is worth a model.
    names = (
        "ship_id",
        "certificate_kind",
        "series",
        "closes",
        "opens",
        "kind",
        "track",
        "certificate_title",
    )
    first: dict[tuple[int, str, int], Any] = {}
    for row in dated_items(today).filter(ship__in=ship_ids).values_list(*names):
        key = row[0], row[1] or "IEE", row[2]
        if key not in first or (row[3], row[5]) < (first[key][3], first[key][5]):
            first[key] = row
    return {key: DueItem(**dict(zip(names, row, strict=True))) for key, row in first.items()}
