import json

import pytest

from tests.tankers import BALLAST, GZ

pytestmark = pytest.mark.once


def write(tmp_path, *conditions):
    path = tmp_path / "loading.json"
    path.write_text(json.dumps({"conditions": conditions}), encoding="utf-16")
    return path


def test_a_failed_criterion_is_a_result_in_json_and_in_the_table(sextant, tmp_path):
    path = write(tmp_path, BALLAST, {"name": "Discharging", "at_sea": False, "gm": 0.11})
    result = json.loads(sextant("stability", path, "--format", "json").stdout)
    assert [result["passed"], *(c["passed"] for c in result["conditions"])] == [False, True, False]
    lines = [" ".join(line.split()) for line in sextant("stability", path).stdout.splitlines()]
    assert "GM at 0° 0.110 0.150 -0.040 m FAILED 25A(2)(a)" in lines


def test_a_short_curve_is_refused_in_one_line(sextant, tmp_path):
    done = sextant("stability", write(tmp_path, BALLAST | {"gz": GZ[:4]}), check=False)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert "conditions[0].gz: the curve of “Ballast” is too short" in done.stderr


def test_special_area_answers_for_a_position_however_it_is_written(sextant):
    done = sextant("special-area", "--lat", "49.8", "--lon", "-3.5", "--format", "json")
    assert done.stdout == '{"north_west_european_waters": true}\n'
    done = sextant("special-area", "--lat", "46 00 N", "--lon", "-4°30'")
    assert done.stdout.startswith("46°00.00′N 004°30.00′W: Outside")
    assert "only special area" in done.stdout
    done = sextant("special-area", "--lat", "91", "--lon", "0", check=False)
    assert (done.returncode, done.stdout) == (1, "")
    assert "not a latitude" in done.stderr
