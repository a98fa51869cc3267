"""Every example has lessons, every lesson has an example, and none is loaded until it is asked for."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from lessons import Pupil
from quadrica.lessons.guide import LESSONS

ROOT = Path(__file__).parents[1]


def pupil_of(name):
    return Pupil(json.loads((ROOT / "examples" / f"{name}.json").read_text(encoding="utf-8")))


@pytest.mark.parametrize("name", sorted(path.stem for path in (ROOT / "examples").glob("*.json")))
def test_an_example_opens_on_a_lesson_and_all_its_steps_are_whole(name):
    pupil = pupil_of(name)
    assert pupil.ask()["lesson"] in pupil.take_all()


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_lesson_s_own_example_suits_it(lesson):
    assert pupil_of(LESSONS[lesson].example).ask(lesson)["step"]


def test_running_a_scene_loads_no_lesson():
    code = (
        "import sys; from quadrica.bridge import Session;"
        "assert 'results' in Session().run(sys.stdin.read(), '[]')[0];"
        "print([name for name in sys.modules if name.startswith('quadrica.lessons')])"
    )
    done = subprocess.run(
        [sys.executable, "-c", code], input=pupil_of("chalice").text, cwd=ROOT / "pysrc", capture_output=True, text=True
    )
    assert done.stdout == "[]\n", done.stderr
