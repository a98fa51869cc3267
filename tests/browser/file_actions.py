"""What the tests of files do to the page."""

import base64
import json
import random

from playwright.sync_api import expect

from page_actions import ball, button, settle

DISPATCH = """([type, name, text, selector]) => {
    const data = new DataTransfer();
    if (name) data.items.add(new File([text], name));
    else data.setData("text/plain", text);
    const options = { bubbles: true, cancelable: true, dataTransfer: data, clipboardData: data };
    const event = new (type === "paste" ? ClipboardEvent : DragEvent)(type, options);
    return !document.querySelector(selector).dispatchEvent(event);
}"""


def dispatch(page, event, text, name="", target="canvas"):
    """A drop or a paste, of a file if it has a name. Returns whether the page took it."""
    return page.evaluate(DISPATCH, [event, name, text, target])


def upload(page, name, contents):
    data = contents.encode() if isinstance(contents, str) else contents
    with page.expect_file_chooser() as choosing:
        button(page, "Open a file").click()
    choosing.value.set_files({"name": name, "mimeType": "application/octet-stream", "buffer": data})
    return page.get_by_role("dialog", name=name)


def accept(page, name="Open"):
    button(page, name).click()
    expect(page.get_by_role("dialog")).to_have_count(0)
    settle(page)


def export(page, row, name):
    """The download that a button of the Export dialog starts. The dialog stays open."""
    if not page.get_by_role("dialog").count():
        button(page, "Export…").click()
    with page.expect_download() as saving:
        button(page.get_by_role("dialog").get_by_role("group", name=row, exact=True), name).click()
    return saving.value


def dismiss(page):
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_have_count(0)


def open_large_scene(page):
    """Drop a scene on the page that packs to more than a link holds, and return it."""
    scene = {**ball(), "title": "Large", "notes": base64.b64encode(random.Random(1).randbytes(1_600_000)).decode()}
    dispatch(page, "drop", json.dumps(scene), "large.json")
    expect(page.get_by_role("heading", name="Large", exact=True)).to_be_visible()
    settle(page)
    return scene
