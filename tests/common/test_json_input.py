import json

import pytest

from common.json_input import MAX_BYTES, UnreadableJson, parse_json, read_json_file

VALUE = {"name": "Départ chargé", "gz": [[0, 0], [10, 0.21]]}


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_json_is_read_in_the_encodings_that_editors_save(encoding):
    assert parse_json(json.dumps(VALUE, ensure_ascii=False).encode(encoding)) == VALUE


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b" \r\n", "empty"),
        (b'{\n"gm": 1,2}', "line 2, column 9"),
        (b'{"gm": 1, "gm": 2}', "“gm” is given twice"),
        (b"[" * 21 + b"]" * 21, "20 levels"),
        (b"[" * 100_000, "20 levels"),
        (b"1" * 5000, "too many digits"),
        (b'{"name": "\\ud800"}', "half a character"),
        (b'{"\\ud800": 1}', "half a character"),
        (b" " * (MAX_BYTES + 1), "limit of 20 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_refused_with_its_cause(data, cause):
    with pytest.raises(UnreadableJson, match=cause):
        parse_json(data)


def test_a_refusal_names_the_file(tmp_path):
    with pytest.raises(UnreadableJson, match=r"absent\.json cannot be read: No such file"):
        read_json_file(str(tmp_path / "absent.json"))
    (tmp_path / "cut.json").write_text('{"a": ')
    with pytest.raises(UnreadableJson, match=r"cut\.json: This is not valid JSON"):
        read_json_file(str(tmp_path / "cut.json"))
