"""The true canal surface: a path of balls with its cells and smooth spans."""

from copy import copy
from dataclasses import dataclass, replace

import numpy as np

from quadrica.algorithms.quadrics.patches import Joints
from quadrica.curves.paths.path import MovedPath, Path
from quadrica.numerics.arrays import Floats, Indices, Mask, Table, columns, groups, ranges
from quadrica.numerics.budget import foresee
from quadrica.numerics.tolerances import (
    CREASE_ANGLE,
    DIFFERENCE_STEP,
    EPSILON,
    PARAMETER_INSET,
    SMOOTH_ANGLE,
    Precision,
)
from quadrica.numerics.vectors import dots, norms
from quadrica.surfaces.canal.envelope import headings, leans
from quadrica.surfaces.canal.spine_checks import check_spine, first_lap, folds, in_words, jets, pinches

_GENTLE_TURN = 0.1  # the most that the heading may change within a cell, so that its ends describe it
_HALVINGS = 20  # at a singular point the turn never gets gentle
_T_STEP = 4 * EPSILON  # a relative step in t that is sure to outlast rounding
_CELL_COST = 16  # of the memory that a cell takes at the peak


@dataclass(frozen=True)
class SpineSpans(Table):
    """Pieces of a spine, each with its start and its end.

    Attributes:
        t: (n, 2) the parameters.
        ball: (n, 2, 4) the centre and the radius.
        heading: (n, 2, 4) their rate of change, for unit speed of the centre.
    """

    t: Floats
    ball: Floats
    heading: Floats

    def chords(self) -> Floats:
        return norms(self.ball[:, 1, :3] - self.ball[:, 0, :3])

    def turns(self) -> Floats:
        return norms(self.heading[:, 1] - self.heading[:, 0])


@dataclass(frozen=True)
class SmoothSpineSpans(SpineSpans):
    """The longest spans without a corner or a pinch. `straight` (n,) marks those that are one cone."""

    straight: Mask


def _inside(t: Floats, inset: Floats) -> Floats:
    """The cells (n, 2) between nodes t, each end moved in by its node's fraction of the cell."""
    width = np.diff(t)[:, None]
    cells, fraction = columns(t[:-1], t[1:]), columns(inset[:-1], inset[1:])
    step = np.minimum(np.maximum(fraction * width, _T_STEP * abs(cells) * (fraction > 0)), width / 4)
    return cells + step * (1, -1)


def _cells(path: Path, t: Floats, inset: Floats) -> SpineSpans:
    ball = jets(path, t, 0)[0]
    heading = headings(jets(path, _inside(t, inset), 1)[1])
    return SpineSpans(columns(t[:-1], t[1:]), np.stack((ball[:-1], ball[1:]), axis=1), heading)


def _with_nodes(t: Floats, inset: Floats, new: Floats) -> tuple[Floats, Floats]:
    place = t.searchsorted(new)
    fresh = t[np.minimum(place, len(t) - 1)] != new
    return np.insert(t, place[fresh], new[fresh]), np.insert(inset, place[fresh], 0.0)


def _smooth_spans(cells: SpineSpans, slack: Floats, precision: Precision) -> SmoothSpineSpans:
    """`slack` is the change of heading at each inner node that is no corner."""
    turn = norms(cells.heading[1:, 0] - cells.heading[:-1, 1])
    radius = cells.ball[..., 3]
    # One heading for both sides of a smooth node, so that an extremum there cannot fall between two cells.
    smooth, (leave, arrive) = turn <= slack, (cells.heading[1:, 0], cells.heading[:-1, 1])
    leave[smooth] = arrive[smooth] = (arrive[smooth] + leave[smooth]) / 2
    pinched = (radius[1:, 0] == 0) & (radius[:-1, 0] > 0)
    first, last = groups(smooth & ~pinched)
    t, ball, heading = (np.stack((v[first, 0], v[last, 1]), axis=1) for v in (cells.t, cells.ball, cells.heading))
    owner = np.arange(len(first)).repeat(last + 1 - first)
    chord, offset = (ball[:, 1] - ball[:, 0])[owner], cells.ball[:, 1] - ball[owner, 0]
    off = norms(offset - (dots(offset, chord) / dots(chord, chord))[:, None] * chord) + cells.turns() * cells.chords()
    return SmoothSpineSpans(t, ball, heading, np.maximum.reduceat(off, first) <= precision.rounding)


