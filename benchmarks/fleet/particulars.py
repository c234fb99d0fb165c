"""Names, flags and owners, spread roughly as in the world's fleet: a few large, many small."""

from itertools import accumulate
from random import Random
from typing import Any

from common.folding import fold
from regulations.imo import check_digit
from ships.models import Company, Contact

FLAGS = [
    "PA",
    "LR",
    "MH",
    "HK",
    "SG",
    "CN",
    "MT",
    "BS",
    "GR",
    "JP",
    "CY",
    "ID",
    "NO",
    "DK",
    "IT",
    "GB",
    "KR",
    "IN",
    "US",
    "RU",
    "PT",
    "NL",
    "DE",
    "TR",
    "AG",
    "VN",
    "MY",
    "PH",
    "FR",
    "SA",
    "IR",
    "BM",
    "BE",
    "TH",
    "BR",
    "ES",
    "SE",
    "FI",
    "CA",
    "AU",
]
SYLLABLES = [
    "AL",
    "BA",
    "BOR",
    "CA",
    "DEL",
    "EN",
    "FA",
    "GOR",
    "HA",
    "IS",
    "JU",
    "KA",
    "LIN",
    "MA",
    "NOR",
    "OS",
    "PE",
    "RA",
    "SA",
    "TIR",
    "UL",
    "VE",
    "WEN",
    "XA",
    "YO",
    "ZEL",
]
FIRST_WORDS = [
    "ATLANTIC",
    "PACIFIC",
    "NORDIC",
    "OCEAN",
    "GOLDEN",
    "STAR",
    "CAPE",
    "GRAND",
    "SEA",
    "BLUE",
    "POLAR",
    "ROYAL",
    "SILVER",
    "EASTERN",
]
# Type, its share of the fleet, the range of deadweight, and gross tonnage as a share of that.
DESIGNS = (
    ("bulk_carrier", 24, 20_000, 200_000, 0.56),
    ("tanker", 22, 5_000, 300_000, 0.55),
    ("general_cargo", 17, 3_000, 30_000, 0.7),
    ("containership", 11, 10_000, 190_000, 0.9),
    ("other", 12, 600, 6_000, 0.9),
    ("gas_carrier", 3, 3_000, 55_000, 0.85),
    ("roro_passenger", 3, 1_000, 9_000, 4.0),
    ("roro_cargo", 2, 4_000, 16_000, 2.1),
    ("vehicle_carrier", 2, 10_000, 25_000, 3.0),
    ("refrigerated_cargo", 2, 4_000, 15_000, 0.9),
    ("lng_carrier", 1, 60_000, 100_000, 1.2),
    ("combination_carrier", 1, 60_000, 120_000, 0.6),
)
SHIPS_A_COMPANY = 20


class Registrar:
    """Gives each ship her name, numbers, flag and company, and adds companies as needed."""

    def __init__(self, random: Random, *, ships: int, already: int = 0) -> None:
        self.random, self.serial = random, already
        numbers = range(Company.objects.count(), max(ships // SHIPS_A_COMPANY, 3))
        added = Company.objects.bulk_create(
            Company(name=f"{self._word().title()} Shipping {number}") for number in numbers
        )
        Contact.objects.bulk_create(
            Contact(company=company, email=f"fleet@company{company.pk}.example")
            for company in added
        )
        self.companies = list(Company.objects.order_by("pk").values_list("pk", flat=True))
        self._owners = list(accumulate(1 / (rank + 20) for rank in range(len(self.companies))))
        self._flags = list(accumulate(1 / (rank + 2) for rank in range(len(FLAGS))))

    def identity(self) -> dict[str, Any]:
        self.serial += 1
        pick, digits = self.random, str(700_000 + self.serial)
        name = f"{pick.choice(FIRST_WORDS)} {self._word()}"
        return {
            "name": name,
            "folded_name": fold(name),
            "imo": digits + check_digit(digits),
            "call_sign": f"Z{self.serial:05X}",
            "flag_id": pick.choices(FLAGS, cum_weights=self._flags)[0],
            "company_id": pick.choices(self.companies, cum_weights=self._owners)[0],
        }

    def design(self) -> dict[str, Any]:
        design = self.random.choices(DESIGNS, [each[1] for each in DESIGNS])[0]
        ship_type, _share, smallest, largest, tonnage = design
        deadweight = self.random.randrange(smallest, largest, 50)
        return {
            "ship_type": ship_type,
            "tanker_kind": "oil" if ship_type == "tanker" else "",
            "deadweight": float(deadweight),
            "gross_tonnage": float(round(deadweight * tonnage)),
            "propulsion": "diesel",
        }

    def _word(self) -> str:
        return "".join(self.random.choices(SYLLABLES, k=3))
