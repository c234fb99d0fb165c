"""The term of a certificate in force on a day, laid out in percentages of its width."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from certificates.models import Certificate
from regulations.certificates import record as law
from regulations.certificates.cycle import cycle
from regulations.certificates.extensions import GROUNDS, grounds
from regulations.certificates.standing import gaps
from regulations.certificates.types import Pattern, Provision
from regulations.certificates.windows import Outcome, Window
from regulations.dates import DAY, add_months, spell
from ships.labels import DUE_STATES, STATUSES
from surveys.due.records import ShipRecords
from surveys.due.series import Series
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import Survey

MARGIN = timedelta(days=45)
# Further right than this, in percent, a year's label would be cut off.
LAST_LABEL = 95
ROOM_FOR_A_NUMBER = 20
BOTTOM = law.Kind.BOTTOM.value
STATE_TONES = {"upcoming": "info", "open": "warning", "overdue": "danger"}


class Place(NamedTuple):
    """A place on the timeline, in per cent of its width. A point has no width."""

    left: float
    width: float | None = None

    def __str__(self) -> str:
        width = "" if self.width is None else f";width:{self.width:.2f}%"
        return f"left:{self.left:.2f}%{width}"


@dataclass(frozen=True)
class Mark:
    place: Place
    tone: str
    label: str
    why: str
    paragraph: str = ""
    # The survey track, or the bottom inspections, that it belongs to.
    lane: str = ""


@dataclass
class Timeline:
    first: date
    last: date
    on: date
    term: list[Mark] = field(default_factory=list)
    windows: list[Mark] = field(default_factory=list)
    surveys: list[Mark] = field(default_factory=list)
    # Endorsements that the law does not accept, each with the reason.
    misfits: list[str] = field(default_factory=list)

    def share(self, day: date) -> float:
        return min(max((day - self.first) / (self.last - self.first), 0), 1) * 100

    def point(self, day: date) -> Place:
        return Place(self.share(day))

    def span(self, first: date, last: date) -> Place:
        return Place(self.share(first), self.share(min(last, self.last) + DAY) - self.share(first))

    @property
    def lanes(self) -> list[list[Mark]]:
        return [self.term, self.windows, self.surveys]

    @property
    def now(self) -> Place:
        return self.point(self.on)

    @property
    def years(self) -> list[tuple[str, Place]]:
        years = range(self.first.year + 1, self.last.year + 1)
        starts = [(str(y), self.point(date(y, 1, 1))) for y in years[:: len(years) // 12 + 1]]
        return [(year if place.left < LAST_LABEL else "", place) for year, place in starts]


def timeline(records: ShipRecords, on: date) -> Timeline | None:
    current = records.iapp_on(on)
    if current is None:
        return None
    first, last = extent(current[1], on)
    return draw(Timeline(first - MARGIN, max(last, on) + MARGIN, on), records, records.series())


def extent(certificate: law.Certificate, on: date) -> tuple[date, date]:
    """Return the first and the last day of its term, windows included."""
    found = cycle(certificate, on)
    opens = (window.opens for window in found.windows if window.first_day)
    return min([certificate.in_force_from, certificate.term_starts, *opens]), found.renewal.closes


def draw(line: Timeline, records: ShipRecords, series: Series) -> Timeline:
    """Fill an empty timeline with the certificate of a series that counts on its day."""
    on = line.on
    current = series.on(on)
    if current is None:
        return line
    record, certificate = current
    line.term = [*_term(line, *current), *_earlier(line, series, record), *_gaps(line, series)]
    if certificate.expires_on == law.NO_EXPIRY:
        return line
    found, interim = cycle(certificate, on), certificate.awaits_full_term(on)
    ceased = certificate.cessation and certificate.cessation.on <= on
    renewed = series.awaiting_certificate(on)
    for window in (*found.windows, found.renewal) if series.type.is_surveyed else ():
        # Until the full-term certificate is issued, the later windows have no dates.
        undated = interim and window.opens > certificate.last_day(on)
        if (ceased or undated) and window.outcome is Outcome.OWED:
            continue
        held_on = renewed.completed_on if renewed and window is found.renewal else window.held_on
        line.windows.append(_window(line, window, held_on))
    line.surveys = _surveys(line, records, series)
    text = _("The survey endorsed on %(day)s no longer counts. %(why)s")
    line.misfits = [text % {"day": spell(e.completed_on), "why": why} for e, why in found.misfits]
    return line


def extension_ground(certificate: law.Certificate, paragraph: str) -> str:
    """Say what an extension is for, in the words of the certificate's own instrument."""
    return grounds(certificate).get(paragraph) or GROUNDS[paragraph]


def outcome_in_words(window: Window, held_on: date | None, on: date) -> tuple[str, str]:
    """Return the tone and the words for what became of a window."""
    if held_on:
        text = {
            Outcome.EARLY: _("Held early, on %(day)s"),
            Outcome.REVALIDATED: _("Held late, on %(day)s, and revalidated"),
        }.get(window.outcome, _("Held on %(day)s"))
        return "good", text % {"day": spell(held_on)}
    if window.outcome is Outcome.OWED:
        if window.unconfirmed:
            return "unknown", _("Unconfirmed")
        state = window.state(on).value
        return STATE_TONES[state], str(DUE_STATES[state])
    return "neutral", {
        Outcome.COVERED: _("Covered by the initial or renewal survey"),
        Outcome.PRESUMED: _("Presumed held: no record, but later events imply it"),
    }.get(window.outcome, _("Cleared by a later survey"))


