"""Works out which reminders are due on a day, given those already queued. Writes nothing."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext

from regulations.certificates.standing import Status
from regulations.dates import DAY
from reminders.grouping import group_by_visit, is_of_company, repeated_for_company
from reminders.ladders import earliest_day, falls
from reminders.models import Reminder, Rung
from reminders.models.ladders import Audience
from reminders.models.outbox import UNSENT
from reminders.recipients import Rules, contacts_by_ship
from reminders.urgency import next_last_day
from surveys.due.booked import is_booked_in_time
from surveys.models import CertificateStanding, DueItem, DueKind, Finding, Standing, Survey


class Told(NamedTuple):
    """An earlier `Reminder` that has not been cancelled."""

    pk: int
    queued_on: date
    closes: date
    acknowledged: bool
    unsent: bool


class Call(NamedTuple):
    """A reminder to be queued."""

    item: DueItem
    address: str
    audience: Audience
    rung: str
    day: date


@dataclass
class Plan:
    """What a sweep should queue and cancel for some ships."""

    calls: list[Call] = field(default_factory=list)
    # Reminders that have not gone out and are no longer true, or no longer the latest.
    cancel: list[int] = field(default_factory=list)
    # By ship, the first later day on which the answer could differ without a change to her.
    next_on: dict[int, date] = field(default_factory=dict)
    # The ships with something due and no company contact.
    without_contact: set[int] = field(default_factory=set)


def stored_items(ship_ids: Collection[int], today: date) -> QuerySet[DueItem]:
    return DueItem.objects.outstanding(today).filter(ship__in=ship_ids).order_by()


def plan(
    ship_ids: Collection[int], today: date, rules: Rules, items: list[DueItem] | None = None
) -> Plan:
    """Plan some ships' reminders, in a fixed number of queries. `items` replace the stored ones."""
    history = _history(ship_ids, today if items is not None else date.max)
    if items is None:
        items = list(stored_items(ship_ids, today).defer("reason", "regulation", "key"))
    fleet = _Fleet(ship_ids, today, rules)
    repeated = _repeated(ship_ids, items)
    result = Plan(next_on=dict.fromkeys(ship_ids, date.max))
    pairs = [
        (each, item)
        for item, verifications in group_by_visit(items)
        for each in (item, *verifications)
    ]
    for item, lead in pairs:
        told = history.pop(item.pk, {})
        # The office is asked to confirm the record instead, by an item of its own.
        calls, next_on = ({}, date.max) if lead.unconfirmed else fleet.calls_for(item, lead, told)
        result.next_on[item.ship_id] = min(result.next_on[item.ship_id], next_on)
        if id(item) in repeated:
            # She is still looked at on each step's day, in case her sister ship has left.
            calls = {}
        if not fleet.contacts.get(item.ship_id):
            result.without_contact.add(item.ship_id)
        for address in calls.keys() | told.keys():
            call, earlier = calls.get(address), told.get(address, [])
            covering = [each for each in earlier if call and _covers(each, call)]
            result.cancel += [each.pk for each in earlier if each.unsent and each not in covering]
            if call and not covering:
                result.calls.append(call)
    for told in history.values():
        result.cancel += [each.pk for earlier in told.values() for each in earlier if each.unsent]
    return result


def _repeated(ship_ids: Collection[int], items: list[DueItem]) -> set[int]:
    """Find the company's items that are reminded of on a sister ship, by their `id()`."""
    shared = [item for item in items if is_of_company(item)]
    if not shared:
        return set()
    copies = DueItem.objects.filter(repeated_for_company(), ship__in=ship_ids)
    stored = set(copies.values_list("pk", flat=True))
    # In the preview of a past day, those that have since been met are no longer stored.
    met = [item for item in shared if item.pk is None]
    first = {(item.ship.company_id, item.key): id(item) for item in reversed(met)}
    return {id(item) for item in shared if item.pk in stored} | (
        {*map(id, met)} - {*first.values()}
    )


def _covers(told: Told, call: Call) -> bool:
    """Say whether an earlier reminder serves: it is recent enough, and its last day is safe."""
    closes = call.item.closes or date.max
    true = told.closes == closes if told.unsent else told.closes <= closes
    return true and told.queued_on >= call.day


