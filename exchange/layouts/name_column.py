"""Finding the column that names the certificates, by its contents as well as its heading."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise

from common.reading import Cell, ReadingError, Table
from common.reading.cells import says_nothing, words
from common.reading.dates import possible_dates
from exchange.importing.record_fields import TERM
from exchange.layouts.rows import FOLLOWED, ListRow, kind_named, texts_of
from exchange.layouts.survey_names import split_survey

_TITLE = re.compile(r"\b(?:certificat[eo]?|licen[cs]e|свидетельство)\b\W*(?:\(.*\)\W*)?$", re.I)
_HEADINGS = frozenset({"document", "documents", "certificate", "certificates", "cert"})
# Remarks, categories and issuers are given such words as well.
_VAGUE = {"class", "other", "doc", "registry", "registration", "se", "sc", "sr", "ee", "waiver"}
_TITLES = ("description", "title", "name", "item", "paper", "subject")
# In days. Two IAPP certificates of one ship are seldom closer than this.
_RENEWED_AFTER = 1000
_SHARE = 0.3


@dataclass
class _Contents:
    """What a column holds in the rows that have a date."""

    texts: Counter[str] = field(default_factory=Counter)

    @property
    def plain_names(self) -> list[str]:
        return [t for t in self.texts if _certificate(t) and t.casefold() not in _VAGUE]

    @property
    def titles(self) -> int:
        return sum(
            count
            for text, count in self.texts.items()
            if kind_named(text) or split_survey(text) or _TITLE.search(text)
        )

    @property
    def is_wordy(self) -> bool:
        numbered = sum(count for text, count in self.texts.items() if re.search(r"\d", text))
        return 2 * numbered < self.texts.total()

    @property
    def is_of_annexes(self) -> bool:
        names = self.plain_names
        return bool(names) and all("annex" in words(text) for text in names)

    def is_titled(self, heading: str) -> bool:
        return self.is_wordy and (_is_headed_so(heading) or " ".join(words(heading)) in _TITLES)


def find_name_column(
    table: Table, rows: Iterable[ListRow], names: str, chosen: Collection[int]
) -> str:
    """Correct the table's mapping. Returns a question if the user must choose, and else "".

    `names` is the column looked for, and `chosen` are the indexes that the user has mapped.
    """
    mapping = table.mapping
    # "Title" is as likely to head the certificates' names.
    titled = next((at for at, name in mapping.items() if name == "title"), None)
    if titled is not None and titled not in chosen and table.heading(names).casefold() != "kind":
        del mapping[titled]
        question = find_name_column(table, rows, names, chosen)
        if names in mapping.values():
            mapping.setdefault(titled, "title")
        return question
    headed = next((at for at, name in mapping.items() if name == names), None)
    open_ = [at for at in range(len(table.header)) if mapping.get(at, names) in (names, "name")]
    # An export's ships are not looked through for the names of certificates.
    if table.heading(names) == "kind" and "kind" in table.header:
        open_ = [at for at in open_ if mapping.get(at) != "name"]
        if len(open_) < 2:
            return ""
    sample = [(row, texts_of(row.cells)) for row in rows if row.in_table and row.dated]
    contents = defaultdict[int, _Contents](_Contents)
    for _row, texts in sample:
        for at in open_:
            if at < len(texts) and texts[at] and not says_nothing(texts[at]):
                contents[at].texts[texts[at]] += 1

    def is_names(at: int) -> bool:
        found, named = contents[at], _is_headed_so(table.header[at])
        if mapping.get(at) == "name":
            return bool(found.plain_names) and 2 * found.titles > found.texts.total()
        if at == headed or named:
            return bool(found.plain_names or (named and found.titles))
        filled = 2 * found.texts.total() > len(sample)
        many = found.titles >= _SHARE * found.texts.total() or len(found.plain_names) > 2
        return bool(found.plain_names) and many and (filled or len(found.plain_names) > 2)

    fitting = [at for at in open_ if is_names(at)]
    free = [at for at in fitting if at not in chosen]
    # A name tells a supplement from its parent, where a code or a category may not.
    listed = [texts for row, texts in sample if not row.among_surveys]

    def rank(at: int) -> tuple[int, bool, int]:
        distinct = {texts[at] for texts in listed if at < len(texts)} & contents[at].texts.keys()
        return len(distinct), at == headed, sum(map(len, distinct))

    best = max(free, key=rank, default=None)
    if headed in chosen:
        _find_term(table, contents, chosen)
        return ""
    if best is not None and best != headed:
        if headed is not None:
            del mapping[headed]
        mapping[best] = names
        table.notes.append(f"The certificates' names are read from {_called(table, best)}.")
    elif (
        not all(row.is_other_work for row, _texts in sample)
        and best is None
        and headed is not None
        and _is_something_else(contents[headed], names)
    ):
        del mapping[headed]
    _find_term(table, contents, chosen)
    column = next((at for at, name in mapping.items() if name == names), None)
    others = [at for at in open_ if at not in mapping]
    if column is not None:
        for at in (at for at in others if at not in chosen):
            if at in fitting and (question := _disagreement(table, sample, column, at)):
                return question
            if contents[column].is_of_annexes and contents[at].is_titled(table.header[at]):
                return (
                    f"The annexes in {_called(table, column)} may only group the certificates, "
                    f"which {_called(table, at)} seems to name. Say which one to read."
                )
        return ""
    for at in others:
        found = contents[at]
        foreign = [text for text in found.plain_names if _certificate(text) != "IAPP"]
        certain = at in fitting and bool(foreign)
        if at in chosen and not certain:
            continue
        if names == "kind":
            likely = found.is_titled(table.header[at]) or _tells_rows_apart(sample, at)
        else:
            likely = _is_headed_so(table.header[at])
        if examples := foreign or (list(found.texts) if likely and found.is_wordy else []):
            return (
                f"Nothing is read from {_called(table, at)}, but it seems to name certificates, "
                f"such as “{examples[0][:60]}”. Without it every row would be taken as the IAPP's. "
                f"Read it as {names}, or {'delete it' if certain else 'have it ignored'}."
            )
    return ""


def ask(question: str) -> None:
    if question:
        raise ReadingError(question, option="column")


def _certificate(text: str) -> str:
    survey = split_survey(text)
    return kind_named(text) or (kind_named(survey.certificate) if survey else "")


def _is_headed_so(heading: str) -> bool:
    """Tell "Document" or "Certificate title" from "Certificate status"."""
    kept = set(words(heading)) - {"name", "title", "description", "type", "of", "ship", "s"}
    return bool(kept) and kept <= _HEADINGS


def _called(table: Table, at: int) -> str:
    return f"the column “{table.header[at][:40]}”" if table.header[at] else f"column #{at + 1}"


def _is_something_else(found: _Contents, names: str) -> bool:
    """Tell whether a column with the right heading holds terms, or certificates' numbers."""
    if not found.texts:
        return names != "kind"
    return all(map(TERM.knows, found.texts)) if names == "kind" else not found.is_wordy


