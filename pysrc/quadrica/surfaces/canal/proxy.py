"""The quadric proxy of a canal surface: a zone of the sphere at each joint, and the quadric after it."""

from dataclasses import replace

import numpy as np

from quadrica.algorithms.intersect.patches import Zones
from quadrica.algorithms.intersect.proxy import PatchFacts, QuadricProxy, SurfaceEdges, zones_of
from quadrica.algorithms.quadrics.patches import Joints
from quadrica.numerics.arrays import Floats, Indices, Mask, columns
from quadrica.numerics.vectors import angles, dots, norms
from quadrica.surfaces.canal.decomposition.fit import CanalFit
from quadrica.surfaces.canal.family import CanalFamily
from quadrica.surfaces.canal.torus import is_torus

_OVERSHOOT = 0.01  # of its height: how far a sphere's zone reaches past its second rim, so that the two do not graze
_SEARCH = 0.1  # of the next quadric's range of t: where a projection from a sphere starts
_QUARTER_TURN = 1.5  # radians, rounded down: after so much turning a thin neck can run back into a bulb
_FOLD_TURNS = 3  # a fold can meet itself within a third of its length
_HALF_TURN = 2.1  # in quarter turns, rounded up: a spine that turns further has come back on itself


def _sphere_zones(joints: Joints) -> Zones:
    """Each lies about the axis of the sphere's first rim, and reaches a little past all of the second."""
    radius, axis = joints.ball[:, 3], joints.axis[:, 0]
    second = np.arccos(np.clip(joints.height[:, 1] / radius, -1, 1))
    low = np.maximum(joints.height[:, 0], -radius)
    high = radius * np.cos(np.maximum(second - angles(axis, joints.axis[:, 1]), 0))
    high = np.minimum(high + _OVERSHOOT * (high - low), radius)
    circles = columns(*(np.sqrt(abs((radius - end) * (radius + end))) for end in (low, high)))
    return Zones(joints.ball[:, :3] + low[:, None] * axis, axis, circles, high - low, -2 * low, 0 * low - 1)


def _quadric_facts(fit: CanalFit) -> PatchFacts:
    pieces, every = fit.pieces, np.arange(len(fit.pieces))
    folded, rough = fit.spine.folded(pieces.t), fit.error > fit.spine.precision.level
    exact = folded | (np.bincount(pieces.smooth_span, rough)[pieces.smooth_span] == 0)
    overlapped = np.bincount(fit.overlaps.hiders(every, every + 1)[1], minlength=len(every)) > 0
    for joint in fit.fences.tolist():
        overlapped |= fit.fence(joint, every)[0]
    sharp = folded | np.roll(folded, -1) | (pieces.ball[:, 1, 3] == 0)
    facts = PatchFacts.of(pieces.t, pieces.smooth_span, fit.error, exact, norms(pieces.chords()))
    return replace(facts, sharp=sharp, overlapped=overlapped, folded=folded)


def _sphere_facts(fit: CanalFit, quadrics: PatchFacts) -> PatchFacts:
    """A sphere is as good as the worse of its neighbours, but exact at a corner or a cap."""
    spine, joints, joint = fit.spine, fit.joints, np.arange(len(fit.joints))
    after = quadrics[np.minimum(joint, len(quadrics) - 1)]
    before = quadrics[joint - 1 if spine.closed else np.maximum(joint - 1, 0)]
    at, sharp = np.append(quadrics.t[:, 0], quadrics.t[-1, 1])[joint], spine.sharp_joints()
    corners = np.append(spine.smooth_spans.t[:, 0], spine.smooth_spans.t[-1, 1])[: len(sharp)][sharp]
    exact = np.isin(at, corners) | after.folded | before.folded
    return replace(
        after,
        # It stands for no t of its own, but a search needs a range to start from.
        t=at[:, None] + np.diff(after.t) * np.where((joint < len(quadrics))[:, None], (0, _SEARCH), (-_SEARCH, 0)),
        error=np.maximum(before.error, after.error) * ~exact,
        tilt=np.maximum(before.tilt, after.tilt),
        sharp=after.folded,
        trim=np.column_stack((joints.axis[:, 1], joints.height[:, 1] + dots(joints.axis[:, 1], joints.ball[:, :3]))),
    )


class CanalProxy(QuadricProxy):
    def __init__(self, fit: CanalFit) -> None:
        self._fit, spine, joints = fit, fit.spine, fit.joints
        spheres, quadrics = _sphere_zones(joints), _quadric_facts(fit)
        place = np.append(2 * np.arange(len(joints)), 2 * np.arange(len(quadrics)) + 1)
        order = place.argsort()
        order = order[np.append(spheres.height > spine.precision.level, np.ones(len(quadrics), bool))[order]]
        facts = PatchFacts.join([_sphere_facts(fit, quadrics), quadrics])[order]
        facts.sharp[-1] |= not spine.closed
        super().__init__(CanalFamily(spine), Zones.join([spheres, zones_of(fit.quadrics)])[order], facts, spine.closed)

        rims, tip = self.family.edges()[0], (joints.ball[:, 3] == 0).nonzero()[0]
        at_start = rims.apart(self.family.nodes[1][:1]) == 0
        patches = np.where(at_start, 0, len(self.patches) - 1), np.maximum(self.facts.fitted.searchsorted(tip) - 1, 0)
        self.edges = SurfaceEdges.join(
            [
                SurfaceEdges(rims.centre, rims.axis, rims.radius, patches[0] >= 0, patches[0]),
                SurfaceEdges(joints.ball[tip, :3], joints.axis[tip, 0], joints.ball[tip, 3], tip < 0, patches[1]),
            ]
        )

    def refined(self, fitted: Indices) -> "CanalProxy":
        rough = np.isin(self.facts.fitted, fitted) & (self.facts.error > 0)
        return CanalProxy(self._fit.refined(fitted)) if rough.any() else self

    def hides(self, points: Floats, patch: Indices) -> Mask:
        return self._fit.hides(points, self.facts.fitted[patch])

    def turns(self) -> Floats:
        axis, folded = self.patches.axis, self.facts.folded
        if is_torus(self._fit.spine):  # all its patches are neighbours
            return np.zeros(len(axis))
        fold = self._fit.spine.folds[:, 0].searchsorted(self.facts.t[:, 1])
        in_folds = np.where(folded, _FOLD_TURNS / np.bincount(fold, folded)[fold], 0)
        return angles(axis, np.roll(axis, -1, axis=0)) / _QUARTER_TURN + in_folds

    def neighbours(self, one: Indices, other: Indices, turn: Floats) -> Mask:
        """Quadrics that hide one another at a mitre count too, unless the spine turns back between them; and so do
        those of one pivot, which meet only in its `self_contacts`."""
        first, second = self.facts.fitted[one], self.facts.fitted[other]
        hider, row = self._fit.overlaps.hiders(first, first + 1)
        mitred = np.bincount(row, hider == second[row], len(first)) > 0
        mitred &= (self.facts.smooth_span[one] != self.facts.smooth_span[other]) & (turn < _HALF_TURN)
        t, pivots = self._fit.pieces.t, self._fit.spine.pivots.t
        within = (t[:, 1:] > pivots[:, 0]) & (t[:, :1] < pivots[:, 1])
        pivoted = (within[first] & within[second]).any(axis=1)
        return mitred | pivoted | self._next_to(first, second, len(self._fit.pieces))

    def self_contacts(self) -> Floats:
        return self._fit.spine.pivots.points()
