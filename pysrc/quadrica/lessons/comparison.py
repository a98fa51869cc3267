"""All methods fitted to one surface: at the scene's tolerance, and down a ladder of others."""

import math
from collections.abc import Callable
from hashlib import blake2b
from typing import Any, NamedTuple

import numpy as np

from quadrica.errors import QuadricaError
from quadrica.io.payload import Payload
from quadrica.lessons import sketches
from quadrica.lessons.diagrams import Diagram, DiagramLayer, PlotAxis, Role
from quadrica.numerics.arrays import columns
from quadrica.numerics.formula.messages import counted
from quadrica.numerics.tolerances import DEFAULT_TOLERANCE, check_tolerance
from quadrica.numerics.vectors import units
from quadrica.scene import Scene
from quadrica.surfaces.canal.decomposition.fit import ORDER, CanalFit
from quadrica.surfaces.chained import ChainedModel, ChainFit
from quadrica.surfaces.revolution.decomposition.fit import SCHEMES, RevolutionFit


class _Method(NamedTuple):
    """How a method is shown, and the power of a piece's length that its error goes with."""

    title: str
    role: Role
    order: int
    joints: str = ""


_METHODS = {
    "revolution": {
        "cone": _Method("Cones", "second", SCHEMES["cone"].order, "creased"),
        "conic": _Method("Conics", "third", SCHEMES["conic"].order, "creased"),
        "biconic": _Method("Bi-conics", "result", SCHEMES["biconic"].order, "smooth"),
        "spline": _Method("Spline", "first", SCHEMES["conic"].order, "smooth"),
    },
    "canal": {
        "cone-sphere": _Method("Cone-sphere", "second", ORDER),
        "rq-sphere": _Method("RQ-sphere", "first", ORDER),
    },
}
_MOST_ON_LADDER, _MOST_FOR_SCENE = 1500, 6000  # a fit estimated to need more patches would block other requests
_COARSEST, _RUNGS = 1e-2, 7  # the ladder goes down from this fraction of the size, in so many steps of half a decade
_COSTLY = DEFAULT_TOLERANCE / 30  # below this fraction of the size, a coarser fit first estimates the count


class _Outcome(NamedTuple):
    """`growing` of the patches are not exact. Without a fit there is a reason `why`."""

    patches: int = 0
    growing: int = 0
    why: str = ""


def _fingerprint(surface: ChainedModel[Any]) -> str:
    """Changes with the true shape. The scene's own key changes with the method too, which is nothing new here."""
    arrays = [values.tobytes() for table in surface.family.nodes for values in vars(table).values()]
    return blake2b(b"".join([surface.kind.encode(), *arrays]), digest_size=12).hexdigest()


def _revolution_card(fit: RevolutionFit, method: _Method) -> tuple[str, Diagram]:
    """What the joints are like, and the figure."""
    title, role, _, joints = method
    patches = fit.patches[sketches.some(len(fit.patches), 600)]
    r, z = patches.rims().T
    circles = sketches.strokes(np.stack((columns(-r, z), columns(r, z)), axis=1))
    outline = sketches.mirrored(sketches.strokes(sketches.meridians(patches.z, patches.w)))
    true = sketches.mirrored(sketches.profile(fit.meridian))
    layers = [DiagramLayer("faint", "", true), DiagramLayer(role, "", circles), DiagramLayer("given", "", outline)]
    figure = Diagram(f"{title}: the patches, with a line at each joint", layers, frame=true)
    return "exact" if fit.exact.all() else joints, figure


def _canal_card(fit: CanalFit, method: _Method) -> tuple[str, Diagram]:
    """Likewise. Seen from the side on which the spine spreads most, with each rim as a stroke across the tube."""
    ball = fit.spine.cells.ball[:, 0]
    spread = ball[:, :3] - fit.spine.centre
    axes = np.linalg.eigh(spread.T @ spread)[1][:, :0:-1]
    own = fit.quadrics[sketches.some(len(fit.quadrics), 600)]
    middle = (own.origin[:, None] - fit.spine.centre + own.z[..., None] * own.axis[:, None]) @ axes
    across = np.sqrt(own.w[:, ::2, None]) * units(own.axis @ axes)[:, None, ::-1] * (1, -1)
    rims = sketches.strokes(np.stack((middle - across, middle + across), axis=2).reshape(-1, 2, 2))
    sides = sketches.strokes(np.concatenate((middle - across, middle + across)))
    layers = [DiagramLayer(method.role, "", rims), DiagramLayer("given", "", sides)]
    figure = Diagram(f"{method.title}: the pieces, with a line at each rim", layers)
    return counted(len(fit.overlapping), "overlap"), figure


_CARDS: dict[str, Callable[[Any, _Method], tuple[str, Diagram]]] = {
    "revolution": _revolution_card,
    "canal": _canal_card,
}


