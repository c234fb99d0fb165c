"""Writes the tutorial's two files of made-up ships, with dates counted from today."""

import argparse
import csv
from datetime import date, datetime, timedelta
from pathlib import Path

from regulations.dates import add_months, add_years

SHIPS = """\
IMO No.,Name,Flag,Type,GT,DWT,Propulsion,Delivered,Company,Contact email
2900010,FIRST LIGHT,Malta,General cargo,3900,5600,Diesel,2010-06-01,Tern Lines,fleet@tern.example
2900022,GREY HERON,Malta,General cargo,4400,6300,Diesel,2009-03-17,Tern Lines,fleet@tern.example
2900034,ALDER BAY,Panama,Chemical tanker,4700,6900,Diesel,2011-09-20,Bay Tankers,ops@bay.example
2900046,ROWAN BAY,Panama,Chemical tanker,4700,6900,Diesel,2012-02-14,Bay Tankers,ops@bay.example
2900058,SILVER TERN,Liberia,General cargo,2900,4100,Diesel,2008-11-25,Tern Lines,fleet@tern.example
"""
# For each ship: which anniversary's window is her next, and in how many days that closes.
NEXT_WINDOWS = {
    "2900010": (3, 25),
    "2900022": (1, 50),
    "2900034": (4, -10),
    "2900046": (2, 130),
    "2900058": (1, 240),
}
COLUMNS = [
    *("imo", "kind", "number", "issuer", "issued_on", "expires_on"),
    *("last_annual", "last_intermediate", "complete_history", "attained"),
]


def certificates_of(imo: str, today: date) -> list[dict[str, object]]:
    number, days_left = NEXT_WINDOWS[imo]
    anniversary = add_months(today + timedelta(days=days_left), -3)
    issued_on = add_years(anniversary, -number) + timedelta(days=1)
    iapp = {"expires_on": add_years(anniversary, 5 - number), "complete_history": "yes"}
    for held in range(1, number):
        column = "last_intermediate" if held == 2 else "last_annual"
        iapp[column] = add_years(anniversary, held - number) - timedelta(days=20)
    hers = {"imo": imo, "issuer": "Example Register"}
    efficiency = {"issued_on": date(2023, 3, 14)}
    return [
        hers | iapp | {"kind": "IAPP", "number": f"ER-{imo}-1", "issued_on": issued_on},
        hers | efficiency | {"kind": "IEE", "number": f"ER-{imo}-2"},
        hers | efficiency | {"kind": "EEXI", "number": f"ER-{imo}-3", "attained": 13.4},
    ]


def write(folder: Path) -> tuple[Path, Path]:
    today = datetime.now().astimezone().date()
    folder.mkdir(parents=True, exist_ok=True)
    ships, certificates = folder / "ships.csv", folder / "certificates.csv"
    ships.write_text(SHIPS)
    with certificates.open("w", newline="") as file:
        writer = csv.DictWriter(file, COLUMNS)
        writer.writeheader()
        for imo in NEXT_WINDOWS:
            writer.writerows(certificates_of(imo, today))
    return ships, certificates


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where ships.csv and certificates.csv go")
    print(*write(parser.parse_args().folder), sep="\n")
