"""Who is surveyed and certified: 3.4, 5.1, 5.2, 6.1 and 7.4."""

from datetime import date

from regulations import parties
from regulations.dates import DAY, add_years, spell
from regulations.particulars import Particulars, Propulsion, ShipType
from regulations.reasons import Reason, Refusal, Verdict

SURVEYED_FROM_GT = 400
_BY_SIZE = Verdict(True, Reason("5.1", "Ships of 400 GT and over are surveyed."))


def is_surveyed(ship: Particulars, on: date) -> Verdict:
    if ship.exempt_until and (ship.exempt_from or on) <= on <= ship.exempt_until:
        text = f"An unmanned barge without propulsion, exempted until {spell(ship.exempt_until)}."
        return Verdict(False, Reason("3.4", text))
    if ship.ship_type is ShipType.PLATFORM:
        return Verdict(True, Reason("5.1", "Every drilling rig and platform is surveyed."))
    if ship.gross_tonnage is not None and ship.gross_tonnage >= SURVEYED_FROM_GT:
        return _BY_SIZE
    if ship.opted_in:
        return Verdict(True, Reason("5.2", "The office surveys this ship whatever her size."))
    if ship.gross_tonnage is None:
        text = "Cannot tell whether she is surveyed: her gross tonnage is not on record."
        return Verdict(None, Reason("5.1", text), ("gross tonnage",))
    text = "Under 400 GT the Administration decides, and the office has not opted her in."
    return Verdict(False, Reason("5.2", text))


def needs_certificate(ship: Particulars, on: date) -> Verdict:
    """Judge a ship that has no certificate on record."""
    surveyed = is_surveyed(ship, on)
    if ship.domestic_only and surveyed.applies is not False:
        text = (
            "On domestic voyages only she needs no certificate. She is still surveyed under 5.1, "
            "but without a certificate's expiry no window can be worked out."
        )
        return Verdict(False, Reason("6.1", text))
    if not surveyed.applies:
        return surveyed
    text = "No certificate is on record. She needs one to trade to other Parties' ports or waters."
    return Verdict(True, Reason("6.1", text))


def longest_exemption(granted_on: date) -> date:
    return add_years(granted_on, 5) - DAY


def check_exemption(ship: Particulars, *, granted_on: date, until: date) -> None:
    if ship.propulsion is not Propulsion.NONE:
        raise Refusal(
            "Only an unmanned barge without propulsion may be exempted. "
            "If she is one, record her propulsion as none first.",
            paragraph="3.4",
        )
    latest = longest_exemption(granted_on)
    if not granted_on <= until <= latest:
        raise Refusal(
            f"An exemption granted on {spell(granted_on)} lasts at most five years. "
            f"Choose a day from then to {spell(latest)}.",
            paragraph="3.4",
            field="until",
        )


def check_party(flag: str | None, is_party: bool | None, code: str = "") -> None:
    if flag is None:
        problem = "Her flag is not on record. Enter it before issuing a certificate."
    elif is_party is None:
        problem = (
            f"The office has not marked whether {flag} is a Party to Annex VI. "
            + (f"{parties.suggestion(code)} " if code else "")
            + "An administrator can mark it under Flags; then issue the certificate."
        )
    elif not is_party:
        problem = (
            f"{flag} is not a Party to Annex VI, so no certificate may be issued. "
            "If it has since joined, an administrator can mark that under Flags."
        )
    else:
        return
    raise Refusal(problem, paragraph="7.4")
