"""Every ship's other certificates, imported from a list as an office's first ones are."""

import csv
import io
from collections.abc import Iterator
from datetime import date
from typing import Any

from exchange.importing.run import import_file
from operations.demo.certificate_sets import certificate_set
from operations.demo.office import Demo
from regulations.certificates.cycle import cycle
from regulations.certificates.standing import Status, certificate_standing
from regulations.certificates.windows import Outcome
from regulations.dates import DAY, add_months, add_years
from ships.models import Office, Ship
from ships.roles import Operator
from surveys.due.records import ShipRecords, load_for

FOLLOWED = (
    *("IOPP", "SEWAGE", "BWM", "LOAD_LINE", "SAFCON", "SAFEQ", "SAFRADIO", "PASSENGER_SAFETY"),
    *("FITNESS", "DOC", "SMC", "ISSC", "MLC", "CLASS"),
)
COLUMNS = (
    *("imo", "kind", "title", "number", "issued_on", "expires_on", "period_months", "issuer"),
    *("last_annual", "last_intermediate", "last_bottom"),
)


def build(demo: Demo) -> None:
    ships = Ship.objects.exclude(state=Ship.State.WITHDRAWN).exclude(imo="").order_by("pk")
    writer = csv.DictWriter(text := io.StringIO(), COLUMNS)
    writer.writeheader()
    for records in load_for(ships):
        common = {"imo": records.ship.imo, "issuer": "Example Register of Shipping"}
        writer.writerows(common | row for row in _rows(demo, records))
    # The import judges each of its ships afresh, and the others have none of these to judge.
    Office.objects.update(followed_kinds=list(FOLLOWED))
    data, who = text.getvalue().encode(), Operator("Demo")
    report = import_file("certificates", data, actor=who, today=demo.today, file_name="fleet.csv")
    if report.errors:
        raise RuntimeError(f"The demo's own list was refused: {report.errors[0]}")


def _rows(demo: Demo, records: ShipRecords) -> Iterator[dict[str, Any]]:
    ship, today, current = records.ship, demo.today, records.iapp_on(demo.today)
    if not current or certificate_standing(current[1], today).status is Status.CEASED:
        return
    iapp = current[1]
    expires_on = iapp.term_expiry(today)
    if ship.flag_since or iapp.term.short or expires_on < today:
        # Her IAPP certificate has a story of its own, and these begin a term beside it.
        expires_on, visits = add_years(max(ship.flag_since or date.min, demo.day(-60)), 5) - DAY, []
    else:
        windows = [w for w in cycle(iapp, today).windows if w.outcome is not Outcome.OWED]
        due = [add_years(expires_on, number - 5) for number in range(1, len(windows) + 1)]
        held = zip(windows[:4], due, strict=False)
        visits = [_in_window(window.held_on, day, today) for window, day in held]
    for each in certificate_set(ship.particulars, expires_on, visits, today, demo.random):
        last = {_column(each.kind, kind): day for kind, day in each.surveys}
        number = f"{each.kind[:4]}-{ship.imo}"
        yield {
            "kind": each.kind,
            "number": number,
            "issued_on": each.issued_on,
            "expires_on": each.expires_on,
        } | last
    for side in ("port", "starboard"):
        serviced = demo.day(-demo.random.randrange(360))
        yield {
            "kind": "OTHER",
            "title": f"Life raft, {side}",
            "issued_on": serviced,
            "period_months": 12,
        }
    if ship.company_id:
        issued_on = demo.day(-40 * (ship.company_id % 7))
        yield {
            "kind": "DOC",
            "number": f"DOC-{ship.company_id}",
            "issued_on": issued_on,
            "expires_on": add_years(issued_on, 5) - DAY,
        }


def _column(certificate: str, survey: str) -> str:
    """Name a survey's column. The radio's periodical survey is yearly, and the others mid-term."""
    if survey != "periodical":
        return f"last_{survey}"
    return "last_annual" if certificate == "SAFRADIO" else "last_intermediate"


def _in_window(held_on: date | None, anniversary: date, today: date) -> date:
    """Return the day of her IAPP's survey or, if that was early, late or presumed, a lawful one."""
    if held_on and add_months(anniversary, -3) <= held_on <= add_months(anniversary, 3):
        return held_on
    return min(anniversary, today)
