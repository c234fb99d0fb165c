"""The names that people give to a ship's certificates. A name matches exactly or not at all."""

# ruff: noqa: SIM905
import re
import unicodedata
from collections.abc import Callable
from difflib import get_close_matches
from functools import lru_cache, wraps
from typing import NamedTuple, TypeVar

from regulations.certificates.table import ANNEX_VI, TYPES
from regulations.certificates.types import CertificateType

T = TypeVar("T")

# Each kind's names and abbreviations, less "international" and "certificate". A name may be
# followed or preceded by another of its kind: "Safety Equipment Certificate (SEC)". A type's own
# titles and `names` count too.
NAMES = {
    "IAPP": "IAPPC|APP|APPC|air pollution|air pollution prevention|prevention of air pollution|"
    "air poll prev|air poll prevention|air pollution prev|MARPOL air|"
    "prévention de la pollution de l'atmosphère|prévention de la pollution de l'air|"
    "prevención de la contaminación atmosférica|предотвращении загрязнения воздушной среды|"
    "предотвращении загрязнения атмосферы",
    "IEE": "IEEC|EE|EEC|energy efficiency|ship energy efficiency|rendement énergétique|"
    "efficacité énergétique|eficiencia energética|энергоэффективности|энергоэффективности судна",
    "SOC": "statement of compliance|fuel oil consumption reporting|IMO DCS|DCS|CII",
    "IOPP": "IOPPC|OPP|oil pollution|oil pollution prevention|MARPOL Annex I|MARPOL I|"
    "prévention de la pollution par les hydrocarbures|предотвращении загрязнения нефтью",
    "NLS": "INLS|noxious liquid substances|MARPOL Annex II|"
    "pollution prevention for the carriage of noxious liquid substances in bulk|"
    "pollution prevention for the carriage of noxious liquid substances|"
    "pollution prevention for the carriage of NLS|carriage of NLS|"
    "oil pollution prevention for the carriage of NLS|"
    "oil pollution prevention for the carriage of NLS in bulk|"
    "oil pollution prevention for the carriage of noxious liquid substances|"
    "oil pollution prevention for the carriage of noxious liquid substances in bulk",
    "SEWAGE": "ISPP|ISPPC|SPP|sewage pollution|sewage pollution prevention|MARPOL Annex IV",
    "BWM": "BWMC|IBWM|IBWMC|ballast water|ballast water management",
    "LOAD_LINE": "loadline|load lines|LL|ILL|ILLC|ILC|ICLL|franc-bord|francobordo|грузовой марке",
    "SAFCON": "SC|SCC|CSSC|CSSCC|safety construction|cargo ship safety construction",
    "SAFEQ": "SE|SEC|CSSE|CSSEC|safety equipment|cargo ship safety equipment",
    "SAFRADIO": "SR|SRC|CSSR|CSSRC|safety radio|cargo ship safety radio",
    "CARGO_SAFETY": "cargo ship safety|CSS",
    "PASSENGER_SAFETY": "passenger ship safety|PSSC|PSS",
    "FITNESS": "COF|chemical fitness|gas fitness|fitness chemicals|fitness gas|IBC|IGC|BCH|"
    "fitness for the carriage of dangerous chemicals in bulk|"
    "fitness for the carriage of liquefied gases in bulk",
    "POLAR": "polar ship|polar code",
    "HSC": "high-speed craft|high-speed craft safety",
    "MODU": "MODU safety|mobile offshore drilling unit safety",
    "SPS": "special purpose ship|special purpose ship safety",
    "DOC": "document of compliance|ISM DOC|ISM document of compliance",
    "SMC": "safety management|ISM safety management|ISM",
    "ISSC": "ship security|ISPS",
    "MLC": "maritime labour|maritime labor|maritime labour convention",
    "IHM": "inventory of hazardous materials|hazardous materials",
    "AFS": "IAFS|anti-fouling|antifouling|anti-fouling system|antifouling system",
    "TONNAGE": "ITC|tonnage measurement|jaugeage|arqueo|мерительное",
    "EIAPP": "EIAPPC|engine air pollution prevention|engine air pollution|engine IAPP|E-IAPP",
    "REGISTRY": "registration|ship registry|COR|nationality",
    "MANNING": "safe manning|minimum safe manning|safe manning document|MSM|MSMC|MSMD|"
    "minimum safe manning document",
    "CLC": "civil liability|civil liability convention|civil liability for oil pollution damage",
    "BUNKERS": "bunker|bunker CLC|CLBC|BCLC|bunker convention|"
    "civil liability for bunker oil pollution damage|"
    "civil liability for bunker oil pollution damage convention",
    "WRECK": "wreck removal|WRC|liability for the removal of wrecks|removal of wrecks",
    "SANITATION": "ship sanitation|ship sanitation control|ship sanitation control exemption|"
    "SSCC|SSCEC",
    "CLASS": "classification|COC|классификационное",
    "OTHER": "",
}
_TERMS = {
    "interim": "interim|provisional|temporary|provisoire|interimaire|временное",
    "conditional": "conditional",
    "short_term": "short term|краткосрочное",
    "full": "full term|full",
}
_NOISE = frozenset(
    "international intl int internacional certificate certificates cert certs certificat "
    "certificado ic of the for de du la l au relatif международное свидетельство о об".split()
)
_NUMBERING = re.compile(r"^\W*(?:[A-Za-z]?[.-]?\d[\d.]*[a-z]?[\s.):-]+|[A-Za-z][.)]\s+)")
# These say nothing of which certificate it is. "With supplement" is the parent, and more.
_ASIDES = re.compile(
    r"\b(?:(?:with|incl|including|and) (?:its )?supplements?|(?:if|where|as) applicable|"
    r"(?:19|20)\d\d|(?:5|five) (?:years?|yearly|yrs?)|73 78)\b"
)
_ANNEX_VI = re.compile(
    r"\b(?:(?:marpol +)?annex (?:vi|6)|marpol +(?:vi|6))\b(?: (?:reg|regulation) \d+)?"
)
_LETTERS = re.compile(r"\b[a-z](?: [a-z]\b)+")
_ATTACHED = frozenset(
    "supplement supplements suppl supp record records annex appendix attachment addendum exemption "
    "exemptions engine engines eiapp eiappc plan manual book file seemp eedi eexi index".split()
)
_HINTS = {
    "IEE": re.compile(r"\b(?:ieec?|energy eff\w*)\b"),
    "IAPP": re.compile(r"\b(?:iappc?|air poll\w*|annex vi)\b"),
}
_LONGEST = 200