class _Fleet:
    """The contacts, surveyors, findings and certificates of the ships being planned."""

    def __init__(self, ship_ids: Collection[int], today: date, rules: Rules) -> None:
        self.today, self.rules = today, rules
        self.contacts = contacts_by_ship(ship_ids)
        unfinished = Survey.objects.filter(ship__in=ship_ids, state__in=Survey.UNFINISHED)
        self.surveyors = dict(unfinished.values_list("pk", "surveyor"))
        findings = Finding.objects.filter(ship__in=ship_ids, state__in=Finding.OUTSTANDING)
        self.findings = {
            pk: (state, surveyor)
            for pk, state, surveyor in findings.values_list("pk", "state", "survey__surveyor")
        }
        ceased = Q(iapp=Status.CEASED.value) | Q(iee=Status.CEASED.value)
        standings = Standing.objects.filter(ceased, ship__in=ship_ids)
        self.ceased = {
            (ship_id, kind)
            for ship_id, iapp, iee in standings.values_list("ship", "iapp", "iee")
            for kind, status in ((DueKind.INITIAL.value, iapp), (DueKind.IEE_INITIAL.value, iee))
            if status == Status.CEASED
        }
        others = CertificateStanding.objects.filter(ship__in=ship_ids)
        starts = others.values_list("ship", "kind", "series", "certificate__valid_from")
        self.valid_from = {(ship_id, kind, series): day for ship_id, kind, series, day in starts}

    def calls_for(
        self, item: DueItem, lead: DueItem, told: dict[str, list[Told]]
    ) -> tuple[dict[str, Call], date]:
        """Return the latest step due to each address, and the next day on which that may change.

        The dates and the booking are those of `lead`: the item, or the survey that it is held at.
        """
        today, closes = self.today, item.closes or date.max
        since = min((each.queued_on for rows in told.values() for each in rows), default=today)
        booked, unproven = is_booked_in_time(lead, today), self._only_missing_from_record(item)
        booked = booked and (lead.booked_for or today) <= (next_last_day(lead, today) or date.max)
        valid_from = self.valid_from.get((item.ship_id, item.certificate_kind, item.series))
        earliest = earliest_day(item, valid_from)
        state, surveyor = None, self.surveyors.get(lead.survey_id or 0)
        if item.kind == DueKind.FINDING:
            state, surveyor = self.findings.get(item.subject_id or 0, (None, None))
        # The company has done its part for a rectified finding, which waits to be judged.
        chase_company = not unproven and state != Finding.State.RECTIFIED
        contacts = self.contacts.get(item.ship_id, []) if chase_company else []
        last_days = [day for day in (lead.booked_for, lead.printed_closes, item.ends_on) if day]
        next_on = min((day + DAY for day in last_days if today <= day < date.max), default=date.max)
        calls: dict[str, Call] = {}
        for rung in self.rules.ladders[item.kind]:
            # A gap in the record is pointed out once: the work queue goes on listing it.
            day, following = falls(rung, lead, since if unproven else today, since)
            name = None
            if day and day < earliest:
                name = str(Rung(count=(closes - earliest).days, when=Rung.When.BEFORE_CLOSING))
                day, following = (earliest, following) if earliest <= today else (None, earliest)
            if not unproven:
                next_on = min(next_on, following)
            if day is None or (booked and day <= closes):
                continue
            for address, audience in self.rules.addresses(rung.audiences, contacts, surveyor):
                if day <= closes and any(
                    each.acknowledged and each.closes == closes for each in told.get(address, ())
                ):
                    continue
                if address not in calls or calls[address].day < day:
                    calls[address] = Call(
                        item, address, audience, name or _name(rung, item, day), day
                    )
        return calls, next_on

    def _only_missing_from_record(self, item: DueItem) -> bool:
        """Say whether an undated item is probably a certificate not yet entered."""
        # Beyond Annex VI, only a certificate that has ceased gives an undated survey.
        if item.opens or item.closes or item.booked_for or not item.is_annex_vi:
            return False
        for_company = any(rung.to_company for rung in self.rules.ladders[item.kind])
        return for_company and (item.ship_id, item.kind) not in self.ceased


def _name(rung: Rung, item: DueItem, day: date) -> str:
    if item.closes and day > item.closes:
        return str(Rung(count=(day - item.closes).days, when=Rung.When.AFTER_CLOSING))
    if not item.closes and rung.when != Rung.When.AFTER_BOOKING:
        return gettext("Outstanding")
    return str(rung)


def _history(ship_ids: Collection[int], until: date) -> dict[int, dict[str, list[Told]]]:
    """Load the earlier reminders by item and address, except sent ones about items since met."""
    outstanding = DueItem.objects.filter(ship=OuterRef("ship"), pk=OuterRef("item_id"))
    rows = Reminder.objects.live().filter(
        Exists(outstanding) | Q(mail__state__in=UNSENT), ship__in=ship_ids, queued_on__lte=until
    )
    history: dict[int, dict[str, list[Told]]] = defaultdict(lambda: defaultdict(list))
    columns = ("item_id", "address", "pk", "queued_on", "closes", "acknowledged_at", "mail__state")
    for item_id, address, pk, queued_on, closes, acknowledged, state in rows.values_list(*columns):
        history[item_id][address].append(
            Told(pk, queued_on, closes, bool(acknowledged), state in UNSENT)
        )
    return history
