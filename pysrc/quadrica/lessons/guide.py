"""Which lessons suit a scene, and the answer to the page's request for a step."""

from typing import Any, NamedTuple, TypedDict

from quadrica.io.payload import Payload
from quadrica.lessons.arcs import ArcsLesson
from quadrica.lessons.contour import ContourLesson
from quadrica.lessons.cylinders import CylindersLesson
from quadrica.lessons.diagrams import describe_space
from quadrica.lessons.fit import FitLesson
from quadrica.lessons.intersection import IntersectionLesson
from quadrica.lessons.lesson import Lesson, Slider, Subject
from quadrica.lessons.shells import ShellsLesson
from quadrica.lessons.spheres import SpheresLesson
from quadrica.lessons.sweep import SweepLesson
from quadrica.recent import Recent
from quadrica.scene import DrawingQuery, IntersectionQuery, Query, Scene
from quadrica.scene.answers import KeptIntersections
from quadrica.surfaces.chained import ChainedModel
from quadrica.surfaces.model import SurfaceModel


class Request(TypedDict):
    """What the page asks.

    Attributes:
        lesson: If it does not suit the scene another is taken, unless the page would `insist`.
        step: From 0.
        places: Of the steps' sliders, by label.
        surface: The one being edited.
        shown: The indices of the queries on screen, with the one being edited first.
    """

    lesson: str
    insist: bool
    step: int
    places: dict[str, int]
    surface: str
    shown: list[int]


class _Needs(NamedTuple):
    kinds: tuple[str, ...]  # none for any kind
    words: str

    def met_by(self, surface: SurfaceModel) -> bool:
        return not self.kinds or surface.kind in self.kinds


class _Entry(NamedTuple):
    """`mode` is the page's, in which the lesson's query is on screen; `example` is a scene that suits it."""

    title: str
    lesson: type[Lesson]
    needs: _Needs
    mode: str
    example: str


_REVOLUTION, _CANAL = _Needs(("revolution",), "a surface of revolution"), _Needs(("canal",), "a canal surface")
_EITHER, _ANY = _Needs(("revolution", "canal"), "a surface of revolution or a canal surface"), _Needs((), "a surface")

_CROWD = 16  # more patches than this are hard to tell apart
#: The tolerances to suggest, as fractions of the size. Any coarser, and a shell would be mostly margin.
_COARSE = {"canal": 2e-3, "revolution": 3e-4}
#: None is suggested for a fit within this fraction of its tolerance, or at less than this factor: little would change.
_ALL_BUT_EXACT, _LEAST_COARSENING = 0.1, 4
#: The types of query that each mode of the page shows.
_QUERIES = {
    "section": ("section",),
    "slices": ("slices",),
    "outline": ("contour", "drawing"),
    "intersect": ("intersection", "self-intersection"),
}

LESSONS = {
    "fit": _Entry("Fitting quadrics to a profile", FitLesson, _REVOLUTION, "", "chalice"),
    "spheres": _Entry("Cone-spheres and RQ-spheres", SpheresLesson, _CANAL, "", "bezier-tube"),
    "shells": _Entry("Clipping shells by a plane", ShellsLesson, _REVOLUTION, "section", "chalice"),
    "cylinders": _Entry("Cylinders closing in on a plane", CylindersLesson, _CANAL, "section", "trefoil"),
    "arcs": _Entry("Tracing arcs into loops", ArcsLesson, _EITHER, "section", "dumbbell"),
    "sweep": _Entry("Sweeping through transitions", SweepLesson, _ANY, "slices", "tilted-torus"),
    "contour": _Entry("A sphere draws the contour", ContourLesson, _EITHER, "outline", "torus-cusps"),
    "meeting": _Entry("Two cylinder trees closing in", IntersectionLesson, _EITHER, "intersect", "two-canals"),
}


def _on_screen(scene: Scene, request: Request) -> list[Query]:
    return [scene.queries[index] for index in request["shown"] if 0 <= index < len(scene.queries)]


