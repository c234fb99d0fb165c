"""What would follow from a booking or a completion, in words, before anybody confirms it."""

from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext as _

from certificates import ledger
from regulations.certificates import record as law
from regulations.certificates import terms
from regulations.certificates.cycle import aims_on, cycle, endorse
from regulations.certificates.placing import Aim, Timing, latest_new_anniversary, moves_anniversary
from regulations.certificates.standing import certificate_standing
from regulations.certificates.table import type_of
from regulations.certificates.takeover import bearing
from regulations.certificates.types import Provision
from regulations.certificates.windows import renewal_window
from regulations.dates import DAY, spell
from regulations.reasons import Refusal, cited
from ships.models import Office, Ship, User
from surveys.drafting import longest_term
from surveys.due.records import load_one
from surveys.models import Survey, Visit
from surveys.services.booking import rival_of
from ui.dialogs import Note


def booking_notes(
    ship: Ship, kind: str, day: date, certificate_kind: str = "IAPP", track: str = ""
) -> list[Note]:
    certificate = ledger.latest(ship, certificate_kind)
    try:
        if certificate and kind in Survey.PERIODIC:
            return list(_periodic(certificate.in_law(), kind, day, track))
        if certificate and kind == Survey.Kind.BOTTOM:
            return list(_bottom(load_one(ship).series(certificate_kind).in_law[-1], day))
        if kind in Survey.FULL:
            old = certificate.in_law() if certificate else None
            return list(_full(ship, old, kind, day, certificate_kind))
    except Refusal as refusal:
        return [Note(str(refusal), "danger")]
    return []


def booking_warnings(
    ship: Ship, kind: str, day: date, certificate_kind: str = "IAPP", track: str = ""
) -> list[str]:
    notes = booking_notes(ship, kind, day, certificate_kind, track)
    return [str(note.text) for note in notes if note.tone != "info"]


def clash_notes(
    surveyor: User | None, day: date, ship: Ship, last_day: date | None = None
) -> Iterator[Note]:
    if surveyor is None:
        return
    last_day = last_day or day
    surveys = surveyor.surveys.filter(
        scheduled_for__range=(day, last_day), state__in=Survey.UNFINISHED
    )
    visits = surveyor.visits.filter(
        first_day__lte=last_day, last_day__gte=day, state=Visit.State.BOOKED
    )
    for booked in (surveys, visits):
        if other := booked.exclude(ship=ship).select_related("ship").first():
            text = _("%(surveyor)s is also booked on %(ship)s that day.")
            if last_day > day:
                text = _("%(surveyor)s is also booked on %(ship)s in those days.")
            yield Note(text % {"surveyor": surveyor, "ship": other.ship}, "warning")
            return


def completion_notes(
    survey: Survey, kind: str, day: date, new_anniversary: date | None
) -> Iterator[Note]:
    notes = booking_notes(survey.ship, kind, day, survey.certificate_kind, survey.track)
    yield from notes
    certificate = ledger.latest(survey.ship, survey.certificate_kind)
    if kind == Survey.Kind.ADDITIONAL and not survey.is_annex_vi:
        yield Note(_("An additional survey moves no date."))
    elif kind == Survey.Kind.ADDITIONAL:
        yield Note(_("An additional survey leads to a report. No date moves (regulation 5.1.5)."))
    if not (certificate and kind in Survey.PERIODIC):
        return
    entry = law.Endorsement(
        kind=law.Kind(kind),
        completed_on=day,
        new_anniversary=new_anniversary,
        revalidates=True,
        track=survey.track,
    )
    try:
        after = cycle(endorse(certificate.in_law(), entry))
    except Refusal as refusal:
        if all(note.tone == "info" for note in notes) or new_anniversary:
            yield Note(str(refusal), "danger")
        return
    following = [*after.owed, after.renewal][0]
    text = _("%(certificate)s is endorsed. Next: the %(survey)s, %(span)s.")
    yield Note(
        text % {"certificate": certificate, "survey": following.words, "span": following.span}
    )


def standing_note(certificate: law.Certificate, today: date) -> Note:
    """Where a change would leave the certificate today."""
    standing = certificate_standing(certificate, today)
    text = _("Afterwards the certificate is %(status)s. %(why)s")
    words = {"status": standing.status.value, "why": standing.reason}
    return Note(text % words, "info" if standing.status == "valid" else "warning")


def recording_notes(
    ship: Ship,
    kind: str,
    day: date,
    new_anniversary: date | None,
    today: date,
    certificate_kind: str = "IAPP",
    track: str = "",
) -> Iterator[Note]:
    if kind not in Survey.PERIODIC:
        return
    bearers = bearing(load_one(ship).series(certificate_kind).in_law, day)
    if not bearers:
        yield Note(_("No certificate of that time is on record, so nothing is endorsed."))
        return
    entry = law.Endorsement(
        kind=law.Kind(kind),
        completed_on=day,
        new_anniversary=new_anniversary,
        recorded=True,
        track=track,
    )
    after = endorse(bearers[-1], entry)
    if met := [window for window in cycle(after).windows if window.held_on == day]:
        yield Note(_("It counts for the window %(span)s.") % {"span": met[-1].span})
    else:
        yield Note(_("It is recorded, but counts for no window that is owed."), "warning")
    if after.succeeded_on is None:
        yield standing_note(after, today)


