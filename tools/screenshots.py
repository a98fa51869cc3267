"""Takes the manual's screenshots of a built site. `build.py pictures` runs it in .venv, which has Playwright."""

import base64
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import FloatRect, Locator, Page, ViewportSize, sync_playwright

from tools.browser import launch_options
from tools.project import ROOT, say, write_file
from tools.server import serving

FOLDER = ROOT / "docs" / "screenshots"
WINDOW: ViewportSize = {"width": 1280, "height": 800}
# Small text stays sharp, and a whole window takes about 70 kB.
WEBP_QUALITY = 0.85
# Python's start, on a busy machine that draws in software.
TIMEOUT_MS = 120_000
# Lessons and previews arrive after the scene's answer, and the camera glides to a new view.
REST_MS = 2_000

# The browser is the encoder, so no imaging package is needed. The border sets a pale picture off from a white page.
_TO_WEBP = """async ([png, quality]) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (c) => c.charCodeAt(0))]));
    const canvas = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
    const pen = canvas.getContext("2d");
    pen.drawImage(image, 0, 0);
    pen.strokeStyle = "#c5ccd6";
    pen.strokeRect(0.5, 0.5, image.width - 1, image.height - 1);
    return canvas.toDataURL("image/webp", quality).split(",")[1];
}"""


def _button(page: Page, name: str) -> Locator:
    return page.get_by_role("button", name=name, exact=True)


def _box(element: Locator) -> FloatRect:
    box = element.bounding_box()
    assert box, f"{element} is not on screen"
    return box


def _rest(page: Page) -> None:
    page.wait_for_selector("body[data-state=ready]", state="attached")
    page.wait_for_timeout(REST_MS)


def _whole_window(page: Page) -> FloatRect:
    return {"x": 0, "y": 0, "width": WINDOW["width"], "height": WINDOW["height"]}


def _without_inputs(page: Page) -> FloatRect:
    left = round(_box(page.get_by_role("img", name="3D view"))["x"])
    return {"x": left, "y": 0, "width": WINDOW["width"] - left, "height": WINDOW["height"]}


def _without_result(page: Page) -> FloatRect:
    view = _box(page.get_by_role("img", name="3D view"))
    return {"x": 0, "y": 0, "width": round(view["x"] + view["width"]), "height": WINDOW["height"]}


def _dialog(page: Page) -> FloatRect:
    return _box(page.get_by_role("dialog"))


def _first_two_topics(page: Page) -> FloatRect:
    dialog = _dialog(page)
    third = _box(page.get_by_role("dialog").get_by_role("heading", name="Slices"))
    return {**dialog, "height": third["y"] - dialog["y"]}


def _open_gallery(page: Page) -> None:
    _button(page, "Examples").click()


def _select_spine_point(page: Page) -> None:
    _button(page, "Arc 1 point 1").click()


def _freeze_and_turn(page: Page) -> None:
    _button(page, "Freeze the view").click()
    _rest(page)
    view = _box(page.get_by_role("img", name="3D view"))
    x, y = view["x"] + 0.9 * view["width"], view["y"] + 0.3 * view["height"]
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x - 90, y, steps=3)
    page.mouse.up()


def _open_lesson(page: Page) -> None:
    _button(page, "How it works").click()
    page.get_by_role("button", name="Step 2:").click()


def _lay_out_parts(page: Page) -> None:
    _button(page, "Export…").click()
    page.get_by_role("radio", name="Sheets for cutting").check()
    for name, text in {"Thickness": "3", "Kerf": "0.2"}.items():
        page.get_by_role("textbox", name=name, exact=True).fill(text)
    page.get_by_role("textbox", name="Kerf", exact=True).blur()
    page.get_by_role("img", name="The parts").wait_for()


@dataclass(frozen=True)
class Shot:
    """An example of the gallery, the part of the window that is kept, and what is done there first."""

    example: str
    frame: Callable[[Page], FloatRect]
    prepare: Callable[[Page], None] | None = None


SHOTS = {
    "page": Shot("chalice", _whole_window),
    "gallery": Shot("chalice", _first_two_topics, _open_gallery),
    "spine": Shot("bezier-tube", _without_result, _select_spine_point),
    "slices": Shot("hills", _without_inputs),
    "outline": Shot("paper-wave", _without_inputs, _freeze_and_turn),
    "intersect": Shot("viviani", _without_inputs),
    "lesson": Shot("bottle", _without_inputs, _open_lesson),
    "parts": Shot("chess-piece", _dialog, _lay_out_parts),
}


def _take(page: Page, url: str, shot: Shot) -> bytes:
    page.set_default_timeout(TIMEOUT_MS)
    page.goto(f"{url}#example={shot.example}")
    _rest(page)
    if shot.prepare:
        shot.prepare(page)
        page.mouse.move(0, 0)  # No control is shown as pointed at.
        _rest(page)
    # Dialogs lose their round corners, behind which the dimmed page would show.
    page.evaluate("document.querySelector('dialog[open]')?.style.setProperty('border-radius', '0')")
    png = page.screenshot(clip=shot.frame(page))
    return base64.b64decode(page.evaluate(_TO_WEBP, [base64.b64encode(png).decode(), WEBP_QUALITY]))


def main(site: Path) -> None:
    with serving(site) as url, sync_playwright() as playwright:
        browser = playwright.chromium.launch(**launch_options())
        for name, shot in SHOTS.items():
            with browser.new_page(viewport=WINDOW, color_scheme="light", service_workers="block") as page:
                picture = _take(page, url, shot)
            write_file(FOLDER / f"{name}.webp", picture)
            say(f"{name}.webp: {len(picture) / 1000:.0f} kB")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
