"""What the page shows of a canal surface: its pieces, overlaps and folds."""

import re

import pytest
from playwright.sync_api import expect

from page_actions import button, click, current_plane, enter, fact, settle, show, spot, summary, switch, tube_of, view

RING = {"x": "0", "y": "3 cos(t)", "z": "3 sin(t)", "r": "1", "t": [0, "2pi"]}


def legend(page):
    """The count of each entry."""
    entries = page.get_by_role("list", name="Kinds of patch").get_by_role("listitem").all_inner_texts()
    return {name.strip(): int(count) for name, _, count in (entry.rpartition(" ") for entry in entries)}


def pieces(page):
    return page.get_by_role("status", name="Pieces")


def dark_pixels(page):
    """How many pixels of the 3D view are nearly black, as only crosses and hatching are."""
    return view(page).evaluate(
        """(canvas) => new Promise((done) => {
            // A WebGL canvas can be read only in the frame that draws it.
            canvas.dispatchEvent(new Event("webglcontextrestored"));
            requestAnimationFrame(() => {
                const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
                copy.drawImage(canvas, 0, 0);
                const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
                let count = 0;
                for (let i = 0; i < data.length; i += 4)
                    count += data[i + 3] > 250 && data[i] < 110 && data[i + 1] < 90 && data[i + 2] < 70;
                done(count);
            });
        })"""
    )


def test_quadrics_joint_spheres_and_caps_are_named(shared_page):
    elbow = {"points": [[0, -4, 0, 1], [0, 0, 3, 1], [0, 4, 0, 1]]}
    page = show(shared_page, tube_of(elbow, point=(-0.9, 0, 0), caps=True))
    assert legend(page).items() >= {"cylinder": 2, "joint sphere": 1, "cap": 2}.items()
    expect(pieces(page)).to_contain_text("2 quadrics, 1 joint sphere,")
    left, top, right = (spot(button(page, f"Point {number}")) for number in (1, 2, 3))
    for x, y, name in [
        ((left[0] + top[0]) / 2, (left[1] + top[1]) / 2, "cylinder patch 1 of 2"),
        (top[0] - 8, top[1] - 30, "joint sphere beside patch"),
        (1.17 * right[0] - 0.17 * top[0], 1.17 * right[1] - 0.17 * top[1], "cap beside patch 2"),
    ]:
        page.mouse.move(x, y)
        expect(page.get_by_role("tooltip")).to_contain_text(name)


def test_switching_schemes_shows_the_counts_and_the_overlaps(shared_page):
    page = show(shared_page, tube_of(RING, tolerance=0.03))
    quadrics = int(fact(page, "Quadric patches"))
    expect(pieces(page)).to_have_text(re.compile(rf"^{quadrics} quadrics, \d+ joint spheres, no overlaps$"))
    assert "overlap" not in legend(page)
    unmarked = dark_pixels(page)

    click(page, page.get_by_role("radio", name="Cone-sphere"))
    cones = int(fact(page, "Quadric patches"))
    expect(pieces(page)).to_contain_text(f"{cones} quadrics, {cones} joint spheres, {cones} overlaps")
    expect(pieces(page)).to_contain_text(f"RQ-sphere has {quadrics} quadrics, no overlaps")
    assert legend(page)["overlap"] == cones
    assert dark_pixels(page) > unmarked + 20

    enter(page, "r(t)", "0.9")
    expect(pieces(page)).not_to_contain_text("RQ-sphere")


def test_a_fold_is_hatched_labelled_and_warned_of(shared_page):
    # The parabola's radius of curvature is 1/2 at its vertex.
    page = show(shared_page, tube_of({"x": "0", "y": "t", "z": "t^2", "r": "0.4", "t": [-2, 2]}))
    expect(page.get_by_role("note")).to_have_count(0)
    unmarked = dark_pixels(page)
    enter(page, "r(t)", "0.9")
    expect(page.get_by_role("note")).to_have_text(re.compile(r"Fold, t = −0\.3\d* to 0\.3\d*"))
    expect(page.get_by_role("region", name="Section").get_by_text(re.compile(r"fold.*0\.3")).first).to_be_visible()
    assert legend(page)["fold"] == 1
    assert dark_pixels(page) > unmarked + 100


def test_snap_to_tangent(shared_page):
    page = show(shared_page, tube_of(RING, normal=(0, 1, 0), point=(0, 1.8, 0)))
    expect(summary(page)).to_contain_text("2 loops")
    click(page, button(page, "Snap to tangent"))
    expect(summary(page)).to_contain_text("1 crossing")
    assert current_plane(page)["point"][1] == pytest.approx(2, abs=1e-8)


def test_cutting_away_removes_the_near_part(shared_page):
    rod = {"points": [[-1, 0, 0, 0.3], [6, 0, 0, 0.3]]}
    page = show(shared_page, tube_of(rod))
    middle = spot(view(page))
    page.mouse.move(*middle)
    expect(page.get_by_role("tooltip")).to_contain_text("cylinder")
    click(page, switch(page, "Cut away"))
    page.mouse.move(*middle)
    settle(page)
    expect(page.get_by_role("tooltip")).to_have_count(0)
