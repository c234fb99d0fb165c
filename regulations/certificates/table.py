"""The types of certificate. Each is one entry, and nothing else needs to know of it.

What is not marked was read in its instrument, mostly in consolidations of 2013 to 2015. A paragraph
whose number is unconfirmed is left empty, so that the instrument alone is cited.
"""

from dataclasses import replace
from datetime import date

from regulations.certificates import needs, scope
from regulations.certificates.needs import all_of, any_of, but_not, from_tonnage, need, when_marked
from regulations.certificates.types import CertificateType, Expiry, Pattern, Provision, Track
from regulations.efficiency.scope import what_applies
from regulations.particulars import Particulars
from regulations.reasons import Reason, Verdict

P = Provision
FULL, YEARLY, MID = Pattern.FULL, Pattern.YEARLY, Pattern.MID
# In the order of MARPOL Annex VI, regulation 9, which the harmonised instruments follow.
_HARMONISED = (
    *(P.TERM, P.RENEWAL_IN_WINDOW, P.LATE_RENEWAL, P.EARLY_RENEWAL, P.LENGTHENING),
    *(P.AWAITING_CERTIFICATE, P.VOYAGE, P.SHORT_VOYAGES, P.SPECIAL_CIRCUMSTANCES),
    *(P.EARLY_SURVEY, P.MISSED_SURVEY, P.CHANGE_OF_FLAG),
)


def harmonised(regulation: str, paragraphs: str, surveys: str = "") -> dict[Provision, str]:
    """Pair `paragraphs` with `_HARMONISED`. "-" marks one that it lacks, "?" one unconfirmed."""
    numbered = zip(_HARMONISED[1:], paragraphs.split(), strict=True)
    provisions = {p: "" if n == "?" else regulation + n for p, n in numbered if n != "-"}
    return {P.TERM: regulation, P.RENEWAL_SURVEY: surveys, **provisions}


def _needs_iee(ship: Particulars, on: date) -> Verdict:
    return what_applies(ship, on).chapter_4


_AS_ANNEX_VI = ".2.1 .2.2 .2.3 .3 .4 .5 .6 .7 .8 .9.1 .9.3"
_SOLAS_CARGO = harmonised("I/14", "(b)(i) (b)(ii) (b)(iii) (c) (d) (e) (f) (g) (h) (i)(i) (i)(iii)")
_SOLAS_PASSENGER = harmonised("I/14", "(b)(i) (b)(ii) (b)(iii) - (d) (e) (f) (g) - (i)(i) (i)(iii)")
_CONSTRUCTION = Track(FULL, "I/10(a)(iv)", "I/10(a)(iii)")
_EQUIPMENT = Track(FULL, "I/8(a)(iv)", "I/8(a)(iii)", periodical=True)
_RADIO = Track(YEARLY, "I/9(a)(iii)", periodical=True)
_BOTTOM = {P.BOTTOM_INSPECTION: "I/10(a)(v)"}
_CARGO_SHIPS = need(
    "SOLAS I/12", "cargo ships of 500 GT and over", all_of(needs.cargo_ship, from_tonnage(500))
)
# [choice] for the MODU certificate.
_IN_PLACE_OF_SOLAS = ("CARGO_SAFETY", "HSC", "MODU")
_MANAGED = any_of(needs.solas_ship, all_of(needs.platform, needs.propelled, from_tonnage(500)))
_MANAGED_SHIPS = "passenger ships, and cargo ships and mobile drilling units of 500 GT and over"
# [choice] The Code says "withdraw", where the others say that the certificate ceases.
_ISM_MISSED = "so it is not valid, and its issuer is to withdraw it"

IAPP = CertificateType(
    kind="IAPP",
    title="International Air Pollution Prevention Certificate",
    short_title="IAPP",
    instrument="MARPOL Annex VI",
    prefix="",
    provisions={each: each.value for each in Provision if each.value[0].isdigit()},
    needed=scope.needs_certificate,
    tracks=(Track(FULL, "5.1.4", "5.1.3"),),
)
_POLAR = CertificateType(
    # [secondary] Its dates and endorsements follow those of her SOLAS certificates.
    kind="POLAR",
    title="Polar Ship Certificate",
    short_title="Polar",
    instrument="Polar Code",
    provisions=dict.fromkeys(_SOLAS_CARGO, ""),
    needed=need(
        "Polar Code",
        "SOLAS ships in polar waters, which the office marks",
        lambda ship: ship.polar_category_a,
    ),
    tracks=(Track(FULL),),
)


