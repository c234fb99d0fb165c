"""Converting the particulars frozen on a certificate to columns and back."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from certificates import ledger
from certificates.models import Certificate
from exchange.importing.efficiency_fields import PRINTED
from exchange.importing.record_columns import Row, check_given, folded
from exchange.importing.values import BLANK
from regulations.certificates.takeover import check_past
from regulations.efficiency.supplement import GROUND_BOXES, PROPULSION_BOXES
from regulations.reasons import Refusal
from ships.changes import validate
from ships.models import Ship
from surveys.models import SeempVerification
from surveys.services.seemp import plan_shown

PARTS = {kind: part for part, kind in SeempVerification.CONFIRMATIONS.items()}
PLAN_COLUMNS = ("plan_revision", "first_year", "plan_verified_on")
SUPPLEMENT_COLUMNS = ("supplement_boxes", "supplement_entries")
_BOXES = (
    *PROPULSION_BOXES,
    *(f"{section}.1" for section in (*GROUND_BOXES, 7, 8, 9)),
    *(f"{s}.2.{n}" for s, grounds in GROUND_BOXES.items() for n in range(1, len(grounds) + 1)),
    "9.4",
)
_ENTRIES = (
    *("1.3", "1.4", "1.5", "1.6", "8.2", "8.3", "9.2", "9.3"),
    *(f"{section}.1" for section in GROUND_BOXES),
)
_NEXT_ENTRY = re.compile(r"; (?=\d\.\d: )")


def frozen_row(certificate: Certificate) -> Row:
    kept, row = certificate.particulars, Row()
    if certificate.kind in PARTS:
        plan = kept["seemp"]
        row["plan_revision"], row["first_year"] = plan["revision"], plan["first_year"]
        row["plan_verified_on"] = date.fromisoformat(plan["verified_on"])
    if not certificate.issued_by_office:
        return row
    row["by_exporting_office"] = True
    row |= {column: kept.get(name) or BLANK for column, name in PRINTED.items()}
    if supplement := kept.get("supplement"):
        crossed = [item for item, cross in supplement["boxes"].items() if cross]
        entries = [f"{item}: {text}" for item, text in supplement["entries"].items() if text]
        row["supplement_boxes"] = " ".join(sorted(crossed))
        row["supplement_entries"] = "; ".join(sorted(entries))
    return row


def frozen_particulars(
    row: Mapping[str, Any], ship: Ship, today: date, snapshot: dict[str, Any] | None = None
) -> dict[str, Any]:
    """Give what a certificate freezes. Her certificates may share one `snapshot` of her."""
    kept = snapshot or ledger.snapshot(ship)
    if row["kind"] in PARTS:
        kept = kept | {"seemp": _plan(row, today)}
    if not row.get("by_exporting_office"):
        if given := sorted(row.keys() & {*PRINTED, *SUPPLEMENT_COLUMNS}):
            raise Refusal("Only a certificate of the exporting office has this.", field=given[0])
        return kept
    kept = kept | {"by_office": True} | particulars_given(row, PRINTED)
    if row.keys() & SUPPLEMENT_COLUMNS:
        check_given(row, *SUPPLEMENT_COLUMNS)
        kept["supplement"] = _supplement(row)
    return kept


def particulars_given(row: Mapping[str, Any], columns: Mapping[str, str]) -> dict[str, Any]:
    """Read a ship's earlier particulars from a row. `columns` maps each column to its field."""
    return {
        name: Ship._meta.get_field(name).get_default() if row[column] == BLANK else row[column]  # type: ignore[union-attr]
        for column, name in columns.items()
        if column in row
    }


def without_present(row: Row, columns: Mapping[str, str], ship: Ship) -> Row:
    """Return the row less those particulars that the register still has."""
    return {
        column: value
        for column, value in row.items()
        if column not in columns or value != (getattr(ship, columns[column]) or BLANK)
    }


def titles(certificates: Iterable[Certificate]) -> dict[int, str]:
    """Return a unique title for each certificate, by id, since a reissue may keep its number."""
    found, seen = {}, Counter[str]()
    for each in certificates:
        number = " ".join(each.number.replace(";", ",").split())
        title = f"{each.kind} {number} of {each.issued_on}"
        seen[key := folded(title)] += 1
        found[each.pk] = title if seen[key] == 1 else f"{title} ({seen[key]})"
    return found


def _plan(row: Mapping[str, Any], today: date) -> dict[str, Any]:
    part = PARTS[row["kind"]]
    check_given(row, "issuer", *(["first_year"] if part == "III" else []))
    verified_on = row.get("plan_verified_on", row["issued_on"])
    check_past(verified_on, today, what="The verification on", field="plan_verified_on")
    plan = SeempVerification(
        part=part,
        revision=row.get("plan_revision", "Not stated"),
        verified_on=verified_on,
        first_year=row.get("first_year"),
    )
    try:
        validate(plan, only=["revision"])
    except Refusal as refusal:
        raise Refusal(str(refusal), field="plan_revision") from None
    return plan_shown(plan)


def _supplement(row: Mapping[str, Any]) -> dict[str, Any]:
    crossed = row["supplement_boxes"].split()
    entries = dict(
        each.partition(": ")[::2] for each in _NEXT_ENTRY.split(row["supplement_entries"])
    )
    for column, given, known in zip(
        SUPPLEMENT_COLUMNS, (crossed, entries), (_BOXES, _ENTRIES), strict=True
    ):
        if strange := sorted(set(given) - set(known)):
            raise Refusal(f"The supplement has no item “{strange[0][:20]}”.", field=column)
    return {
        "boxes": {item: item in crossed for item in _BOXES},
        "entries": {item: entries.get(item) for item in _ENTRIES},
    }