def _about(entry: _Entry, scene: Scene, request: Request) -> tuple[str, Query | None] | None:
    """The surface and the query on screen that suit a lesson, with the edited surface before others."""
    choices: list[tuple[str, Query | None]] = [] if entry.mode else [(name, None) for name in scene.surfaces]
    for kind in _QUERIES.get(entry.mode, ()):
        for query in (query for query in _on_screen(scene, request) if query.type == kind):
            names = query.surfaces if isinstance(query, DrawingQuery | IntersectionQuery) else [query.surface]
            choices += [(name, query) for name in names]
    suited = [choice for choice in choices if entry.needs.met_by(scene.surfaces[choice[0]])]
    return min(suited, key=lambda choice: choice[0] != request["surface"], default=None)


def _offer(name: str, scene: Scene, request: Request) -> dict[str, Any]:
    """A lesson is `ready`; or it only needs another `mode`; or there is a reason `why` it is not."""
    entry = LESSONS[name]
    ready, why = _about(entry, scene, request) is not None, ""
    if not any(map(entry.needs.met_by, scene.surfaces.values())):
        why = f"This lesson needs {entry.needs.words}, and the scene has none."
    elif name == "meeting" and not ready and len(scene.surfaces) == 1:
        why = "This lesson needs two surfaces that meet, and the scene has only one."
    elif not ready and any(query.type in _QUERIES[entry.mode] for query in _on_screen(scene, request)):
        why = f"This lesson needs {entry.needs.words}, and the result on screen is of another kind of surface."
    facts = {"title": entry.title, "mode": entry.mode, "example": entry.example}
    return {"name": name, "ready": ready, "why": why, **facts}


def _chosen(offers: list[dict[str, Any]], request: Request) -> dict[str, Any]:
    for offer in offers:
        if offer["name"] == request["lesson"] and (offer["ready"] or request["insist"]):
            return offer
    # A section begins with the fit. Any other result has one lesson of its own.
    return min(offers, key=lambda offer: (not offer["ready"], bool(offer["why"]), offer["mode"] in ("", "section")))


def _coarse_tolerance(surface: SurfaceModel, scene: Scene) -> float | None:
    """A round tolerance at which single patches can be seen, unless the scene's will do or nothing would change."""
    assert isinstance(surface, ChainedModel)
    coarse = float(f"{_COARSE[surface.kind] * surface.size:.1g}")
    fit = surface.fit(scene.tolerance)
    crowded = len(fit.error) > _CROWD and fit.max_error > _ALL_BUT_EXACT * scene.tolerance
    return coarse if crowded and coarse > _LEAST_COARSENING * scene.tolerance else None


class Guide:
    """Keeps the last lesson, so that going from step to step computes only the pictures."""

    def __init__(self, intersections: KeptIntersections) -> None:
        self._intersections = intersections
        self._lessons: Recent[Lesson] = Recent()

    def answer(self, scene: Scene, scene_text: str, request: Request, payload: Payload) -> dict[str, Any]:
        offers = [_offer(name, scene, request) for name in LESSONS]
        name = _chosen(offers, request)["name"]
        reply = {"offers": offers, "lesson": name, "centre": scene.centre}
        if not (about := _about(LESSONS[name], scene, request)):
            return reply | {"step": None}
        surface_name, query = about
        surface, key = scene.surfaces[surface_name], (scene_text, name, surface_name, tuple(request["shown"]))
        lesson = self._lessons.get(
            key, lambda: LESSONS[name].lesson(Subject(scene, surface, query, self._intersections))
        )
        steps = lesson.steps
        index = max(0, min(request["step"], len(steps) - 1)) if name == request["lesson"] else 0
        slider = Slider(request["places"] if name == request["lesson"] else {})
        step = steps[index][1](slider)
        described = {
            "surface": surface_name,
            "titles": [title for title, _ in steps],
            "index": index,
            "text": step.text,
            "formula": step.formula,
            "slider": slider.shown,
            "figures": [figure.described(payload) for figure in step.figures],
            "space": describe_space(step.space, scene.centre, payload),
            "hides": step.hides,
            "coarse": _coarse_tolerance(surface, scene) if lesson.shows_patches else None,
        }
        return reply | {"step": described}
