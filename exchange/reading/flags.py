"""Flags to ISO 3166 alpha-2 codes. A name matches exactly or not at all: Niger is not Nigeria."""

# ruff: noqa: SIM905
import gettext
import re
from functools import cache, lru_cache
from pathlib import Path

import django_countries
from django.utils import translation
from django_countries.data import ALT_CODES, COUNTRIES

from common.reading.cells import words

_LANGUAGES = ("fr", "es", "ru")
_FILLERS = frozenset("the of and de du des del d la le les l el las los et y и s flag".split())
_SAINT = frozenset("st ste saint sainte".split())
# Dropped only at a second attempt, since they tell the two Congos and the two Koreas apart.
_STYLES = frozenset(
    "republic rep republique republica республика kingdom royaume reino королевство commonwealth "
    "содружество state union principality sultanate federal islamic socialist federative "
    "federation fed democratic dem people peoples popular cooperative co operative independent "
    "oriental bolivarian plurinational hashemite grand duchy arab".split()
)
_ISLANDS = frozenset("is isl isls island islands".split())
# The names that trade uses, the second registers, and names that the library's catalogues misspell.
_ALIASES = {
    "AE": "UAE|Emirates|ОАЭ|EAU",
    "AG": "Antigua|Antigua Barbuda",
    "AR": "Argentine",
    "BM": "Бермуды|Бермудские острова",
    "BN": "Brunei|Бруней",
    "BO": "Bolivia|Bolivie|Боливия",
    "BS": "Bahamas|Багамы|Багамские острова|Содружество Багам",
    "BY": "Byelorussia",
    "CD": "DR Congo|DRC|Democratic Republic of the Congo|Congo Kinshasa|Zaire|RDC|"
    "Dem Rep Congo|Congo Democratic Rep",
    "CG": "Republic of the Congo|Congo Rep|Congo Brazzaville",
    "CH": "Swiss Confederation",
    "CI": "Ivory Coast",
    "CK": "Cook Islands|Острова Кука",
    "CN": "PRC|PR China|People's Republic of China|China Peoples's Republic|КНР",
    "CV": "Cape Verde",
    "CY": "Chipre",
    "CZ": "Czech Republic|Czech|Чехия",
    "DJ": "Yibuti",
    "DK": "DIS|Denmark DIS|Danish International Register",
    "DO": "Dominican Rep",
    "ES": "Canary Islands|Islas Canarias|Spain CSR",
    "FM": "Micronesia|FSM",
    "FO": "Faroes|Faeroe Islands|Faroe Islands FAS|Фареры",
    "FR": "French|RIF|FIS|France FIS|France RIF|French International Register",
    "GA": "Gabonese",
    "GB": "UK|U.K.|United Kingdom|Great Britain|Britain|Royaume-Uni|Reino Unido|Великобритания",
    "GR": "Hellenic|Hellas",
    "HK": "Hong Kong China|Hong Kong SAR|Hongkong|Гонконг",
    "IM": "IOM",
    "IR": "Iran|Иран",
    "IT": "Italian",
    "KG": "Kyrgyz",
    "KM": "Коморы|Коморские острова",
    "KN": "St Kitts|Saint Christopher and Nevis|Сент-Китс и Невис",
    "KP": "Dem People's Rep Korea|DPR Korea|"
    "North Korea|DPRK|Korea Democratic Republic|Democratic People's Republic of Korea|"
    "Corée du Nord|Corea del Norte|КНДР|Северная Корея",
    "KR": "South Korea|Republic of Korea|Korea Rep|Corée du Sud|Corea del Sur|Южная Корея|"
    "Республика Корея",
    "KY": "Cayman|Islas Caimán",
    "LA": "Laos|Лаос",
    "LB": "Lebanese",
    "LR": "Либерия",
    "LY": "Libyan Arab Jamahiriya",
    "MD": "Moldova|Moldavie|Moldavia|Молдова|Молдавия",
    "MH": "Marshall Is|Marshall Isl|RMI|Îles Marshall",
    "MM": "Burma|Мьянма",
    "MO": "Macau|Macao China",
    "MX": "United Mexican States",
    "NC": "Новая Каледония",
    "NL": "Netherlands|Holland|Pays-Bas|Países Bajos|Holanda|Нидерланды|Голландия",
    "NO": "NIS|Norway NIS|Norway NOR|Norwegian International Register",
    "NR": "Nauru|Науру",
    "PT": "Portuguese|Madeira|Madère|Мадейра|Portugal MAR|PMD",
    "RU": "Russia|Russian Federation|Russie|Rusia|Россия|РФ|Российская Федерация",
    "SK": "Slovak",
    "SY": "Syria|Syrie|Siria|Сирия",
    "SZ": "Swaziland",
    "TG": "Togolese",
    "TL": "East Timor|Timor",
    "TR": "Turkey|Türkiye|Turquie|Turquía|Турция",
    "TT": "Trinidad y Tobago|Trinité-et-Tobago",
    "TW": "Taiwan|Chinese Taipei|Taiwan China|Republic of China|Тайвань",
    "TZ": "Tanzania|United Republic of Tanzania|Tanzania United Rep|Tanzania Zanzibar|"
    "Tanzanie|Zanzibar|Танзания",
    "US": "United States|États-Unis|Estados Unidos|EE UU|США",
    "VC": "St Vincent|St Vincent Grenadines|SVG|Сент-Винсент и Гренадины",
    "VE": "Venezuela|Венесуэла",
    "VG": "BVI|British Virgin Islands",
    "VN": "Vietnam|Viet Nam|Вьетнам",
    "ZA": "ЮАР",
}