def voiding_notes(survey: Survey, today: date) -> Iterator[Note]:
    certificate = ledger.latest(survey.ship, survey.certificate_kind)
    if certificate and survey.kind in Survey.PERIODIC:
        after = certificate.in_law().keeping(
            lambda e: (e.completed_on, e.track) != (survey.completed_on, survey.track)
        )
        yield standing_note(after, today)


def rival_notes(
    ship: Ship, kind: str, *, unless: str = "", certificate_kind: str = "IAPP", track: str = ""
) -> Iterator[Note]:
    rival = rival_of(ship, kind, certificate_kind, track)
    if rival and rival.state != unless:
        text = _("%(survey)s: one is already requested. The office will book it.")
        if rival.scheduled_for:
            text = _("%(survey)s: one is already booked for %(day)s. Move or cancel that one.")
        words = {"survey": rival, "day": spell(rival.scheduled_for or rival.requested_on)}
        yield Note(text % words, "danger")


def _periodic(certificate: law.Certificate, kind: str, day: date, track: str) -> Iterator[Note]:
    aims = aims_on(certificate, day, kind=law.Kind(kind), track=track)
    notes = [_timing(aim, day) for aim in aims]
    for aim in aims:
        # Only a track with two kinds of survey minds which is named.
        own = aim.window.track
        if len(own.kinds) > 1 and own.called(law.Kind(kind)) not in aim.kinds:
            text = _("On that day it must be %(kind)s survey (%(paragraph)s).")
            article = "a" if aim.kinds[0] is law.Kind.PERIODICAL else "an"
            paragraph = cited(certificate.type.citation(own.mid_term))
            words = {"kind": f"{article} {aim.kinds[0].words}", "paragraph": paragraph}
            notes.append(Note(text % words, "danger"))
    yield from dict.fromkeys(notes)


def _timing(aim: Aim, day: date) -> Note:
    type, words = aim.window.type, {"day": spell(day), "span": aim.window.span}
    if aim.timing is Timing.IN_WINDOW:
        return Note(_("%(day)s is inside the window, %(span)s.") % words)
    if aim.timing is Timing.LATE:
        text = _(
            "%(day)s is after the window, %(span)s: the certificate is not valid from %(lapse)s "
            "until a certifier revalidates it (%(paragraph)s)."
        )
        if not type.statutory:
            text = _(
                "%(day)s is after the window, %(span)s: it is overdue from %(lapse)s, and a "
                "certifier must enter it (%(paragraph)s)."
            )
        missed, paragraph = aim.missed[0], cited(type.cite(Provision.MISSED_SURVEY))
        words |= {"span": missed.span, "lapse": spell(missed.closes + DAY), "paragraph": paragraph}
        return Note(text % words, "danger")
    text = _("%(day)s is before the window, %(span)s, which will still be owed (%(paragraph)s).")
    if moves_anniversary(aim.window):
        text = _(
            "%(day)s is before the window, %(span)s: the anniversary will move to a day from "
            "%(day)s to %(latest)s (%(paragraph)s)."
        )
    elif type.has(Provision.EARLY_SURVEY):
        text = _(
            "%(day)s is before the window, %(span)s: the expiry comes forward (%(paragraph)s)."
        )
    words["latest"] = spell(latest_new_anniversary(day))
    return Note(text % (words | {"paragraph": cited(type.cite(Provision.EARLY_SURVEY))}), "warning")


def _bottom(certificate: law.Certificate, day: date) -> Iterator[Note]:
    for window in cycle(certificate).owed:
        if window.kind is law.Kind.BOTTOM and not window.unconfirmed:
            words = {"day": spell(day), "last": spell(window.closes)}
            if day <= window.closes:
                yield Note(_("%(day)s is in time: the inspection is due by %(last)s.") % words)
            else:
                text = _("%(day)s is after its last day, %(last)s: a certifier must revalidate.")
                yield Note(text % words, "danger")


def _longest_term(
    ship: Ship, old: law.Certificate | None, kind: str, day: date, certificate_kind: str
) -> terms.Limit:
    if certificate_kind == "IAPP":
        return longest_term(ship, kind, day)
    return terms.longest_term(
        completed_on=day,
        old_expiry=old.expiry_for_renewal() if old and kind == Survey.Kind.RENEWAL else None,
        same_day=Office.current().same_day_expiry,
        type=type_of(certificate_kind).for_ship(ship.ship_type),
    )


def _full(
    ship: Ship, old: law.Certificate | None, kind: str, day: date, certificate_kind: str
) -> Iterator[Note]:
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
    limit = _longest_term(ship, old, kind, day, certificate_kind)
    text = _("Completed on this day, the new certificate runs to %(latest)s. %(why)s")
    yield Note(text % {"latest": spell(limit.latest), "why": limit.reason})
