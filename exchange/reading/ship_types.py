"""Trade names of ship types, to the types that Annex VI knows.

A name that fits two types with different required indices, such as "ferry", is left out: the ship
is imported without a type, and the user is told.
"""

# ruff: noqa: SIM905
from functools import cache

from exchange.reading.cells import words
from regulations.particulars import ShipType, TankerKind

_FILLERS = frozenset("ship ships vessel vessels navire buque судно de a d type types".split())
_SYNONYMS = {"carriers": "carrier", "vehicles": "vehicle", "products": "product", "ropax": "ro pax"}

_TANKERS = {
    None: "tanker|tankship|navire-citerne|buque tanque|танкер|наливное",
    TankerKind.CRUDE_OIL: "crude oil tanker|crude tanker|crude oil carrier|crude carrier|VLCC|ULCC|"
    "suezmax|suezmax tanker|shuttle tanker|crude/oil products tanker|pétrolier de brut|"
    "petrolero de crudo",
    TankerKind.OIL: "oil tanker|product tanker|oil products tanker|product carrier|bunker tanker|"
    "bunkering tanker|asphalt tanker|bitumen tanker|asphalt/bitumen tanker|aframax|aframax tanker|"
    "MR tanker|LR1|LR2|pétrolier|petrolero|нефтеналивное|нефтяной танкер|нефтетанкер|продуктовоз",
    TankerKind.OIL_CHEMICAL: "oil/chemical tanker|chemical/oil products tanker|"
    "chemical/products tanker|pétrolier-chimiquier|petrolero/quimiquero|нефтеналивное/химовоз",
    TankerKind.CHEMICAL: "chemical tanker|chemical carrier|NLS tanker|chimiquier|quimiquero|"
    "химовоз|танкер-химовоз",
}
_OTHERS = {
    ShipType.BULK_CARRIER: "bulker|bulk|dry bulk|dry bulk carrier|ore carrier|VLOC|capesize|"
    "newcastlemax|kamsarmax|supramax|ultramax|self-discharging bulk carrier|wood chips carrier|"
    "vraquier|minéralier|granelero|балкер|навалочное|рудовоз",
    ShipType.GAS_CARRIER: "gas tanker|LPG|LPG carrier|LPG tanker|VLGC|ethylene carrier|"
    "liquefied gas carrier|gazier|transporteur de gaz|gasero|газовоз",
    ShipType.CONTAINERSHIP: "container|container carrier|container ship (fully cellular)|boxship|"
    "fully cellular container ship|porte-conteneurs|portacontenedores|контейнеровоз|контейнерное",
    ShipType.GENERAL_CARGO: "general cargo carrier|general dry cargo|multipurpose|multi-purpose|"
    "MPP|tweendecker|cargo polyvalent|marchandises diverses|carga general|сухогруз|сухогрузное|"
    "генгруз|лесовоз",
    ShipType.REFRIGERATED_CARGO: "reefer|refrigerated cargo carrier|refrigerated|frigorifique|"
    "frigorífico|рефрижератор|рефрижераторное",
    ShipType.COMBINATION_CARRIER: "OBO|OBO carrier|ore/bulk/oil carrier|ore/oil carrier|"
    "bulk/oil carrier|transporteur mixte|carga combinada|комбинированное|нефтерудовоз",
    ShipType.LNG_CARRIER: "LNG|LNG tanker|LNGC|méthanier|metanero|газовоз СПГ|танкер СПГ|метановоз",
    ShipType.VEHICLE_CARRIER: "car carrier|pure car carrier|pure car and truck carrier|PCC|PCTC|"
    "ro-ro cargo ship (vehicle carrier)|transporteur de véhicules|transporte de vehículos|"
    "автомобилевоз",
    ShipType.RORO_CARGO: "ro-ro|roro|ro-ro cargo|container/ro-ro cargo|con-ro|conro|roulier|"
    "carga rodada|ролкер|накатное",
    ShipType.RORO_PASSENGER: "ro-pax|ro-pax ferry|ro-ro passenger|passenger/ro-ro cargo|car ferry|"
    "roulier à passagers|pasaje de transbordo rodado|пассажирское накатное",
    ShipType.CRUISE_PASSENGER: "cruise|cruise liner|paquebot|croisière|crucero|круизное",
    ShipType.PASSENGER: "passenger/container|passenger/general cargo|navire à passagers|pasaje|"
    "pasajeros|пассажирское",
    ShipType.PLATFORM: "drilling rig|rig|jack-up|jack-up rig|MODU|drillship|drilling ship|FPSO|FSO|"
    "FSU|offshore platform|plate-forme|plateforme|plataforma|платформа|буровая установка|ПБУ",
    ShipType.OTHER: "tug|tugboat|AHTS|anchor handling tug supply|PSV|OSV|platform supply|supply|"
    "offshore supply|offshore support|dredger|hopper dredger|fishing|trawler|yacht|research|"
    "icebreaker|cable layer|barge|crane|livestock carrier|heavy load carrier|patrol|salvage|"
    "autre|remorqueur|drague|pêche|chalutier|otro|remolcador|draga|pesquero|прочее|буксир|ледокол|"
    "рыболовное|траулер|земснаряд|баржа|яхта|научно-исследовательское",
}


def parse_ship_type(text: str) -> tuple[ShipType, TankerKind | None]:
    """Raises ValueError for a name that is not known."""
    try:
        return _names()[_key(text)]
    except KeyError:
        raise ValueError("This ship type is not known.") from None


def _key(text: str) -> tuple[str, ...]:
    spelled = " ".join(_SYNONYMS.get(word, word) for word in words(text))
    return tuple(sorted(w for w in spelled.replace("roro", "ro ro").split() if w not in _FILLERS))


@cache
def _names() -> dict[tuple[str, ...], tuple[ShipType, TankerKind | None]]:
    meanings: list[tuple[str, ShipType, TankerKind | None]] = [
        *((ship_type.value, ship_type, None) for ship_type in ShipType),
        *((names, ship_type, None) for ship_type, names in _OTHERS.items()),
        *((names, ShipType.TANKER, kind) for kind, names in _TANKERS.items()),
    ]
    return {
        _key(name): (ship_type, kind)
        for names, ship_type, kind in meanings
        for name in names.split("|")
    }
