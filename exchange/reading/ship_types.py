"""Trade names of ship types, to the types that Annex VI knows.

A name that fits two types with different required indices, such as "ferry", is left out: the ship
is imported without a type, and the user is told.
"""

# ruff: noqa: SIM905
from functools import cache

from common.reading.cells import words
from regulations.particulars import ShipType, TankerKind

_FILLERS = frozenset(
    "ship ships vessel vessels navire buque судно de a d type types and for with of".split()
)
_SYNONYMS = {
    "carriers": "carrier",
    "vehicles": "vehicle",
    "products": "product",
    "prod": "product",
    "ropax": "ro pax",
    "chem": "chemical",
    "chemicals": "chemical",
    "chips": "chip",
    "woodchip": "wood chip",
    "containers": "container",
    "containership": "container",
    "passengers": "passenger",
    "tankers": "tanker",
    "tankship": "tanker",
    "liquified": "liquefied",
    "gen": "general",
}
# Size, gear and build, which leave a ship of the type that she is.
_QUALIFIERS = frozenset(
    "handy handysize handymax panamax post neo capesize supramax ultramax kamsarmax aframax "
    "suezmax mini small large very ultra coastal feeder geared gearless fully full cellular self "
    "discharging unloading unloader double single hull hulled ice class strengthened motor laker "
    "only esp imo i ii iii 1 2 3 mr lr1 lr2 pressurised pressurized unspecified nei".split()
)
# One of these words makes a work boat or a rig, unless a word of cargo stands beside it.
_TRADES = {
    ShipType.OTHER: frozenset(
        "tug tugboat towing pusher aht ahts psv osv supply support dredger dredge dredging fishing "
        "fish trawler seiner longliner yacht research survey seismic icebreaker cable pipelay "
        "pipelayer layer crane salvage patrol pilot crew crewboat workboat utility standby rescue "
        "diving tender training hospital pontoon hopper livestock anchor buoy".split()
    ),
    ShipType.PLATFORM: frozenset("rig drilling drillship modu fpso fso fsu jack jackup".split()),
}
_CARGO = frozenset(
    "tanker tank bulk cargo container passenger ferry ro lng lpg gas oil chemical cruise".split()
)

