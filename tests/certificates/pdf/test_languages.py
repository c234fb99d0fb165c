import shutil

import pytest

from certificates.pdf import WordingError, languages

APPROVED = '[iapp]\r\ntitle = "Certificat approuvé"\r\n'


@pytest.mark.parametrize("code", ["fr", "es", "ru"])
def test_each_shipped_language_has_every_phrase_and_placeholder(code, tmp_path):
    shutil.copy(languages.SHIPPED / f"{code}.toml", tmp_path / "xx.toml")
    assert languages.wording("xx", tmp_path).keys() == languages.wording("en").keys()
    assert languages.available(tmp_path) == ["en", "es", "fr", "ru", "xx"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_offices_phrases_replace_ours_and_leave_the_rest(encoding, tmp_path):
    (tmp_path / "FR.toml").write_bytes(APPROVED.encode(encoding))
    phrases = languages.wording("fr", tmp_path)
    assert phrases["iapp.title"] == "Certificat approuvé"
    assert phrases["ship.name"] == "Nom du navire"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (APPROVED.encode("cp1252"), "not UTF-8"),
        (b"[iapp]\ntitle = no quotes", "line 2"),
        (b'[iapp]\ntitel = "x"', "Did you mean iapp.title"),
        (b"[iapp]\ntitle = 3", "must be text"),
        (b'[endorsement]\naccepted = "Valid until {day}"', r"\{date\}, \{paragraph\}"),
        (b"#" * 500_001, "larger than"),
        (b"a = " + b"[" * 5000, "nested too deeply"),
        (b"", "holds no phrase"),
    ],
    ids=range(8),
)
def test_a_faulty_file_is_refused_with_its_cause(content, cause, tmp_path):
    (tmp_path / "fr.toml").write_bytes(content)
    with pytest.raises(WordingError, match=cause):
        languages.wording("fr", tmp_path)


def test_a_new_language_must_be_complete(tmp_path):
    with pytest.raises(WordingError, match=r"no wording file el\.toml"):
        languages.wording("el", tmp_path)
    (tmp_path / "el.toml").write_text('[iapp]\ntitle = "x"')
    with pytest.raises(WordingError, match="lacks"):
        languages.wording("el", tmp_path)
