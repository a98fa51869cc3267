"""The commands that need no JSON."""

import io
import json
import re
import shlex
import sys
import time
from math import pi, sqrt
from pathlib import Path

import pytest

from quadrica import cli
from quadrica.cli import progress
from quadrica.cli.commands import COMMANDS

pytestmark = pytest.mark.native

BALL = '--r "sin t" --z "-cos t" --t 0,pi'
SCENE = {
    "version": 1,
    "parameters": {"a": {"value": 1, "min": 0, "max": 3}},
    "surfaces": {"vase": {"type": "revolution", "profile": {"r": "20 + a sin(t/5)", "z": "t", "t": [0, 60]}}},
    "queries": [
        {"type": "section", "surface": "vase", "plane": {"normal": [0, 0, 1], "point": [0, 0, "2.5pi"]}},
        {"type": "decompose", "surface": "vase"},
    ],
}
DOCUMENTED = re.findall(
    r"^    quadrica ((?:section|slices|sheets|drawing|intersect|convert|run) [^#\n]*)",
    (Path(__file__).parents[2] / "docs" / "command-line.md").read_text(encoding="utf-8"),
    re.MULTILINE,
)


@pytest.fixture
def call(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("vase.csv").write_text("r,z\n20,0\n28,15\n26,30\n16,45\n18,60\n")
    Path("bare.csv").write_text("1,5,7\n2,6,9\n3,5,12\n")
    Path("vase.json").write_text(json.dumps(SCENE))
    on_it = {"type": "contour", "surface": "vase", "eye": [20, 0, 0]}
    Path("eye.json").write_text(json.dumps(SCENE | {"queries": [on_it]}))
    Path("two.json").write_text(
        json.dumps(SCENE | {"surfaces": dict.fromkeys(["vase", "b"], SCENE["surfaces"]["vase"])})
    )
    return lambda line: (cli.main(shlex.split(line)), *capsys.readouterr())


@pytest.mark.parametrize("line", sorted({*DOCUMENTED, *(line for c in COMMANDS for line in c.examples)}))
def test_the_examples_run(line, call):
    status, out, err = call(line)
    assert status == 0, err
    assert Path(line.split()[-1]).stat().st_size > 100 if " -o " in line else out
    assert all(note.startswith("quadrica: note: ") for note in err.splitlines())


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command.names[0])
def test_help_shows_the_examples(command, capsys):
    for arguments, examples in (([command.names[-1], "--help"], command.examples), (["-h"], command.examples[:1])):
        with pytest.raises(SystemExit, match="0"):
            cli.main(arguments)
        text = capsys.readouterr().out
        assert all(f"  quadrica {line}\n" in text for line in examples)


@pytest.mark.parametrize("plane", ["-2,0,0,-1", "0,-3,0,0,0.5,9", "z=-1/2", "'0,0,max(1,2),-1'", "-.6,.8,0,-.5"])
def test_planes_and_negative_numbers(plane, call):
    status, out, err = call(f"section {BALL} --plane {plane}")
    assert (status, err) == (0, "")
    assert json.loads(out)["length"] == pytest.approx(pi * sqrt(3))


def test_reading_options_reach_the_reader_and_its_notes_are_shown(call):
    status, out, _ = call("section bare.csv --columns r=2,z=1 --no-smooth --file-units cm --units mm --plane z=15")
    assert status == 0
    assert (json.loads(out)["units"], json.loads(out)["length"]) == ("mm", pytest.approx(110 * pi))
    assert "quadrica: note: " in call("convert vase.csv -o a.stl")[2]


def test_a_table_or_a_scene_may_come_on_standard_input(call, monkeypatch):
    for name in ("vase.csv", "vase.json"):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(Path(name).read_bytes())))
        assert call("section - --plane z=30 --format csv")[1].startswith("x,y,z,curve")


def test_rows_in_braces_are_a_table(call):
    Path("braces.txt").write_text("{20, 0}\n{28, 15}\n{26, 30}\n")
    assert json.loads(call("section braces.txt --plane z=15")[1])["length"] == pytest.approx(56 * pi)


def test_options_may_stand_between_two_sources(call):
    place = "--turn x --move -20,0,30"
    assert call(f"intersect vase.csv {place} vase.csv") == call(f"intersect vase.csv vase.csv {place}")


def test_a_files_name_may_begin_with_a_minus(call):
    Path("vase.csv").rename("-vase.csv")
    assert call("section --plane z=5 -- -vase.csv")[0] == 0


def test_two_sources_may_share_a_parameter_if_they_agree_on_it(call):
    for value, status in ((1, 0), (2, 2)):
        Path("more.json").write_text(json.dumps(SCENE | {"parameters": {"a": value, "b": 5}}))
        assert call("intersect vase.json more.json --move 30,0,1 --tolerance 0.1")[0] == status


