"""Bad input names its field and cause, and loses neither the user's text nor the last good picture."""

import json
import re

import pytest
from playwright.sync_api import expect

from page_actions import (
    button,
    current_scene,
    drawn_curves,
    enter,
    expect_alert,
    field,
    follow,
    link,
    scene_of,
    settle,
    show,
    tube_of,
    unfold,
    wavy,
)


@pytest.mark.parametrize(
    ("name", "text", "path", "cause"),
    [
        ("Plane normal x", "0", "queries[0].plane.normal", "zero"),
        ("t to", "0", "profile.t", "empty"),
        ("r(t)", "sqrt(t - 1)", "profile.r", "undefined"),
        ("r(t)", "1/(t - 2)", "profile.r", "unbounded|undefined"),
        ("r(t)", "2 + sin(1/t)", "profile.r", "unbounded|undefined"),
        ("r(t)", "9^9^9^9", "profile.r", "large"),
        ("z(t)", "t+" * 1000 + "t", "profile.z", "2,000"),
        ("Tolerance value", "1e-14", "tolerance", "1e-0?9"),
    ],
    ids=lambda value: value[:20],
)
def test_an_error_stands_beside_its_field(shared_page, name, text, path, cause):
    page = show(shared_page, wavy(normal=(1, 0, 0), tolerance=0.001))
    good, picture = field(page, name).input_value(), drawn_curves(page)
    enter(page, name, text, "error")
    expect_alert(page, path)
    expect(field(page, name)).to_have_value(text)
    expect(field(page, name)).to_have_attribute("aria-invalid", "true")
    expect(field(page, name)).to_have_accessible_description(re.compile(cause))
    assert drawn_curves(page) == picture
    enter(page, name, good)
    expect(page.get_by_role("alert")).to_have_count(0)


def test_an_error_points_at_the_character(shared_page):
    page = show(shared_page, wavy())
    enter(page, "r(t)", "2π + t ? 3", "error")
    expect(page.get_by_role("mark")).to_have_text("?")
    expect(field(page, "r(t)")).to_have_accessible_description(re.compile("character 8"))


def test_a_bad_point_is_found_in_a_long_table(shared_page):
    points = [[1 + i % 2 / 10, i / 100] for i in range(700)]
    points[654][1] = "6.54 +"
    page = show(shared_page, scene_of({"points": points}), "error")
    expect(field(page, "Point 655 z")).to_have_attribute("aria-invalid", "true")
    enter(page, "Point 655 z", "6.54")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (json.dumps(wavy(tolerence=0.1)), ["tolerence", "unknown key"]),
        (json.dumps(wavy(version=2)), ["version", "newer"]),
        ('{"version": 1, "version": 1}', ["version", "twice"]),
        (json.dumps(wavy(tolerance=7)).replace("7", "1e999"), ["tolerance", "finite"]),
        ("[" * 50_000 + "]" * 50_000, ["nested"]),
        ("null", ["must be an object"]),
    ],
    ids=["misspelt", "newer", "repeated", "infinite", "deep", "null"],
)
def test_an_invalid_scene_is_refused_and_kept_as_it_is(shared_page, text, words):
    page = show(shared_page, wavy())
    picture = drawn_curves(page)
    show(page, link(text), "error")
    expect_alert(page, *words)
    assert drawn_curves(page) == picture
    assert page.url.endswith(link(text))
    unfold(page, "Scene as JSON")
    assert field(page, "Scene as JSON").input_value().replace("\n", "").replace(" ", "") == text.replace(" ", "")


def places_in(value, path=()):
    steps = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, child in steps:
        yield (*path, key)
        if key != 1:  # The first entry of a list stands for the rest.
            yield from places_in(child, (*path, key))


def replaced(value, path, other):
    if not path:
        return other
    copy = value.copy()
    copy[path[0]] = replaced(value[path[0]], path[1:], other)
    return copy


@pytest.mark.parametrize(
    "profile",
    [
        {"r": "a", "z": "t", "t": [0, 1]},
        {"points": [[1, 0], [1, 1]], "smooth": True, "corners": [0]},
        {"arcs": [{"points": [[1, 0], [1, 1]], "weights": [1, 1]}]},
    ],
    ids=["formula", "points", "arcs"],
)
def test_a_value_of_the_wrong_type_anywhere_leaves_the_page_standing(shared_page, profile):
    scene = scene_of(profile, title="T", units="m", tolerance=0.1, parameters={"a": {"value": 1, "min": 0}})
    places = [path for path in places_in(scene) if "r" in profile or "profile" in path]
    for index, path in enumerate(places):
        follow(shared_page, link(replaced(scene, path, [{"toString": None}, [[None]], [True]][index % 3])))
        expect(shared_page.locator("body")).to_have_attribute("data-state", "error")
        expect(shared_page.get_by_role("alert")).to_contain_text(path[0])


