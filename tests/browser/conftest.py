"""Pages of the built site, served under a sub-path on loopback.

    page                  a blank page of this test's own; `page.goto(site_url + "#example=bottle")`
    open_page(...)        a further page of this test's own, loaded and ready
    shared_page           one page, loaded and ready, for all tests: Python's start costs seconds
    problems              what has gone wrong so far; a test that expects some checks them and clears the list

Any test fails on a console error, an uncaught exception, or a request to anywhere outside the site.
"""

from contextlib import ExitStack

import pytest
from playwright.sync_api import Error, expect

from tools.server import serving

# Generous, for a busy machine that draws in software. Nothing waits this long unless it is about to fail.
TIMEOUT_MS = 60_000
expect.set_options(timeout=20_000)
# A service worker would copy the whole site for each page, and hide requests from `route`.
USUAL_OPTIONS = {"viewport": {"width": 1280, "height": 800}, "service_workers": "block"}
# In software it takes a quarter of the tests' time, and only smooths edges.
NO_MULTISAMPLING = """{
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, options) {
        return getContext.call(this, kind, { ...options, antialias: false });
    };
}"""
# What belongs to the viewer, and so outlasts a scene.
SWITCH_OFF = """() => {
    const on = `[aria-label="Stop presenting"], [aria-label="Back to the result"],
        .inputs > .fold > [aria-expanded=true], section[aria-label=Plane] [role=switch]:checked`;
    for (const control of document.querySelectorAll(on)) control.click();
}"""


@pytest.fixture(scope="session")
def site_url(site_folder):
    with serving(site_folder, prefix="/some/sub-path/") as url:
        yield url


@pytest.fixture(scope="session")
def problems():
    return []


@pytest.fixture(scope="session")
def new_page(browser, site_url, problems):
    """Makes a watched blank page in a context of its own. The options are those of `browser.new_context`."""

    def on_console(message):
        if message.type == "error":
            problems.append(f"console error: {message.text} ({message.location.get('url')})")

    def on_request(request):
        if not request.url.startswith((site_url, "data:", "blob:")):
            problems.append(f"request outside the site: {request.url}")

    def make(**options):
        context = browser.new_context(**{**USUAL_OPTIONS, **options})
        context.set_default_timeout(TIMEOUT_MS)
        context.add_init_script(NO_MULTISAMPLING)
        context.on("console", on_console)
        context.on("request", on_request)
        context.on("weberror", lambda event: problems.append(f"page error: {event.error}"))
        return context.new_page()

    return make


@pytest.fixture(autouse=True)
def no_problems(browser, problems):
    yield
    for context in browser.contexts:
        for page in context.pages:
            drain_events(page)
    found = problems.copy()
    problems.clear()
    assert not found, "\n".join(found)


def drain_events(page):
    """Playwright delivers events only during a call, so make one."""
    try:
        page.evaluate("0")
    except Error:
        if not page.is_closed():
            raise


def close(page):
    drain_events(page)
    page.context.close()


def load(page, url):
    page.goto(url)
    page.wait_for_selector("body[data-state=ready], body[data-state=error]", state="attached")
    return page


@pytest.fixture
def page(new_page):
    page = new_page()
    yield page
    close(page)


@pytest.fixture
def open_page(new_page, site_url):
    """`open_page("#example=bottle", viewport=...)` gives a page whose state is `ready` or `error`."""
    with ExitStack() as pages:

        def open_at(fragment="", **options):
            page = new_page(**options)
            pages.callback(close, page)
            return load(page, site_url + fragment)

        yield open_at


@pytest.fixture(scope="session")
def lasting_page(new_page, site_url):
    page = new_page()
    yield load(page, site_url)
    page.context.close()


@pytest.fixture
def shared_page(lasting_page):
    """It keeps the last test's scene, so each test first sets the one it needs. The rest is put back."""
    page = lasting_page
    yield page
    if page.get_by_role("dialog").count():
        page.keyboard.press("Escape")
        expect(page.get_by_role("dialog")).to_have_count(0)
    page.evaluate(SWITCH_OFF)
    page.emulate_media(color_scheme="light", reduced_motion="no-preference")
    if page.viewport_size != USUAL_OPTIONS["viewport"]:
        page.set_viewport_size(USUAL_OPTIONS["viewport"])