_TANKERS = {
    None: "tanker|tankship|navire-citerne|buque tanque|танкер|наливное",
    TankerKind.CRUDE_OIL: "crude oil tanker|crude tanker|crude oil carrier|crude carrier|VLCC|ULCC|"
    "suezmax|suezmax tanker|shuttle tanker|crude/oil products tanker|pétrolier de brut|"
    "petrolero de crudo|crude oil/products tanker|crude oil",
    TankerKind.OIL: "oil tanker|product tanker|oil products tanker|product carrier|bunker tanker|"
    "bunkering tanker|asphalt tanker|bitumen tanker|asphalt/bitumen tanker|aframax|aframax tanker|"
    "oil product carrier|oil carrier|tanker (oil)|tanker (product)|oil/products|bitumen carrier|"
    "asphalt carrier|asphalt/bitumen carrier|clean products tanker|oil bunker tanker|"
    "MR tanker|LR1|LR2|pétrolier|petrolero|нефтеналивное|нефтяной танкер|нефтетанкер|продуктовоз",
    TankerKind.OIL_CHEMICAL: "oil/chemical tanker|chemical/oil products tanker|"
    "oil/chemical|oil/chemical carrier|chemical/products carrier|"
    "chemical/products tanker|pétrolier-chimiquier|petrolero/quimiquero|нефтеналивное/химовоз",
    TankerKind.CHEMICAL: "chemical tanker|chemical carrier|NLS tanker|chimiquier|quimiquero|"
    "parcel tanker|molten sulphur tanker|vegetable oil tanker|edible oil tanker|"
    "химовоз|танкер-химовоз",
}
_OTHERS = {
    ShipType.BULK_CARRIER: "bulker|bulk|dry bulk|dry bulk carrier|ore carrier|VLOC|capesize|"
    "newcastlemax|kamsarmax|supramax|ultramax|self-discharging bulk carrier|wood chips carrier|"
    "cement carrier|aggregates carrier|limestone carrier|coal carrier|collier|bulk cargo|"
    "bulk/ore carrier|bulk/log carrier|open hatch bulk carrier|chip carrier|цементовоз|"
    "vraquier|minéralier|granelero|балкер|навалочное|рудовоз",
    ShipType.GAS_CARRIER: "gas tanker|LPG|LPG carrier|LPG tanker|VLGC|ethylene carrier|"
    "liquefied gas tanker|liquefied gas|liquefied petroleum gas carrier|LPG/ethylene carrier|"
    "liquefied petroleum gas tanker|LPG/chemical tanker|ammonia carrier|CO2 tanker|LEG carrier|"
    "ethane carrier|gas carrier (LPG)|gas tanker (LPG)|"
    "liquefied gas carrier|gazier|transporteur de gaz|gasero|газовоз",
    ShipType.CONTAINERSHIP: "container|container carrier|container ship (fully cellular)|boxship|"
    "fully cellular container ship|porte-conteneurs|portacontenedores|контейнеровоз|контейнерное",
    ShipType.GENERAL_CARGO: "general cargo carrier|general dry cargo|multipurpose|multi-purpose|"
    "MPP|tweendecker|cargo polyvalent|marchandises diverses|carga general|сухогруз|сухогрузное|"
    "multipurpose cargo|multi-purpose cargo|multipurpose general cargo|multipurpose dry cargo|"
    "multi-purpose general cargo|multi-purpose dry cargo|multipurpose carrier|open hatch cargo|"
    "multi-purpose carrier|palletised cargo|deck cargo|timber carrier|break bulk|"
    "general cargo (with ro-ro facility)|general cargo/multipurpose|"
    "генгруз|лесовоз",
    ShipType.REFRIGERATED_CARGO: "reefer|refrigerated cargo carrier|refrigerated|frigorifique|"
    "reefer cargo|reefer carrier|refrigerated carrier|"
    "frigorífico|рефрижератор|рефрижераторное",
    ShipType.COMBINATION_CARRIER: "OBO|OBO carrier|ore/bulk/oil carrier|ore/oil carrier|"
    "bulk/oil carrier|transporteur mixte|carga combinada|комбинированное|нефтерудовоз",
    ShipType.LNG_CARRIER: "LNG|LNG tanker|LNGC|méthanier|metanero|газовоз СПГ|танкер СПГ|метановоз|"
    "liquefied natural gas carrier|liquefied natural gas tanker|gas carrier (LNG)|"
    "gas tanker (LNG)|LNG bunkering|LNG bunkering tanker",
    ShipType.VEHICLE_CARRIER: "car carrier|pure car carrier|pure car and truck carrier|PCC|PCTC|"
    "ro-ro cargo ship (vehicle carrier)|transporteur de véhicules|transporte de vehículos|"
    "pure car/truck carrier|car/truck carrier|ro-ro vehicle carrier|ro-ro car carrier|"
    "автомобилевоз",
    ShipType.RORO_CARGO: "ro-ro|roro|ro-ro cargo|container/ro-ro cargo|con-ro|conro|roulier|"
    "ro-ro freight|ro-ro container|ro-ro/general cargo|"
    "carga rodada|ролкер|накатное",
    ShipType.RORO_PASSENGER: "ro-pax|ro-pax ferry|ro-ro passenger|passenger/ro-ro cargo|car ferry|"
    "passenger/ro-ro (vehicles)|passenger/ro-ro (vehicles/rail)|passenger/ro-ro (rail)|"
    "ro-ro passenger ferry|passenger/car ferry|passenger/vehicle ferry|"
    "roulier à passagers|pasaje de transbordo rodado|пассажирское накатное",
    ShipType.CRUISE_PASSENGER: "cruise|passenger/cruise|expedition cruise|"
    "cruise liner|paquebot|croisière|crucero|круизное",
    ShipType.PASSENGER: "passenger/container|passenger/general cargo|navire à passagers|pasaje|"
    "pasajeros|пассажирское",
    ShipType.PLATFORM: "drilling rig|rig|jack-up|jack-up rig|MODU|drillship|drilling ship|FPSO|FSO|"
    "mobile offshore drilling unit|production platform|floating production unit|"
    "floating production storage and offloading|floating storage unit|accommodation platform|"
    "FSU|offshore platform|plate-forme|plateforme|plataforma|платформа|буровая установка|ПБУ",
    ShipType.OTHER: "tug|tugboat|AHTS|anchor handling tug supply|PSV|OSV|platform supply|supply|"
    "offshore supply|offshore support|dredger|hopper dredger|fishing|trawler|yacht|research|"
    "icebreaker|cable layer|barge|crane|livestock carrier|heavy load carrier|patrol|salvage|"
    "heavy lift|heavy lift carrier|semi-submersible heavy lift|semi-submersible heavy load carrier|"
    "special purpose|offshore|offshore construction|well stimulation|"
    "autre|remorqueur|drague|pêche|chalutier|otro|remolcador|draga|pesquero|прочее|буксир|ледокол|"
    "рыболовное|траулер|земснаряд|баржа|яхта|научно-исследовательское",
}


def parse_ship_type(text: str) -> tuple[ShipType, TankerKind | None]:
    """Return the ship type and kind of tanker for a name. Raises ValueError if it is unknown."""
    key = _key(text)
    bare = tuple(word for word in key if word not in _QUALIFIERS)
    if found := _names().get(key) or _names().get(bare):
        return found
    trades = [ship_type for ship_type, marks in _TRADES.items() if marks.intersection(key)]
    if len(trades) == 1 and _CARGO.isdisjoint(key):
        return trades[0], None
    raise ValueError("This ship type is not known.")


def _key(text: str) -> tuple[str, ...]:
    spelled = " ".join(_SYNONYMS.get(word, word) for word in words(text))
    return tuple(sorted(set(spelled.replace("roro", "ro ro").split()) - _FILLERS))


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
