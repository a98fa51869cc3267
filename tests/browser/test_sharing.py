"""The Share dialog, the embed, and markup in what is shared."""

import json
import random
import re
from html.parser import HTMLParser
from pathlib import Path

from playwright.sync_api import expect

from file_actions import open_large_scene
from page_actions import (
    ball,
    button,
    field,
    link,
    run_package,
    settle,
    show,
    slider,
    unlink,
    view,
)
from pictures import decoded

MARKUP = """"><img src=x onerror=alert(1)></iframe><script>alert(2)</script> &amp; <a href="javascript:alert(3)">'"""

# Or the browser asks for one.
ICON = '<link rel="icon" href="data:,">'


class Tags(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.found = []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.found.append((tag, dict(attrs)))


def share(page):
    button(page, "Share…").click()
    expect(field(page, "Link")).to_be_visible()
    return page.get_by_role("dialog", name="Share")


def saved_scene(page):
    with page.expect_download() as saving:
        button(page, "Save as a file").click()
    return json.loads(Path(saving.value.path()).read_bytes())


def test_the_qr_code_on_screen_reads_as_the_link(shared_page):
    page = show(shared_page, ball())
    code = share(page).get_by_role("img", name="QR code")
    pixels = decoded(page, code.screenshot())
    run_package(page, "jsqr/dist/jsQR.js")
    read = page.evaluate(
        """([greys, width, height]) => {
            const rgba = Uint8ClampedArray.from({ length: 4 * width * height }, (_, i) => greys.charCodeAt(i >> 2));
            return jsQR(rgba, width, height)?.data;
        }""",
        ["".join(map(chr, pixels[..., 1].flat)), pixels.shape[1], pixels.shape[0]],
    )
    assert read == field(page, "Link").input_value()
    assert unlink(read) == ball()


def test_the_copied_iframe_works_in_another_page(shared_page, new_page, site_url):
    shared_page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page = show(shared_page, "#example=tilted-torus")
    dialog = share(page)
    button(page, "Copy the embed code").click()
    expect(dialog.get_by_role("status")).to_have_text("Embed code copied")
    snippet = page.evaluate("navigator.clipboard.readText()")

    course = new_page()
    try:
        course.route("**/course.html", lambda route: route.fulfill(content_type="text/html", body=ICON + snippet))
        course.goto(site_url + "course.html")
        frame = course.get_by_title("Tilted torus").content_frame
        expect(view(frame)).to_be_visible()
        expect(frame.get_by_role("textbox")).to_have_count(0)
        expect(slider(frame, "tilt")).to_be_visible()
        expect(slider(frame, "Height")).to_be_visible()
    finally:
        course.context.close()


def test_an_embed_of_slices_moves_its_slice_and_leads_to_the_full_page(shared_page, site_url):
    page = show(shared_page, "#example=tilted-torus&embed=1")
    result = page.get_by_role("status", name="Result")
    expect(result).to_contain_text("2 loops")
    slider(page, "Height").fill("2.5")
    settle(page)
    expect(result).to_contain_text("1 loop")
    way_out = page.get_by_role("link", name="Open in Quadrica")
    expect(way_out).to_have_attribute("href", re.compile(re.escape(site_url) + r"#s=[\w-]+$"))
    show(page, way_out.get_attribute("href").removeprefix(site_url))
    expect(field(page, "Height value")).to_have_value("2.5")


def test_a_long_link_is_copied_with_a_warning_and_the_file(shared_page):
    shared_page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    scene = {**ball(), "notes": random.Random(1).randbytes(8000).hex()}
    page = show(shared_page, scene)
    button(page, "Copy link").click()
    dialog = page.get_by_role("dialog", name="Share")
    expect(dialog.get_by_role("alert")).to_contain_text("may cut it short")
    expect(dialog).to_contain_text("too large for a QR code")
    assert unlink(page.evaluate("navigator.clipboard.readText()")) == scene
    assert saved_scene(page) == scene


def test_a_scene_too_large_for_a_link_is_offered_as_a_file(shared_page):
    page = show(shared_page, ball())
    scene = open_large_scene(page)
    button(page, "Copy link").click()
    expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text("too large for a link")
    expect(field(page, "Link")).to_have_count(0)
    assert saved_scene(page) == scene


def test_markup_in_the_title_and_notes_stays_text(shared_page, site_url):
    scene = {**ball(), "title": MARKUP, "notes": MARKUP}
    page = show(shared_page, link(scene))
    expect(page.get_by_role("heading", name=MARKUP)).to_be_visible()
    expect(page.get_by_role("note")).to_have_text(MARKUP)
    expect(page).to_have_title(f"{MARKUP} – Quadrica")
    share(page)
    expect(page.locator("img[src=x], iframe, body script, a[href^=javascript]")).to_have_count(0)
    [(tag, attributes)] = Tags(field(page, "Embed code").input_value()).found
    assert (tag, attributes["title"]) == ("iframe", MARKUP)
    assert attributes["src"].startswith(site_url)
    assert unlink(attributes["src"]) == scene
    policy = page.locator("meta[http-equiv=Content-Security-Policy]").get_attribute("content")
    assert "default-src 'none'" in policy
    assert "'unsafe-" not in policy
