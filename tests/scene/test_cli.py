import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import quadrica
from quadrica import cli, limits
from quadrica.io import link
from scene_cases import SCENE, changed

needs_processes = pytest.mark.skipif(sys.platform == "emscripten", reason="Pyodide cannot start processes")


def command(scene, **options):
    environment = {**os.environ, "PYTHONPATH": str(Path(quadrica.__file__).parents[1])}
    arguments = [sys.executable, "-m", "quadrica", "run", "-"]
    return subprocess.run(arguments, input=scene, text=True, stderr=subprocess.PIPE, env=environment, **options)


def test_a_file_and_a_link_give_the_librarys_result(tmp_path, capsys):
    path = tmp_path / "scène #s=1.json"
    path.write_text(json.dumps(SCENE), encoding="utf-16")
    for source in (str(path), f"https://example.org/{link.encode(SCENE)}&embed=1"):
        assert cli.main(["run", source]) == 0
        assert json.loads(capsys.readouterr().out) == quadrica.run(SCENE)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "required"),
        (["cut"], "invalid choice"),
        (["run"], "quadrica run --help"),
        (["run", "no\nsuch.json"], 'cannot read "no\\nsuch.json"'),
        (["run", "."], "cannot read"),
        (["run", "#s=A"], "link: is damaged"),
        (["run", "https://example.org/scene.json"], "link: holds no scene"),
    ],
)
def test_bad_arguments_exit_2_with_one_line(arguments, message, capsys):
    assert cli.main(arguments) == 2
    out, err = capsys.readouterr()
    assert out == ""
    assert message in err
    assert err.count("\n") == 1


def test_version(monkeypatch, capsys):
    monkeypatch.setattr(cli.parser.metadata, "version", {"quadrica": "1.2.3"}.get)
    with pytest.raises(SystemExit) as caught:
        cli.main(["--version"])
    assert caught.value.code == 0
    assert capsys.readouterr().out == "quadrica 1.2.3\n"


def test_oversize_input_is_not_read_to_its_end(monkeypatch, capsys):
    stream = io.BytesIO(b" " * (limits.SCENE_BYTES + 1000))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(stream))
    assert cli.main(["run", "-"]) == 2
    assert "20 MB" in capsys.readouterr().err
    assert stream.tell() == limits.SCENE_BYTES + 1


def test_an_interrupt_is_quiet(monkeypatch, capsys):
    def interrupted(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(cli.commands, "result_document", interrupted)
    assert cli.main(["run", link.encode(SCENE)]) == 130
    assert capsys.readouterr() == ("", "")


@needs_processes
def test_the_module_runs_a_scene_from_standard_input():
    done = command(json.dumps(SCENE), stdout=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (0, "")
    assert json.loads(done.stdout) == quadrica.run(SCENE)


@needs_processes
def test_the_module_refuses_bad_input_in_one_line():
    done = command(json.dumps(changed("surfaces.tube.profile.r", "2 + (t")), stdout=subprocess.PIPE)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr == 'quadrica: surfaces.tube.profile.r: this "(" is never closed (at character 5)\n'


@needs_processes
@pytest.mark.skipif(sys.platform == "win32", reason="Windows reports a closed pipe as an invalid argument")
def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    done = command(json.dumps(SCENE), stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, "")
