"""What a sweep would send on some day. Nothing is written."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

from django.db.models import Q
from django.utils.translation import gettext as _

from regulations.dates import DAY, add_years, spell
from regulations.reasons import Refusal
from reminders import emails, wording
from reminders.changed_ships import needs_check
from reminders.digests import load_items, office_name
from reminders.grouping import bundles
from reminders.models import Pulse
from reminders.planning import Call, plan
from reminders.recipients import Rules
from reminders.urgency import place_of
from ships.models import Ship
from surveys.due.items import every_item
from surveys.due.records import load
from surveys.due.rewrite import batches
from surveys.models import DueItem


@dataclass
class Digest:
    """The digest that one address would get."""

    address: str = ""
    total: int = 0
    overdue: int = 0
    # The most urgent.
    calls: list[Call] = field(default_factory=list)
    # `total`, with the items of a bundle counted as one.
    entries: int = 0

    def lines(self, day: date) -> list[wording.Line]:
        items = [call.item for call in self.calls]
        stored = load_items({item.pk for item in items if not item._state.adding})
        loaded = [item if item._state.adding else stored.get(item.pk) for item in items]
        return wording.lines_of([item for item in loaded if item], day)

    def cut(self, longest: int, day: date) -> None:
        """Keep only the `longest` most urgent entries."""
        places = sorted({place_of(call.item, day) for call in self.calls})
        if len(places) > longest:
            self.calls = [c for c in self.calls if place_of(c.item, day) < places[longest]]

    def email(self, day: date) -> emails.Email:
        return emails.digest(
            office_name(), day, self.lines(day), total=self.total, overdue=self.overdue, link=""
        )


def check_day(day: date, today: date) -> None:
    if not add_years(today, -100) <= day <= add_years(today, 100):
        raise Refusal(_("%(day)s is not plausible: check the year.") % {"day": spell(day)})


def preview(
    day: date, *, today: date, daily: bool = False, longest: int = emails.LONGEST_DIGEST
) -> list[Digest]:
    """Return the digests of `day`, supposing that nothing is booked or completed until then.

    With `daily`, a sweep is taken to run on every day before it; otherwise on none.
    """
    rules, found = Rules.load(), defaultdict[str, Digest](Digest)
    for ship_ids in batches(_ships(day, today, rules)):
        items = list(_as_they_stood(ship_ids, day)) if day < today else None
        calls = plan(ship_ids, day, rules, items).calls
        if daily and day > today:
            earlier = {_step(call) for call in plan(ship_ids, day - DAY, rules).calls}
            calls = [call for call in calls if _step(call) not in earlier and _dated(call)]
        new = defaultdict(list)
        for call in calls:
            new[call.address].append(call.item)
            digest = found[call.address]
            digest.address, digest.total = call.address, digest.total + 1
            digest.overdue += (call.item.closes or date.max) < day
            digest.calls.append(call)
        for address, told in new.items():
            found[address].entries += sum(1 + len(each.verifications) for each in bundles(told))
            found[address].cut(longest, day)
    return [found[address] for address in sorted(found)]


def _step(call: Call) -> tuple[int, str, date]:
    return call.item.pk, call.address, call.day


def _dated(call: Call) -> bool:
    """Say whether the item has a date. One without is reminded of at its first sweep."""
    return bool(call.item.opens or call.item.closes)


def _ships(day: date, today: date, rules: Rules) -> list[int]:
    ships, pulse = Ship.objects.order_by("pk"), Pulse.objects.first()
    if day >= today and pulse and pulse.fingerprint == rules.fingerprint():
        new_contact = Q(company__contacts__gt=pulse.last_contact)
        ships = ships.filter(
            needs_check(day, pulse.edition, "watch__") | Q(watch=None) | new_contact
        )
    return list(ships.values_list("pk", flat=True).distinct())


def _as_they_stood(ship_ids: list[int], day: date) -> Iterator[DueItem]:
    """Work out the items of a past day, for which the stored ones do not answer."""
    stored = DueItem.objects.filter(ship__in=ship_ids).values_list("ship", "key", "pk")
    ids = {(ship_id, key): pk for ship_id, key, pk in stored}
    for records in load(ship_ids):
        for item in every_item(records, day):
            item.pk = ids.get((item.ship_id, item.key))
            if item.ends_on >= day:
                yield item