def _of_insurance(
    kind: str, title: str, short: str, instrument: str, needed: needs.Need
) -> CertificateType:
    """It runs no longer than the insurance, whose term the instrument does not limit."""
    return CertificateType(
        kind=kind,
        title=title,
        short_title=short,
        instrument=instrument,
        needed=needed,
        months=None,
        statutory=False,
    )


_TABLE = (
    IAPP,
    CertificateType(
        kind="IEE",
        title="International Energy Efficiency Certificate",
        short_title="IEE",
        instrument="MARPOL Annex VI",
        prefix="",
        provisions={
            P.NEED: "6.4",
            P.TERM: "9.10",
            P.CHANGE_OF_FLAG: "9.11.2",
            P.OUT_OF_SERVICE: "9.11.1",
            P.WITHDRAWAL: "9.11",
            P.ALTERATION: "9.11",
        },
        needed=_needs_iee,
        expiry=Expiry.NEVER,
    ),
    CertificateType(
        kind="SOC",
        title="Statement of Compliance",
        short_title="Statement of Compliance",
        instrument="MARPOL Annex VI",
        prefix="",
        provisions={P.NEED: "6.6", P.TERM: "9.12"},
        needed=need(
            "27.1",
            "ships of 5,000 GT and over",
            all_of(from_tonnage(5000), needs.propelled, but_not(needs.platform)),
        ),
        # Issued on a transfer in January, it runs to the end of May two years later.
        months=29,
    ),
    CertificateType(
        kind="IOPP",
        title="International Oil Pollution Prevention Certificate",
        short_title="IOPP",
        instrument="MARPOL Annex I",
        prefix="MARPOL ",
        provisions=harmonised("I/10", _AS_ANNEX_VI),
        needed=need(
            "MARPOL Annex I",
            "oil tankers of 150 GT and over, and other ships of 400 GT and over",
            any_of(from_tonnage(400), all_of(needs.oil_tanker, from_tonnage(150))),
        ),
        tracks=(Track(FULL, "I/6.1.4", "I/6.1.3"),),
    ),
    CertificateType(
        kind="NLS",
        title="International Pollution Prevention Certificate for Noxious Liquid Substances",
        short_title="NLS",
        instrument="MARPOL Annex II",
        prefix="MARPOL ",
        provisions=harmonised("II/10", _AS_ANNEX_VI),
        needed=when_marked("MARPOL Annex II", "ships that carry noxious liquids in bulk"),
        tracks=(Track(FULL, "II/8.1.4", "II/8.1.3"),),
        alternatives=("FITNESS",),
    ),
    CertificateType(
        kind="SEWAGE",
        title="International Sewage Pollution Prevention Certificate",
        short_title="Sewage",
        instrument="MARPOL Annex IV",
        prefix="MARPOL ",
        provisions=harmonised("IV/8", ".2.1 .2.2 .2.3 .3 .4 .5 .6 .7 - .8.1 .8.2", "IV/4.1"),
        needed=need(
            "MARPOL IV/2.1",
            "ships of 400 GT and over, and those certified for over 15 persons",
            any_of(from_tonnage(400), lambda ship: "number of persons"),
        ),
    ),
    CertificateType(
        kind="BWM",
        title="International Ballast Water Management Certificate",
        short_title="Ballast Water",
        instrument="Ballast Water Convention",
        provisions=harmonised("E-5", ".2.1 .2.2 .2.3 .3 .4 .5 .6 .7 .8 .9.2 .9.1"),
        needed=need(
            "Ballast Water Convention",
            "ships of 400 GT and over, but not of floating platforms",
            all_of(from_tonnage(400), but_not(needs.platform)),
        ),
        tracks=(Track(FULL, "E-1.1.4", "E-1.1.3"),),
    ),
    CertificateType(
        kind="LOAD_LINE",
        title="International Load Line Certificate",
        short_title="Load Line",
        instrument="Load Line Convention",
        prefix="Load Line article ",
        provisions=harmonised("19", "(2)(a) (2)(b) (2)(c) (3) (4) (5) (6) (7) (8) (9)(c) (11)")
        | {P.ALTERATION: "19(9)"},
        needed=need("Load Line Convention", "ships of 24 m and over", needs.from_24_metres),
        tracks=(Track(YEARLY, "14(1)(c)"),),
    ),
    CertificateType(
        kind="SAFCON",
        title="Cargo Ship Safety Construction Certificate",
        short_title="Safety Construction",
        instrument="SOLAS",
        provisions=_SOLAS_CARGO | _BOTTOM,
        needed=_CARGO_SHIPS,
        tracks=(_CONSTRUCTION,),
        alternatives=_IN_PLACE_OF_SOLAS,
    ),
    CertificateType(
        kind="SAFEQ",
        title="Cargo Ship Safety Equipment Certificate",
        short_title="Safety Equipment",
        instrument="SOLAS",
        provisions=_SOLAS_CARGO,
        needed=_CARGO_SHIPS,
        tracks=(_EQUIPMENT,),
        alternatives=_IN_PLACE_OF_SOLAS,
    ),
    CertificateType(
        kind="SAFRADIO",
        title="Cargo Ship Safety Radio Certificate",
        short_title="Safety Radio",
        instrument="SOLAS",
        provisions=_SOLAS_CARGO,
        needed=need(
            "SOLAS IV/1.1",
            "cargo ships of 300 GT and over",
            all_of(needs.cargo_ship, from_tonnage(300)),
        ),
        tracks=(_RADIO,),
        alternatives=_IN_PLACE_OF_SOLAS,
    ),
    CertificateType(
        kind="CARGO_SAFETY",
        title="Cargo Ship Safety Certificate",
        short_title="Cargo Ship Safety",
        instrument="SOLAS",
        provisions=_SOLAS_CARGO | _BOTTOM,
        needed=_CARGO_SHIPS,
        tracks=(
            replace(_CONSTRUCTION, name="construction"),
            replace(_EQUIPMENT, name="equipment"),
            replace(_RADIO, name="radio"),
        ),
        alternatives=("SAFCON", "HSC", "MODU"),
    ),
    CertificateType(
        kind="PASSENGER_SAFETY",
        title="Passenger Ship Safety Certificate",
        short_title="Passenger Ship Safety",
        instrument="SOLAS",
        provisions=_SOLAS_PASSENGER | {P.TERM: "I/14(a)", P.RENEWAL_SURVEY: "I/7"},
        needed=need("SOLAS I/12", "ships with over 12 passengers", needs.passenger_ship),
        months=12,
        alternatives=("HSC",),
    ),
    CertificateType(
        # [secondary] Three codes give it, each with its own numbers, so none is cited by paragraph.
        kind="FITNESS",
        title="Certificate of Fitness for chemicals or gases in bulk",
        short_title="Fitness",
        instrument="IBC, BCH or IGC Code",
        provisions=dict.fromkeys(_SOLAS_CARGO, ""),
        needed=need(
            "IBC, BCH or IGC Code", "chemical tankers and gas carriers", needs.chemical_or_gas
        ),
        tracks=(Track(FULL),),
    ),
    replace(
        _POLAR,
        on_passenger_ships=replace(
            _POLAR, provisions=dict.fromkeys(_SOLAS_PASSENGER, ""), tracks=(), months=12
        ),
    ),
    CertificateType(
        # [secondary] for the provisions.
        kind="HSC",
        title="High-Speed Craft Safety Certificate",
        short_title="High-Speed Craft",
        instrument="HSC Code",
        provisions=harmonised("1.8", ".5 .6 ? ? ? .10 - ? ? ? ?") | {P.TERM: "1.8.4"},
        needed=when_marked("HSC Code", "high-speed craft"),
        tracks=(Track(YEARLY, "1.5.1.3", periodical=True),),
        extension_months={P.VOYAGE: 1},
    ),
    CertificateType(
        # [secondary] for the provisions.
        kind="MODU",
        title="Mobile Offshore Drilling Unit Safety Certificate",
        short_title="MODU",
        instrument="MODU Code",
        provisions=harmonised("1.6.11", "? ? ? ? ? .5 - ? ? .8.1 .8.3")
        | {P.BOTTOM_INSPECTION: "1.6.1"},
        needed=when_marked("MODU Code", "drilling units whose flag applies the Code"),
        tracks=(Track(FULL, "1.6.1", "1.6.1"),),
    ),
    CertificateType(
        # [unconfirmed] It is surveyed as a SOLAS cargo ship is.
        kind="SPS",
        title="Special Purpose Ship Safety Certificate",
        short_title="Special Purpose Ship",
        instrument="SPS Code",
        provisions=dict.fromkeys(_SOLAS_CARGO, "") | {P.TERM: "1.7.3", P.RENEWAL_SURVEY: "1.6"},
        needed=when_marked("SPS Code", "ships with over 12 special personnel"),
        tracks=(Track(FULL, "1.6", "1.6"),),
    ),
    CertificateType(
        kind="DOC",
        title="Document of Compliance",
        short_title="DOC",
        instrument="ISM Code",
        provisions=harmonised("13", ".10 - .11 - - - - - - .5 -")
        | {P.TERM: "13.2", P.WITHDRAWAL: "13.5"},
        needed=need("SOLAS IX/2", f"the companies of {_MANAGED_SHIPS}", _MANAGED),
        tracks=(Track(YEARLY, "13.4"),),
        interim_months=(12, 12),
        if_missed=_ISM_MISSED,
        of_company=True,
    ),
    CertificateType(
        kind="SMC",
        title="Safety Management Certificate",
        short_title="SMC",
        instrument="ISM Code",
        # [choice] A new flag or company calls for an interim one, so the old one has ended.
        provisions=harmonised("13", ".10 .12 .11 - .13 .14 - - - .9 -")
        | {
            P.TERM: "13.7",
            P.WITHDRAWAL: "13.9",
            P.CHANGE_OF_FLAG: "14.2",
            P.CHANGE_OF_COMPANY: "14.2",
        },
        needed=need("SOLAS IX/2", _MANAGED_SHIPS, _MANAGED),
        tracks=(Track(MID, mid_term="13.8"),),
        interim_months=(6, 12),
        if_missed=_ISM_MISSED,
        depends_on="DOC",
    ),
    CertificateType(
        kind="ISSC",
        title="International Ship Security Certificate",
        short_title="ISSC",
        instrument="ISPS Code",
        provisions=harmonised("A/19.3", "? ? ? .3 .4 .5 .6 - .7 .8.1 .8.4")
        | {P.CHANGE_OF_COMPANY: "A/19.3.8.3"},
        needed=need(
            "SOLAS XI-2/2",
            _MANAGED_SHIPS,
            any_of(_MANAGED, all_of(needs.platform, needs.propelled)),
        ),
        tracks=(Track(MID, mid_term="A/19.1.1.3"),),
        # [secondary]
        interim_months=(6, 6),
    ),
    CertificateType(
        kind="MLC",
        title="Maritime Labour Certificate",
        short_title="Maritime Labour",
        instrument="Maritime Labour Convention",
        prefix="MLC ",
        # [choice] The register knows her company, which stands for the shipowner.
        provisions=harmonised("A5.1.3.", "3 - 3 - 4 - - - - 14(a) 14(c)")
        | {P.TERM: "A5.1.3.1", P.CHANGE_OF_COMPANY: "A5.1.3.14(d)", P.ALTERATION: "A5.1.3.14(e)"},
        needed=need("Maritime Labour Convention", "ships of 500 GT and over", from_tonnage(500)),
        tracks=(Track(MID, mid_term="A5.1.3.2"),),
        interim_months=(6, 6),
    ),
    CertificateType(
        kind="IHM",
        title="International Certificate on Inventory of Hazardous Materials",
        short_title="IHM",
        instrument="Hong Kong Convention",
        provisions=harmonised("1", "1.3 1.4 1.5 1.6 1.7 1.8 1.9 1.10 - 4.1.3 4.1.2", "10.1")
        | {P.TERM: "14.2", P.ALTERATION: "14.1.1"},
        needed=needs.inventory,
    ),
    CertificateType(
        kind="AFS",
        title="International Anti-fouling System Certificate",
        short_title="Anti-fouling",
        instrument="Anti-fouling Convention",
        provisions={P.CHANGE_OF_FLAG: "annex 4", P.ALTERATION: "annex 4"},
        needed=need(
            "Anti-fouling Convention",
            "ships of 400 GT and over, but not of platforms",
            all_of(from_tonnage(400), but_not(needs.platform)),
        ),
        expiry=Expiry.NEVER,
    ),
    CertificateType(
        kind="TONNAGE",
        title="International Tonnage Certificate",
        short_title="Tonnage",
        instrument="Tonnage Convention",
        provisions={P.CHANGE_OF_FLAG: "article 10", P.ALTERATION: "article 10"},
        needed=need("Tonnage Convention", "ships of 24 m and over", needs.from_24_metres),
        expiry=Expiry.NEVER,
        # [choice] Both flags are taken to be Parties.
        months_after_change_of_flag=3,
    ),
    CertificateType(
        # [secondary] It lasts for the life of the engine.
        kind="EIAPP",
        title="Engine International Air Pollution Prevention Certificate",
        short_title="EIAPP",
        instrument="NOx Technical Code",
        needed=when_marked("NOx Technical Code", "ships with a diesel engine over 130 kW"),
        expiry=Expiry.NEVER,
        several=True,
    ),
    CertificateType(
        kind="REGISTRY",
        title="Certificate of Registry",
        short_title="Registry",
        instrument="The flag's own law",
        needed=need("The flag's own law", "every ship", needs.every_ship, at_home_too=True),
        expiry=Expiry.OPTIONAL,
        months=None,
    ),
    CertificateType(
        kind="MANNING",
        title="Minimum Safe Manning Document",
        short_title="Safe Manning",
        instrument="SOLAS",
        provisions={P.NEED: "V/14.2"},
        needed=need("SOLAS V/14.2", "the ships of SOLAS chapter I", needs.solas_ship),
        expiry=Expiry.OPTIONAL,
        months=None,
    ),
    _of_insurance(
        "CLC",
        "Certificate of insurance for oil pollution damage",
        "CLC",
        "Civil Liability Convention",
        need(
            "Civil Liability Convention article VII",
            "ships that carry over 2,000 tons of oil in bulk",
            all_of(needs.oil_tanker, needs.carries_2000_tons),
            at_home_too=True,
        ),
    ),
    _of_insurance(
        "BUNKERS",
        "Certificate of insurance for bunker oil pollution damage",
        "Bunkers",
        "Bunkers Convention",
        need(
            "Bunkers Convention article 7",
            "ships of over 1,000 GT",
            from_tonnage(1000, over=True),
            at_home_too=True,
        ),
    ),
    _of_insurance(
        "WRECK",
        "Certificate of insurance for the removal of wrecks",
        "Wreck Removal",
        "Wreck Removal Convention",
        need(
            "Wreck Removal Convention article 12",
            "ships of 300 GT and over",
            from_tonnage(300),
            at_home_too=True,
        ),
    ),
    CertificateType(
        # [secondary]
        kind="SANITATION",
        title="Ship Sanitation Certificate",
        short_title="Sanitation",
        instrument="International Health Regulations",
        provisions={P.TERM: "article 39", P.SHORT_VOYAGES: "article 39"},
        needed=need("International Health Regulations", "every ship", needs.every_ship),
        months=6,
        extension_grounds={P.SHORT_VOYAGES: "She cannot be inspected in that port"},
    ),
    CertificateType(
        # [secondary] IACS UR Z7 and Z3. Its renewal is the special survey.
        # [unconfirmed] The annuals remain owed beside the intermediate.
        kind="CLASS",
        title="Certificate of Class",
        short_title="Class",
        instrument="Class rules",
        prefix="IACS UR ",
        provisions={
            **dict.fromkeys((P.TERM, P.RENEWAL_SURVEY, P.VOYAGE), "Z7 2.1"),
            **dict.fromkeys((P.RENEWAL_IN_WINDOW, P.LATE_RENEWAL, P.EARLY_RENEWAL), "Z7 2.1"),
            P.BOTTOM_INSPECTION: "Z3",
            P.MISSED_SURVEY: "",
        },
        needed=need("Class rules", "the ships of SOLAS chapter I", needs.solas_ship),
        tracks=(Track(YEARLY, "Z7 3.1"), Track(MID, mid_term="Z7 4.1", margin=3)),
        extension_grounds={P.VOYAGE: "Exceptional circumstances"},
        if_missed="so it is overdue: class may be suspended",
        statutory=False,
    ),
    CertificateType(
        kind="OTHER",
        title="Other certificate",
        short_title="Other",
        instrument="The office's own record",
        needed=when_marked("The office's own record", "the ships that hold it"),
        expiry=Expiry.OPTIONAL,
        months=None,
        statutory=False,
        several=True,
    ),
)
TYPES = {each.kind: each for each in _TABLE}
# Sextant surveys for these and issues them. Every office follows them.
ANNEX_VI = ("IAPP", "IEE")


def type_of(kind: str) -> CertificateType:
    """Look a kind up. One that is not in the table gets a type that is never valid."""
    if kind in TYPES:
        return TYPES[kind]
    reason = Reason("", f"Sextant does not know the rules of “{kind}”.")
    return CertificateType(
        kind=kind,
        title=kind,
        short_title=kind,
        instrument="",
        needed=lambda ship, on: Verdict(None, reason),
        expiry=Expiry.OPTIONAL,
        months=None,
        known=False,
    )