def _window(line: Timeline, window: Window, held_on: date | None) -> Mark:
    tone, outcome = outcome_in_words(window, held_on, line.on)
    if tone == "warning" and not window.first_day and line.on < add_months(window.closes, -6):
        tone = "info"
    label = {
        law.Kind.ANNUAL: _("Annual"),
        law.Kind.INTERMEDIATE: _("Interm."),
        law.Kind.ANNUAL_OR_INTERMEDIATE: _("Ann./int."),
        law.Kind.PERIODICAL: _("Period."),
        law.Kind.BOTTOM: "",
        law.Kind.RENEWAL: _("Ren."),
    }[window.kind]
    why = f"{capfirst(window.words)}, {window.span}. {outcome}. {window.reason.text}"
    # A bottom inspection has a last day and no window.
    place = (
        line.span(window.opens, window.closes) if window.first_day else line.point(window.closes)
    )
    return Mark(place, tone, label, why, window.reason.paragraph, _lane(window))


def _lane(window: Window) -> str:
    """Name the lane of a window that would lie on top of the certificate's others."""
    if window.kind in (law.Kind.BOTTOM, law.Kind.RENEWAL):
        return BOTTOM if window.kind is law.Kind.BOTTOM else ""
    beside_annuals = window.track.pattern is Pattern.MID and len(window.type.tracks) > 1
    return window.track.name or (law.Kind.INTERMEDIATE.value if beside_annuals else "")


def _term(line: Timeline, record: Certificate, certificate: law.Certificate) -> list[Mark]:
    start, end = certificate.in_force_from, certificate.expires_on
    cessation = certificate.cessation
    stop = cessation.on - DAY if cessation and cessation.on <= line.on else date.max
    label = _("%(number)s, to %(day)s") % {
        "number": record.number or record.short_title,
        "day": spell(end),
    }
    if end == law.NO_EXPIRY:
        label = _("%s, no expiry") % (record.number or record.short_title)
    paragraph, why = term_reason(record)
    marks = [Mark(line.span(start, min(end, stop)), "term", label, f"{label}. {why}", paragraph)]
    for extension in certificate.extensions_by(line.on):
        if end < min(extension.until, stop):
            why = _("Extended to %(day)s: %(ground)s.")
            ground = extension_ground(certificate, extension.paragraph)
            why %= {"day": spell(extension.until), "ground": ground}
            span = line.span(end + DAY, min(extension.until, stop))
            marks.append(Mark(span, "extension", "", why, record.type.cite(extension.paragraph)))
            end = extension.until
    return marks


def _earlier(line: Timeline, series: Series, current: Certificate) -> list[Mark]:
    """Show the earlier certificates, so that days before a reissue do not look uncertified."""
    marks = []
    held = series.certificates[: series.certificates.index(current) + 1]
    for (record, following), in_law in zip(pairwise(held), series.in_law, strict=False):
        last_day = min(following.valid_from - DAY, in_law.last_day(line.on))
        if last_day >= max(line.first, record.valid_from):
            why = _("%(old)s, followed by %(new)s on %(day)s.")
            why %= {"old": record, "new": following, "day": spell(following.valid_from)}
            place = line.span(record.valid_from, last_day)
            label = record.number if (place.width or 0) > ROOM_FOR_A_NUMBER else ""
            marks.append(Mark(place, "earlier", label, why, series.type.cite(Provision.TERM)))
    return marks


def term_reason(certificate: Certificate) -> tuple[str, str]:
    """Return the paragraph and the sentence behind a certificate's expiry."""
    recorded = _("As shown on the certificate, which others issued.")
    if certificate.kind == Certificate.Kind.IAPP:
        recorded += " " + _("A term is five years at most.")
    paragraph = certificate.term_paragraph or certificate.type.cite(Provision.TERM)
    return paragraph, certificate.term_reason or recorded


def _gaps(line: Timeline, series: Series) -> list[Mark]:
    marks = []
    for gap in gaps(series.in_law, line.on):
        last_day = gap.last_day or line.on
        if last_day >= line.first:
            text = (
                _("%(status)s from %(first)s to %(last)s: no valid certificate.")
                if gap.last_day
                else _("%(status)s since %(first)s: no valid certificate.")
            )
            days = {"first": spell(gap.first_day), "last": spell(last_day)}
            why = text % {"status": STATUSES[gap.status], **days}
            provisions = {"lapsed": Provision.MISSED_SURVEY, "expired": Provision.TERM}
            paragraph = series.type.cite(provisions.get(gap.status, Provision.OUT_OF_SERVICE))
            marks.append(Mark(line.span(gap.first_day, last_day), "gap", "", why, paragraph))
    return marks


def _surveys(line: Timeline, records: ShipRecords, series: Series) -> list[Mark]:
    held = [(s, s.completed_on, "held") for s in series.completed_by(line.on)]
    booked = [(s, s.scheduled_for, "booked") for s in series.unfinished_on(line.on)]
    efficiency = EfficiencyStatus.of(records, line.on)
    texts = {
        "held": _("%(survey)s, completed on %(day)s."),
        "booked": _("%(survey)s, booked for %(day)s."),
    }
    return [
        Mark(
            line.point(day),
            tone,
            "",
            texts[tone] % {"survey": survey, "day": spell(day)},
            efficiency.paragraph_of(survey.kind) if survey.is_annex_vi else survey.regulation,
            BOTTOM if survey.kind == Survey.Kind.BOTTOM else survey.track,
        )
        for survey, day, tone in held + booked
        if day and line.first <= day <= line.last
    ]
