"""A canal surface replaced by quadrics and spheres, with everything that cutting it needs."""

import itertools
from dataclasses import replace

import numpy as np

from quadrica.algorithms.quadrics.equal_error import equalise
from quadrica.algorithms.quadrics.knots import Division, check_count, in_order
from quadrica.algorithms.quadrics.patches import Joints
from quadrica.errors import QuadricaError
from quadrica.numerics.arrays import Floats, Indices, Mask, groups
from quadrica.numerics.budget import foresee
from quadrica.numerics.cylinders import Cylinders, CylinderTree
from quadrica.numerics.quadratics import greatest_root
from quadrica.numerics.tolerances import ERROR_BAND, FIT_FRACTION, PARALLEL, RELATIVE_NOISE
from quadrica.numerics.vectors import norms
from quadrica.surfaces.canal.decomposition import schemes
from quadrica.surfaces.canal.decomposition.distance import distances
from quadrica.surfaces.canal.decomposition.overlaps import Overlaps, crossed_rims
from quadrica.surfaces.canal.decomposition.pieces import CanalPieces, cone_parameters
from quadrica.surfaces.canal.envelope import headings, regularity
from quadrica.surfaces.canal.spine import Spine
from quadrica.surfaces.canal.spine_checks import in_words, jets

METHODS = ("rq-sphere", "cone-sphere")
ORDER = 2  # the error of a piece goes as this power of its length
_ROUNDS = 40  # half of them may go to removing overlaps; no other method can stand in, so after them the fit fails
_LEAST_DEMAND = 1e-9  # keeps the demand of a straight cell positive, since it is divided by
_MOST_AT_FIRST = 50_000  # ripples below the tolerance ask for pieces that they do not need, so round one is capped
_FLOOR_BY_GOAL, _FLOOR_BY_SIZE = 0.01, 1e-5  # near a pinch, errors and pieces are made no smaller than these fractions
_COARSEST = 0.01  # of the size; a greater goal would widen the spheres' zones for no gain
_REGULARITY_AT = np.array([[0.999, 0.5, 0.001], [0.001, 0.5, 0.999]])  # the middle of a span, and just inside its ends
_REGULAR, _REGULAR_BY_FOLD = 0.005, 0.1  # below this regularity an overlap stays, as clearing it takes too many pieces
_FINE_BAND = 0.01  # of the radius: a fine chain can afford this wider error band, which keeps small loops in shape
_GRADING, _PEAK_DEMAND, _BASE_DEMAND = 0.8, 4.7, 1.05  # refined lengths change by this ratio, or the rims would cross
_CELL_COST = 50  # of fitting along one cell of a spine with folds, where the knots settle slowly


def _first_division(spine: Spine, smooth_span: Indices, goal: float, method: str) -> Division:
    """Spans of about equal error, by the sag of the cells. A quadric follows the radius, and a cone does not."""
    cell, owner = spine.cells_in(spine.smooth_spans.t[smooth_span])
    cells = spine.cells[cell]
    change = cells.heading[:, 1] - cells.heading[:, 0]
    turn = norms(change[:, :3])
    bend = turn + (abs(change[:, 3]) if method == "cone-sphere" else 0)
    demand = np.sqrt(bend * cells.chords() / (8 * goal)) + _LEAST_DEMAND
    division = Division(cells.t, smooth_span[owner])
    first, _ = division.by_smooth_span()
    check_count(demand[demand > 1].sum(), estimated=True)
    counts = np.minimum(np.add.reduceat(demand, first), _MOST_AT_FIRST * np.bincount(owner) / len(owner))
    return division.redivide(demand, np.ceil(counts + np.minimum(np.add.reduceat(turn, first), 3)).astype(np.intp))


