"""A list of all of a ship's certificates: which rows are certificates, and of what kind."""

# ruff: noqa: SIM905
import re
from collections.abc import Iterable, Iterator
from datetime import date
from functools import lru_cache
from itertools import groupby

from common.reading import Cell, Table
from common.reading.cells import as_text, clean, says_nothing, words
from exchange.importing.record_fields import TERM
from exchange.layouts.rows import FOLLOWED, ListRow, has_date, kind_named
from regulations.certificates.names import suggest, without_numbering
from regulations.certificates.table import TYPES, type_of
from regulations.certificates.types import Expiry

OTHERS = "Rows that are no certificates"
NOT_HELD = "Rows with no dates, read as certificates that are not held"
UNNAMED = "Rows that name no certificate"
# For a line that is no row of the list, and needs no note.
UNREMARKED = " "
_DATES = (
    *("issued_on", "expires_on", "valid_from", "extended_until", "surveyed_on"),
    *("last_annual", "last_intermediate", "last_endorsed", "last_renewal"),
    *("last_periodical", "last_bottom"),
)
_NO_EXPIRY = frozenset(
    map(
        words,
        "permanent|perm|permanently|permanent validity|no expiry|no expiry date|no expiration|"
        "no exp|non expiring|does not expire|not expire|never|never expires|indefinite|"
        "indefinitely|unlimited|no limit|valid permanently|valid indefinitely|"
        "perpetual|open|open ended|full term|continuous|until further notice|UFN|"
        "permanente|illimité|illimitée|indéfinie|indefinido|sin vencimiento|бессрочно|бессрочное|"
        "постоянное|без срока".split("|"),
    )
)
_NOT_HELD = frozenset(
    map(words, "not held|not issued|not required|not req|N/R|no|not on board|exempt".split("|"))
)
# What databases and spreadsheets write for no date, and for no end.
_ZERO = re.compile(r"[0\W_]+|0?0\W(?:0?1|jan)\W(?:19)?00|0?1\W0?0\W1900|1899-12-3[01]", re.I)
_ENDLESS = re.compile(r"(?:9999|2999|2099)\W\w+\W\d+|\w+\W+\w+\W+(?:9999|2999|2099)")
_ENDED = frozenset(
    "withdrawn suspended cancelled canceled revoked invalid void voided surrendered".split()
)
_ATTACHMENT = re.compile(
    r"(?:supplement|exemption|annex|appendix|attachment|record|form [a-z]|eiapp|condition of class|"
    r"memo|memorandum)(?: certificate| of construction.*| to .*)?",
    re.IGNORECASE,
)
# The headings of a class status list under which "IAPP" is only the subject of the row.
_NOT_CERTIFICATES = re.compile(
    r"[\d. ]*(?:(?:statutory|class) )?(?:exemptions|exemption certificates|supplements|conditions|"
    r"recommendations|memoranda|dispensations|findings)(?: (?:of|and|&) (?!.*certificates).*)?:?",
    re.IGNORECASE,
)
_LONGEST_TITLE = 200
_REMARKS = frozenset("remark remarks note notes comment comments".split())
_FOOTER = re.compile(r"(?:last )?(?:prepared|updated|printed|signed|checked|approved|date)\b", re.I)
_FOR_LIFE = re.compile(r"(?:valid )?(?:for |throughout )?(?:the )?(?:ship s |vessel s )?life.*")
_SHORT = frozenset({"interim", "conditional", "provisional", "short term", "short-term"})
# What a row of each kind needs, beyond its dates, to be recorded.
_NEEDS = {
    **dict.fromkeys(("EEDI", "EEXI"), ("number", "issued_on", "issuer", "attained")),
    **dict.fromkeys(("SEEMP1", "SEEMP2"), ("number", "issued_on", "issuer")),
    "SEEMP3": ("number", "issued_on", "issuer", "first_year"),
}


