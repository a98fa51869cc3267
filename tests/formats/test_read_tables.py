"""Tables as people save them."""

import gzip

import numpy as np
import pytest

from reading_cases import TABLE, VASE, path_of, read, refusal, said, surface_of

BODY = TABLE.removeprefix("r,z\n")
GERMAN = TABLE.replace(",", ";").replace(".", ",")
SAME = {
    **{name: TABLE.encode(name) for name in "utf-8-sig utf-16 utf-16-le utf-16-be utf-32".split()},
    "windows": GERMAN.replace("r;z", "Radius;Höhe").replace("\n", "\r\n").encode("cp1252") + b"\x1a",
    "old mac": TABLE.replace("\n", "\r"),
    "gzip": gzip.compress(TABLE.encode()),
    "wide forms": "".join(chr(ord(letter) + 0xFEE0) if letter > " " else letter for letter in TABLE),
    "tabs": TABLE.replace(",", "\t"),
    "tabs that line up": "r\t\tz\n1.5\t\t0\n2.25\t1\n1.75\t2.5\n2\t\t4",
    "spaces": "  " + TABLE.replace(",", "   ").replace("\n", " \n  "),
    "spaces and decimal commas": GERMAN.replace(";", " "),
    "comma and space": TABLE.replace(",", ", "),
    "quoted decimal commas": '"' + GERMAN.strip().replace(";", '","').replace("\n", '"\n"') + '"',
    "markdown": "| r | z |\n|---|---|\n" + "".join(f"| {r} | {z} |\n" for r, z in VASE),
    "excel's hint": "sep=;\n" + GERMAN,
    "title and blank rows": "My vase, measured 2024-05-01\n,,\n\n" + TABLE.replace("\n", ",,\n,,\n"),
    "comments": "# a vase\n" + TABLE.replace(",1\n", ",1  # widest\n% more\n"),
    "numpy's header": "# r z\n" + BODY.replace(",", " "),
    "count line": "4\n" + TABLE,
    "repeated points": TABLE.replace("2.25,1\n", "2.25,1\n" * 3),
    "repeated header": TABLE.replace("1.75", "r,z\n1.75"),
    "footer": TABLE + "Total,7.5\nExported by a gauge\n",
    "other order and case": "HEIGHT,Radius\n" + "".join(f"{z},{r}\n" for r, z in VASE),
    "diameter": "x,Ø\n" + "".join(f"{z},{2 * r}\n" for r, z in VASE),
    "pandas": ",r,z\n" + "".join(f"{i},{r},{z}\n" for i, (r, z) in enumerate(VASE)),
    "r's row names": '"r" "z"\n' + "".join(f'"{i + 1}" {r} {z}\n' for i, (r, z) in enumerate(VASE)),
    "other columns": "note,r,mass,z\n" + "".join(f'"a, b",{r},7,{z}\n' for r, z in VASE),
    "fortran": "r z\n" + "".join(f"{r:.5E} {z:+.5E}\n".replace("E", "D") for r, z in VASE),
    "gaps in another column": "r,z,mass\n1.5,0,\n2.25,1,7\n1.75,2.5,NaN\n2,4,8",
    "python's list": str(VASE).replace("], ", "],\n "),
    "no header": BODY,
    "x, y and zeros": "x,y,z\n" + "".join(f"{z},{r},0\n" for r, z in VASE),
}


@pytest.mark.parametrize("form", SAME)
def test_same_vase(form):
    assert path_of(read(SAME[form])) == {"points": VASE, "smooth": False}


@pytest.mark.parametrize(
    "header",
    [
        "r (in),z (in)",
        "R [inch],Z [inch]",
        "radius_in,z_in",
        "r/in,z/in",
        "r,z\nin,in",
        "Units: inches\nr,z",
        '"r\n(in)",z',
    ],
)
def test_units_in_the_header(header):
    assert read(f"{header}\n{BODY}").units == "in"
    reading = read(f"{header}\n{BODY}", units="mm")
    assert reading.units == reading.scene["units"] == "mm"
    assert path_of(reading)["points"] == pytest.approx(np.array(VASE) * 25.4)


def test_units_that_differ_or_are_missing():
    assert path_of(read("d (mm) z (cm)\n30 0\n50 2\n"))["points"] == [[1.5, 0], [2.5, 2]]
    assert path_of(read("z cm r mm\n0 30\n2 50\n"))["points"] == [[3, 0], [5, 2]]
    assert read("r;z\n3 mm;0 mm\n4 mm;1 mm").units == "mm"
    assert "line 3" in refusal("r;z\n3 mm;0 mm\n4 cm;1 mm").cause
    assert read(TABLE).units is None
    assert "units" not in read(TABLE).scene
    assert path_of(read(TABLE, units="cm"))["points"] == VASE
    assert path_of(read(TABLE, file_units="cm", units="mm"))["points"][0] == [15, 0]


@pytest.mark.parametrize("row", ["1.234,5;−2", "1 234,5;-2", "1'234.5;-2", "1,234.5;-2", "1\xa0234,5;-2"])
def test_thousands(row):
    assert path_of(read(f"r;z\n{row}\n7;0"))["points"] == [[1234.5, -2], [7, 0]]


