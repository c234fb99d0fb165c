"""The French and Russian forms use the terms of resolution MEPC.203(62)."""

import re
from functools import cache

import pytest

from certificates.pdf import Style, languages, render
from certificates.pdf.specimens import SPECIMENS
from tests.parts import SHARED
from tests.pdfs import text_of

RESOLUTION = {"fr": "003_ea0affc861d0a231.txt", "ru": "000_13a9c80befd67157.txt"}
EVERY_FORM = tuple(SPECIMENS)
CERTIFICATES = ("iapp", "iee")
STATUTORY = (*CERTIFICATES, "seemp_2", "seemp_3", "statement")

# The forms that print a term, and the term in French and in Russian.
TERMS = [
    (EVERY_FORM, "Numéro ou lettres distinctifs", "Регистровый номер или позывной сигнал"),
    (EVERY_FORM, "Jauge brute", "Валовая вместимость"),
    (EVERY_FORM, "Cachet ou tampon", "Печать или штамп"),
    (STATUTORY, "sous l'autorité du Gouvernement", "по уполномочию правительства"),
    (STATUTORY, "Nom officiel complet", "Полное название Стороны"),
    (STATUTORY, "dûment autorisé", "надлежащим образом уполномоченного должностного лица"),
    (CERTIFICATES, "a été visité conformément", "освидетельствовано в соответствии с правилом"),
    (CERTIFICATES, "Date d'achèvement de la visite", "Дата окончания освидетельствования"),
    (CERTIFICATES, "prescriptions applicables", "применимым требованиям"),
    (CERTIFICATES, "fait foi en cas de différend", "в случае спора"),
    (CERTIFICATES, "correcte à tous égards", "достоверные во всех отношениях сведения"),
    (("iapp",), "satisfont pleinement", "устройства, приспособления и материалы"),
    (("iapp",), "date anniversaire", "ежегодной даты"),
    (("iapp",), "état d'avancement équivalent", "подобной стадии постройки"),
    (("iapp", "seemp_2"), "fuel-oil", "жидкого топлива"),
    (("iee",), "EEDI obtenu", "Достижимый ККЭЭ"),
    (("iee",), "EEDI requis n'est pas applicable", "Требуемый ККЭЭ не применяется"),
    (("iee",), "Indice nominal de rendement énergétique", "Достижимый конструктивный коэффициент"),
    (("iee",), "seuil de capacité minimal", "минимального предела грузовместимости"),
    (("iee",), "type de navire est exempté", "тип судна освобожден от выполнения требований"),
    (("iee",), "dispensé", "Администрация освободила судно"),
    (("iee",), "/tonne-mille", "на тонномилю"),
    (("iee",), "Identification/numéro de vérification", "Идентификационный/проверочный номер"),
    (("iee",), "durée de vie du navire", "в течение срока службы судна"),
    (("iee", "seemp_2", "seemp_3"), "du navire (SEEMP)", "энергоэффективностью судна (ПУЭС)"),
    (("survey_report",), "de renouvellement", "для возобновления свидетельства"),
    (("survey_report",), "de visite", "об освидетельствовании"),
]
# The phrases that stand whole in the resolution.
PRESCRIBED = {
    "common": "certifies issuer survey_completed place_of_issue seal",
    "ship": "particulars name distinctive_number port_of_registry gross_tonnage imo type "
    "contract_date",
    "ship_type": "bulk_carrier gas_carrier tanker containership general_cargo refrigerated_cargo "
    "combination_carrier vehicle_carrier roro_cargo roro_passenger passenger other",
    "supplement": "correct",
    "iapp": "title",
    "iee": "title record unit propulsion propulsion_diesel propulsion_diesel_electric "
    "propulsion_turbine propulsion_hybrid propulsion_other attained_eedi_heading attained_eedi "
    "required_eedi eedi_not_calculated eedi_not_required seemp eedi_file file_number file_date",
}


def plain(text):
    """Drop what typesetting and scanning change: case, spaces, hyphens and markup."""
    # The scan of the Russian text has CO₂ in Cyrillic letters.
    text = re.sub("[CС][OО](<sub>2</sub>|₂)", "CO2", text)
    return re.sub(r"[\s*-]", "", text).replace("’", "'").casefold()


@cache
def printed(name):
    return plain(text_of(render(*SPECIMENS[name], Style(language="fr", second_language="ru"))))


@pytest.mark.needs("poppler")
@pytest.mark.parametrize("name", EVERY_FORM)
def test_each_form_prints_the_treatys_terms(name):
    terms = [term for forms, *pair in TERMS if name in forms for term in pair]
    assert [term for term in terms if plain(term) not in printed(name)] == []


@pytest.mark.needs("poppler")
def test_the_russian_supplement_tells_capacity_from_tonnage_and_never_says_achieved():
    assert set(re.findall("(.{5})вместимост", printed("iee"))) == {"ловая", "грузо"}
    assert "достигнут" not in printed("iee")


@pytest.mark.parametrize("code", RESOLUTION)
def test_the_terms_and_labels_stand_in_the_resolution(code):
    path = SHARED / "resolutions" / RESOLUTION[code]
    if not path.exists():
        pytest.skip("the text of MEPC.203(62) is not in ../shared/resolutions")
    treaty, phrases = plain(path.read_text(encoding="utf-8")), languages.wording(code)
    terms = [{"fr": french, "ru": russian}[code] for _, french, russian in TERMS]
    terms += [phrases[f"{part}.{key}"] for part, keys in PRESCRIBED.items() for key in keys.split()]
    assert [term for term in terms if plain(term) not in treaty] == []


@pytest.mark.needs("poppler")
@pytest.mark.parametrize("ship_type", ["other", "platform"])
@pytest.mark.parametrize(
    ("code", "entry"),
    [
        ("en", "Ship other than any of the ship types defined in regulation 2"),
        ("fr", "Navire autre qu’un des types de navires définis dans la règle 2"),
        ("es", "Buque distinto de los tipos de buque definidos en la regla 2"),
        ("ru", "Судно, не относящееся к любому типу судов, определенных в правиле 2"),
    ],
)
def test_a_ship_of_none_of_the_types_gets_the_prescribed_entry(ship_type, code, entry):
    content = SPECIMENS["iee"][1] | {"supplement": {"entries": {"1.6": ship_type}}}
    assert entry in text_of(render("iee", content, Style(second_language=code)))


def test_a_language_translated_for_the_first_release_keeps_its_own_eedi_heading(tmp_path):
    spanish = (languages.SHIPPED / "es.toml").read_text()
    (tmp_path / "gl.toml").write_text(re.sub(r"\nattained_eedi_heading =.*", "", spanish))
    assert languages.wording("gl", tmp_path)["iee.attained_eedi_heading"] == "EEDI obtenido"
