"""Made-up data for each form: the shape that the templates read, and the office's specimens."""

from typing import Any

_COMMON = {
    "version": 1,
    "government": {"en": "Malta", "fr": "Malte", "es": "Malta", "ru": "Мальта"},
    "ship": {
        "name": "SPECIMEN TRADER",
        "imo": "3000037",
        "distinctive_number": "9HA0000",
        "port_of_registry": "Valletta",
        "gross_tonnage": 44_120,
        "deadweight": 81_200,
        "ship_type": "bulk_carrier",
        "contract_date": "2016-02-10",
        "keel_date": "2017-03-06",
    },
    "survey_completed_on": "2023-07-12",
    "issued_on": "2023-07-14",
    "place": "Valletta",
    "signatory": {"name": "A. Specimen", "title": "Registrar of Ships"},
    "verification": {
        "url": "https://surveys.example/verify/0000-0000-0000-0000-0000/",
        "tracking_number": "0000-0000-0000-0000-0000",
    },
}


def _engine(model: str, serial: str, use: str, power: int, speed: int) -> dict[str, Any]:
    rating = {"power_kw": power, "speed_rpm": speed}
    tiers = {"tier_1": False, "tier_2": True, "tier_3": False, "approved_method": False}
    return {"model": model, "serial_number": serial, "use": use, **rating, **tiers}


def _survey(slot: int, kind: str, day: str, place: str) -> dict[str, Any]:
    signed = {"date": day, "place": place, "signed_by": "B. Specimen"}
    return {"block": f"survey_{slot}", "survey": kind, **signed}


_IAPP = {
    "number": "IAPP-SPECIMEN",
    "term": "full",
    "valid_until": "2028-07-11",
    "endorsements": [
        _survey(1, "annual", "2024-06-20", "Rotterdam"),
        _survey(2, "intermediate", "2025-08-02", "Singapore"),
    ],
    "supplement": {
        "recorded": True,
        "hcfc_systems": [
            {"system": "Provision refrigeration", "location": "Upper deck", "substance": "R-22"}
        ],
        "engines": [
            _engine("Specimen 6S60", "M-4471", "Main, E3", 9930, 90),
            *(_engine("Specimen 6L20", f"A-90{n}", "Auxiliary, D2", 680, 900) for n in (1, 2, 3)),
        ],
        "fuel_outside_eca": False,
        "equivalent_outside_eca": True,
        "fuel_inside_eca": True,
        "equivalent_inside_eca": True,
        "fuel_carried": False,
        "sampling_points": True,
        "low_flashpoint": False,
        "vapour_collection": False,
        "voc_plan": False,
        "incinerators_from_2000": ["MEPC.244(66)"],
        "incinerators_before_2000": [],
        "equivalents": [
            {"system": "All engines", "equivalent": "Exhaust gas cleaning", "approval": "EGC-0412"}
        ],
    },
}

_YES = "2.1 3.1 5.1 7.1 8.1 9.1"
_NO = (
    "2.2 2.3 2.4 2.5 3.2.1 3.2.2 3.2.3 3.2.4 4.2.1 4.2.2 4.2.3 4.2.4 4.2.5 "
    "5.2.1 5.2.2 6.2.1 6.2.2 6.2.3 9.4"
)
_IEE = {
    "number": "IEE-SPECIMEN",
    "supplement": {
        "boxes": dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False),
        "entries": {"3.1": "3.41", "4.1": "3.94", "5.1": "3.41", "6.1": "3.50"}
        | {"8.2": "TF-114", "8.3": "2018-06-28", "9.2": "TF-207", "9.3": "2023-07-12"},
    },
}

_REPORT = {
    "number": "SR-SPECIMEN",
    "survey": {
        "kind": "renewal",
        "regulation": "5.1.2",
        "started_on": "2023-07-10",
        "completed_on": "2023-07-12",
        "place": "Marsaxlokk",
        "surveyor": "B. Specimen",
        "outcome": "satisfactory",
        "certificate": "IAPP-SPECIMEN",
        "remarks": "The main engine was examined by the parameter check method.",
    },
    "checklist": [
        {"regulation": "6", "topic": "r6", "result": "satisfactory"},
        {"regulation": "13", "topic": "r13", "result": "satisfactory"},
        {"regulation": "15", "topic": "r15", "result": "not_applicable"},
        {"regulation": "16", "topic": "r16", "result": "deficient", "remark": "Finding 1"},
    ],
    "findings": [
        {
            "text": "The incinerator's manual lacks pages.",
            "regulation": "16",
            "severity": "minor",
            "due_on": "2023-08-12",
        }
    ],
}

_PLAN = {"revision": "SEEMP-114, revision 2", "verified_on": "2023-07-12"}

_STATEMENT = {
    "number": "SOC-SPECIMEN",
    "issued_on": "2024-04-15",
    "valid_until": "2025-05-31",
    "statement": {
        "kind": "annual",
        "start": "2023-01-01",
        "end": "2023-12-31",
        "rated_from": "2023-01-01",
        "outcome": "rated",
        "attained": "3.912",
        "required": "3.983",
        "rating": "C",
        "corrective_plan": False,
    },
}

# By name: the template, and its data.
SPECIMENS: dict[str, tuple[str, dict[str, Any]]] = {
    "iapp": ("iapp", _COMMON | _IAPP),
    "iee": ("iee", _COMMON | _IEE),
    "seemp_2": ("seemp", _COMMON | _PLAN | {"number": "SEEMP2-SPECIMEN", "part": 2}),
    "seemp_3": (
        "seemp",
        _COMMON | _PLAN | {"number": "SEEMP3-SPECIMEN", "part": 3, "years": "2023–2025"},
    ),
    "statement": ("statement", _COMMON | _STATEMENT),
    "survey_report": ("survey_report", _COMMON | _REPORT),
}
