"""The North West European waters of regulation 10(1)(h). The answer is for positions at sea."""

from datetime import date
from itertools import pairwise
from math import asinh, radians, tan

from regulations.dates import spell
from regulations.reasons import Reason, Refusal, Verdict

PARAGRAPH = "10(1)(h)"
IN_FORCE = date(1999, 2, 1)
CAVEAT = "This is the only special area that Sextant checks, and only for positions at sea."

_BRITTANY, _SKAW = 48 + 27 / 60, 57 + 44.8 / 60
# Latitude and longitude. Where the text says "on the coast", the parallel runs on inland.
BOUNDARY = (
    # [law] Points (i) to (vii).
    (_BRITTANY, -3.5),
    (_BRITTANY, -(6 + 25 / 60)),
    (49 + 52 / 60, -(7 + 44 / 60)),
    (50.5, -12.0),
    (56.5, -12.0),
    (62.0, -3.0),
    (62.0, 12.2),
    # [law] Point (viii): from Sweden to the Skaw.
    (_SKAW, 12.2),
    (_SKAW, 10.6),
    # [choice] Home over land: down Jutland, across the Limfjord at Aalborg and the Kiel Canal at
    # Rendsburg, between Hamburg and Lübeck, and through France.
    (57.65, 10.42),
    (57.45, 10.15),
    (57.05, 9.92),
    (56.45, 9.45),
    (54.8, 9.2),
    (54.3, 9.66),
    (53.5, 10.5),
    (48.0, 7.0),
    (48.0, -1.7),
)


def check_position(latitude: float, longitude: float) -> None:
    for name, value, most in (("latitude", latitude, 90), ("longitude", longitude, 180)):
        if not -most <= value <= most:
            raise Refusal(f"A {name} lies from -{most}° to {most}°, not {value:g}°.", field=name)


def in_special_area(latitude: float, longitude: float, on: date) -> Verdict:
    """Decide whether a position is in the special area on a day. North and east are positive."""
    check_position(latitude, longitude)
    if not _encloses(latitude, longitude):
        return Verdict(False, Reason(PARAGRAPH, "Outside the North West European waters"))
    if on < IN_FORCE:
        text = f"The North West European waters were no special area until {spell(IN_FORCE)}"
        return Verdict(False, Reason(PARAGRAPH, text))
    return Verdict(True, Reason(PARAGRAPH, "Inside the North West European waters"))


def _encloses(latitude: float, longitude: float) -> bool:
    """Tell whether the boundary encloses a position.

    [choice] The legs are rhumb lines, straight on a Mercator chart, and belong to the area.
    """
    x, y = _on_chart(latitude, longitude)
    corners = [_on_chart(*point) for point in (*BOUNDARY, BOUNDARY[0])]
    crossings = 0
    for (x1, y1), (x2, y2) in pairwise(corners):
        side = (x2 - x1) * (y - y1) - (y2 - y1) * (x - x1)
        abreast = (x - x1) * (x - x2) + (y - y1) * (y - y2) <= 1e-12
        if abreast and abs(side) < 1e-12:
            return True
        crossings += (y1 > y) != (y2 > y) and (side > 0) == (y2 > y1)
    return crossings % 2 == 1


def _on_chart(latitude: float, longitude: float) -> tuple[float, float]:
    return radians(longitude), asinh(tan(radians(latitude)))