def ours_only(rows: Iterable[ListRow], table: Table) -> Iterator[ListRow]:
    """Mark the rows that are not to be imported, and read the words that stand for no date."""
    ignored = [at for at in range(len(table.header)) if at not in table.mapping]
    # In a file with Sextant's own heading, a row that lacks something is a mistake to mend.
    strict = "kind" in table.header and table.heading("kind") == "kind"
    remarks = [at for at in ignored if not _REMARKS.isdisjoint(words(table.header[at]))]
    beside = [
        at for at in range(len(table.header)) if table.mapping.get(at, "term") in ("term", "title")
    ]
    beside = [at for at in beside if at not in remarks]
    for _ship, hers in groupby(rows, key=lambda row: (row.sheet_name, row.ship)):
        heading = ""
        for row in hers:
            if not row.dated and len(filled := row.filled) == 1:
                heading = filled[0] if _NOT_CERTIFICATES.fullmatch(filled[0]) else ""
            if not row.in_table:
                _outside(row)
            elif not row.left_out:
                _sort(row, strict)
                if not (row.left_out or row.fault):
                    _read_status(row, ignored)
                    _check_is_itself(row, heading, beside)
                    row.lenient = row.lenient or (not strict and row.text("kind") == "OTHER")
            yield row


def _check_is_itself(row: ListRow, heading: str, beside: list[int]) -> None:
    """Look for what makes the row another document than its name alone would say."""
    cells = (as_text(clean(row.cells[at])) for at in beside if at < len(row.cells))
    word = heading or next(filter(_ATTACHMENT.fullmatch, cells), "")
    name = row.text("kind") or "IAPP"
    if word and word != row.text("title") and kind_named(name) == "OTHER":
        row.values["title"] = f"{row.text('title')} ({_title(word)})"
    elif word and kind_named(name) not in ("OTHER", kind_named(word)) and not _is_export(row):
        row.values |= {"kind": "OTHER", "title": f"{_title(name)} ({_title(word)})"}
        row.warning = "kind", f"Listed as “{word}”, so it is not taken as the certificate itself."
    elif "kind" not in row.values:
        codes = [word for word in words(row.text("number")) if len(word) > 2 and word.isalpha()]
        kinds = set(map(kind_named, codes)) - {"", "CLASS", "DOC"}
        if kinds and "IAPP" not in kinds:
            row.fault = "The number looks like another certificate's. Name it in a column “kind”."


def _title(name: str) -> str:
    return without_numbering(name).strip(" :") or name


def _is_export(row: ListRow) -> bool:
    return bool(row.text("carried_over"))


def _outside(row: ListRow) -> None:
    row.left_out = UNREMARKED
    name = next((text for text in row.filled if kind_named(text) in TYPES), "")
    # A title block may give her class or her registry beside a date.
    if name and row.dated and kind_named(name) not in ("CLASS", "REGISTRY", "TONNAGE"):
        row.values["kind"] = name
        row.warning = "kind", "This line is not under a header that can be read, and is left out."


def _sort(row: ListRow, strict: bool) -> None:
    name = row.text("kind")
    kind = kind_named(name) if "kind" in row.values else "IAPP"
    row.lenient = not strict and bool(name) and kind not in FOLLOWED and (kind in TYPES or not kind)
    if row.fault:
        # Its cells may have slipped, or it may have swallowed the rows below.
        pieces = [piece for text in row.filled for piece in re.split(r"[,;\t|\n]", text)]
        row.lenient = not strict and set(FOLLOWED).isdisjoint(map(kind_named, (name, *pieces)))
        row.lenient &= "kind" in row.values
        if row.lenient and not row.dated:
            row.left_out = UNREMARKED
        return
    if name and not kind:
        _as_other(row, name)
        if row.left_out:
            return
        kind = "OTHER"
    endless = _clear_dates(row, kind)
    stated = endless or any(map(row.values.get, _DATES))
    if "kind" not in row.values:
        if not (stated or row.text("number")):
            row.left_out = NOT_HELD if row.ship else UNREMARKED
    elif not name:
        # A questionnaire goes on with other tables, whose figures may pass for serial numbers.
        days = [c for c in _DATES if has_date([row.text(c)]) and not row.text(c).isdigit()]
        if not days and not strict:
            row.left_out = UNREMARKED
        elif not (strict or len(days) > 1 or row.text("number")):
            row.left_out = UNREMARKED if any(map(_FOOTER.match, row.filled)) else UNNAMED
    elif kind in TYPES and not stated and not (strict and _is_undated(kind, row)):
        row.left_out = NOT_HELD
        if row.dated or row.text("number"):
            row.warning = "kind", "The row has no date of issue or expiry, and is left out."
    elif not strict and not all(row.text(column) for column in _NEEDS.get(kind, ())):
        row.left_out = OTHERS


