"""SWC trees and indexed lists of patches."""

import pytest

import quadrica
from reading_cases import NEURON, PATCHES, path_of, read, refusal, said, surface_of


def test_each_unbranched_run_is_a_canal():
    reading = read(NEURON)
    assert reading.units == "µm"
    assert set(reading.surfaces) == {"soma 1", "dendrite 1-3", "dendrite 3-4", "dendrite 3-6", "axon 1-7"}
    assert reading.surfaces["soma 1"].distance([(3, 4, 0)])[0] < 1e-9
    entries = reading.scene["surfaces"]
    assert entries["dendrite 1-3"]["spine"]["points"] == [[0, 0, 0, 1], [8, 0, 0, 1], [15, 1.5, 0, 0.8]]
    assert entries["dendrite 3-4"]["spine"]["points"] == [[15, 1.5, 0, 0.8], [20, 6, 1, 0.5]]
    cuts = [{"type": "section", "surface": name, "plane": {"normal": [0, 0, 1]}} for name in entries]
    assert all(result["curves"] for result in quadrica.run({**reading.scene, "queries": cuts})["results"])


def test_nodes_in_any_order_and_spelling():
    rows = NEURON.replace(" ", "\t").replace(".", ",").splitlines()[:0:-1]
    assert read("\r\n".join(rows), "shape.SWC").scene == read(NEURON).scene


def test_soma_of_three_points_is_one_sphere():
    assert list(read("1 1 0 0 0 5 -1\n2 1 0 -5 0 5 1\n3 1 0 5 0 5 1\n4 3 9 0 0 1 1").surfaces) == [
        "soma 1",
        "dendrite 1-4",
    ]


def test_swallowed_node_is_left_out():
    reading = read("1 0 0 0 0 1 -1\n2 0 5 0 0 1 1\n3 0 5.5 0 0 2 2\n4 0 5.5 0 0 2 3\n5 0 12 0 0 1 4")
    assert [point[0] for point in path_of(reading)["points"]] == [0, 5.5, 12]
    assert said(reading, "2 nodes lay wholly inside")


def test_skeleton_needs_a_radius():
    skeleton = "1 0 0 0 0 0 -1\n2 0 5 0 0 0 1\n"
    assert refusal(skeleton).field == "radius"
    assert surface_of(read(skeleton, radius=2)).bounds[1] == pytest.approx([7, 2, 2])


def test_patches():
    for text in (PATCHES, "# A ramp\n" + PATCHES.replace(",", " "), PATCHES.replace(",", ";").replace(".", ",")):
        ramp = surface_of(read(text))
        cut = ramp.section(quadrica.Plane((0, 1, 0), (0, 1, 0)))
        assert (len(cut.curves), cut.length) == (1, pytest.approx(45**0.5))


def test_patches_of_another_degree_counted_from_zero():
    reading = read("1\n0 1 2 3\n4\n0 0 0\n0 1 0\n1 0 0\n1 1 1\n", kind="patches")
    assert surface_of(reading).distance([(0.5, 0.5, 0.25)])[0] < 1e-9
    assert said(reading, "from 0")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (NEURON + "8 2 -14 0", "cut short"),
        (NEURON + "8 2 -14 0 0 1 9", "parent 9"),
        (NEURON + "8 2 -14 0 0 1 9\n9 2 -15 0 0 1 8", "circle"),
        (NEURON + "7 2 -14 0 0 1 1", "already on line 8"),
        (NEURON + "8 2 -14 0 0 -1 7", "negative"),
        (PATCHES[:-30], "cut short"),
        (PATCHES[:60], "cut short"),
        (PATCHES.replace(",28\n", ",29\n"), "no vertex 29"),
        (PATCHES + "1,2,3", "follows the last"),
    ],
)
def test_damage_is_named(text, words):
    assert words in refusal(text, "cell.swc" if text.startswith("#") else "ramp").cause
