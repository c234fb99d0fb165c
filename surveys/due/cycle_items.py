"""What a certificate's cycle has outstanding on a day, as unsaved `DueItem`s."""

from collections.abc import Iterator
from datetime import date

from certificates.models import Certificate
from regulations.certificates import record as law
from regulations.certificates.bottom import last_inspection_is_unknown
from regulations.certificates.standing import Standing, Status, certificate_standing
from regulations.certificates.succession import may_carry_on
from regulations.certificates.types import Kind, Pattern, Provision
from regulations.certificates.windows import Window
from regulations.dates import spell
from surveys.due.booked import book
from surveys.due.series import Series
from surveys.models import DueItem, DueKind, Survey


def cycle_items(series: Series, on: date) -> list[DueItem]:
    """List its windows in date order, and then what is to be confirmed, issued or recorded."""
    current, awaiting = series.on(on), series.awaiting_certificate(on)
    standing = certificate_standing(current[1], on) if current else None
    items: list[DueItem] = []
    if current and standing and standing.status is not Status.CEASED:
        items += _windows(series, current[1], standing, on, renewed=bool(awaiting))
        items += _doubts(*current, standing, on)
        if not awaiting and current[1].last_day(on) < current[1].term_last_day(on) >= on:
            items.append(_next_certificate(series, *current, on))
    elif current and standing and not awaiting:
        items.append(_after_cessation(series, current[1], standing, on))
    if awaiting and awaiting.completed_on:
        last_day = standing.valid_until if standing else None
        text = f"{awaiting} completed on {spell(awaiting.completed_on)}; its certificate has not"
        item = _certificate_due(series, f"issue:{awaiting.pk}", awaiting.completed_on, last_day)
        item.reason, item.survey = f"{text} been issued or recorded.", awaiting
        items.append(item)
    return [of_series(series, _with_printed_range(series, item)) for item in items]


def of_series(series: Series, item: DueItem) -> DueItem:
    """Mark an item as this certificate's. The IAPP's keys stay as they were released."""
    item.certificate_kind, item.series = series.kind, series.number
    if series.kind != Certificate.Kind.IAPP:
        item.key = f"{series.kind}.{series.number}:{item.key}"
        item.certificate_title = series.short_title
    return item


def window_key(item: DueItem) -> str:
    """Return an item's key within its series, without what `of_series` put before it."""
    return item.key.removeprefix(f"{item.certificate_kind}.{item.series}:")


def _with_printed_range(series: Series, item: DueItem) -> DueItem:
    """[choice] Show the issuer's range beside ours. A reissue keeps it, as it keeps the key."""
    for certificate in reversed(series.certificates):
        if printed := certificate.printed_ranges.get(item.key):
            item.printed_opens = date.fromisoformat(printed[0]) if printed[0] else None
            item.printed_closes = date.fromisoformat(printed[1])
            first = f"{spell(item.printed_opens)} to" if item.printed_opens else "up to"
            differs = ", which differs" if item.printed_differs else ""
            item.reason += f" Its issuer printed {first} {spell(item.printed_closes)}{differs}."
            break
    return item


def initial_survey(series: Series, reason: str, by: date | None, on: date) -> DueItem:
    item = DueItem(
        key="initial",
        kind=DueKind.INITIAL,
        due=by,
        closes=by,
        regulation=series.type.cite(Provision.INITIAL_SURVEY),
        reason=reason,
    )
    return book(item, next((s for s in series.unfinished_on(on) if s.kind in Survey.FULL), None))


def _windows(
    series: Series, certificate: law.Certificate, standing: Standing, on: date, *, renewed: bool
) -> Iterator[DueItem]:
    unfinished, seen = series.unfinished_on(on), set()
    # The keys are the term's, so the reminders sent carry over to its next certificate.
    term, ends_on = certificate.term.expires_on, certificate.term_last_day(on)
    for window in standing.owed:
        survey = next((each for each in unfinished if _is_for(each, window)), None)
        if window.kind is Kind.RENEWAL:
            if not renewed:
                yield book(_window(window, f"renewal:{term}"), survey)
            continue
        if window.kind is Kind.BOTTOM:
            item, track = _window(window, f"bottom:{window.closes}"), None
        else:
            track = window.track
            place = certificate.type.tracks.index(track) or ""
            item = _window(window, f"window{place}:{term}:{window.number}")
            item.track = track.name
            if certificate.type.is_withdrawn_if_missed:
                # [choice] Once overdue, this item is the task to withdraw it.
                item.subject_id = series.certificates[-1].pk
                item.reason += " If it is missed, the certificate is to be withdrawn."
        item.ends_on = ends_on
        # One late survey clears every missed window and the open one.
        meets = survey and survey.scheduled_for and window.opens <= survey.scheduled_for
        yield book(item, survey if meets or track not in seen else None)
        seen.add(track)


