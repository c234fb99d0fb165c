"""Rewrites the tables of docs/certificates.md from the table of types."""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path

from regulations.certificates.extensions import GROUNDS
from regulations.certificates.table import TYPES
from regulations.certificates.types import CertificateType, Expiry, Provision
from regulations.particulars import Particulars

PAGE = Path(__file__).resolve().parent.parent / "docs/certificates.md"
ENDINGS = {
    Provision.MISSED_SURVEY: "Missed survey",
    Provision.CHANGE_OF_FLAG: "Change of flag",
    Provision.CHANGE_OF_COMPANY: "Change of company",
    Provision.ALTERATION: "Alteration",
}
# They have pages of their own.
ELSEWHERE = ("IAPP", "IEE", "SOC")


def document() -> str:
    """Return the page, with the table under each `<!-- generated: NAME -->` made afresh."""
    types = [each for kind, each in TYPES.items() if kind not in ELSEWHERE]
    columns = ("Kind", "Certificate", "Asked of", "Term", "Surveys in the term", "Statutory")
    tables = {
        "types": _table(columns, map(_type_row, types)),
        "extensions": _provisions(types, GROUNDS),
        "endings": _provisions(types, ENDINGS),
    }
    marked = r"(<!-- generated: (\w+) -->\n\n)(?:\|.*\n)+"
    return re.sub(marked, lambda found: found[1] + tables[found[2]], PAGE.read_text())


def _type_row(type: CertificateType) -> list[str]:
    reason = type.needed(Particulars(), date.max).reason.text
    who = reason.removeprefix("It is asked of ").partition(". Cannot tell")[0].rstrip(".")
    term = {Expiry.NEVER: "No expiry", Expiry.OPTIONAL: "Any, or none"}.get(type.expiry)
    surveys = [
        f"{track.name} {track.pattern.name} ({', '.join(track.kinds)})".strip()
        for track in type.tracks
    ]
    surveys += ["BOTTOM"] if type.has(Provision.BOTTOM_INSPECTION) else []
    return [
        f"`{type.kind}`",
        type.title,
        who[0].upper() + who[1:],
        term or (f"{type.months} months" if type.months else "Any"),
        "; ".join(surveys) or ("Renewal only" if type.is_surveyed else "None"),
        "Yes" if type.statutory else "No",
    ]


def _provisions(
    types: list[CertificateType], columns: dict[str, str] | dict[Provision, str]
) -> str:
    rows = (
        [type.short_title, *(type.cite(each) if type.has(each) else "–" for each in columns)]
        for type in types
        if any(map(type.has, columns))
    )
    return _table(["Certificate", *columns.values()], rows)


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    head, *body = (f"| {' | '.join(row)} |\n" for row in (headings, *rows))
    return "".join([head, "|---" * len(headings) + "|\n", *body])


if __name__ == "__main__":
    PAGE.write_text(document())
