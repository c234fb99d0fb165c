"""The heading of an IAPP certificate, and the line for an inspection upon a change of flag."""

import re
from datetime import date

import pytest

from certificates.pdf import DocumentError, Style, languages, render
from certificates.pdf.specimens import SPECIMENS
from tests.pdfs import lines_of, qr_codes_of

pytestmark = pytest.mark.needs("poppler")
IAPP = {key: value for key, value in SPECIMENS["iapp"][1].items() if key != "term"}


def under_the_number(content, **style):
    lines = lines_of(render("iapp", IAPP | content, Style(**style)))
    return next(lines[n + 1] for n, line in enumerate(lines) if line.endswith("IAPP-SPECIMEN"))


@pytest.mark.parametrize(
    ("term", "pair", "heading"),
    [
        ("interim", "en ru", "Interim certificate / Временное свидетельство"),
        ("interim", "fr es", "Certificat provisoire / Certificado provisional"),
        ("conditional", "en ru", "Conditional certificate / Условное свидетельство"),
        ("conditional", "fr es", "Certificat conditionnel / Certificado condicional"),
        ("short_term", "en ru", "Short-term certificate / Краткосрочное свидетельство"),
        ("short_term", "fr es", "Certificat de courte durée / Certificado de corta duración"),
    ],
)
def test_the_term_heads_the_certificate(term, pair, heading):
    first, second = pair.split()
    assert under_the_number({"term": term}, language=first, second_language=second) == heading


@pytest.mark.parametrize(
    "content", [{"term": "full"}, {"term": "full", "short_term": True}, {"short_term": False}]
)
def test_a_full_term_certificate_has_no_heading(content):
    assert under_the_number(content).startswith("Issued under")


def test_content_frozen_without_a_term_is_headed_by_its_flag():
    assert under_the_number({"short_term": True}) == "Short-term certificate"


def test_an_unknown_term_is_refused():
    with pytest.raises(DocumentError, match='unknown term "title"'):
        render("iapp", IAPP | {"term": "title"})


@pytest.mark.parametrize("day", [date(2026, 2, 1), "2026-02-01"])
def test_an_inspection_is_stated_under_the_survey_date(day):
    text = " ".join(lines_of(render("iapp", IAPP | {"inspected_on": day})))
    assert (
        "12/07/2023 Issued upon a change of flag, after an inspection on 01/02/2026. "
        "The surveys of the earlier certificate are recognised (regulation 9.9.3)."
    ) in text


def test_without_an_inspection_nothing_is_said_of_one():
    assert "inspection" not in " ".join(lines_of(render("iapp", IAPP | {"inspected_on": None})))


def test_a_language_translated_for_the_first_release_prints_later_phrases_in_english(tmp_path):
    spanish = (languages.SHIPPED / "es.toml").read_text()
    (tmp_path / "gl.toml").write_text(re.sub(r"\n(interim|conditional|inspected) =.*", "", spanish))
    style = {"language": "fr", "second_language": "gl", "wording_folder": tmp_path}
    heading = under_the_number({"term": "interim"}, **style)
    assert heading == "Certificat provisoire / Interim certificate"


@pytest.mark.parametrize(
    "lines", [{}, {"inspected_on": "2026-02-01", "replaces": "IAPP-4", "at_request_of": "Cyprus"}]
)
def test_the_qr_code_stays_on_a_full_face_in_two_languages(lines):
    style = Style(office="Survey Office", address="1 Quay", language="fr", second_language="ru")
    pdf = render("iapp", IAPP | {"term": "conditional"} | lines, style)
    assert qr_codes_of(pdf) == [IAPP["verification"]["url"]]
