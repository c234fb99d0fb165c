"""The timeline of all of a ship's certificates: a row each, with equal cycles folded together."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace
from datetime import date

from django.utils.translation import gettext as _

from regulations.certificates.record import NO_EXPIRY
from regulations.certificates.standing import Status
from regulations.dates import add_years, spell
from surveys.due.other_certificates import CertificateStatus
from surveys.due.records import ShipRecords
from surveys.due.status import ShipStatus
from workplace.ship.timeline import MARGIN, Mark, Timeline, draw, extent

# More years than these would leave a window too narrow for its label.
YEARS_BACK, YEARS_AHEAD = 3, 5
Drawn = tuple[CertificateStatus, Timeline]


@dataclass(frozen=True)
class CycleRow:
    names: list[str]
    status: Status
    # In words, where no renewal window shows it.
    last_day: str
    # Each is a name and its marks. The first has the term, and no name.
    lanes: list[tuple[str, list[Mark]]]


@dataclass
class Cycles(Timeline):
    rows: list[CycleRow] = field(default_factory=list)


def cycles(records: ShipRecords, status: ShipStatus) -> Cycles | None:
    on = status.on
    held = [
        each
        for each in status.certificates
        if each.certificate and each.standing.status is not Status.NOT_REQUIRED
    ]
    if not held:
        return None
    chart = Cycles(*_axis(held, on), on)
    alike: dict[Hashable, list[Drawn]] = {}
    for each in held:
        line = draw(Timeline(chart.first, chart.last, on), records, each.series)
        chart.misfits += [f"{each.series.short_title}: {text}" for text in line.misfits]
        alike.setdefault(_cycle_of(each, line), []).append((each, line))

    def place(group: list[Drawn]) -> tuple[bool, date]:
        """Put the surveyed ones first, in the table's order, and then the rest by last day."""
        first, line = group[0]
        return not line.windows, on if line.windows else first.standing.valid_until or NO_EXPIRY

    chart.rows = [_row(group) for group in sorted(alike.values(), key=place)]
    return chart


def _axis(held: list[CertificateStatus], on: date) -> tuple[date, date]:
    """Span their terms, within the years round the day, and whatever is still owed."""
    current = (found[1] for each in held if (found := each.series.on(on)))
    terms = [extent(each, on) for each in current if each.expires_on != NO_EXPIRY]
    first = max(min([on, *(first for first, _last in terms)]), add_years(on, -YEARS_BACK))
    last = min(max([on, *(last for _first, last in terms)]), add_years(on, YEARS_AHEAD))
    owed = [window for each in held for window in each.standing.owed]
    first = min([first, *(window.first_day or window.closes for window in owed)])
    last = max([last, *(window.closes for window in owed if window.first_day)])
    return first - MARGIN, last + MARGIN


def _cycle_of(certificate: CertificateStatus, line: Timeline) -> Hashable:
    """Return what two certificates must share to be drawn as one."""
    breaks = (mark for mark in line.term if mark.tone in ("extension", "gap"))
    marks = tuple((m.place, m.tone, m.label, m.lane) for m in (*breaks, *line.windows))
    return certificate.standing.status, certificate.standing.valid_until, marks


def _row(group: list[Drawn]) -> CycleRow:
    first, line = group[0]
    standing = first.standing
    terms = [(each, drawn.term[0]) for each, drawn in group]
    # The bar covers the days on which all of them are in force.
    term = replace(_joined(terms), place=max(mark.place for _each, mark in terms), label="")
    until = standing.valid_until
    last_day = _("to %s") % spell(until) if until else _("no expiry")
    ended = standing.status is Status.CEASED
    same: dict[Hashable, list[tuple[CertificateStatus, Mark]]] = {}
    for each, drawn in group:
        for mark in (*drawn.term[1:], *drawn.windows, *drawn.surveys):
            label = "" if mark.tone == "earlier" else mark.label
            key = mark.place, mark.tone, label, mark.lane
            same.setdefault(key, []).append((each, replace(mark, label=label)))
    lanes: dict[str, list[Mark]] = {"": []}
    # Earlier certificates lie beneath the term, and the rest on top of it.
    for mark in sorted([term, *map(_joined, same.values())], key=lambda m: m.tone != "earlier"):
        if mark.place.width != 0 and (mark.place.width or 0 < mark.place.left < 100):
            lanes.setdefault(mark.lane, []).append(mark)
    names = [each.series.short_title for each, _line in group]
    return CycleRow(
        names, standing.status, "" if line.windows or ended else last_day, list(lanes.items())
    )


def _joined(marks: Iterable[tuple[CertificateStatus, Mark]]) -> Mark:
    """Make one mark of several in one place, which gives each certificate's reason and rule."""
    reasons: dict[str, list[str]] = {}
    paragraphs: dict[str, None] = {}
    for each, mark in marks:
        reasons.setdefault(mark.why, []).append(each.series.short_title)
        paragraphs[mark.paragraph] = None
    why = "\n".join(f"{', '.join(names)}: {text}" for text, names in reasons.items())
    return replace(mark, why=why, paragraph="; ".join(filter(None, paragraphs)))
