"""Finding the series of each row, where a ship may hold several of a kind, such as life rafts."""

from dataclasses import dataclass, field
from datetime import date

from certificates.models import Certificate
from common.folding import fold
from exchange.importing.carried_over import is_exported
from exchange.importing.entries import Entry
from exchange.importing.record_columns import Row, folded
from exchange.importing.ship_plan import ShipPlan
from regulations.dates import add_months, spell
from surveys.recording import choose_series


def on_record(certificates: list[Certificate], row: Row) -> Certificate | None:
    """Find the certificate that has the row's title and expiry, and differs in nothing known."""
    return next((each for each in reversed(certificates) if _is_it(each, row)), None)


def in_series(work: ShipPlan, entries: list[Entry], hers: list[Entry]) -> dict[int, list[Entry]]:
    """Sort the rows of one kind into series. `hers` are all of her rows in the file."""
    kind = entries[0].values["kind"]
    stored = [each for each in work.records.other_certificates if each.kind == kind]
    sorter = _Sorter(work, stored, known=list(stored))
    given = [entry for entry in entries if "series" in entry.values]
    sorter.keep_series(given)
    new = sorter.match([entry for entry in entries if "series" not in entry.values])
    by_title: dict[str, list[Entry]] = {}
    for entry in sorter.follow_numbers(new):
        by_title.setdefault(fold(entry.values.get("title", "")), []).append(entry)
    whole = bool(stored and by_title) and _is_whole_list(work, hers)
    for title, rows in by_title.items():
        sorter.follow_unlisted(title, rows, whole)
    return sorter.series


@dataclass
class _Sorter:
    work: ShipPlan
    stored: list[Certificate]
    # Those on record, and a stand-in for each new row that has its series.
    known: list[Certificate]
    series: dict[int, list[Entry]] = field(default_factory=dict)
    # Those on record that the file lists.
    listed: list[Certificate] = field(default_factory=list)

    def keep_series(self, entries: list[Entry]) -> None:
        """Keep together the rows that share a `series`, under that number if it is free."""
        numbers: dict[int, int] = {}
        for entry in entries:
            theirs = entry.values["series"]
            free = [
                c for c in self.stored if c.series == theirs or c.series not in numbers.values()
            ]
            if found := on_record(sorted(free, key=lambda c: c.series == theirs), entry.values):
                numbers.setdefault(theirs, found.series)
        for entry in entries:
            theirs, taken = entry.values["series"], {each.series for each in self.known}
            vacant = theirs if theirs and theirs not in taken else max(taken, default=0) + 1
            self._add(entry, numbers.setdefault(theirs, vacant))

    def match(self, entries: list[Entry]) -> list[Entry]:
        """Put each row that is on record in its series, and return the others."""
        new, seen = [], dict[tuple[object, ...], Entry]()
        # A row with a number has the first choice.
        for entry in sorted(entries, key=lambda entry: "number" not in entry.values):
            row = entry.values
            key = tuple(folded(row.get(n)) for n in ("title", "number", "issued_on", "expires_on"))
            if "number" in row and (first := seen.setdefault(key, entry)) is not entry:
                self.work.importer.report.count(
                    "repeated", entry.place, f"The same as {first.place}"
                )
            elif found := on_record([c for c in self.stored if c not in self.listed], row):
                self.listed.append(found)
                self.series.setdefault(found.series, []).append(entry)
            else:
                new.append(entry)
        return new

    def follow_numbers(self, entries: list[Entry]) -> list[Entry]:
        """Let a row follow an earlier certificate of its title and number. Return the others."""
        rest, listed = [], set(self.series)
        for entry in sorted(entries, key=lambda entry: entry.values.get("issued_on", date.max)):
            row = entry.values
            # One that the file lists too is followed only by a later issue.
            earlier = [
                each
                for each in self._latest()
                if _is_later(row, each)
                and (each.series not in listed or row.get("issued_on", date.min) > each.issued_on)
            ]
            number = choose_series(self._stand_in(row), earlier)
            if any(each.series == number for each in earlier):
                self._add(entry, number)
                listed.add(number)
            elif "number" in row and not self._unlisted(fold(row.get("title", ""))):
                listed.add(self._add_beside(entry))
            else:
                rest.append(entry)
        return rest

    def follow_unlisted(self, title: str, entries: list[Entry], whole: bool) -> None:
        """Let new rows follow the certificates of their title that the file no longer lists.

        [choice] That is so only if each of those has a later row to follow it, and either it was
        within three months of its expiry or the file is her whole list. Otherwise they stand too.
        """
        old = sorted(self._unlisted(title), key=lambda each: each.expires_on or date.max)
        rows = sorted(entries, key=lambda entry: _expiry(entry.values) or date.max)
        today = self.work.importer.today
        pairs = list(zip(old, rows[len(rows) - len(old) :], strict=False))
        replaced = len(rows) >= len(old) and all(
            _is_later(entry.values, each)
            and not is_exported(entry.values)
            and (
                _was_due(each, entry.values.get("issued_on", today)) or (whole and _may_lapse(each))
            )
            for each, entry in pairs
        )
        followers = {id(entry): each for each, entry in pairs} if replaced else {}
        for entry in entries:
            if each := followers.get(id(entry)):
                self._add(entry, each.series)
            else:
                self._add_beside(entry)
        if not replaced and (due := [each for each in old if each.expires_on]):
            days = ", ".join(spell(each.expires_on or today) for each in due)
            cause = (
                f"It stands beside what is on record under this title, to {days}. "
                "If it replaces one, end that on the ship's page."
            )
            self.work.warn(entries[0], cause, "title")

    def _latest(self) -> list[Certificate]:
        return list({each.series: each for each in self.known}.values())

    def _unlisted(self, title: str) -> list[Certificate]:
        return [
            each
            for each in self._latest()
            if each.series not in self.series and fold(each.title) == title and not each.ground
        ]

    def _stand_in(self, row: Row, series: int = 0) -> Certificate:
        return Certificate(
            kind=row["kind"],
            title=row.get("title", ""),
            number=row.get("number", ""),
            issued_on=row.get("issued_on", self.work.importer.today),
            expires_on=_expiry(row),
            series=series,
            tracking_number="",
        )

    def _add(self, entry: Entry, number: int) -> None:
        self.series.setdefault(number, []).append(entry)
        self.known.append(self._stand_in(entry.values, number))

    def _add_beside(self, entry: Entry) -> int:
        number = max((each.series for each in self.known), default=0) + 1
        self._add(entry, number)
        return number


