"""A failed download, a crashed worker and a lost WebGL context: each is told, and the scene survives it."""

import pytest
from playwright.sync_api import expect

from page_actions import (
    button,
    click,
    current_scene,
    drawn_curves,
    drawn_lines,
    enter,
    expect_alert,
    field,
    line_drawing,
    radio,
    settle,
    show,
    slider,
    summary,
    view,
    wavy,
)
from pictures import view_pixels

LOSE_CONTEXT = (
    "(canvas) => (window.loss = canvas.getContext('webgl2').getExtension('WEBGL_lose_context')).loseContext()"
)


def colours(page):
    """How many pixels of the 3D view are on screen as the red of a curve, and as the blue of a patch."""
    red, green, blue = view_pixels(page).T
    return [(red > green + 100).sum(), (blue > red + 60).sum()]


def forgive(problems, *words):
    """The browser and the worker report a failure on the console too."""
    assert problems
    problems[:] = [problem for problem in problems if not any(word in problem for word in words)]


def test_failed_downloads_are_told_and_tried_again(page, site_url, problems):
    page.context.route("**/numpy.pack*", lambda route: route.abort(), times=2)
    page.goto(site_url + "#example=bottle")
    expect_alert(page, "numpy.pack could not be downloaded")
    expect(summary(page)).to_contain_text("2 loops")
    with page.context.expect_event("requestfailed"):
        slider(page, "waist").press("End")  # An edit tries again too.
    settle(page, "error")
    expect_alert(page, "could not be downloaded", "last scene that worked")
    edited = current_scene(page)
    button(page, "Try again").click()
    settle(page)
    expect(summary(page)).to_contain_text("1 loop,")
    expect(page.get_by_role("alert")).to_have_count(0)
    assert current_scene(page) == edited
    forgive(problems, "numpy.pack")


def test_the_page_recovers_by_itself_when_the_connection_returns(page, site_url, problems):
    page.context.route("**/bottle.pack", lambda route: route.abort())
    page.context.route("**/worker.js*", lambda route: route.abort(), times=1)
    page.goto(site_url + "#example=bottle")
    expect_alert(page, "Python could not be downloaded")
    expect(summary(page)).to_have_count(0)
    page.evaluate("dispatchEvent(new Event('online'))")
    expect(page.get_by_role("alert")).to_have_count(0)
    settle(page)
    expect(summary(page)).to_contain_text("2 loops")
    forgive(problems, "bottle.pack", "worker.js")


def test_a_page_whose_script_never_comes_says_so(page, site_url, problems):
    page.context.route("**/app.js*", lambda route: route.abort())
    page.goto(site_url)
    expect(page.get_by_text("check the connection and reload")).to_be_visible()
    forgive(problems, "app.js")


def test_a_crashed_worker_is_told_and_replaced(shared_page):
    page = show(shared_page, wavy())
    expect(page.get_by_text("check the connection and reload")).to_be_hidden()
    picture = drawn_curves(page)
    [worker] = page.workers
    worker.evaluate("() => { self.onmessage = () => { throw new Error('out of bounds'); }; }")
    enter(page, "r(t)", "3 + cos(t)", "error")
    expect_alert(page, "Python stopped unexpectedly", "out of bounds", "last scene that worked")
    assert drawn_curves(page) == picture
    button(page, "Compute again").click()
    settle(page)
    expect(field(page, "r(t)")).to_have_value("3 + cos(t)")
    assert drawn_curves(page) != picture

    # With no job running, it is told at once all the same, and the next edit gets a new worker.
    page.workers[-1].evaluate("() => { setTimeout(() => { throw new Error('idle'); }); }")
    expect_alert(page, "Python stopped unexpectedly")
    enter(page, "r(t)", "2 + sin(t)")
    assert drawn_curves(page) == picture


def test_a_lost_webgl_context_is_told_and_comes_back(shared_page):
    page = show(shared_page, "#example=bottle")
    scene, picture = current_scene(page), colours(page)
    assert min(picture) > 500
    view(page).evaluate(LOSE_CONTEXT)
    expect_alert(page, "stopped the 3D view")
    page.evaluate("loss.restoreContext()")
    expect(page.get_by_role("alert")).to_have_count(0)
    settle(page)
    assert colours(page) == pytest.approx(picture, rel=0.05)

    # This time the browser keeps it.
    view(page).evaluate(LOSE_CONTEXT)
    expect_alert(page, "stopped the 3D view")
    slider(page, "waist").press("End")
    expect(summary(page)).to_contain_text("1 loop,")
    enter(page, "waist value", str(scene["parameters"]["waist"]["value"]))
    button(page, "Restart the view").click()
    expect(page.get_by_role("alert")).to_have_count(0)
    page.mouse.move(0, 0)
    settle(page)
    assert colours(page) == pytest.approx(picture, rel=0.05)
    assert current_scene(page) == scene


def test_a_phone_without_webgl_still_gets_the_section_and_the_drawing(page, site_url):
    page.set_viewport_size({"width": 375, "height": 700})
    page.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
    page.goto(site_url + "#example=bottle")
    settle(page)
    expect(page.get_by_text("The 3D view needs WebGL")).to_be_visible()
    expect(summary(page)).to_contain_text("2 loops")
    slider(page, "waist").press("End")
    expect(summary(page)).to_contain_text("1 loop,")
    assert page.evaluate("document.documentElement.scrollWidth") == 375

    show(page, "#example=bottle")
    for choice in ("Outline", "Perspective"):
        click(page, radio(page, choice))
        expect(summary(page)).to_contain_text("visible curve")
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    click(page, radio(page, "Isophotes"))
    assert "isophote visible" in drawn_lines(page)
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    show(page, "#example=torus-cusps&embed=1")
    expect(line_drawing(page)).to_be_visible()