def test_doubtful_decimal_mark_is_asked_for():
    table = "r;z\n800;0\n1,250;500\n"
    error = refusal(table)
    assert error.field == "decimal"
    assert "1250" in error.cause
    assert [path_of(read(table, decimal=mark))["points"][1][0] for mark in ".,"] == [1250, 1.25]


@pytest.mark.parametrize("table", ["1 0\n2 1\n3 5\n", "x,y\n1,0\n2,1\n3,5\n", "a,b\n1,0\n2,1\n3,5\n"])
def test_doubtful_columns_are_asked_for(table):
    error = refusal(table)
    assert error.field == "columns"
    assert "r=1,z=2" in error.cause
    assert "r=2,z=1" in error.cause
    for columns in ({"r": 2, "z": 1}, {"r": "2"}, {"z": 1}):
        assert path_of(read(table, columns=columns))["points"] == [[0, 1], [1, 2], [5, 3]]


def test_columns_by_name():
    table = "z (mm),Inner radius (mm),Outer radius (mm)\n0,1,2\n5,2,4\n"
    assert "Outer radius" in refusal(table).cause
    assert path_of(read(table, columns={"d": "outer radius"}))["points"] == [[1, 0], [2, 5]]
    for columns in ({"r": "wall"}, {"r": 4}, {"r": 1, "z": 1}, {"r": 2, "d": 3}):
        assert refusal(table, columns=columns).field == "columns"


def test_guess_is_said():
    reading = read("  5  1\n" + "".join(f"{z} {r} 0.0\n" for z, r in enumerate([0, 1.5, 2, 1.5, 0])))
    assert path_of(reading)["points"][1] == [1.5, 1]
    for words in ("column 2 as the radius", "count of the points", "no units", "straight lines", "Not used: column 3"):
        assert said(reading, words)


def test_spines():
    rows = [[0, 0, 0, 1], [4, 0, 1, 1], [4, 5, 3, 0.5]]
    assert path_of(read("\n".join(" ".join(map(str, row)) for row in rows)))["points"] == rows
    named = "id,D,Z,Y,X\n" + "".join(f"{i},{2 * r},{z},{y},{x}\n" for i, (x, y, z, r) in enumerate(rows))
    assert path_of(read(named))["points"] == rows
    bare = "# 3\n0 0 0\n4 0 1\n4 5 3\n"
    assert refusal(bare).field == "radius"
    assert path_of(read(bare, radius=0.5))["points"][1] == [4, 0, 1, 0.5]
    assert path_of(read("x,y,r\n0,0,1\n5,2,1"))["points"][1] == [5, 2, 0, 1]
    assert said(read(named, radius=1), 'Not used: column "id", column "D"')
    assert "faster" in refusal("x,y,z,r\n0,0,0,1\n1,0,0,5").cause


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (TABLE + "3,", "line 6"),
        (TABLE.replace("2.25", "2.2S"), "line 3"),
        (TABLE.replace("2.25", "NaN"), "line 3"),
        (TABLE.replace("2.25", "#DIV/0!"), "line 3"),
        (TABLE.replace("2.25", "=1+1"), "line 3"),
        (TABLE.replace("2.25", "2,25"), "line 3"),
        (TABLE.replace("1.5", ""), "line 2"),
        (TABLE.replace("1.5,0", "n/a,n/a"), "line 2"),
        (TABLE + "NaN,NaN", "line 6"),
        (GERMAN.replace("1,75", "1.75"), "line 4"),
        ("r,z\n1,5,0,5\n2,5,1,5\n", "decimal commas"),
        ("9\n" + TABLE, "cut short"),
        ("r,z\n1,2\n1,2\n", "two different points"),
        ("r,z\n", "no rows"),
        ("r,1,2,3\nz,0,1,2", "transpose"),
        ("r (mm),z (furlong)\n" + BODY, "furlong"),
        ("r,z\n1e300,0\n1,1", "must stay below"),
    ],
)
def test_damage_is_named(table, words):
    assert words in refusal(table).cause


def test_wrong_count_can_be_skipped():
    assert path_of(read("2024\n" + TABLE, skip=1))["points"] == VASE


def test_samples_become_a_spline_that_keeps_its_corners():
    arc = [(np.sin(a), -np.cos(a)) for a in np.linspace(0, np.pi / 2, 20)]
    table = "r,z\n" + "\n".join(f"{r},{z}" for r, z in [*arc, (1.2, 3), (0.5, 3), (0.5, 3.2)])
    reading = read(table)
    assert path_of(reading)["corners"] == [19, 20, 21]
    on_it = [(np.sin(0.3), 0, -np.cos(0.3)), (1.1, 0, 1.5), (0.8, 0, 3)]
    assert surface_of(reading).distance(on_it).max() < 1e-5
    assert not path_of(read(table, smooth=False))["smooth"]
    assert path_of(read(TABLE, smooth=True))["smooth"]


@pytest.mark.parametrize("options", [{}, {"smooth": True}, {"deviation": 0.01}])
def test_closing_adds_flat_ends(options):
    assert surface_of(read(TABLE, close=True, **options)).distance([(0, 0, 0), (0.7, 0, 0), (1, 0, 4)]).max() < 1e-9
