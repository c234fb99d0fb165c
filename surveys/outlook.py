"""What would follow from a booking or a completion, in words, before anybody confirms it."""

from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext as _

from certificates import ledger
from regulations.certificates import record as law
from regulations.certificates.cycle import aim_on, cycle, endorse
from regulations.certificates.placing import Timing, latest_new_anniversary
from regulations.certificates.standing import certificate_standing
from regulations.certificates.takeover import bearing
from regulations.certificates.windows import renewal_window
from regulations.dates import DAY, spell
from regulations.reasons import Refusal
from ships.models import Ship, User
from surveys.drafting import longest_term
from surveys.due.records import load_one
from surveys.models import Survey
from surveys.services.booking import rival_of
from ui.dialogs import Note


def booking_notes(ship: Ship, kind: str, day: date) -> list[Note]:
    certificate = ledger.latest(ship)
    try:
        if certificate and kind in Survey.PERIODIC:
            return list(_periodic(certificate.in_law(), kind, day))
        if kind in Survey.FULL:
            return list(_full(ship, certificate.in_law() if certificate else None, kind, day))
    except Refusal as refusal:
        return [Note(str(refusal), "danger")]
    return []


def booking_warnings(ship: Ship, kind: str, day: date) -> list[str]:
    return [str(note.text) for note in booking_notes(ship, kind, day) if note.tone != "info"]


def clash_notes(surveyor: User | None, day: date, ship: Ship) -> Iterator[Note]:
    booked = Survey.objects.filter(
        surveyor=surveyor, scheduled_for=day, state__in=Survey.UNFINISHED
    )
    if surveyor and (other := booked.exclude(ship=ship).select_related("ship").first()):
        text = _("%(surveyor)s is also booked on %(ship)s that day.")
        yield Note(text % {"surveyor": surveyor, "ship": other.ship}, "warning")


def completion_notes(
    survey: Survey, kind: str, day: date, new_anniversary: date | None
) -> Iterator[Note]:
    notes = booking_notes(survey.ship, kind, day)
    yield from notes
    certificate = ledger.latest(survey.ship)
    if kind == Survey.Kind.ADDITIONAL:
        yield Note(_("An additional survey leads to a report. No date moves (regulation 5.1.5)."))
    if not (certificate and kind in Survey.PERIODIC):
        return
    entry = law.Endorsement(
        kind=law.Kind(kind), completed_on=day, new_anniversary=new_anniversary, revalidates=True
    )
    try:
        after = cycle(endorse(certificate.in_law(), entry))
    except Refusal as refusal:
        if all(note.tone == "info" for note in notes) or new_anniversary:
            yield Note(str(refusal), "danger")
        return
    following = [*after.owed, after.renewal][0]
    text = _("%(certificate)s is endorsed. Next: the %(kind)s survey, %(span)s.")
    yield Note(
        text % {"certificate": certificate, "kind": following.kind.words, "span": following.span}
    )


def standing_note(certificate: law.Certificate, today: date) -> Note:
    """Where a change would leave the certificate today."""
    standing = certificate_standing(certificate, today)
    text = _("Afterwards the certificate is %(status)s. %(why)s")
    words = {"status": standing.status.value, "why": standing.reason}
    return Note(text % words, "info" if standing.status == "valid" else "warning")


def recording_notes(
    ship: Ship, kind: str, day: date, new_anniversary: date | None, today: date
) -> Iterator[Note]:
    if kind not in Survey.PERIODIC:
        return
    bearers = bearing(load_one(ship).iapps_in_law, day)
    if not bearers:
        yield Note(_("No certificate of that time is on record, so nothing is endorsed."))
        return
    entry = law.Endorsement(
        kind=law.Kind(kind), completed_on=day, new_anniversary=new_anniversary, recorded=True
    )
    after = endorse(bearers[-1], entry)
    window = [window for window in cycle(after).windows if window.held_on == day][-1]
    yield Note(_("It counts for the window %(span)s.") % {"span": window.span})
    if after.succeeded_on is None:
        yield standing_note(after, today)


def voiding_notes(survey: Survey, today: date) -> Iterator[Note]:
    certificate = ledger.latest(survey.ship)
    if certificate and survey.kind in Survey.PERIODIC:
        after = certificate.in_law().keeping(lambda e: e.completed_on != survey.completed_on)
        yield standing_note(after, today)


def rival_notes(ship: Ship, kind: str, *, unless: str = "") -> Iterator[Note]:
    rival = rival_of(ship, kind)
    if rival and rival.state != unless:
        text = _("%(survey)s: one is already requested. The office will book it.")
        if rival.scheduled_for:
            text = _("%(survey)s: one is already booked for %(day)s. Move or cancel that one.")
        words = {"survey": rival, "day": spell(rival.scheduled_for or rival.requested_on)}
        yield Note(text % words, "danger")


def _periodic(certificate: law.Certificate, kind: str, day: date) -> Iterator[Note]:
    aim = aim_on(certificate, day)
    words = {"day": spell(day), "span": aim.window.span}
    if aim.timing is Timing.EARLY:
        text = _(
            "%(day)s is before the window, %(span)s: the anniversary will move to a day from "
            "%(day)s to %(latest)s (regulation 9.8)."
        )
        yield Note(text % (words | {"latest": spell(latest_new_anniversary(day))}), "warning")
    elif aim.timing is Timing.LATE:
        text = _(
            "%(day)s is after the window, %(span)s: the certificate is not valid from %(lapse)s "
            "until a certifier revalidates it (regulation 9.9.1)."
        )
        missed = aim.missed[0]
        yield Note(
            text % (words | {"span": missed.span, "lapse": spell(missed.closes + DAY)}), "danger"
        )
    else:
        yield Note(_("%(day)s is inside the window, %(span)s.") % words)
    if kind not in aim.kinds:
        text = _("On that day it must be an %(kind)s survey (regulation 5.1.3).")
        yield Note(text % {"kind": aim.kinds[0].words}, "danger")


def _full(ship: Ship, old: law.Certificate | None, kind: str, day: date) -> Iterator[Note]:
    if old and kind == Survey.Kind.RENEWAL and not (old.cessation or old.term.provisional):
        window = renewal_window(old, date.max)
        words = {"day": spell(day), "span": window.span, "end": spell(window.closes)}
        if day < window.opens:
            text = _(
                "%(day)s is before the window, %(span)s: lawful, but the new term ends sooner."
            )
            yield Note(text % words, "warning")
        elif day > window.closes:
            text = _(
                "%(day)s is after the certificate's last day, %(end)s: she is uncovered between."
            )
            yield Note(text % words, "danger")
        if day <= window.closes and (standing := certificate_standing(old, day)).status != "valid":
            text = _("Unless another survey comes first, on that day: %(why)s")
            yield Note(text % {"why": standing.reason}, "warning")
    limit = longest_term(ship, kind, day)
    text = _("Completed on this day, the new certificate runs to %(latest)s. %(why)s")
    yield Note(text % {"latest": spell(limit.latest), "why": limit.reason})