class CertificateName(NamedTuple):
    kind: str
    # "full", "interim", "conditional" or "short_term", where the name says so.
    term: str = ""


def cached_by_name(function: Callable[[str], T]) -> Callable[[str], T]:
    """Remember what a function makes of each name, for as long as the table of types stands."""
    cached = lru_cache(maxsize=8192)(lambda text, types: function(text))

    @wraps(function)
    def look_up(text: str) -> T:
        return cached(text, tuple(TYPES))

    return look_up


@cached_by_name
def recognise(text: str) -> CertificateName | None:
    """Find the certificate that `text` names. Any word that is not known makes it unknown."""
    if len(text) > _LONGEST:
        return None
    spelled, terms = _ASIDES.sub(" ", _plain(without_numbering(text))), []
    for term, pattern in _TERMS.items():
        spelled, found = re.subn(rf"\b(?:{pattern})\b", " ", spelled)
        terms += [term] if found else []
    spelled, cited = _ANNEX_VI.subn(" ", spelled)
    key = _key(spelled)
    kind = "IAPP" if cited and not key else _kind_of(key)
    if not kind or ("full" in terms and len(terms) > 1):
        return None
    return CertificateName(kind, terms[0] if terms else "")


@cached_by_name
def suggest(text: str) -> str | None:
    """Say whether an unknown name resembles the IAPP or IEE. It is for a person to decide."""
    spelled = _plain(without_numbering(text[:_LONGEST]))
    key = _key(_ANNEX_VI.sub(" ", spelled))
    if recognise(text) or _ATTACHED.intersection(key):
        return None
    for kind, hint in _HINTS.items():
        if hint.search(spelled):
            return kind
    names = {" ".join(name): kind for name, kind in _kinds().items() if len(" ".join(name)) > 2}
    close = get_close_matches(" ".join(key), names, n=1, cutoff=0.75)
    return names[close[0]] if close and names[close[0]] in ANNEX_VI else None


def without_numbering(text: str) -> str:
    """Drop an item's number, as in "2.12 Load Line"."""
    return _NUMBERING.sub("", text)


def _kind_of(key: tuple[str, ...]) -> str | None:
    kinds = _kinds()
    if key in kinds:
        return kinds[key]
    for at in range(len(key) - 1, 0, -1):
        if (kind := kinds.get(key[:at])) and _kind_of(key[at:]) == kind:
            return kind
    return None


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", re.sub("[&+]", " and ", text)).casefold()
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    spelled = " ".join(re.findall(r"[^\W_]+", bare))
    return _LETTERS.sub(lambda found: found[0].replace(" ", ""), spelled)


def _key(spelled: str) -> tuple[str, ...]:
    return tuple(word for word in spelled.split() if word not in _NOISE)


def _kinds() -> dict[tuple[str, ...], str]:
    return _kinds_of(tuple(TYPES.values()))


@lru_cache(maxsize=2)
def _kinds_of(types: tuple[CertificateType, ...]) -> dict[tuple[str, ...], str]:
    return {
        key: each.kind
        for each in types
        for name in (
            *(each.kind, each.title, each.short_title, *each.names),
            *NAMES.get(each.kind, "").split("|"),
        )
        if (key := _key(_plain(name)))
    }