def _find_term(table: Table, contents: dict[int, _Contents], chosen: Collection[int]) -> None:
    """Read "Type" or "Status" as the term if it holds Full, Interim or Conditional."""
    if {"term", "completed_on"}.intersection(table.mapping.values()):
        return
    for at, found in contents.items():
        if at in table.mapping or at in chosen:
            continue
        typed = {"type", "kind", "tipo", "тип", "вид"}.intersection(words(table.header[at]))
        terms = [text for text in found.texts if TERM.knows(text) and len(text) > 1]
        terms = [text for text in terms if text.casefold() not in ("no", "yes", "1.0", "0.0")]
        if typed and terms and "ship" not in words(table.header[at]):
            table.mapping[at] = "term"
            return


def _disagreement(
    table: Table, sample: list[tuple[ListRow, list[str]]], at: int, rival: int
) -> str:
    for row, texts in sample:
        if max(at, rival) < len(texts):
            ours, theirs = kind_named(texts[at]), kind_named(texts[rival])
            vague = texts[rival].casefold() in _VAGUE or "marpol" in words(texts[rival])
            if ours in FOLLOWED and theirs not in ("", ours) and not vague:
                return (
                    f"Two columns seem to name the certificates, and {row.place} has "
                    f"“{texts[at][:60]}” in {_called(table, at)} but “{texts[rival][:60]}” in "
                    f"{_called(table, rival)}. Say which one to read."
                )
    return ""


def _tells_rows_apart(sample: list[tuple[ListRow, list[str]]], at: int) -> bool:
    """Tell whether a ship has rows for the same years that differ in this column."""
    seen = defaultdict[tuple[Cell, ...], list[tuple[str, date]]](list)
    for row, texts in sample:
        if at >= len(texts) or not texts[at]:
            return False
        days = possible_dates(row.values.get("issued_on") or row.values.get("expires_on", ""))
        seen[row.sheet_name, *row.ship.values()] += [(texts[at], min(days))] if days else []
    for hers in seen.values():
        hers.sort(key=lambda pair: pair[1])
        if len(dict(hers)) > 2 or any(
            one != other and (later - day).days < _RENEWED_AFTER
            for (one, day), (other, later) in pairwise(hers)
        ):
            return True
    return False
