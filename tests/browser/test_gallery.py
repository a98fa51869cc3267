"""The gallery, and the examples as they show while Python is still on its way."""

import re

import pytest
from playwright.sync_api import expect

from page_actions import (
    EXAMPLES,
    button,
    current_scene,
    drawn_curves,
    enter,
    example,
    field,
    follow,
    settle,
    show,
    spot,
    summary,
    view,
)

NAMES = sorted(path.stem for path in EXAMPLES.glob("*.json"))
#: The fraction of a picture that is painted, and of that, the fraction that is red.
INK = """(image) => {
    const copy = new OffscreenCanvas(image.naturalWidth, image.naturalHeight).getContext("2d");
    copy.drawImage(image, 0, 0);
    const { data } = copy.getImageData(0, 0, image.naturalWidth, image.naturalHeight);
    let [painted, red] = [0, 0];
    for (let i = 0; i < data.length; i += 4) {
        painted += data[i + 3] > 250;
        red += data[i + 3] > 250 && data[i] > data[i + 1] + 100;
    }
    return [4 * painted / data.length, red / painted];
}"""


def gallery(page):
    button(page, "Examples").click()
    return page.get_by_role("dialog", name="Examples")


def card(page, title):
    return page.get_by_role("link", name=re.compile(f"^{title} [A-Z]"))


@pytest.fixture
def before_python(page, site_url):
    """Opens the page with Python's download held up. `page.release()` lets it through."""

    def open_at(fragment):
        held = []
        page.context.route("**/*.wasm", lambda route: held.append(route))
        with page.context.expect_event("request", lambda request: request.url.endswith(".wasm")):
            page.goto(site_url + fragment)
        page.release = lambda: held[0].continue_()
        return page

    return open_at


def test_every_example_has_a_card_with_a_picture_a_sentence_and_a_link(shared_page):
    page = show(shared_page, "#example=chalice")
    dialog = gallery(page)
    expect(dialog.get_by_role("link")).to_have_count(len(NAMES))
    assert len(NAMES) >= 24
    expect(dialog.get_by_role("region", name="Canal surfaces").get_by_role("link")).to_have_count(5)
    dialog.locator("img").evaluate_all("(all) => Promise.all(all.map((i) => ((i.loading = 'eager'), i.decode())))")
    cards = dialog.get_by_role("link").evaluate_all(
        f"(all) => all.map((a) => [a.hash, a.innerText, ...({INK})(a.querySelector('img'))])"
    )
    assert sorted(address for address, *_ in cards) == sorted(f"#example={name}" for name in NAMES)
    for address, text, painted, red in cards:
        scene = example(address.removeprefix("#example="))
        assert re.fullmatch(rf"{scene['title']}\n.{{30,}}\.", text)
        assert 0.03 < painted < 0.8, address
        assert red > 0 or scene["queries"][0]["type"] in ("contour", "drawing", "isophote"), address
    card(page, "Horn").click()
    expect(dialog).to_be_hidden()
    expect(page).to_have_url(re.compile("#example=horn$"))
    expect(page.get_by_role("radio", name="Canal surface")).to_be_checked()


def test_the_gallery_works_by_keyboard(shared_page):
    page = show(shared_page, "#example=bottle")
    button(page, "Examples").press("Enter")
    expect(card(page, "Bottle")).to_be_focused()
    expect(card(page, "Bottle")).to_have_attribute("aria-current", "true")
    expect(card(page, "Bottle")).to_have_accessible_name(re.compile("figure of eight"))
    for key, title in [("ArrowLeft", "Chalice"), ("ArrowDown", "Spring"), ("End", "Two linked tori")]:
        page.keyboard.press(key)
        expect(card(page, title)).to_be_focused()
        expect(card(page, title)).to_be_in_viewport(ratio=0.9)
    page.keyboard.press("Escape")
    expect(button(page, "Examples")).to_be_focused()
    page.keyboard.press("Enter")
    page.get_by_role("navigation", name="Topics").get_by_role("button", name="Canal surfaces").press("Enter")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="Spring")).to_be_visible()
    expect(button(page, "Examples")).to_be_focused()


def test_the_gallery_works_by_touch_on_a_phone(new_page, site_url):
    page = new_page(viewport={"width": 375, "height": 667}, has_touch=True, is_mobile=True)
    with page.context:
        page.context.route("**/*.wasm", lambda route: None)
        page.goto(site_url)
        button(page, "Examples").tap()
        page.get_by_role("navigation", name="Topics").get_by_role("button", name="Intersections").tap()
        expect(card(page, "A pipe tee")).to_be_in_viewport(ratio=1)
        card(page, "A pipe tee").tap()
        expect(summary(page)).to_contain_text("1 loop")
        assert page.evaluate("document.documentElement.scrollWidth") == 375


def test_every_example_shows_without_python(before_python):
    page = before_python("#example=chalice")
    page.set_viewport_size({"width": 400, "height": 400})
    for name in NAMES:
        follow(page, f"#example={name}")
        expect(page.get_by_role("heading", name=example(name)["title"], exact=True)).to_be_visible()
        # Until the picture is this scene's, the notice goes on to say so.
        expect(page.get_by_role("status").filter(has_text="Python")).to_have_text("Downloading Python…")
        expect(summary(page).first).to_contain_text(re.compile(r"\d"))
    expect(page.locator("body")).to_have_attribute("data-state", "loading")


def test_an_example_can_be_turned_and_edited_before_python_is_up(before_python):
    page = before_python("#example=chalice")
    expect(summary(page)).to_contain_text("1 branch, 2 loops")
    gallery(page).get_by_role("link", name="Bottle").click()
    expect(summary(page)).to_have_text(re.compile("^2 loops"))
    prepared, handle = drawn_curves(page), button(page, "Tilt the plane by its left edge")
    place = handle.get_attribute("style")
    x, y = spot(view(page), 0.9, 0.3)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x - 80, y + 30)
    page.mouse.up()
    expect(handle).not_to_have_attribute("style", place)
    waist = example("bottle")["parameters"]["waist"]
    field(page, "waist value").fill(str(waist["max"]))
    expect(page.get_by_text("Your changes are kept")).to_be_visible()
    expect(page.locator("body")).to_have_attribute("data-state", "loading")
    assert drawn_curves(page) == prepared

    page.release()
    settle(page)
    expect(summary(page)).to_contain_text("1 loop,")
    assert current_scene(page)["parameters"]["waist"]["value"] == waist["max"]
    enter(page, "waist value", str(waist["value"]))
    assert drawn_curves(page) == prepared
