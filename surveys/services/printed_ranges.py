"""The range that an issuer printed for a window. It moves reminders, and never a status."""

from datetime import date

from django.utils.translation import gettext as _

from regulations.dates import add_years, spell
from regulations.reasons import Refusal
from ships.changes import changing
from ships.models import Ship
from ships.roles import Actor
from surveys.due.cycle_items import window_key
from surveys.due.items import every_item
from surveys.due.records import ShipRecords, load_one
from surveys.models import DueItem
from surveys.models.due import WINDOW_KINDS
from surveys.services.certification import RECORDERS


def windows_of(records: ShipRecords, today: date) -> dict[str, DueItem]:
    """Return the windows that she owes, by their keys."""
    return {item.key: item for item in every_item(records, today) if item.kind in WINDOW_KINDS}


def enter_printed_range(
    ship: Ship,
    *,
    actor: Actor,
    today: date,
    item: str,
    closes: date | None,
    opens: date | None = None,
) -> None:
    """Enter the range for the window whose key is `item`. With neither day, remove it."""
    with changing(ship.pk, *RECORDERS, actor=actor, today=today) as change:
        records = load_one(change.ship)
        window = windows_of(records, today).get(item)
        if window is None:
            raise Refusal(_("She does not owe that window."), field="item")
        check_range(window, opens, closes)
        key, series = window_key(window), records.series(window.certificate_kind, window.series)
        for certificate in series.certificates:
            ranges = {k: days for k, days in certificate.printed_ranges.items() if k != key}
            if closes and certificate is series.certificates[-1]:
                ranges[key] = [opens.isoformat() if opens else None, closes.isoformat()]
            if ranges != certificate.printed_ranges:
                certificate.printed_ranges = ranges
                certificate.save()
                change.touch(certificate)
        summary = _("Printed range removed: %(window)s") % {"window": window}
        if closes:
            summary = _("Printed range entered: %(window)s, to %(day)s")
            summary %= {"window": window, "day": spell(closes)}
        change.record("certificate.printed_range", summary)


def check_range(window: DueItem, opens: date | None, closes: date | None) -> None:
    if opens and not closes:
        raise Refusal(_("Give the last day that was printed."), field="closes")
    if not (closes and window.closes):
        return
    if opens and opens > closes:
        raise Refusal(_("The first day cannot follow the last."), field="opens")
    # A shorter docking interval may be years off. Anything further is a slip of the keyboard.
    if not add_years(window.closes, -3) <= closes <= add_years(window.closes, 3):
        text = _("That is over three years from this window's last day, %(day)s.")
        raise Refusal(text % {"day": spell(window.closes)}, field="closes")
