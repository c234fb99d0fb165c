"""The matrix as a file that can be imported again.

The cells come first, under headings that the importer ignores: a next last day is seldom an expiry.
Then come each certificate's own dates, as a list with one row for each ship has them.
"""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import TYPE_CHECKING, Any

from django.db.models import Max, Q

from certificates.models import Certificate
from regulations.certificates.table import TYPES
from reports.lists.listing import Column
from ships.models import Ship
from surveys.models import MayTrade, Survey

if TYPE_CHECKING:
    from reports.matrix.listing import Row

# Not translated, because the importer reads them.
SHIP_HEADINGS = {
    **{"Ship name": 30, "IMO number": 12, "Official number": 14, "Call sign": 10},
    **{"Flag": 20, "Company": 30, "Ship type": 22, "May trade": 14},
}
SURVEYS = ("annual", "intermediate", "periodical", "bottom", "renewal")
# Whether the record is a company's, the id of the company or ship, and the kind of certificate.
Key = tuple[bool, int | None, str]


def columns(titles: Mapping[str, str]) -> list[Column]:
    """List the columns, given the title of each kind that the matrix shows."""
    headings = [f"{title} {end}" for title in titles.values() for end in ("next last day", "state")]
    for kind, surveys in _recorded(titles).items():
        ends = ("number", "issued", "expires", *(f"last {survey}" for survey in surveys))
        headings += [f"{titles[kind]} {end}" for end in ends]
    widths = SHIP_HEADINGS | {heading: max(len(heading), 12) for heading in headings}
    return [Column(heading, "", width=width) for heading, width in widths.items()]


def lines(rows: Sequence["Row"], titles: Mapping[str, str]) -> Iterator[list[Any]]:
    ships, recorded = [row.ship for row in rows], _recorded(titles)
    companies = {ship.company_id for ship in ships} - {None}
    theirs = Q(ship__in=ships, company=None) | Q(company__in=companies)
    certificates, held = _latest_certificates(theirs), _last_surveys(theirs)
    for row in rows:
        line: list[Any] = [*_particulars(row.ship), str(MayTrade(row.may_trade).label)]
        for cell in map(row.cells.get, titles):
            line += [cell.day, cell.state[0]] if cell else [None, None]
        for kind, surveys in recorded.items():
            company = row.ship.company_id if TYPES[kind].of_company else None
            key = _key(row.ship.pk, company, kind)
            if key in certificates:
                line += [*certificates[key], *(held.get((key, survey)) for survey in surveys)]
            else:
                line += [None] * (3 + len(surveys))
        yield line


def _recorded(titles: Mapping[str, str]) -> dict[str, list[str]]:
    """Give the kinds of survey for each type that fits in one row: she holds one at a time."""
    types = (TYPES[kind] for kind in titles if kind and not TYPES[kind].several)
    return {each.kind: [kind for kind in SURVEYS if kind in each.survey_kinds] for each in types}


def _particulars(ship: Ship) -> list[str]:
    numbers = [ship.imo, ship.official_number, ship.call_sign]
    names = [record.name if record else "" for record in (ship.flag, ship.company)]
    return [ship.name, *numbers, *names, str(ship.get_ship_type_display())]


def _key(ship: int, company: int | None, kind: str) -> Key:
    return bool(company), company or ship, kind


def _latest_certificates(theirs: Q) -> dict[Key, list[Any]]:
    """Read the number, issue and expiry of each certificate that is neither ended nor replaced."""
    standing = Certificate.objects.filter(theirs, state=Certificate.State.ISSUED)
    fields = ("ship", "company", "kind", "number", "issued_on", "issue_date_presumed", "expires_on")
    return {
        _key(ship, company, kind): [number, None if presumed else issued, expires]
        for ship, company, kind, number, issued, presumed, expires in standing.order_by(
            "valid_from", "pk"
        ).values_list(*fields)
    }


def _last_surveys(theirs: Q) -> dict[tuple[Key, str], date]:
    # A survey of one track has no column: read back, it would count for every track.
    done = Survey.objects.filter(theirs, state=Survey.State.COMPLETED, kind__in=SURVEYS, track="")
    last = done.values_list("ship", "company", "certificate_kind", "kind").annotate(
        day=Max("completed_on")
    )
    # A company's may have been entered on several ships, and the latest must come last.
    return {
        (_key(ship, company, of), kind): day
        for ship, company, of, kind, day in last.order_by("day")
    }
