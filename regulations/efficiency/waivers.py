"""When the Administration may waive the EEDI (19.4 and 19.5). [law]"""

from collections.abc import Iterable
from datetime import date

from regulations.dates import spell
from regulations.efficiency.build_dates import AS_BUILT, NO_WAIVER, Background, reached
from regulations.efficiency.rulings import Ruling, all_of, no, yes
from regulations.efficiency.scope import what_applies
from regulations.particulars import Particulars


def may_waive(
    ship: Particulars,
    on: date,
    *,
    conversions: Iterable[date] = (),
    background: Background = AS_BUILT,
) -> Ruling:
    """Decide whether the EEDI may be waived. `conversions` holds each major conversion's date."""
    allowed = yes("19.4", "The Administration may waive the EEDI, and must then tell IMO")
    barred = reached(ship, NO_WAIVER)
    if barred.applies:
        allowed = no("19.5", f"The EEDI cannot be waived: {barred.reason.text}")
    elif late := [day for day in conversions if day >= NO_WAIVER.contract]:
        text = f"major conversion on {spell(min(late))}, on or after {spell(NO_WAIVER.contract)}"
        allowed = no("19.5", f"The EEDI cannot be waived: {text}")
    elif barred.applies is None:
        allowed = barred
    unwaived = Background(rebuilt_on=background.rebuilt_on, original=background.original)
    eedi = what_applies(ship, on, unwaived).attained_eedi
    if eedi.applies is False:
        eedi = no(eedi.reason.paragraph, f"There is no EEDI to waive. {eedi.reason.text}")
    return all_of(allowed, eedi)
