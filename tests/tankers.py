"""An oil tanker and her loading conditions."""

from tests import fleet

GZ = [[0, 0], [10, 0.21], [20, 0.45], [30, 0.62], [40, 0.68], [50, 0.55], [60, 0.3]]
BALLAST = {"name": "Ballast", "at_sea": True, "gm": 1.2, "flooding_angle": 38, "gz": GZ}
SOUND = {"conditions": [BALLAST]}
TENDER = {"conditions": [BALLAST, {"name": "Discharging", "at_sea": False, "gm": 0.11}]}


def make_tanker(today="2020-01-01", **particulars):
    return fleet.make_ship(today, **{"ship_type": "tanker", "tanker_kind": "oil"} | particulars)
