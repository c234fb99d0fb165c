import io
from dataclasses import replace

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from PIL import Image
from pypdf import PdfReader

from certificates.pdf import DocumentError, MissingGlyph, Style, check_glyphs, images, render
from certificates.pdf.specimens import SPECIMENS
from tests.pdfs import lines_of, qr_codes_of, text_of

pytestmark = pytest.mark.needs("poppler")
STYLE = Style(office="Harbour Survey Office", address="1 Quay Street")
IAPP = SPECIMENS["iapp"][1]


def named(name):
    return IAPP | {"ship": IAPP["ship"] | {"name": name}}


@pytest.mark.parametrize("name", SPECIMENS)
@pytest.mark.parametrize("languages", [("en", ""), ("fr", "ru"), ("es", "en")])
def test_every_form_is_a4_pdf_a_with_the_office_ship_and_signatory(name, languages):
    style = replace(STYLE, language=languages[0], second_language=languages[1])
    pdf = render(*SPECIMENS[name], style)
    reader = PdfReader(io.BytesIO(pdf))
    assert {(round(p.mediabox.width), round(p.mediabox.height)) for p in reader.pages} == {
        (595, 842)
    }
    assert b"<pdfaid:part>2</pdfaid:part>" in reader.xmp_metadata.stream.get_data()
    for words in ("Harbour Survey Office", "SPECIMEN TRADER", "3000037", "A. Specimen"):
        assert words in text_of(pdf)


def test_the_iapp_shows_its_dates_endorsements_and_equipment():
    lines = lines_of(render("iapp", IAPP, STYLE))
    assert "This certificate is valid until 11/07/2028" in lines
    assert "2 Intermediate survey" in lines
    assert "3 Annual or intermediate survey" in lines
    assert any("B. Specimen Singapore 02/08/2025" in line for line in lines)
    assert "4 Rated power (kW) 9 930 680 680 680" in lines
    assert "10 Tier II (13.4) x x x x" in lines
    assert "2.5.1.2 resolution MEPC.244(66) x" in lines


def test_a_box_without_an_answer_stays_empty():
    lines = lines_of(render("iapp", IAPP | {"supplement": {}}, STYLE))
    assert "2.5.1.2 resolution MEPC.244(66)" in lines
    assert "Not recorded" in lines


def test_the_iee_supplement_ticks_its_boxes():
    lines = lines_of(render(*SPECIMENS["iee"], STYLE))
    assert "2.1 Diesel x" in lines
    assert "2.3 Turbine –" in lines
    assert "4.1 Required EEDI 3.94 g CO₂ per tonne-mile" in lines


def test_the_second_language_stands_beside_the_first():
    text = text_of(render("iapp", IAPP, replace(STYLE, language="es", second_language="ru")))
    assert "Nombre del buque / Название судна" in text
    assert "Malta / Мальта" in text


def test_the_qr_code_holds_the_address():
    assert qr_codes_of(render("iapp", IAPP, STYLE)) == [IAPP["verification"]["url"]]


def test_a_draft_is_marked_on_every_page_and_has_no_code_or_signatory():
    pdf = render("iapp", IAPP, STYLE, draft=True)
    assert all("DRAFT" in page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages)
    assert qr_codes_of(pdf) == []
    assert "A. Specimen" not in text_of(pdf)


@pytest.mark.parametrize(
    "name",
    [
        '#panic("x") *B* _i_ $x$',
        "] #[ `r` <a> @b \\ // c",
        "<b>X</b> &amp; <i>",
        "{date} {0} 'A' -- ~",
        "ΑΓΙΟΣ ΝΙΚΌΛΑΟΣ",
        "АКАДЕМИК ФЁДОРОВ Ґ",
        "ÞÓR ŁÓDŹ ĐÀ NẴNG İĞ",
    ],
)
def test_a_name_prints_as_it_was_typed(name):
    assert f"Name of ship {name}" in lines_of(render("iapp", named(name), STYLE))


def test_markup_in_the_office_name_is_text_in_the_seal_too():
    assert "A & B </text>" in text_of(render("iapp", IAPP, Style(office="A & B </text>")))


def test_controls_and_direction_overrides_are_dropped():
    assert "Name of ship AB C" in lines_of(render("iapp", named("A\u202eB\x00C"), STYLE))


def test_a_long_word_wraps_inside_its_cell():
    lines = lines_of(render("seemp", SPECIMENS["seemp_2"][1] | {"revision": "Q" * 100}, STYLE))
    counts = [line.count("Q") for line in lines if "QQ" in line]
    assert sum(counts) == 100
    assert max(counts) < 50


def test_a_missing_glyph_is_named_with_its_field():
    for attempt in (check_glyphs, lambda data: render("iapp", data, STYLE)):
        with pytest.raises(MissingGlyph, match=r"“海” \(U\+6D77.* in ship name.*font folder"):
            attempt(named("MV 海"))


def test_a_font_in_the_folder_covers_another_script_without_a_restart(tmp_path):
    style = replace(STYLE, font_folder=tmp_path)
    with pytest.raises(MissingGlyph):
        check_glyphs(named("MV 海"), style)

    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((0, 700))
    pen.lineTo((700, 700))
    pen.closePath()
    font = FontBuilder(1000)
    font.setupGlyphOrder([".notdef", "sea"])
    font.setupCharacterMap({ord("海"): "sea"})
    font.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "sea": pen.glyph()})
    font.setupHorizontalMetrics({".notdef": (800, 0), "sea": (800, 0)})
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Sea", "styleName": "Regular", "psName": "Sea"})
    font.setupOS2(fsType=0)
    font.setupPost()
    font.save(tmp_path / "sea.ttf")
    assert "MV 海" in text_of(render("iapp", named("MV 海"), style))


def picture(kind, size=(900, 900), mode="RGB", colour="red"):
    out = io.BytesIO()
    Image.new(mode, size, colour).save(out, kind)
    return out.getvalue()


@pytest.mark.parametrize(("kind", "mode"), [("PNG", "P"), ("PNG", "RGBA"), ("JPEG", "CMYK")])
def test_the_offices_seal_is_printed(kind, mode):
    seal = images.prepare_seal(picture(kind, mode=mode))
    pdf = render("iapp", IAPP, replace(STYLE, seal=seal))
    assert {found.image.size for found in PdfReader(io.BytesIO(pdf)).pages[0].images} == {
        (480, 480)
    }


def test_a_sixteen_bit_scan_keeps_its_grey():
    seal = images.prepare_seal(picture("PNG", mode="I;16", colour=0x8000))
    assert Image.open(io.BytesIO(seal)).getpixel((0, 0)) == (128, 128, 128, 255)


@pytest.mark.parametrize(
    ("upload", "cause"),
    [
        (b"<svg/>", "PNG or JPEG"),
        (picture("PNG")[:200], "PNG or JPEG"),
        (b"0" * 2_000_001, "larger than 2 MB"),
        (picture("PNG", (6000, 6000), "1", 0), "megapixels"),
    ],
    ids=["svg", "cut short", "heavy", "vast"],
)
def test_a_bad_seal_is_refused(upload, cause):
    with pytest.raises(DocumentError, match=cause):
        images.prepare_seal(upload)


def test_another_package_can_use_the_house_style(tmp_path):
    template = tmp_path / "note.typ"
    template.write_text(
        '#import "house.typ": *\n#show: paper.with(title: "Note")\n'
        '#letterhead()\n#facts(("Ship", data.name))'
    )
    assert "Ship *STAR*" in lines_of(render(template, {"name": "*STAR*"}, STYLE))
