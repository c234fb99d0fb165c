"""The columns of a file of ships."""

from exchange.importing import flag_changes, needs, values
from exchange.importing.carried_fields import NAMESAKE
from exchange.importing.exact_text import EXACT_TEXT
from exchange.importing.fields import CALL_SIGN, IMO, OFFICIAL_NUMBER, SHIP_NAMES, Field
from exchange.importing.values import Choice, yes_or_no

_TANKER_KINDS = Choice(
    {
        "crude_oil": "crude",
        "oil": "product|products",
        "oil_chemical": "chemical/oil",
        "chemical": "",
    },
    noise="tanker and",
)
_PROPULSION = Choice(
    {
        "diesel": "motor|diesel engine|diesel mechanical|conventional|дизель|дизельная",
        "diesel_electric": "diesel-électrique|diésel-eléctrica|дизель-электрическая|DFDE|TFDE",
        "turbine": "steam turbine|gas turbine|turbina|турбина|турбинная",
        "hybrid": "hybride|híbrida|гибридная",
        "other": "autre|otra|другая",
        "none": "non-propelled|not propelled|aucune|ninguna|несамоходное",
    },
    noise="propulsion",
)
_SERVICE = Choice(
    {
        "in_service": "active|trading|en service|en servicio|в эксплуатации",
        "under_construction": "newbuilding|on order|en construction|en construcción|в постройке",
        "laid_up": "lay-up|désarmé|amarrado|в отстое",
        "withdrawn": "withdrawn from service|sold|scrapped|recycled|broken up|demolished|"
        "sold for scrap|sold for recycling|total loss|vendu|vendido|desguazado|продано|"
        "retiré|retirado|списано",
    }
)

FIELDS = (
    IMO,
    Field("name", values.text, "Needed for a new ship.", SHIP_NAMES, usual=True),
    OFFICIAL_NUMBER,
    CALL_SIGN,
    Field(
        "register_number",
        values.text,
        "A class society's number. Used as the official number of a ship with no other identifier.",
        "class number|proprietary number1|proprietary number|RS number|регистровый номер",
        exported=False,
    ),
    Field(
        "flag",
        values.flag,
        "A code or a name: PA, PAN, Panama.",
        "flag state|flag code|flag name|flag country|current flag|ship flag|vessel flag|"
        "country of registry|pavillon|état du pavillon|bandera|pabellón|estado de abanderamiento|"
        "флаг|флаг судна|государство флага",
        lenient=True,
        usual=True,
    ),
    Field(
        "port_of_registry",
        values.text,
        "As her certificates show it.",
        "port of registration|port d'immatriculation|puerto de matrícula|puerto de registro|"
        "порт регистрации|порт приписки|home port|port d'attache",
    ),
    Field(
        "ship_type",
        values.ship_type,
        "An Annex VI type or a trade name: bulk_carrier, VLCC, Ro-pax.",
        "vessel type|type de navire|tipo de buque|тип судна|type|tipo|тип",
        lenient=True,
        usual=True,
    ),
    Field("other_type", values.plain_ship_type, "A second type that she fits.", lenient=True),
    Field("tanker_kind", _TANKER_KINDS, "For a tanker.", "tanker type", lenient=True),
    Field(
        "gross_tonnage",
        values.tonnage,
        "Decides whether she is surveyed.",
        "GT|gross tons|gross tonnes|gross ton|jauge brute|arqueo bruto|валовая вместимость|"
        "gross|GRT|gross register tonnage|UMS|TJB|TRB|tonelaje bruto|вместимость",
        usual=True,
    ),
    Field(
        "deadweight",
        values.tonnage,
        "In tonnes, at the summer load line.",
        "DWT|deadweight tonnage|deadweight tonnes|summer deadweight|summer DWT|SDWT|port en lourd|"
        "TPL|peso muerto|TPM|дедвейт",
        usual=True,
    ),
    Field(
        "propulsion",
        _PROPULSION,
        "Chapter 4 treats the kinds differently.",
        "propulsion type|propulsion system|тип энергетической установки",
        lenient=True,
    ),
    Field(
        "contract_date",
        values.building_day,
        "The day of the building contract.",
        "building contract|date of building contract|contract|date du contrat|fecha de contrato|"
        "дата контракта",
        usual=True,
    ),
    Field("no_contract", yes_or_no, "She was built without a contract."),
    Field(
        "keel_date",
        values.building_day,
        "The day on which the keel was laid.",
        "keel laid|keel laying|keel laying date|keel laid date|pose de la quille|"
        "date de pose de la quille|fecha de colocación de la quilla|puesta de quilla|"
        "дата закладки киля|дата закладки",
        usual=True,
    ),
    Field(
        "delivery_date",
        values.building_day,
        "A whole date: a year alone is kept as the year built.",
        "delivery|delivered|delivered on|date de livraison|livraison|fecha de entrega|entrega|"
        "дата поставки|дата сдачи|date of build|date built|date de construction|"
        "fecha de construcción|дата постройки",
        usual=True,
    ),
    Field(
        "year_built",
        values.year,
        "For information: the rules need the dates.",
        "year of build|built|YOB|year of construction|delivery year|année de construction|"
        "año de construcción|год постройки|year|année|año|год",
        lenient=True,
    ),
    Field(
        "declared_eedi",
        values.eedi,
        "Stored as declared and unverified.",
        "EEDI|attained EEDI|EEDI value|EEDI obtenu|EEDI obtenido|ККЭЭ|достигнутый ККЭЭ",
        lenient=True,
    ),
    Field(
        "technical_efficiency",
        values.technical_efficiency,
        "As in the EU's MRV report: only a value marked EEDI is taken.",
        lenient=True,
        exported=False,
    ),
    Field(
        "company",
        values.text,
        "Made if it is new.",
        "company name|ISM company|ISM manager|ship manager|technical manager|manager|compagnie|"
        "société|compañía|empresa|компания|operator|owner|ship owner|registered owner|armateur|"
        "armador|naviera|судовладелец|propriétaire|propietario|владелец|собственник",
        usual=True,
    ),
    Field(
        "contact_email",
        values.emails,
        "Receives the reminders for the company's ships. Separate several with semicolons.",
        "contact e-mail|company email|email|email address|courriel|correo|correo electrónico|"
        "электронная почта|эл. почта",
        usual=True,
    ),
    Field("company_since", values.day, "Her last change of company; today if this row changes it."),
    Field("domestic_only", yes_or_no, "She makes no international voyages."),
    Field("polar_category_a", yes_or_no, "Polar Code category A."),
    Field("opted_in", yes_or_no, "Surveyed even if under 400 GT."),
    Field(
        "service",
        _SERVICE,
        "In service if empty. A ship of the register can only be withdrawn.",
        "status|ship status|vessel status|service status|fleet status",
        lenient=True,
    ),
    Field("registered_on", values.day, "For a new ship: when the office first recorded her."),
    Field(
        "withdrawn_on",
        values.day,
        "The day on which she was sold, scrapped or otherwise withdrawn from service.",
        "withdrawal date|date withdrawn|date scrapped|scrapped on",
    ),
    Field("flag_since", values.day, "For a new ship: her last change of flag."),
    Field("exempt_from", values.day, "For a new barge: the start of her exemption under 3.4."),
    Field("exempt_until", values.day, "The last day of that exemption."),
    Field("exempted_as_barge", yes_or_no, "Her propulsion has changed since that exemption."),
    *needs.FIELDS,
    *flag_changes.FIELDS.values(),
    NAMESAKE,
    EXACT_TEXT,
)
