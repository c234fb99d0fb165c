import json
from pathlib import Path

from regulations.fuel.reports import read_report

CASES = json.loads(Path(__file__).with_name("cii_cases.json").read_text())
TANKER = {
    "ship_type": "tanker",
    "tanker_kind": "oil",
    "year": 2024,
    "deadweight": 46_000,
    "gross_tonnage": 26_000,
    "distance": 60_000,
    "hours_under_way": 5_000,
    "fuels": [{"fuel": "hfo", "tonnes": 6_400}],
}


def hfo(tonnes=6_400, **more):
    return {"fuels": [{"fuel": "hfo", "tonnes": tonnes, **more}]}


def report(start="2024-01-01", end="2024-12-31", **changes):
    period = {"year": int(start[:4]), "start": start, "end": end, "method": "flow_meters"}
    return read_report(TANKER | period | changes)