def _is_undated(kind: str, row: ListRow) -> bool:
    return (
        kind not in FOLLOWED
        and type_of(kind).expiry is not Expiry.ALWAYS
        and bool(row.text("title") or row.text("number"))
    )


def _as_other(row: ListRow, name: str) -> None:
    """Read a name that is not known as another certificate, under that title."""
    cells = [row.values.get(column, "") for column in _DATES]
    # A questionnaire goes on with other tables, whose figures may pass for serial numbers.
    days = has_date(
        cell
        for cell in cells
        if not re.fullmatch(r"[\d.]{1,7}", as_text(cell)) or row.text("expires_on")
    )
    if _FOOTER.match(name) or not (days or _is_endless(row.values.get("expires_on", ""))):
        noted = row.dated or any(not _is_blank(cell) for cell in cells if cell != "")
        row.left_out = OTHERS if noted else UNREMARKED
        return
    row.unknown_name = _title(name)
    title = ": ".join(dict.fromkeys(filter(None, (row.unknown_name, row.text("title")))))
    row.values |= {"kind": "OTHER", "title": title[:_LONGEST_TITLE]}
    if like := suggest(name):
        cause = f"This name is not known, so it is kept as another certificate. If it is the {like}"
        row.warning = "kind", f"{cause} certificate itself, write {like}."


def _clear_dates(row: ListRow, kind: str) -> bool:
    """Empty the cells that give no date. Returns whether one says that there is no expiry."""
    endless = False
    for column in row.values.keys() & _DATES:
        cell = row.values[column]
        if cell == "":
            continue
        if _is_endless(cell) and (column == "expires_on" or type_of(kind).expiry is Expiry.NEVER):
            row.values[column], endless = "", True
        elif _is_blank(cell):
            row.values[column] = ""
    for column in ("number", "term"):
        if says_nothing(row.values.get(column, "")):
            row.values[column] = ""
    return endless


@lru_cache(maxsize=16384)
def _is_endless(cell: Cell) -> bool:
    if isinstance(cell, date):
        return cell.year in (2099, 2999, 9999)
    text = as_text(cell)
    if text[-1:].isdigit():
        return bool(_ENDLESS.fullmatch(text))
    return words(text) in _NO_EXPIRY or bool(_FOR_LIFE.fullmatch(" ".join(words(text))))


@lru_cache(maxsize=16384)
def _is_blank(cell: Cell) -> bool:
    text = as_text(cell)
    return says_nothing(cell) or bool(_ZERO.fullmatch(text)) or words(text) in _NOT_HELD


def _read_status(row: ListRow, ignored: list[int]) -> None:
    """Heed "Withdrawn" or "Interim" in a column that is not read, such as "Status"."""
    for at in ignored:
        cell = clean(row.cells[at]) if at < len(row.cells) else ""
        word = cell.casefold() if isinstance(cell, str) else ""
        if word in _ENDED and not row.text("ended_on"):
            row.fault = (
                f"The row says “{cell}”. Give ended_on and ground, or delete the row: "
                "otherwise the certificate would be recorded as in force."
            )
        elif word in _SHORT and TERM.knows(word) and not row.text("term"):
            row.values["term"] = cell
