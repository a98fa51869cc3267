"""build.py's command line, its server, and what it says when something is missing."""

import json
import re
import subprocess
import sys
import urllib.error
import urllib.request

import pytest

from tools import browser, commands, node
from tools.commands import main, parse
from tools.lanes import Check, run_lanes
from tools.project import ROOT, BuildError, Stamp
from tools.server import SiteServer, serving

DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def test_serve_prints_an_address_that_has_the_page(tmp_path):
    command = [sys.executable, ROOT / "build.py", "serve", "--port", "0", "--out", tmp_path]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            url = next(match[0] for line in server.stdout if (match := re.search(r"http://127\.0\.0\.1:\d+/", line)))
            with DIRECT.open(url) as response:
                assert response.read() == (tmp_path / "index.html").read_bytes()
        finally:
            server.terminate()


def test_busy_port_is_explained(tmp_path, capsys):
    with SiteServer(tmp_path) as other:
        port = other.server_address[1]
        assert main(["serve", "--port", str(port), "--out", str(tmp_path)]) == 1
    assert capsys.readouterr().err == f"error: Port {port} is in use. Choose another with --port N.\n"


@pytest.mark.parametrize(
    ("name", "media_type"),
    [("a.js", "text/javascript"), ("a.mjs", "text/javascript"), ("a.wasm", "application/wasm"), ("a.css", "text/css")],
)
def test_media_types(tmp_path, name, media_type):
    (tmp_path / name).write_bytes(b"")
    with serving(tmp_path, "/sub/") as url, DIRECT.open(f"{url}{name}?v=1") as response:
        assert response.headers.get_content_type() == media_type


def test_nothing_is_served_outside_the_sub_path(tmp_path):
    (tmp_path / "a.js").write_bytes(b"")
    with serving(tmp_path, "/sub/") as url, pytest.raises(urllib.error.HTTPError, match="404"):
        DIRECT.open(url.replace("/sub/", "/a.js"))


def test_other_arguments_of_test_are_left_for_pytest():
    options, extra = parse(["--out", "here", "test", "-k", "cone", "--only", "pytest", "tests/scene", "-x"])
    assert (options.out.name, options.only, extra) == ("here", ["pytest"], ["-k", "cone", "tests/scene", "-x"])


@pytest.mark.parametrize("arguments", [["--prot"], ["serv"], ["serve", "--port", "70000"], ["serve", "-x"]])
def test_bad_arguments_are_refused(arguments, capsys):
    with pytest.raises(SystemExit, match="2"):
        parse(arguments)
    assert arguments[-1] in capsys.readouterr().err


def test_unknown_benchmark_lists_the_known_ones(capsys):
    assert main(["bench", "paeg"]) == 1
    assert re.search(r"There are: .*\bpage\b", capsys.readouterr().err)


@pytest.mark.parametrize(("statuses", "expected"), [([0, 0], 0), ([0, 1], 1), ([1], 1)])
def test_pictures_draws_the_figures_and_then_the_built_site(statuses, expected, monkeypatch, tmp_path):
    built, ran = [], []
    monkeypatch.setattr(commands, "find_browser", lambda: "chromium")
    monkeypatch.setattr(commands.environment, "install", lambda group: None)
    monkeypatch.setattr(commands, "build_site", built.append)
    monkeypatch.setattr(commands, "run_aloud", lambda command, _: ran.append(command[1:]) or statuses[len(ran) - 1])
    assert main(["pictures", "--out", str(tmp_path)]) == expected
    assert built == [tmp_path.resolve()]
    assert ran == [[ROOT / "docs/figures/draw.py"], ["-m", "tools.screenshots", *built]][: len(statuses)]


def python_check(name, code):
    return Check(name, [sys.executable, "-c", code])


def test_one_failed_check_fails_the_run_but_stops_no_other(capsys):
    missing = Check("third", ["no-such-program"])
    assert not run_lanes([[python_check("first", "1 / 0"), python_check("second", "")], [missing]])
    assert re.search(r"(?s)ZeroDivisionError.*FAILED +first.*\nok +second.*\nFAILED +third", capsys.readouterr().out)


def test_lanes_run_at_once_and_are_shown_in_order(capsys, tmp_path):
    flag = repr(str(tmp_path / "flag"))
    waits = f"import os, time\nprint('a')\nwhile not os.path.exists({flag}): time.sleep(0.01)\nprint('b')"
    assert run_lanes([[python_check("first", waits)], [python_check("second", f"print('c'); open({flag}, 'w')")]])
    assert capsys.readouterr().out.split()[:7] == ["---", "first", "a", "b", "---", "second", "c"]


def test_missing_browser_says_what_to_do(monkeypatch):
    monkeypatch.setattr(browser.shutil, "which", lambda name: None)
    monkeypatch.delenv(browser.SETTING, raising=False)
    with pytest.raises(BuildError, match=r"Install one.*QUADRICA_BROWSER"):
        browser.find_browser()
    monkeypatch.setenv(browser.SETTING, "no-such-browser")
    with pytest.raises(BuildError, match="no-such-browser"):
        browser.find_browser()


def test_node_versions():
    assert all(map(node.is_supported, ["v20.19.0", "v22.13.1\n", "v24.0.0", "v26.1.0"]))
    assert not any(map(node.is_supported, ["v18.20.4", "v20.18.3", "v21.7.0", "v22.12.0", "v23.1.0", ""]))


def test_stamp_is_fresh_only_after_success_with_the_same_inputs(tmp_path):
    path = tmp_path / "stamp"
    with Stamp(path, "old").renewing():
        pass
    assert Stamp(path, "old").fresh
    assert not Stamp(path, "new").fresh
    with pytest.raises(BuildError), Stamp(path, "new").renewing():
        raise BuildError
    assert not Stamp(path, "old").fresh
    assert not Stamp(path, "new").fresh


def test_every_package_is_pinned():
    lines = [line for path in (ROOT / "requirements").glob("*.txt") for line in path.read_text().splitlines()]
    assert [line for line in lines if not re.match(r"#|[\w-]+==[\d.]+(;|$| --hash=sha256:)", line)] == []
    locked = json.loads((ROOT / "package-lock.json").read_bytes())["packages"]
    # An address in the lock would tie everybody to one mirror of the registry.
    assert [name for name, entry in locked.items() if name and ("resolved" in entry or "integrity" not in entry)] == []
