"""The certificate named once for many ships: by the sheet, a title or a heading."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from exchange.layouts.rows import ListRow, kind_named
from exchange.layouts.survey_names import split_survey

_AROUND = re.compile(
    r"\b(?:fleet|list|lists|register|status|tracker|report|expiry|expiries|dates?|surveys?|"
    r"overview|summary|as (?:of|at) .*)\b|\b\d{4}\b",
    re.IGNORECASE,
)
# A "Class status" or a "Registry list" may well be of IAPP certificates.
_VAGUE = ("", "CLASS", "REGISTRY", "OTHER", "conversion", "waiver")


def with_certificates(
    rows: Iterable[ListRow], names: str, sheets: Sequence[str]
) -> Iterator[ListRow]:
    """Fill in the column `names`, in a file that has none."""
    by_sheet = any(map(_named_in, sheets))
    for sheet, its_rows in groupby(rows, key=lambda row: row.sheet_name):
        # Beside a sheet "IAPP", one called "Garbage" is a certificate's too.
        current = _named_in(sheet) or (sheet if by_sheet else "")
        headed = False
        for row in its_rows:
            filled = [] if row.dated else row.filled
            if len(filled) == 1 and (found := _named_in(filled[0])):
                current, headed = found, True
            elif len(filled) == 1 and row.in_table and headed:
                current = filled[0]
            else:
                if current and row.in_table and names not in row.values:
                    row.values[names] = current
                    row.note = "The certificate is read from the heading or sheet above each row."
                yield row


def _named_in(title: str) -> str:
    for piece in (title, *re.split(r"\s[-–—]\s|:", title)):
        for form in (piece.strip(), _AROUND.sub(" ", piece).strip()):
            survey = split_survey(form)
            name = survey.certificate if survey else form
            if kind_named(name) not in _VAGUE:
                return name
    return ""
