import pytest

from regulations.certificates.names import NAMES, recognise, suggest


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        (
            "IAPP",
            "iapp|I.A.P.P.|APP|IAPP-IC|Air pollution (IAPP)|MARPOL Annex VI|IAPP Cert.|"
            "2.12 International Air Pollution Prevention Certificate (IAPPC):|"
            "IAPP - Air Pollution Prevention|IAPP (MARPOL 73/78 Annex VI)|IAPP with supplement|"
            "Int. Air Pollution Prevention Certificate, if applicable",
        ),
        ("IEE", "EE|International Energy Efficiency Certificate (IEEC)|IEE (MARPOL Annex VI)"),
        ("EIAPP", "EIAPP|Engine International Air Pollution Prevention Certificate|E-IAPP"),
        ("LOAD_LINE", "International Load Line Certificate (1966)|International Loadline (ILC):"),
        ("DOC", "Document of Compliance (DOC)"),
    ],
)
def test_a_name_is_recognised_as_people_write_it(kind, names):
    assert {recognise(name).kind for name in names.split("|")} == {kind}


@pytest.mark.parametrize(
    "name",
    [
        "Supplement to IAPP", "IAPP Supplement", "IAPP (Supplement)", "IAPP Annex", "IAPP record",
        "Annex to the IAPP Certificate", "IAPP Exemption", "IEE Supplement", "IAPP (EIAPP)",
        "Record of Construction and Equipment (IAPP)", "Ship Energy Efficiency Management Plan",
        "MARPOL Annex VI exemption", "EIAPP main engine 1", "Certificate", "",
    ],
)  # fmt: skip
def test_a_supplement_is_neither_its_parent_nor_suggested_as_it(name):
    assert (recognise(name), suggest(name)) == (None, None)


def test_every_kind_answers_to_its_own_name_and_no_name_to_two_kinds():
    for kind, names in NAMES.items():
        assert {recognise(name).kind for name in (kind, *names.split("|")) if name} == {kind}


def test_a_name_may_give_the_term():
    assert recognise("Interim IAPP") == ("IAPP", "interim")
    assert recognise("IAPP (short-term)") == ("IAPP", "short_term")


@pytest.mark.parametrize("name", ["Air Polution Prevention", "IAPP (old)", "IAAP"])
def test_a_near_name_is_only_suggested(name):
    assert (recognise(name), suggest(name)) == (None, "IAPP")