def test_parameters_and_single_queries(call):
    (result,) = json.loads(call("run vase.json --query 0 --set a=2")[1])["results"]
    assert result["length"] == pytest.approx(44 * pi)
    (layer,) = json.loads(call("slices --r a --z t --t -1,1 --set a=3 --heights -0.5")[1])["layers"]
    assert layer["area"] == pytest.approx(9 * pi)
    assert call("run vase.json -o all.json") == (0, "", "")
    assert Path("all.json").read_text() == call("run vase.json")[1]


def test_several_sheets_are_named(call):
    assert "in a-1.svg to a-3.svg" in call("sheets vase.json --thickness 20 --size 50x50 --gap 1 -o a.svg")[2]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("section vase.csv", "required: --plane; see quadrica section --help"),
        ("section vase.csv --plane 1,2", "--plane: must be A,B,C,D"),
        ("section vase.csv --plane 0,0,0,1", "--plane: is the zero vector"),
        ("section vase.csv --plane z=1 --plain", "unrecognized arguments: --plain; see quadrica section --help"),
        ("section vase.csv --plane z=1 -o a.pdf", "--output: .* must end in"),
        ("section vase.csv --plane z=1 -o a.stl", "--output: curves cannot be written as stl"),
        ("section vase.csv --plane z=1 --format pdf", "--format: must be"),
        ("section vase.csv --plane z=1 -o ./vase.csv", "--output: is the file that is being read"),
        ("section vase.csv --plane z=1 --tolerance -1", "--tolerance: must be"),
        ("section vase.csv --plane z=1 --r 1", "--r: give either a file or formulas"),
        ("section vase.csv --plane z=1 --columns r", "--columns: must be written like"),
        ("section vase.json --plane z=1 --units cubit -o a.svg", "--units: .* no known length"),
        ("section vase.json --plane z=1 --smooth", "--smooth: is for data files"),
        ("section vase.json --plane z=1 --set b=1", '--set: the source has no parameter "b"'),
        ("section bare.csv --plane z=1", "--(columns|radius|kind): "),
        ("section none.csv --plane z=1", 'cannot read "none.csv"'),
        ("section two.json --plane z=1", '--surface: must name one of the surfaces "vase", "b"'),
        ("section two.json --plane z=1 --surface vas", '--surface: .*did you mean "vase"'),
        ("section --plane z=1", "give a file, or formulas"),
        ("section --r 1 --z t --plane z=1", "--t: is missing"),
        ("section --r 'sni t' --z t --t 0,1 --plane z=1", r"--r: unknown name .* \(at character 1\)"),
        ("section --r 0 --z t --t 0,1 --plane z=1", "formulas: lies on the axis"),
        (f"slices {BALL} --count 0", "--count: must be at least 1"),
        (f"slices {BALL} --count 2 --normal 1,0", "--normal: must be a list of 3"),
        (f"drawing {BALL} --eye 1,0,0", "--eye: lies on a surface"),
        (f"drawing {BALL} --projection up", "--projection: must be"),
        ("sheets vase.csv --thickness 3 --size 20x20 -o a.svg", "--size: part 1 .* does not fit"),
        ("sheets vase.csv --thickness 3 --hole 90,0 -o a.svg", "--hole: no part has room"),
        ("sheets vase.csv --thickness 3 --hole-diameter -1", "--hole-diameter: must be a positive"),
        ("convert --z 'x y' --x 0,1 --y 0,1 -o a.step", "--output: a Parametric surface cannot be written as step"),
        ("run vase.json -o a.dxf", r"--query: is needed.*0 \(section\), 1 \(decompose\)"),
        ("run vase.json --query 0 -o a.stl", "--output: curves cannot be written as stl"),
        ("run eye.json -o a.dxf", r"queries\[0\].eye: lies on a surface"),
        ("intersect vase.json vase.csv -o vase.csv", "--output: is the file that is being read"),
        ("run vase.json --query 2", "--query: must be a whole number from 0 to 1"),
    ],
)
def test_bad_input_is_one_line_that_names_the_flag(line, message, call):
    before = set(Path().iterdir())
    status, out, err = call(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert re.search(message, err)
    assert set(Path().iterdir()) == before


def test_a_file_that_cannot_be_written_is_status_1(call):
    status, _, err = call(f"section {BALL} --plane z=0 -o nowhere/a.svg")
    assert (status, err) == (1, 'quadrica: cannot write "nowhere/a.svg": No such file or directory\n')


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_only_in_a_terminal_and_is_wiped(terminal, monkeypatch):
    monkeypatch.setattr(progress, "PATIENCE", 0.01)
    stream = io.StringIO()
    monkeypatch.setattr(stream, "isatty", lambda: terminal, raising=False)
    with progress.ProgressBar(stream) as bar:
        bar.begin("slices")
        bar(500, 1000)
        deadline = time.monotonic() + (10 if terminal else 0.05)
        while "500" not in stream.getvalue() and time.monotonic() < deadline:
            time.sleep(0.01)
    pattern = r".*\rslices \[#{12} {12}\] 500/1,000 \d+ s.*\r +\r" if terminal else ""
    assert re.fullmatch(pattern, stream.getvalue())
