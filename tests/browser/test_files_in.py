"""Opening files in the page: by picker, drop and paste; the choices about them; and refusals."""

import json
import math
import re

import pytest
from playwright.sync_api import expect

from file_actions import accept, dismiss, dispatch, upload
from page_actions import button, current_profile, current_scene, fact, field, radio, settle, show, switch, wavy

CAN = "Höhe (cm);Ø (cm)\n0;0\n0;6\n4,5;6\n4,5;0\n"
TWO_PATHS = """<svg xmlns="http://www.w3.org/2000/svg" width="40mm" height="40mm" viewBox="0 0 40 40">
    <path id="cup" d="M5 30h4v-10h-4"/><path id="&lt;b&gt;cone" d="M20 30h6l-6-8"/></svg>"""


@pytest.fixture
def page(shared_page):
    return show(shared_page, wavy(units="mm"))


def test_a_table_is_previewed_then_opened_and_back_returns(page):
    dialog = upload(page, "<b>can.csv", CAN.encode("cp1252"))
    expect(dialog.get_by_role("status")).to_have_text("A surface of revolution, 6 × 6 × 4.5 cm")
    expect(dialog.get_by_role("combobox", name="Column 2")).to_have_value("d")
    expect(dialog.get_by_role("list", name="Notes")).to_contain_text("as the diameter")
    accept(page)
    assert fact(page, "Enclosed area") == pytest.approx(27)
    expect(page.get_by_role("heading", name="<b>can")).to_be_visible()
    page.go_back()
    expect(page.get_by_role("heading", name="<b>can")).to_have_count(0)
    assert current_scene(page) == wavy(units="mm")


def test_a_dropped_file_joins_the_scene_in_its_units(page):
    assert dispatch(page, "dragover", CAN, "vase.csv")
    expect(page.get_by_text("Drop the file")).to_be_visible()
    assert dispatch(page, "drop", CAN, "vase.csv")
    radio(page, "Add to it").check()
    expect(page.get_by_role("list", name="Notes")).to_contain_text("cm were converted to mm")
    accept(page, "Add")
    scene = current_scene(page)
    assert list(scene["surfaces"]) == ["vase", "vase 2"]
    assert [30, 45] in scene["surfaces"]["vase 2"]["profile"]["points"]
    assert scene["queries"] == wavy()["queries"]
    assert dispatch(page, "drop", CAN, "run 5.csv")
    radio(page, "Add to it").check()
    accept(page, "Add")
    assert list(current_scene(page)["surfaces"])[-1] == "run 5"


def test_an_ambiguous_paste_waits_for_a_choice_and_fields_keep_their_pastes(page):
    cells = "1\t2\n2\t5\n4\t6\n"
    assert not dispatch(page, "paste", cells, target="textarea")
    assert dispatch(page, "paste", cells)
    question = page.get_by_role("group", name="not clear which columns")
    expect(question.get_by_role("radio")).to_have_count(2)
    expect(button(page, "Open")).to_be_disabled()
    question.get_by_role("radio", name="Column 1 as the radius").press("Space")
    expect(page.get_by_role("dialog").get_by_role("status")).to_contain_text("8 × 8 × 4")
    page.get_by_role("combobox", name="Column 2").select_option("Diameter")
    accept(page)
    assert current_profile(page)["points"] == [[1, 1], [2.5, 2], [3, 4]]


def test_a_centre_line_asks_for_its_radius(page):
    upload(page, "line.txt", "".join(f"{math.cos(n / 5):.3f} {math.sin(n / 5):.3f} {n / 9:.3f}\n" for n in range(20)))
    radius = field(page, "Tube radius")
    expect(radius).to_have_accessible_description(re.compile("no radius"))
    radio(page, "Profile to turn").check()
    expect(page.get_by_role("group", name="not clear which columns")).to_be_visible()
    assert page.get_by_role("combobox", name="Column 1").evaluate("(list) => list.selectedIndex") == 0
    radio(page, "Spine of a tube").check()
    radius.fill("-1")
    expect(radius).to_have_accessible_description(re.compile("positive distance"))
    radius.fill("0.2")
    switch(page, "Close with round ends").check()
    accept(page)
    tube = current_scene(page)["surfaces"]["line"]
    assert (tube["caps"], tube["spine"]["points"][0]) == (True, [1, 0, 0, 0.2])
    assert fact(page, "Length") > 0


def test_a_drawing_has_its_path_and_axis_picked(page):
    upload(page, "two.svg", TWO_PATHS)
    path, axis = (page.get_by_role("combobox", name=name, exact=True) for name in ("Path", "Axis"))
    expect(path).to_have_accessible_description("The drawing has 2 paths.")
    expect(path).to_contain_text("<b>cone")
    path.select_option(index=2)
    expect(axis).to_contain_text("left")
    field(page, "Or type it").fill("x=20")
    accept(page)
    assert fact(page, "Enclosed area") == pytest.approx(48)


def test_a_tree_of_many_runs_opens(page):
    twigs = (f"{n} 3 {9 * math.cos(n):.2f} {9 * math.sin(n):.2f} {n} 0.3 2\n" for n in range(3, 17))
    upload(page, "tree.swc", "1 3 0 0 -9 1 -1\n2 3 0 0 0 1 1\n" + "".join(twigs))
    accept(page)
    assert len(current_scene(page)["surfaces"]) == 15


def test_a_scene_opens_at_once(page):
    scene = wavy(title="Sent by mail")
    upload(page, "sent.json", json.dumps(scene).encode("utf-16"))
    expect(page.get_by_role("heading", name="Sent by mail")).to_be_visible()
    settle(page)
    assert current_scene(page) == scene


def test_refusals_leave_the_scene_as_it_was(page, tmp_path):
    with (large := tmp_path / "large.csv").open("wb") as file:
        file.truncate(20_000_001)
    page.get_by_label("File to open").set_input_files(large)
    expect(page.get_by_role("alert")).to_contain_text("larger than 20 MB")
    for name, contents, words in [
        ("book.xlsx", "PK\x03\x04", "save the table as CSV"),
        ("cut.json", json.dumps(wavy())[:-9], "not valid JSON"),
        ("bad.json", json.dumps(wavy(tolerance=-1)), "tolerance"),
    ]:
        dispatch(page, "drop", contents, name)
        expect(page.get_by_role("dialog", name=name).get_by_role("alert")).to_contain_text(words)
        expect(button(page, "Open")).to_be_disabled()
    dismiss(page)
    settle(page)
    assert current_scene(page) == wavy(units="mm")
