"""Chromium lays a written SVG out at its true size."""

import pytest

from quadrica import Plane, Revolution


@pytest.mark.parametrize(("radius", "units"), [(5, ""), (5, "mm"), (0.5, "cm"), (5 / 25.4, "in")])
def test_a_circle_of_10_mm_measures_10_mm(browser, radius, units, tmp_path):
    rod = Revolution(points=[(radius, 0), (radius, 1)])
    rod.section(Plane((0, 0, 1), (0, 0, 0.5))).save(tmp_path / "circle.svg", "<script>alert(1)</script>", units)
    with browser.new_page() as page:
        page.goto((tmp_path / "circle.svg").as_uri())
        box = page.evaluate("document.querySelector('path').getBoundingClientRect().toJSON()")
        assert page.evaluate("document.querySelector('script')") is None
    assert [box[side] * 25.4 / 96 for side in ("width", "height")] == pytest.approx([10, 10], abs=0.005)
