"""The address, and what opening one shows."""

import re

from playwright.sync_api import expect

from page_actions import (
    button,
    current_scene,
    drawn_curves,
    enter,
    example,
    field,
    link,
    settle,
    show,
    slider,
    spot,
    summary,
    unlink,
    view,
    wavy,
)


def test_it_shows_progress_and_opens_on_an_example(page, site_url):
    held = []
    page.context.route("**/*.wasm", lambda route: held.append(route))
    with page.context.expect_event("request", lambda request: request.url.endswith(".wasm")):
        page.goto(site_url)
    expect(page.get_by_role("progressbar", name="Loading Python")).to_be_visible()
    expect(page.locator("body")).to_have_attribute("data-state", "loading")
    expect(page).to_have_url(site_url + "#example=chalice")
    held[0].continue_()
    settle(page)
    expect(summary(page)).to_contain_text("1 branch, 2 loops")
    expect(page.get_by_role("progressbar")).to_have_count(0)


def test_a_copied_link_reopens_the_scene(shared_page, open_page):
    page = show(shared_page, "#example=dumbbell")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    enter(page, "bar value", "1.5")
    expect(page).to_have_url(re.compile(r"#s=[\w-]+$"))
    button(page, "Copy link").click()
    expect(page.get_by_text("Link copied")).to_be_visible()
    copied = page.evaluate("navigator.clipboard.readText()")
    assert copied == page.url
    expected = example("dumbbell")
    expected["parameters"]["bar"]["value"] = 1.5
    assert unlink(copied) == expected

    reopened = open_page("#" + copied.partition("#")[2])
    expect(field(reopened, "bar value")).to_have_value("1.5")
    assert drawn_curves(reopened) == drawn_curves(page)


def test_a_link_made_by_python_opens_unaltered(shared_page):
    scene = wavy(title="Vase à π 🏺", units="µm", tolerance="1/1000", parameters={"a": "2pi"})
    page = show(shared_page, scene)
    expect(page.get_by_role("heading", name="Vase à π 🏺")).to_be_visible()
    expect(summary(page)).to_contain_text("within 0.001 µm")
    assert current_scene(page) == scene
    assert page.url.endswith(link(scene))


def test_back_returns_from_an_example_to_ones_own_work(shared_page):
    page = show(shared_page, wavy())
    enter(page, "r(t)", "3 + cos(t)")
    button(page, "Examples").click()
    page.get_by_role("link", name="Bottle").click()
    expect(page).to_have_url(re.compile("#example=bottle$"))
    expect(summary(page)).to_contain_text("2 loops")
    page.go_back()
    expect(field(page, "r(t)")).to_have_value("3 + cos(t)")


def test_an_embed_has_only_the_picture_and_the_sliders(shared_page):
    page = show(shared_page, "#example=villarceau&embed=1")
    expect(page.get_by_role("slider")).to_have_count(2)
    expect(page.get_by_role("textbox")).to_have_count(0)
    expect(page.get_by_role("combobox")).to_have_count(0)
    slider(page, "tube").press("End")
    expect(page).to_have_url(re.compile(r"#s=[\w-]+&embed=1$"))
    assert unlink(page.url)["parameters"]["tube"]["value"] == 2.5
    settle(page)
    page.mouse.move(*spot(view(page), 0.5, 0.6))
    expect(page.get_by_role("tooltip")).to_contain_text("patch")


def test_markup_stays_text(shared_page):
    markup = "<img src=x onerror=alert(1)>"
    scene = wavy(title=markup, units="<b>m</b>")
    scene["surfaces"][markup] = scene["surfaces"]["__proto__"] = scene["surfaces"]["vase"]
    page = show(shared_page, scene)
    expect(page.get_by_role("heading", name=markup)).to_be_visible()
    expect(summary(page)).to_contain_text("<b>m</b>")
    for name in ("__proto__", markup):
        page.get_by_role("combobox", name="Surface").select_option(name)
        enter(page, "z(t)", "2t")
        assert current_scene(page)["surfaces"][name]["profile"]["z"] == "2t"
    enter(page, "r(t)", markup, "error")
    expect(page.locator("img, b")).to_have_count(0)