def _expiry(row: Row) -> date | None:
    if "expires_on" in row or not {"period_months", "issued_on"} <= row.keys():
        return row.get("expires_on")
    return add_months(row["issued_on"], row["period_months"])


def _is_it(certificate: Certificate, row: Row) -> bool:
    numbers = folded(row.get("number")), folded(certificate.number)
    undated = "issued_on" not in row or (certificate.issue_date_presumed and not is_exported(row))
    return (
        certificate.expires_on == _expiry(row)
        and (undated or row["issued_on"] == certificate.issued_on)
        and (numbers[0] == numbers[1] or not (all(numbers) or is_exported(row)))
        and fold(certificate.title) == fold(row.get("title", ""))
    )


def _is_later(row: Row, certificate: Certificate) -> bool:
    """Tell whether a row was issued no earlier than a certificate, and outlasts it."""
    issued, old, new = row.get("issued_on"), certificate.expires_on, _expiry(row)
    if issued and issued < certificate.issued_on:
        return False
    if old and new and new > old:
        return True
    reissued = bool(issued and issued > certificate.issued_on)
    return reissued and bool(new or not old)


def _was_due(certificate: Certificate, day: date) -> bool:
    return bool(certificate.expires_on and add_months(certificate.expires_on, -3) <= day)


def _may_lapse(certificate: Certificate) -> bool:
    """Tell it from one such as an engine's, which a new number does not replace."""
    return bool(certificate.expires_on or not certificate.number)


def _is_whole_list(work: ShipPlan, entries: list[Entry]) -> bool:
    """Tell whether the file repeats a certificate on record, as next month's list does."""
    stored = work.on_record
    return any(
        each.kind == entry.values["kind"] and _is_it(each, entry.values)
        for entry in entries
        for each in stored
    )
