"""The examples' answers and thumbnails, with which the page shows an example before Python has started.

The answers come from the very bytecode that the page runs, so Python later finds their shapes already there.
"""

import json
import tempfile
from collections.abc import Mapping
from pathlib import Path

from tools.node import Node
from tools.packs import Files, Packs, to_pack
from tools.project import CACHE, ROOT, TOOLS, BuildError, Stamp, digest, say, write_file

SCENES = ROOT / "examples"
_KEPT = CACHE / "examples"
_ANSWER_RECIPE = [Path(__file__), TOOLS / "examples.mjs", *sorted(ROOT.glob("web/document/*.js"))]
_BORROWED = [ROOT / "web" / name for name in ("view/tints.js", "view/rings.js", "compute/extent.js")]


def site_files(node: Node, packs: Packs) -> tuple[Files, str]:
    """NAME.pack and NAME.png for each example, and their folder, whose name changes whenever they do."""
    sources = sorted(SCENES.glob("*.json"))
    names = " ".join(path.stem for path in sources)
    answers, thumbnails = ([_KEPT / f"{path.stem}{suffix}" for path in sources] for suffix in (".pack", ".png"))

    stamp = Stamp(_KEPT / "answers.stamp", names, *sources, *_ANSWER_RECIPE, packs.numpy, packs.quadrica)
    if not (stamp.fresh and all(map(Path.is_file, answers))):
        say("Computing the examples")
        with stamp.renewing():
            for name, data in answered(node, packs, {path.stem: _read(path) for path in sources}).items():
                write_file(_KEPT / name, data)

    stamp = Stamp(_KEPT / "thumbnails.stamp", names, *answers, *sorted(TOOLS.glob("thumbnails/*.mjs")), *_BORROWED)
    if not (stamp.fresh and all(map(Path.is_file, thumbnails))):
        say("Drawing the thumbnails")
        with stamp.renewing():
            pairs = [[str(answer), str(thumbnail)] for answer, thumbnail in zip(answers, thumbnails, strict=True)]
            node.script("thumbnails/main.mjs", pairs, failure="The thumbnails could not be drawn.")

    folder = f"examples-{digest(names, *answers, *thumbnails)[:8]}"
    return {f"{folder}/{path.name}": path.read_bytes() for path in [*answers, *thumbnails]}, folder


def answered(node: Node, packs: Packs, scenes: Mapping[str, object]) -> Files:
    """For each scene, the pack that web/runtime/prepared.js reads."""
    files = {}
    with tempfile.TemporaryDirectory() as folder:
        python = {"stdlib": str(packs.stdlib), "packs": [str(packs.numpy), str(packs.quadrica)]}
        node.script("examples.mjs", {**python, "scenes": scenes, "target": folder}, failure="An example fails.")
        for name in scenes:
            reply = {part: Path(folder, f"{name}.{part}").read_bytes() for part in ("header", "payload")}
            if error := json.loads(reply["header"]).get("error"):
                raise BuildError(f"examples/{name}.json is refused. {error['field']}: {error['cause']}")
            files[f"{name}.pack"] = to_pack(reply, level=6)
    return files


def _read(path: Path) -> object:
    try:
        return json.loads(path.read_bytes())
    except ValueError as error:
        raise BuildError(f"examples/{path.name} is not valid JSON. {error}") from error