@pytest.mark.parametrize(
    "spine",
    [{"points": [[0, 0, 0, 1], [0, 0, 3, 1]]}, {"arcs": [{"points": [[0, 0, 0, 1], [0, 0, 3, 1]]}]}],
    ids=["points", "arcs"],
)
def test_a_value_of_the_wrong_type_in_a_canal_leaves_the_page_standing(shared_page, spine):
    scene = tube_of(spine, caps=True, method="cone-sphere")
    page = show(shared_page, scene)
    unfold(page, "Scene as JSON")
    # Edited in place, so that the 3D view still has a good answer to lay the points over.
    for index, path in enumerate(path for path in places_in(scene) if "tube" in path):
        wrong = replaced(scene, path, [{"toString": None}, [[None]]][index % 2])
        field(page, "Scene as JSON").fill(json.dumps(wrong))
        expect(page.locator("body")).to_have_attribute("data-state", "error")
        expect_alert(page, "surfaces.tube")


@pytest.mark.parametrize(
    ("fragment", "words"),
    [
        (link(wavy())[:-20], "damaged"),
        ("#s=not*base64", "damaged"),
        ("#s=", "damaged"),
        (link("{not json"), "not valid JSON"),
        (link(" " * 21_000_000), "20 MB"),
        ("#example=teapot", "unknown example, “teapot”"),
    ],
    ids=["cut short", "not base64", "empty", "not JSON", "too large", "unknown example"],
)
def test_a_bad_link_keeps_the_scene(shared_page, fragment, words):
    page = show(shared_page, wavy())
    show(page, fragment, "error")
    expect_alert(page, words)
    assert page.url.endswith(fragment)
    button(page, "Dismiss").click()
    settle(page)
    assert current_scene(page) == wavy()
    expect(page).not_to_have_url(re.compile(re.escape(fragment[:200]) + "$"))


def test_a_bad_link_on_arrival_says_so_over_an_example(page, site_url):
    page.goto(site_url + "#s=AAAA")
    expect_alert(page, "damaged")
    expect(page.locator("body")).to_have_attribute("data-state", "error")
    expect(page.get_by_role("heading", name="Chalice")).to_be_visible()
    assert page.url.endswith("#s=AAAA")


def test_the_json_editor_keeps_what_is_typed(shared_page):
    page = show(shared_page, wavy())
    unfold(page, "Scene as JSON")
    spaced = json.dumps(wavy(title="Typed"), indent=7)
    enter(page, "Scene as JSON", spaced)
    expect(page.get_by_role("heading", name="Typed")).to_be_visible()
    expect(field(page, "Scene as JSON")).to_have_value(spaced)

    enter(page, "Scene as JSON", spaced[:-1], "error")
    expect(page.get_by_text("Not valid JSON")).to_be_visible()
    enter(page, "z(t)", "2t")
    expect(field(page, "Scene as JSON")).to_have_value(spaced[:-1])
    button(page, "Discard this text").click()
    assert current_scene(page)["surfaces"]["vase"]["profile"]["z"] == "2t"


def test_a_long_job_can_be_cancelled(shared_page):
    page = show(shared_page, wavy())
    picture = drawn_curves(page)
    # No real job is slow on every machine, so the next one is kept from the worker and never ends.
    page.evaluate(
        """() => {
            const post = Worker.prototype.postMessage;
            Worker.prototype.postMessage = () => (Worker.prototype.postMessage = post);
        }"""
    )
    field(page, "r(t)").fill("3 + cos(t)")
    expect(page.locator("body")).to_have_attribute("data-state", "busy")
    with page.workers[0].expect_event("close"):
        button(page, "Cancel").click()
    settle(page, "error")
    expect_alert(page, "Cancelled")
    expect(field(page, "r(t)")).to_have_value("3 + cos(t)")
    assert drawn_curves(page) == picture
    button(page, "Compute again").click()
    settle(page)
    assert drawn_curves(page) != picture
