"""Light and dark, and colours as people who are colour-blind see them."""

import itertools
import re

import numpy as np
import pytest
from playwright.sync_api import expect

from page_actions import ball, button, click, settle, show
from pictures import CURVE, VISIONS, lab, near, view_pixels

CURVES = {"light": CURVE, "dark": (0xFF, 0xC4, 0xCF)}

SWATCHES = """(items) => items.map((item) => [item.textContent, getComputedStyle(item.firstChild).backgroundColor])"""

# Profiles, as r and z.
QUADRICS = {
    "ellipsoid": ("2 sin t", "cos t"),
    "sphere": ("sin t", "cos t"),
    "one sheet": ("cosh t", "sinh t"),
    "two sheets": ("sinh t", "cosh t"),
    "paraboloid": ("t", "t^2"),
    "cone": ("t", "t"),
    "cylinder": ("1", "t"),
    "ring": ("t", "0"),
}


@pytest.fixture(params=CURVES)
def theme(request, shared_page):
    shared_page.emulate_media(color_scheme=request.param)
    return request.param


def one_of_each_kind():
    surfaces = {
        name: {"type": "revolution", "profile": {"r": r, "z": z, "t": [0.3, 1.2]}, "origin": [0, 4 * i, 0]}
        for i, (name, (r, z)) in enumerate(QUADRICS.items())
    }
    query = {"type": "section", "surface": "cone", "plane": {"normal": [0, 0, 1], "point": [0, 0, 1]}}
    return {"version": 1, "surfaces": surfaces, "queries": [query]}


def swatches(page, legend):
    entries = page.get_by_role("list", name=legend).get_by_role("listitem").evaluate_all(SWATCHES)
    return {re.sub(r"[ \d,]+$", "", name): [int(byte) for byte in re.findall(r"\d+", rgb)] for name, rgb in entries}


def assert_apart(colours, least):
    """`least` is a CIE 1976 difference, of which 2.3 is just noticeable."""
    for vision, (a, b) in itertools.product(VISIONS, itertools.combinations(colours, 2)):
        assert np.linalg.norm(lab(colours[a], vision) - lab(colours[b], vision)) > least, (vision, a, b)


def test_kinds_of_patch_and_of_arc_stay_apart(shared_page, theme):
    scene = one_of_each_kind()
    patches = swatches(show(shared_page, scene), "Kinds of patch")
    assert len(patches) == len(QUADRICS)
    assert_apart(patches, 14)
    arcs = swatches(shared_page, "Kinds of arc")
    for normal, point in (([1, 0, 1], [0, 0, 1]), ([1, 0, 0], [0.5, 0, 0]), ([1, 0, 0], [0, 0, 0])):
        scene["queries"][0]["plane"] = {"normal": normal, "point": point}
        arcs |= swatches(show(shared_page, {**scene, "surfaces": {"cone": scene["surfaces"]["cone"]}}), "Kinds of arc")
    assert set(arcs) == {"ellipse", "parabola", "hyperbola", "line"}
    assert_apart(arcs, 20)


def test_the_section_stands_out_from_the_surface_by_lightness_alone(shared_page, theme):
    pixels = view_pixels(show(shared_page, "#example=chalice"))
    curve = near(pixels, CURVES[theme])
    assert curve.sum() > 1000
    beside = pixels[(np.roll(curve, 5, axis=1) | np.roll(curve, -5, axis=1)) & ~curve]
    for vision in VISIONS:
        contrast = np.abs(lab(beside, vision)[:, 0] - lab(CURVES[theme], vision)[0])
        assert np.median(contrast) > 25, vision


def test_the_theme_follows_the_system_until_one_is_chosen(shared_page, page, site_url):
    def brightness():
        return np.median(view_pixels(shared_page))

    show(shared_page, ball())
    assert brightness() > 220
    click(shared_page, button(shared_page, "Dark theme"))
    assert brightness() < 60
    click(shared_page, button(shared_page, "Light theme"))
    shared_page.emulate_media(color_scheme="dark")
    settle(shared_page)
    assert brightness() < 60

    page.goto(site_url)
    button(page, "Dark theme").click()
    page.reload()
    expect(button(page, "Light theme")).to_be_visible()