def _cover(spine: Spine, method: str, tolerance: float) -> tuple[CanalPieces, Floats]:
    """The pieces in order, and their errors."""
    foresee(_CELL_COST * len(spine.cells) * (len(spine.folds) > 0))
    whole, goal = spine.smooth_spans, FIT_FRACTION * tolerance
    check_count(len(whole))
    straight, curved = whole.straight.nonzero()[0], (~whole.straight).nonzero()[0]
    parts = [(schemes.cones(whole[straight], Division(whole.t[straight], straight)), np.zeros(len(straight)))]
    rounds, floor = itertools.count(), min(_FLOOR_BY_GOAL * goal, _FLOOR_BY_SIZE * spine.precision.size)

    def strictness(pieces: CanalPieces) -> Floats:
        """The factor by which the error must be below the goal. An error near the radius would pinch the chain off."""
        return goal / np.clip(pieces.ball[..., 3].max(axis=1) / 8, floor, goal)

    def cover(division: Division) -> tuple[CanalPieces, Floats, Floats]:
        spans = spine.sweeps(division.t, division.smooth_span)
        if method == "cone-sphere":
            pieces = schemes.cones(spans, division)
            return pieces, distances(spine, pieces) * strictness(pieces), spans.chords()
        pieces, overlapping = schemes.quadrics(spine, spans, division, min(goal, _COARSEST * spine.precision.size))
        error = distances(spine, pieces) * strictness(pieces)
        # Shorter pieces will clear each other, unless the surface folds or nearly does.
        if next(rounds) < _ROUNDS // 2 and overlapping.any():
            least = regularity(*jets(spine.path, division.t[overlapping] @ _REGULARITY_AT, 2)).min(axis=1)
            regular = least > (_REGULAR_BY_FOLD if len(spine.folds) else _REGULAR)
            overlapping[overlapping] = regular & (spans.chords()[overlapping] > floor)
            error = np.where(overlapping, np.maximum(error, 2 * goal), error)
        return pieces, error, spans.chords()

    if len(curved):
        division = _first_division(spine, curved, goal, method)
        fitted, rest = equalise(division, cover, goal, ORDER, np.ones(len(whole), np.intp), _ROUNDS)
        if len(rest):
            raise QuadricaError(f"cannot be kept {in_words(spine.path, whole.t[rest])}, where the spine is too rough")
        parts += [(pieces, errors / strictness(pieces)) for pieces, errors in fitted]
    check_count(sum(len(errors) for _, errors in parts))
    return in_order(parts)


