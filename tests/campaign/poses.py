"""Where a scene of the campaign stands: at any scale, turned, and often far from the origin."""

import re
from typing import NamedTuple

import numpy as np

import brute
from quadrica import Canal, Parametric, Patches, Plane, Revolution


def rotation(random):
    frame = np.linalg.qr(random.normal(size=(3, 3)))[0]
    return frame * np.linalg.det(frame)


def awkward_direction(random):
    """Half of them are along the z axis, square to it or at 45°, or all but that."""
    nearly = random.choice([0, -1, 1]) * 10 ** random.uniform(-11, -1)
    tilt = random.choice([0, np.pi / 4, np.pi / 2, np.pi / 2]) + nearly if random.integers(2) else random.uniform(0, 3)
    turn = random.choice([0, random.uniform(0, 7), random.uniform(0, 7)])
    return np.array([np.sin(tilt) * np.cos(turn), np.sin(tilt) * np.sin(turn), np.cos(tilt)])


def near_miss(random):
    """How far from a tangency, as a share of the size: not at all, below or around the threshold, or clearly."""
    low, high = random.choice([(-30, -30), (-14, -9), (-9, -6), (-9, -6), (-6, -3), (-3, -0.5)])
    return random.choice([-1, 1]) * 10 ** random.uniform(low, high)


class Pose(NamedTuple):
    """A point p of a shape is at `scale p @ frame + shift`."""

    scale: float
    frame: np.ndarray
    shift: np.ndarray

    @classmethod
    def drawn(cls, random):
        scale = float(10 ** random.uniform(-6, 6))
        frame = rotation(random) if random.integers(4) else np.eye(3)
        return cls(scale, frame, scale * random.normal(size=3) * random.choice([0, 1, 10 ** random.uniform(2, 6)]))

    @property
    def noise(self):
        """What floating point does to a position, in the shape's own units."""
        return 2e-14 * (10 + np.linalg.norm(self.shift) / self.scale)

    def after(self, frame, origin):
        """For a shape that is first turned and moved."""
        return Pose(self.scale, frame @ self.frame, self.placed(origin))

    def placed(self, points):
        return self.scale * np.asarray(points) @ self.frame + self.shift

    def local(self, points):
        return (np.asarray(points) - self.shift) @ self.frame.T / self.scale

    def plane(self, normal, offset):
        return Plane(normal @ self.frame, self.placed(offset * normal))

    def samples(self, answer, most=40):
        return self.local(brute.samples(answer, most=most))

    def _scaled(self, given):
        if "r" in given:
            return given | {key: f"{self.scale!r} ({given[key]})" for key in "xyzr" if key in given}
        if "points" in given:
            return given | {"points": self.scale * np.array(given["points"])}
        return given | {"arcs": [arc | {"points": self.scale * np.array(arc["points"])} for arc in given["arcs"]]}

    def revolution(self, given, method="spline"):
        return Revolution(**self._scaled(given), origin=self.shift, axis=self.frame[2], method=method)

    def canal(self, given, method="rq-sphere"):
        return Canal(**self._scaled(given), origin=self.shift, axis=self.frame[2], across=self.frame[0], method=method)

    def parametric(self, formulas, u, v):
        def mixed(shift, weights):
            return " + ".join(
                [repr(shift), *(f"({w!r}) ({own})" for w, own in zip(weights, formulas, strict=True) if w)]
            )

        x, y, z = map(mixed, self.shift.tolist(), (self.scale * self.frame.T).tolist())
        return Parametric(x=x, y=y, z=z, u=u, v=v)

    def revolved(self, given):
        """A surface of revolution that the library is not told is one, with its seam and poles to find."""
        if "knots_u" in given:
            return self.patch(given)
        r, z = (re.sub(r"\bt\b", "v", given[key]) for key in "rz")
        return self.parametric((f"({r}) cos u", f"({r}) sin u", z), (0, 2 * np.pi), given["t"])

    def patch(self, given):
        return Patches([given | {"points": self.placed(given["points"])}])
