"""The certificates that a made-up ship holds beside those of Annex VI, with their surveys."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from random import Random

from regulations.certificates.table import ANNEX_VI, TYPES
from regulations.certificates.types import CertificateType, Expiry, Pattern, Provision
from regulations.dates import DAY, add_months, add_years
from regulations.particulars import Particulars

# The combined certificate is the rarer alternative, and the others have topics of their own.
LEFT_OUT = (*ANNEX_VI, "CARGO_SAFETY", "DOC", "SOC")


@dataclass
class MadeUp:
    kind: str
    issued_on: date
    expires_on: date | None
    # The kind and the day of each, oldest first.
    surveys: list[tuple[str, date]] = field(default_factory=list)


def certificate_set(
    ship: Particulars, expires_on: date, visits: list[date], today: date, random: Random
) -> Iterator[MadeUp]:
    """Make up those that she needs. The harmonised ones share her IAPP's expiry and `visits`."""
    began = min(add_years(expires_on, -5) + DAY, today)
    for type in TYPES.values():
        if type.kind in LEFT_OUT or not type.needed(ship, today).applies:
            continue
        if type.expiry is not Expiry.ALWAYS:
            yield MadeUp(type.kind, began, None)
        elif type.months != 60:
            months = type.months or 12
            issued_on = today - timedelta(days=random.randrange(months * 29))
            yield MadeUp(type.kind, issued_on, add_months(issued_on, months) - DAY)
        else:
            surveys = list(_surveys(type, expires_on, visits, today))
            bottom = [("bottom", began)] if type.has(Provision.BOTTOM_INSPECTION) else []
            yield MadeUp(type.kind, began, expires_on, bottom + surveys)


def _surveys(
    type: CertificateType, expires_on: date, visits: list[date], today: date
) -> Iterator[tuple[str, date]]:
    patterns = {track.pattern for track in type.tracks}
    # Half way through the term she docks, and is audited.
    docked_on = add_months(expires_on, -30)
    if patterns == {Pattern.MID}:
        yield from [("intermediate", docked_on)] if docked_on <= today else []
        return
    for number, day in enumerate(visits if patterns else [], start=1):
        if number == 3 and type.has(Provision.BOTTOM_INSPECTION):
            yield "bottom", docked_on
        mid_term = number == 2 and patterns != {Pattern.YEARLY}
        track = type.tracks[-1] if mid_term else type.tracks[0]
        yield track.kinds[-1 if mid_term else 0].value, day
    if len(visits) < 3 and docked_on <= today and type.has(Provision.BOTTOM_INSPECTION):
        yield "bottom", docked_on