class CanalFit:
    """The chain for one spine, method and tolerance.

    Attributes:
        pieces, quadrics: The same n pieces, as families of spheres and as patches.
        error: (n,) the measured distance of each from the true surface; `max_error` is the greatest.
        exact: (n,) whether a piece is the one cone of a straight smooth span.
        joints: The sphere at the start of each piece, and for an open spine one more at the end.
        widest: About the greatest radius.
        resolution: How well a point is known where two surfaces are tangent: to the square root of the rounding.
        overlapping: The joints at which two pieces overlap.
        overlaps: Which pieces hide one another.
        fences: The open ends that a piece reaches past, as the index of their joint.
        error_band: (n,) how near to a tangency a plane must pass for the piece's topology to be uncertain.
        slope: (n, 4) the heading of each piece's chord.
        sway: (n,) how far the headings of the piece and of the true spine stray from it.
        tree: Cylinders that hold each piece, its spheres, the true surface and the error band.
    """

    def __init__(
        self, spine: Spine, method: str, tolerance: float, cover: tuple[CanalPieces, Floats] | None = None
    ) -> None:
        self.spine, self.method, self.tolerance = spine, method, tolerance
        self.pieces, self.error = pieces, error = cover or _cover(spine, method, tolerance)
        self.max_error, self.exact = float(error.max()), spine.smooth_spans.straight[pieces.smooth_span]
        self.quadrics = pieces.quadrics()
        self.joints = self._joints()
        self.widest = float(self.joints.ball[:, 3].max() or greatest_root(self.quadrics.w).max())
        self.resolution = (spine.precision.rounding * self.widest) ** 0.5

        count = len(pieces)
        hulls = self._hulls()
        crossed = crossed_rims(self.joints).nonzero()[0]
        ends = ~np.full(len(crossed), spine.closed) & (crossed % count == 0)
        self.overlapping, self.fences = crossed[~ends], crossed[ends & (not spine.caps)]
        self.fences = self.fences[~spine.folded(pieces.t[np.minimum(self.fences, count - 1)])]
        self.overlaps = Overlaps(pieces, self.quadrics, hulls, (self.overlapping - 1) % count, spine.closed)

        first, _ = groups(pieces.smooth_span[1:] == pieces.smooth_span[:-1])
        worst = np.maximum.reduceat(error, first)[pieces.smooth_span]
        # Three errors are enough to keep the topology right.
        margin = np.clip(_FINE_BAND * pieces.ball[..., 3].max(axis=1), 3 * worst, ERROR_BAND * worst)
        self.error_band = spine.precision.near_contact + margin
        self.slope = headings(pieces.ball[:, 1] - pieces.ball[:, 0])
        self.sway = self._sway()
        self.tree = CylinderTree(
            replace(hulls, half=hulls.half + self.error_band, radius=hulls.radius + self.error_band)
        )

    def moved(self, spine: Spine, origin: Floats, frame: Floats) -> "CanalFit":
        """The same chain for `spine`, which is this one's own as `Spine.moved` gives it."""
        ball = self.pieces.ball.copy()
        ball[..., :3] = ball[..., :3] @ frame + origin
        return CanalFit(spine, self.method, self.tolerance, (replace(self.pieces, ball=ball), self.error))

    def refined(self, chosen: Indices) -> "CanalFit":
        """RQ-spheres with the chosen pieces in quarters."""
        spine, pieces = self.spine, self.pieces
        demand = np.full(len(pieces), _BASE_DEMAND)
        for away in range(6, -1, -1):
            demand[(chosen[:, None] + (-away, away)) % len(pieces)] = min(4, _PEAK_DEMAND * _GRADING**away)
        division, demand = Division(pieces.t, pieces.smooth_span)[~self.exact], demand[~self.exact]
        counts = np.ceil(np.add.reduceat(demand, division.by_smooth_span()[0])).astype(np.intp)
        division = division.redivide(demand, counts)
        goal = min(FIT_FRACTION * self.tolerance, float(self.error[chosen].max()))
        new, _ = schemes.quadrics(spine, spine.sweeps(division.t, division.smooth_span), division, goal)
        cover = in_order([(pieces[self.exact], self.error[self.exact]), (new, distances(spine, new))])
        return CanalFit(spine, "rq-sphere", self.tolerance, cover)

    def fence(self, joint: int, piece: Indices) -> tuple[Mask, Floats, Floats]:
        """For an open end: which of the pieces may reach past it, a point of its plane, and the outward normal."""
        last, smooth_span = int(joint > 0), self.pieces.smooth_span
        near = (abs(piece - last * (len(smooth_span) - 1)) < 3) & (smooth_span[piece] == smooth_span[-last])
        axis = self.joints.axis[joint, last]
        return near, self.joints.ball[joint, :3] + self.joints.height[joint, last] * axis, axis * (2 * last - 1)

    def hides(self, points: Floats, piece: Indices) -> Mask:
        """Whether each point of a piece or of its spheres is inside another piece, repeats one, or is past an end."""
        depth = RELATIVE_NOISE * self.spine.precision.size + self.spine.precision.rounding
        hidden = self.overlaps.hide(points, piece, depth) | self.overlaps.repeat(points, piece, depth)
        for near, point, normal in (self.fence(joint, piece) for joint in self.fences.tolist()):
            hidden |= near & ((points - point) @ normal > depth)
        return hidden

    def _joints(self) -> Joints:
        pieces, spine = self.pieces, self.spine
        joints = Joints.between(pieces.ball, self.quadrics.axis.repeat(2, axis=0), pieces.rims(), spine.closed)
        if not spine.closed:  # the outer rims are those of the true surface
            true, outer = spine.joints(), ([0, -1], [0, 1])
            joints.axis[outer], joints.height[outer] = true.axis[outer], true.height[outer]
        return joints

    def _hulls(self) -> Cylinders:
        """A cylinder around each piece and the zones of both its spheres, which hold the true circles at its ends."""
        joints, quadrics, count = self.joints, self.quadrics, len(self.pieces)
        radius, turn = joints.ball[:, 3], joints.turns()
        before, after = np.fmin(joints.polar_angles(), np.pi).T
        behind, ahead = radius * np.cos(np.minimum(before + turn, np.pi)), radius * np.cos(np.maximum(after - turn, 0))
        low = np.minimum(quadrics.z[:, 0], behind[:count])
        high = quadrics.z[:, 1] + np.roll(np.maximum(ahead - joints.height[:, 0], 0), -1)[:count]
        widest = np.maximum(greatest_root(quadrics.w), self.pieces.ball[..., 3].max(axis=1))
        return Cylinders.between(quadrics.origin, quadrics.axis, low, high, widest)

    def _sway(self) -> Floats:
        pieces, spine = self.pieces, self.spine
        sway = norms(spine.sweeps(pieces.t, pieces.smooth_span).heading - self.slope[:, None]).max(axis=1)
        cell, owner = spine.cells_in(pieces.t, inner=True)
        np.maximum.at(sway, owner, norms(spine.cells.heading[cell, 0] - self.slope[owner]))
        bulge = abs(pieces.k - cone_parameters(pieces.ball))
        bulge /= 2 * norms(pieces.chords()) * pieces.ball[..., 3].min(axis=1)
        return 1.5 * np.fmax(sway, np.where(np.isfinite(bulge), bulge, 0)) + PARALLEL