@lru_cache(maxsize=2048)
def parse_flag(text: str) -> str:
    """Return a flag's ISO code.

    Raises ValueError for a name that is not known, or whose code in brackets contradicts it.
    """
    if code := _look_up(text):
        return code
    name, *asides = [part for part in re.split(r"[()\[\]]| - ", text) if part.strip()] or [""]
    # "Portugal (MAR) (PMD)": Madeira's register, though MAR alone is Morocco.
    for count in range(len(asides) - 1, -1, -1):
        if code := _look_up(" ".join([name, *asides[:count]])):
            if {_look_up(aside) for aside in asides[count:]} - {None, code}:
                raise ValueError("The name and the code in brackets are of different flags.")
            return code
    raise ValueError("This flag is not known. Use its two-letter code, such as PA.")


def _look_up(text: str) -> str | None:
    key = _key(text)
    plain = tuple(word for word in key if word not in _STYLES)
    letters = "".join(words(text)).upper()
    return _codes().get(letters) or _names().get(key) or _names().get(plain)


def _key(text: str) -> tuple[str, ...]:
    kept = ("saint" if word in _SAINT else word for word in words(text) if word not in _FILLERS)
    return tuple(sorted("islands" if word in _ISLANDS else word for word in kept))


@cache
def _codes() -> dict[str, str]:
    return {code: code for code in COUNTRIES} | {alt[0]: code for code, alt in ALT_CODES.items()}


@cache
def _names() -> dict[tuple[str, ...], str]:
    folder = Path(django_countries.__file__).with_name("locale")
    catalogues = [gettext.translation("django", folder, [language]) for language in _LANGUAGES]
    with translation.override(None):
        english = {code: str(name) for code, name in COUNTRIES.items()}
    claims: dict[tuple[str, ...], set[str]] = {}
    for code, name in english.items():
        for spelling in (name, *(catalogue.gettext(name) for catalogue in catalogues)):
            for form in (spelling, spelling.partition("(")[0]):
                claims.setdefault(_key(form), set()).add(code)
    # "Korea" and "Congo" alone each fit two States, so they are left out.
    names = {key: codes.pop() for key, codes in claims.items() if key and len(codes) == 1}
    return names | {_key(a): code for code, all_ in _ALIASES.items() for a in all_.split("|")}