def _is_for(survey: Survey, window: Window) -> bool:
    if window.kind is Kind.RENEWAL:
        return survey.kind in Survey.FULL
    if window.kind is Kind.BOTTOM:
        return survey.kind == Survey.Kind.BOTTOM
    if window.track.pattern is Pattern.MID and survey.kind == Survey.Kind.ANNUAL:
        return False
    return survey.kind in Survey.PERIODIC and survey.track in ("", window.track.name)


def _window(window: Window, key: str) -> DueItem:
    reason = window.reason
    return DueItem(
        key=key,
        kind=window.kind.value,
        opens=window.first_day,
        due=window.due,
        closes=window.closes,
        regulation=reason.paragraph,
        reason=reason.text,
        unconfirmed=window.unconfirmed,
    )


def _doubts(
    record: Certificate, certificate: law.Certificate, standing: Standing, on: date
) -> Iterator[DueItem]:
    type, ends_on = certificate.type, certificate.term_last_day(on)
    common = {"kind": DueKind.CONFIRM_RECORD, "ends_on": ends_on}
    if standing.owed and standing.owed[0].unconfirmed:
        yield DueItem(
            key=f"confirm:{certificate.term.expires_on}",
            regulation=type.cite(Provision.MISSED_SURVEY),
            reason=f"No survey is on record for the window {standing.owed[0].span}. "
            "Enter it, or confirm that it was missed.",
            subject_id=record.pk,
            **common,
        )
    if on <= ends_on and last_inspection_is_unknown(certificate, on):
        yield DueItem(
            key="last_bottom",
            regulation=type.cite(Provision.BOTTOM_INSPECTION),
            reason="Enter the day of her last bottom inspection: the next is counted from it.",
            **common,
        )


def _next_certificate(
    series: Series, record: Certificate, certificate: law.Certificate, on: date
) -> DueItem:
    """Make the item for what follows a certificate that ends before its term."""
    survey, last_day = series.awaiting_full_term(on), certificate.last_day(on)
    term_ends = spell(certificate.term_expiry(on))
    if survey:
        follows = (
            "The full-term certificate is due, on the same survey of "
            f"{spell(certificate.term_starts)}, and may run to {term_ends}."
        )
    else:
        follows = f"The next certificate is due, and no renewal: the term runs to {term_ends}."
    item = _certificate_due(series, f"next:{record.expires_on}", record.issued_on, last_day)
    item.reason, item.ends_on = (
        f"{record} ends on {spell(last_day)}. {follows}",
        certificate.term_last_day(on),
    )
    item.survey, item.subject_id = survey, None if survey else record.pk
    return item


def _after_cessation(
    series: Series, certificate: law.Certificate, standing: Standing, on: date
) -> DueItem:
    if not series.type.is_surveyed:
        item = _certificate_due(series, "ceased", None, None)
        item.reason = f"{standing.reason.text} She needs a new one."
        return item
    text = f"{standing.reason.text} She needs an initial survey for a new one."
    if may_carry_on(certificate, on):
        text += " After an inspection, her new flag may instead keep the same expiry."
    ship = series.ship
    building = ship.state == ship.State.UNDER_CONSTRUCTION
    exempt_until = ship.exempt_until if series.kind == Certificate.Kind.IAPP else None
    return initial_survey(series, text, ship.delivery_date if building else exempt_until, on)


def _certificate_due(series: Series, key: str, opens: date | None, by: date | None) -> DueItem:
    ours = series.kind == Certificate.Kind.IAPP
    return DueItem(
        key=key,
        kind=DueKind.IAPP_ISSUE if ours else DueKind.NEXT_CERTIFICATE,
        opens=opens,
        due=by,
        closes=by,
        regulation=series.type.cite(Provision.NEED),
    )