class Comparison:
    """Makes one fit for each call, so that the page's other requests can go in between."""

    def __init__(self) -> None:
        self._key, self._tolerance = "", 0.0
        self._ladder: dict[tuple[str, float], _Outcome] = {}
        self._cards: dict[str, tuple[_Outcome, dict[str, Any], Diagram | None]] = {}

    def advance(self, scene: Scene, name: str, payload: Payload) -> dict[str, Any]:
        surface = scene.surfaces.get(name)
        if not isinstance(surface, ChainedModel):
            raise QuadricaError("Only surfaces of revolution and canal surfaces are replaced by quadrics.")
        self._own, self._methods = surface.unplaced, _METHODS[surface.kind]
        if self._key != (key := _fingerprint(self._own)):
            self._ladder = {}
        if (self._key, self._tolerance) != (key, scene.tolerance):
            self._cards = {}
        self._key, self._tolerance = key, scene.tolerance
        top = math.floor(2 * math.log10(_COARSEST * self._own.size))
        self._rungs = [10 ** ((top - step) / 2) for step in range(_RUNGS)]
        self._work()
        total = len(self._methods) * (_RUNGS + 1)
        return {
            "method": surface.method,
            "tolerance": scene.tolerance,
            "cards": [self._card(method, payload) for method in self._methods],
            "rungs": self._rungs,
            "plot": self._plot().described(payload),
            "progress": (len(self._ladder) + len(self._cards)) / total,
        }

    def _work(self) -> None:
        """The scene's tolerance comes first, unless it is so fine that its cost has to be estimated."""
        for method in self._methods:
            if method not in self._cards:
                trial = self._rungs[4]
                if self._tolerance < _COSTLY * self._own.size and (method, trial) not in self._ladder:
                    self._ladder[method, trial] = self._try(method, trial, _MOST_ON_LADDER)[0]
                else:
                    self._make_card(method)
                return
        for rung in self._rungs:
            for method in self._methods:
                if (method, rung) not in self._ladder:
                    self._ladder[method, rung], fit = self._try(method, rung, _MOST_ON_LADDER)
                    if fit:
                        return

    def _estimate(self, method: str, tolerance: float) -> float:
        """The count by the power law, from the finest rung that is known."""
        known = [rung for (own, rung), outcome in self._ladder.items() if own == method and outcome.patches]
        if not known:
            return 0
        count, growing, _ = self._ladder[method, min(known)]
        return count + growing * ((min(known) / tolerance) ** (1 / self._methods[method].order) - 1)

    def _try(self, method: str, tolerance: float, most: float) -> tuple[_Outcome, ChainFit | None]:
        own = self._own
        if (estimate := self._estimate(method, tolerance)) > most:
            return _Outcome(why=f"Not fitted: it would take about {float(f'{estimate:.2g}'):,.0f} patches."), None
        try:
            check_tolerance(tolerance, own.size, own.reach)
            fit = own.fit_by(method, tolerance, keep=tolerance == self._tolerance)
        except QuadricaError as error:
            return _Outcome(why=f"The tolerance {error.cause}."), None
        return _Outcome(len(fit.error), int((~fit.exact).sum())), fit

    def _make_card(self, method: str) -> None:
        outcome, fit = self._try(method, self._tolerance, math.inf if method == self._own.method else _MOST_FOR_SCENE)
        self._cards[method] = outcome, {}, None
        if fit:
            joints, figure = _CARDS[self._own.kind](fit, self._methods[method])
            self._cards[method] = outcome, {"error": fit.max_error, "joints": joints}, figure

    def _card(self, method: str, payload: Payload) -> dict[str, Any]:
        counts = [self._ladder.get((method, rung), _Outcome()).patches or None for rung in self._rungs]
        card = {"method": method, "title": self._methods[method].title, "counts": counts, "why": "", "fit": None}
        if method not in self._cards:
            return card
        outcome, facts, figure = self._cards[method]
        fit = figure and {"count": outcome.patches, **facts, "figure": figure.described(payload)}
        return card | {"why": outcome.why, "fit": fit}

    def _plot(self) -> Diagram:
        layers, counts = [], [10.0]
        for method, (title, role, *_) in self._methods.items():
            known = {rung: outcome.patches for (own, rung), outcome in self._ladder.items() if own == method}
            if method in self._cards:
                known[self._tolerance] = self._cards[method][0].patches
            points = np.array(sorted(item for item in known.items() if item[1]), float).reshape(-1, 2)
            layers += [DiagramLayer(role, title, points), DiagramLayer(role, title, points, "dots")]
            counts += points[:, 1].tolist()
        tolerance = self._tolerance
        frame = np.array([(self._rungs[0], min(counts)), (self._rungs[-1], max(counts)), (tolerance, 10)])
        layers.append(DiagramLayer("guide", "yours", sketches.stroke((tolerance, 0.1), (tolerance, 10 * max(counts)))))
        return Diagram(
            "Patches against tolerance", layers, (PlotAxis("tolerance", True), PlotAxis("patches", True)), frame
        )