class Spine:
    """A path of balls whose envelope is a surface.

    Attributes:
        path: The spine as it was given.
        caps: Whether its ends are closed by their balls.
        closed: Whether it ends where it began; `seamless`, whether also in the same direction.
        centre: The middle of the box around its balls.
        precision: The thresholds that suit its size.
        cells: Its pieces of gentle turn, in order.
        smooth_spans: The groups of cells between corners.
        folds: (k, 2) the ranges of t on which the surface folds through itself.
        pivots: The arcs about which it turns on the spot, as a ring with no hole does.
        warnings: The folds, and what could not be made sure of.
    """

    def __init__(self, path: Path, caps: bool) -> None:
        self.path = path
        grid = path.grid()
        t, inset = grid.t, np.where(grid.blurred, DIFFERENCE_STEP, PARAMETER_INSET * grid.joint)
        ball = jets(path, t, 0)[0]
        low, high = (ball[:, :3] - abs(ball[:, 3:])).min(axis=0), (ball[:, :3] + abs(ball[:, 3:])).max(axis=0)
        self.centre = (low + high) / 2
        # The diagonal of a box depends on how the spine is turned; its distance from its mean does not.
        reach = norms(ball[:, :3] - ball[:, :3].mean(axis=0)) + abs(ball[:, 3])
        self.precision = precision = Precision(2 * float(reach.max()), float(abs(ball).max()))
        mean_speed = norms(np.diff(ball, axis=0)).sum() / (t[-1] - t[0])
        check_spine(path, _inside(t, inset), mean_speed, precision.touch)

        if (end := first_lap(path, t, ball, precision.touch)) is not None:
            t, inset = np.append(t[t < end], end), np.append(inset[t < end], inset[t == end].max(initial=0))
        t, inset = _with_nodes(t, inset, pinches(path, _inside(t, inset), precision.touch))
        for remaining in range(_HALVINGS, -1, -1):
            cells = _cells(path, t, inset)
            sharp = (cells.turns() > _GENTLE_TURN) & (cells.chords() > precision.touch)
            if not (remaining and sharp.any()):
                break
            foresee(_CELL_COST * (len(cells) + 2 * cells.turns()[sharp].sum() / _GENTLE_TURN))
            t, inset = _with_nodes(t, inset, cells.t[sharp].sum(axis=1) / 2)

        radius = np.concatenate(([np.inf], cells.ball[:, 0, 3], cells.ball[-1:, 1, 3], [np.inf]))
        apex = (radius[1:-1] <= precision.touch) & (radius[1:-1] <= np.minimum(radius[:-2], radius[2:]))
        cells.ball[..., 3] = np.where(columns(apex[:-1], apex[1:]), 0.0, abs(cells.ball[..., 3]))
        self.closed = len(cells) > 1 and bool(norms(cells.ball[-1, 1] - cells.ball[0, 0]) <= precision.touch)
        self.seamless = self.closed and bool(norms(cells.heading[-1, 1] - cells.heading[0, 0]) <= SMOOTH_ANGLE)
        if self.closed:
            cells.ball[-1, 1] = cells.ball[0, 0]
        if self.seamless:
            cells.heading[-1, 1] = cells.heading[0, 0] = (cells.heading[-1, 1] + cells.heading[0, 0]) / 2
        self.caps = caps and not self.closed
        self.cells = cells
        slack = np.where(inset[1:-1] > PARAMETER_INSET, CREASE_ANGLE, SMOOTH_ANGLE)
        self.smooth_spans = _smooth_spans(cells, slack, precision)
        self._starts = cells.t[:, 0].copy()

        self.folds, self.pivots = folds(path, _inside(t, inset))
        self.warnings = grid.warnings
        if len(self.folds):
            self.warnings += (
                f"The tube folds through itself {in_words(path, self.folds)}. The folded part is left out, "
                "and a curve that passes there has its loops from the quadrics alone.",
            )

    def moved(self, origin: Floats, frame: Floats) -> "Spine":
        """The same spine with its origin at `origin`, and its x, y and z along the rows of `frame`."""
        turn, shift, spine = np.eye(4), np.append(origin, 0), copy(self)
        turn[:3, :3] = frame
        spine.path, spine.centre = MovedPath(self.path, turn.T, shift, self.path.span), self.centre @ frame + origin
        spine.cells = replace(self.cells, ball=self.cells.ball @ turn + shift, heading=self.cells.heading @ turn)
        whole, pivots = self.smooth_spans, self.pivots
        spine.pivots = replace(pivots, centre=pivots.centre @ frame + origin, axis=pivots.axis @ frame)
        spine.smooth_spans = replace(whole, ball=whole.ball @ turn + shift, heading=whole.heading @ turn)
        spine.precision = Precision(self.precision.size, max(self.precision.reach, float(abs(spine.cells.ball).max())))
        return spine

    @property
    def horns(self) -> Floats:
        """(m, 3) the points at which the surface only touches itself."""
        return self.pivots.centre[self.pivots.height == 0]

    def at(self, t: Floats) -> tuple[Floats, Floats]:
        """The balls and the headings at parameters inside smooth spans."""
        ball, rate = jets(self.path, t, 1)
        return ball, headings(rate)

    def within(self, t: Floats, smooth_span: Indices) -> tuple[Floats, Floats]:
        """As `at`, but t may be the very end of its smooth span, whose index is broadcast against t."""
        ball, heading = self.at(t)
        whole = self.smooth_spans
        for end in (0, 1):
            if (there := t == whole.t[smooth_span, end]).any():
                known = np.broadcast_to(smooth_span, t.shape)[there]
                ball[there], heading[there] = whole.ball[known, end], whole.heading[known, end]
        return ball, heading

    def sweeps(self, t: Floats, smooth_span: Indices) -> SpineSpans:
        """The spans t (n, 2), each within its smooth span."""
        return SpineSpans(t, *self.within(t, smooth_span[:, None]))

    def cells_in(self, t: Floats, inner: bool = False) -> tuple[Indices, Indices]:
        """The cells that overlap spans t (n, 2), or if `inner` those that begin inside one; and the span of each."""
        first = np.maximum(self._starts.searchsorted(t[:, 0], "right") - 1, 0)
        return ranges(first + inner, self._starts.searchsorted(t[:, 1]))

    def joints(self) -> Joints:
        """The sphere at the start of each smooth span, between the true circles; and at the end of an open spine."""
        whole = self.smooth_spans
        heights = whole.ball[..., 3] * leans(whole.heading)
        joints = Joints.between(whole.ball, whole.heading[..., :3], heights, self.closed)
        if self.caps:
            joints.height[0, 0], joints.height[-1, 1] = -2 * joints.ball[0, 3], 2 * joints.ball[-1, 3]
        return joints

    def joint_parameters(self) -> Floats:
        """The t of each of the `joints`."""
        return np.append(self.smooth_spans.t[:, 0], self.smooth_spans.t[-1, 1:][: 1 - self.closed])

    def sharp_joints(self) -> Mask:
        """Which of the `joints` are corners or caps of some size."""
        sharp = self.joints().ball[:, 3] > 0
        sharp[[0, -1] if not self.closed else [0]] &= self.caps or (self.closed and not self.seamless)
        return sharp

    def folded(self, t: Floats) -> Mask:
        """Whether each span t (n, 2) reaches into a fold."""
        return self.folds[:, 0].searchsorted(t[:, 1]) > self.folds[:, 1].searchsorted(t[:, 0])
