"""What the page says and draws of a section."""

import math
import re

import pytest
from playwright.sync_api import expect

import quadrica
from page_actions import (
    button,
    current_scene,
    drawn_curves,
    example,
    examples_of,
    fact,
    field,
    python_held,
    scene_of,
    section_drawing,
    settle,
    show,
    slider,
    spot,
    summary,
    view,
    wavy,
)


def drawn_box(page):
    """The width and height of the section's curves, in pixels."""
    xs, ys = zip(*(map(float, pair) for pair in re.findall(r"([-\d.]+) ([-\d.]+)", drawn_curves(page))), strict=True)
    return max(xs) - min(xs), max(ys) - min(ys)


@pytest.mark.parametrize("name", examples_of("section"))
def test_the_numbers_equal_the_native_ones(shared_page, name):
    page = show(shared_page, f"#example={name}")
    scene = example(name)
    scene["queries"].append({"type": "decompose", "surface": scene["queries"][0]["surface"]})
    section, chain = quadrica.run(scene)["results"]
    assert fact(page, "Length") == pytest.approx(section["length"], rel=1e-5)
    assert fact(page, "Quadric patches") == chain["count"]
    assert fact(page, "Measured error") == pytest.approx(chain["max_error"], rel=0.06, abs=1e-12)
    if section["area"]:
        assert fact(page, "Enclosed area") == pytest.approx(section["area"], rel=1e-5)
    arcs = sum(len(curve["arcs"]) for curve in section["curves"])
    expect(summary(page)).to_contain_text(f", {arcs} conic arcs, within {scene['tolerance']} {scene['units']}")


@pytest.mark.parametrize(("size", "far"), [(1e-6, 0), (1, 1e5), (1e6, 1e8)])
def test_true_shape_at_any_size_and_place(shared_page, size, far):
    scene = scene_of({"r": str(size), "z": "t", "t": [-3 * size, 3 * size]}, normal=(0, 3**0.5, 1), point=(far, far, 0))
    scene["surfaces"]["vase"]["origin"] = [far, far, 0]
    page = show(shared_page, scene)
    assert fact(page, "Enclosed area") == pytest.approx(2 * math.pi * size**2, rel=1e-5)
    width, height = drawn_box(page)
    assert height / width == pytest.approx(2, rel=0.01)
    assert width > 50
    page.mouse.move(*spot(view(page)))
    expect(page.get_by_role("tooltip")).to_contain_text("cylinder")


def test_the_drawing_holds_its_scale_as_the_plane_slides_until_it_is_zoomed(shared_page):
    page = show(shared_page, scene_of({"points": [[0, 0], [4, 4]]}, normal=(0, 0, 1), point=(0, 0, 3)))
    wide, _ = drawn_box(page)
    field(page, "Plane point z").fill("1")
    settle(page)
    assert drawn_box(page)[0] == pytest.approx(wide / 3, rel=0.01)
    button(page, "Zoom to the curves").click()
    zoomed, _ = drawn_box(page)
    x, y = spot(section_drawing(page))
    page.mouse.move(x + zoomed / 2, y)
    expect(page.get_by_role("tooltip")).to_contain_text("ellipse")
    button(page, "Zoom to the curves").click()
    assert zoomed > wide


def test_a_face_in_the_plane_is_a_region(shared_page):
    page = show(shared_page, scene_of({"points": [[2, 0], [2, 1], [1, 1], [1, 2]]}, normal=(0, 0, 1), point=(0, 0, 1)))
    expect(summary(page)).to_contain_text("1 flat region")
    assert fact(page, "Enclosed area") == pytest.approx(4 * math.pi, rel=1e-5)  # the whole of the stepped shaft
    assert shaded(page, [0.25, 0.75]) == [True, True]
    page = show(shared_page, scene_of({"points": [[2, 0], [2, 1], [1, 1], [1, 0]]}, normal=(0, 0, 1), point=(0, 0, 1)))
    assert fact(page, "Enclosed area") == pytest.approx(3 * math.pi, rel=1e-5)
    assert shaded(page, [0.25, 0.75]) == [False, True]


def shaded(page, fractions):
    """Whether the drawing is shaded at some fractions of the way from the curves' middle to their right-hand end."""
    width, _ = drawn_box(page)
    return section_drawing(page).evaluate(
        """(drawing, offsets) => offsets.map((offset) => {
            const at = { x: drawing.clientWidth / 2 + offset, y: drawing.clientHeight / 2 + 1 };
            return [...drawing.querySelectorAll(".shading path")].some((path) => path.isPointInFill(at));
        })""",
        [fraction * width / 2 for fraction in fractions],
    )


def test_a_region_inside_a_loop_is_shaded_on_top_of_it(shared_page):
    # A wall of radius 4 round a ledge from 1 to 2, and a V whose point only touches the plane at 3.
    points = [[4, -1], [4, 2], [3.5, 2], [3, 0], [2.5, 1], [2, 0], [1, 0], [0.5, 1]]
    page = show(shared_page, scene_of({"points": points}, normal=(0, 0, 1), point=(0, 0, 0)))
    expect(summary(page)).to_contain_text("1 loop, 1 tangent curve, 1 flat region")
    assert shaded(page, [r / 4 for r in (0.5, 1.5, 2.5, 3.5, 4.2)]) == [True, True, True, True, False]


def test_several_surfaces_and_planes(shared_page):
    scene = wavy()
    scene["surfaces"]["pipe"] = {
        "type": "revolution",
        "profile": {"r": "1", "z": "t", "t": [0, 5]},
        "origin": [7, 0, 0],
    }
    scene["queries"] += [
        {"type": "decompose", "surface": "vase"},
        {"type": "section", "surface": "pipe", "plane": {"normal": [0, 0, 1], "point": [0, 0, 1]}},
    ]
    page = show(shared_page, scene)
    page.get_by_role("combobox", name="Plane").select_option(label="Plane 2: pipe")
    expect(field(page, "r(t)")).to_have_value("1")
    assert fact(page, "Length") == pytest.approx(2 * math.pi, rel=1e-5)
    slider(page, "Plane offset").press("ArrowRight")
    page.get_by_role("combobox", name="Surface").select_option("vase")
    expect(field(page, "r(t)")).to_have_value("2 + sin(t)")
    queries = current_scene(page)["queries"]
    assert queries[:2] == scene["queries"][:2]
    assert queries[2]["plane"]["point"][2] > 1


def test_a_scene_without_queries_offers_a_plane(shared_page):
    page = show(shared_page, {**wavy(), "queries": []})
    assert fact(page, "Quadric patches") > 1
    button(page, "Add a cutting plane").click()
    expect(summary(page)).to_contain_text("conic arcs")


def test_an_edit_draws_nothing_until_python_has_answered(shared_page):
    page = show(shared_page, wavy())
    count_frames = """async (canvas, edit) => {
        const context = canvas.getContext("webgl2");
        let frames = 0;
        context.clear = () => (frames += 1);
        edit.value = "3 + cos(t)";
        edit.dispatchEvent(new Event("input", { bubbles: true }));
        await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
        delete context.clear;
        return frames;
    }"""
    with python_held(page):
        assert view(page).evaluate(count_frames, field(page, "r(t)").element_handle()) == 0
        expect(page.locator("body")).to_have_attribute("data-state", "busy")
