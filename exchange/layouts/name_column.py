"""Finding the column that names the certificates, by its contents as well as its heading."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from exchange.importing.record_fields import TERM
from exchange.layouts.rows import FOLLOWED, ListRow, kind_named, texts_of
from exchange.layouts.survey_names import split_survey
from exchange.reading import ReadingError, Table
from exchange.reading.cells import says_nothing, words

_TITLE = re.compile(r"\b(?:certificat[eo]?|licen[cs]e|свидетельство)\b\W*(?:\(.*\)\W*)?$", re.I)
_HEADINGS = frozenset({"document", "documents", "certificate", "certificates", "cert"})
# Remarks, categories and issuers are given such words as well.
_VAGUE = {"class", "other", "doc", "registry", "registration", "se", "sc", "sr", "ee", "waiver"}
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


def find_name_column(
    table: Table, rows: Iterable[ListRow], names: str, chosen: Collection[int]
) -> str:
    """Correct the table's mapping. Returns a question if the user must choose, and else "".

    `names` is the column looked for, and `chosen` are the positions that the user has mapped.
    """
    mapping = table.mapping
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
    best = max(free, key=lambda at: (len(contents[at].texts), at == headed), default=None)
    if headed in chosen:
        _find_term(table, contents, chosen)
        return ""
    if best is not None and best != headed:
        mapping.pop(headed, None)  # type: ignore[arg-type]
        mapping[best] = names
        table.notes.append(f"The certificates' names are read from {_called(table, best)}.")
    elif best is None and headed is not None and _is_something_else(contents[headed], names):
        del mapping[headed]
    _find_term(table, contents, chosen)
    at = next((at for at, name in mapping.items() if name == names), None)
    others = [other for other in open_ if other not in mapping]
    if at is not None:
        rivals = [other for other in others if other in fitting and other not in chosen]
        return next((q for rival in rivals if (q := _disagreement(table, sample, at, rival))), "")
    for other in others:
        found = contents[other]
        foreign = [text for text in found.plain_names if _certificate(text) != "IAPP"]
        if other in chosen and not (other in fitting and foreign):
            continue
        named = _is_headed_so(table.header[other]) and found.is_wordy
        varies = names == "kind" and found.is_wordy and _tells_rows_apart(sample, other)
        if example := (foreign or ((named or varies) and list(found.texts))):
            return (
                f"Nothing is read from {_called(table, other)}, "
                f"but it seems to name certificates, such as “{example[0][:60]}”. Without it every "
                f"row would be taken as the IAPP's. Read it as {names}"
                + (", or delete it." if other in fitting else ", or say that it is to be ignored.")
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
    """Tell whether a ship has three rows that differ in this column, as a whole list has."""
    by_ship = defaultdict(set)
    for row, texts in sample:
        if at >= len(texts) or not texts[at]:
            return False
        by_ship[row.sheet_name, *row.ship.values()].add(texts[at])
    return any(len(texts) > 2 for texts in by_ship.values())
