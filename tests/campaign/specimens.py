"""Random profiles and spines, written twice as those of the geometry tests are, which are drawn now and then too."""

from math import comb, pi

import numpy as np
from numpy import cos, sin

import shapes
import tubes
from shapes import Shape
from tubes import Tube


def waves(random, mean, height, most=4):
    """A sum of three waves of whole frequencies about a mean: as a formula in t, and as a function."""
    paces, phases = random.integers(1, most + 1, 3), random.uniform(0, 6, 3).round(3)
    heights = (height * random.dirichlet((1, 1, 1)) * random.uniform(0.2, 1)).round(4)
    terms = list(zip(heights.tolist(), paces.tolist(), phases.tolist(), strict=True))
    text = f"({mean} + " + " + ".join(f"{a} sin({k} t + {phase})" for a, k, phase in terms) + ")"
    return text, lambda t: mean + sum(a * sin(k * t + phase) for a, k, phase in terms)


def bernstein(degree, t):
    return np.stack([comb(degree, k) * t**k * (1 - t) ** (degree - k) for k in range(degree + 1)], axis=-1)


def vase(random):
    (text, r), lean = waves(random, 1, 0.9), round(10 ** random.uniform(-0.8, 0.5), 3)
    return shapes.formula(text, f"{lean} t", (-2, 3), lambda t: (r(t), lean * t))


def ring(random):
    (text, reach), big = waves(random, 1, 0.4), round(random.uniform(1.45, 4), 3)
    curve = lambda t: (big + reach(t) * cos(t), reach(t) * sin(t))  # noqa: E731
    return shapes.formula(f"{big} + {text} cos t", f"{text} sin t", (0, 2 * pi), curve, closed=True)


def gourd(random):
    depth, lobes = round(random.uniform(-0.4, 0.4), 3), int(random.integers(1, 6))
    text, reach = f"(1 + ({depth}) cos({lobes} t))", lambda t: 1 + depth * cos(lobes * t)
    return shapes.formula(f"{text} sin t", f"-{text} cos t", (0, pi), lambda t: (reach(t) * sin(t), -reach(t) * cos(t)))


def turned_part(random):
    """A polyline on a coarse grid, so with flat faces, cylinders and cones at 45°."""
    count = random.integers(3, 8)
    r, z = random.integers(1, 5, count) / 2, (random.integers(0, 3, count) + np.arange(count) % 2).cumsum() / 2
    rows = [(0.0, float(z[0]))] * int(random.integers(2)) + list(zip(r.tolist(), z.tolist(), strict=True))
    return shapes.polyline(*dict.fromkeys(rows))


def rational(random):
    degree = int(random.integers(2, 6))
    net = np.column_stack((random.uniform(0.2, 3, degree + 1), random.uniform(0.1, 1, degree + 1).cumsum()))
    weights = random.uniform(0.5, 2, degree + 1)

    def curve(t):
        basis = bernstein(degree, np.asarray(t)) * weights
        return tuple(basis @ column / basis.sum(axis=-1) for column in net.T)

    return Shape({"arcs": [{"points": net, "weights": weights}]}, curve, (0, 1))


def pick(random, choices):
    return choices[random.integers(len(choices))]


def smooth_profile(random):
    return pick(random, (vase, ring, gourd, rational))(random)


def profile(random):
    if random.integers(3) == 0:
        return pick(random, list(shapes.SHAPES.values()))
    return smooth_profile(random) if random.integers(5) else turned_part(random)


def _sharpest_bend(t, centres):
    speed = np.gradient(centres, t, axis=1)
    bend = np.linalg.norm(np.cross(speed.T, np.gradient(speed, t, axis=1).T), axis=1) / (speed**2).sum(axis=0) ** 1.5
    return bend.max()


def wobbly_tube(random, closed):
    """Round an ellipse, or along a line. Its radius is at most four fifths of what would fold it."""
    if closed or random.integers(2):
        wide = round(random.uniform(1.5, 3), 3)
        course, span = ((f"{wide} cos t", lambda t: wide * cos(t)), ("2 sin t", lambda t: 2 * sin(t))), (0, 5)
    else:
        course, span = (("t", lambda t: t), waves(random, 0, 0.7, 2)), (-2, 3)
    (x, fx), (y, fy) = course
    z, fz = waves(random, 0, 0.7, 3) if random.integers(4) else ("0", lambda t: 0 * t)
    t = np.linspace(-2, 7, 900)
    mean = round(min(0.6 / _sharpest_bend(t, np.array((fx(t), fy(t), fz(t)))), 0.45) * random.uniform(0.1, 1), 4)
    r, fr = waves(random, mean, 0.3 * mean, 2) if random.integers(3) else (str(mean), lambda t: mean)
    others = {"closed": True} if closed else {"caps": bool(random.integers(2))}
    texts = ";".join((x, y, z, r))
    return tubes.formula(texts, (0, 2 * pi) if closed else span, lambda t: (fx(t), fy(t), fz(t), fr(t)), **others)


def _passes_through_itself(tube):
    """Whether the balls that some ball meets are not one run along the spine."""
    balls = tube.balls(np.linspace(*tube.t, 121))
    meet = np.linalg.norm(balls[:, None, :3] - balls[:, :3], axis=2) < balls[:, None, 3] + balls[:, 3] + 0.02
    return (meet != np.roll(meet, 1, axis=1)).sum(axis=1).max() > 2 or (not tube.closed and meet[0, -1])


def pipework(random):
    """A polyline, half the time on a coarse grid and so with right angles. Legs may be shorter than the radius."""
    while True:
        count, closed = int(pick(random, (3, 3, 4, 5, 6, 7))), random.integers(4) == 0
        steps = random.normal(size=(count, 3)) * 10 ** random.uniform(-0.7, 0.3, (count, 1))
        steps = random.integers(-1, 2, (count, 3)) * 1.5 if random.integers(2) else steps
        steps *= pick(random, (1, 3, 3)) if closed else 1
        radii = pick(random, (0.25, 0.5, random.uniform(0.1, 0.7))) * random.uniform(1, pick(random, (1, 1.5)), count)
        rows = np.column_stack(((steps * (1, 1, random.integers(3) > 0)).cumsum(axis=0), radii))
        rows = np.vstack((rows[: min(count, 6)], rows[:1])) if closed else rows
        legs = np.diff(rows, axis=0)
        if (np.linalg.norm(legs[:, :3], axis=1) > 1.2 * abs(legs[:, 3])).all():
            tube = tubes.polyline(*map(tuple, rows.tolist()), caps=bool(random.integers(3)))
            if not _passes_through_itself(tube):
                return tube


def folded_tube(random):
    """Along a wave, with a radius from a hair less than what folds it to three times as much."""
    while True:
        (y, fy), (z, fz) = (
            waves(random, 0, 1.2, 3),
            waves(random, 0, 0.5, 2) if random.integers(2) else ("0", np.zeros_like),
        )
        t = np.linspace(-2, 2, 900)
        excess = (
            pick(random, (-1, 1, 1, 1)) * 10 ** random.uniform(-4, -1)
            if random.integers(3) == 0
            else random.uniform(0, 2)
        )
        mean = round((1 + excess) / _sharpest_bend(t, np.array((t, fy(t), fz(t)))), 5)
        r, fr = waves(random, mean, 0.2 * mean, 2) if random.integers(3) == 0 else (str(mean), lambda t: mean)  # noqa: B023
        spine = lambda t: (t, fy(t), fz(t), fr(t))  # noqa: B023, E731
        tube = tubes.formula(f"t;{y};{z};{r}", (-2, 2), spine, caps=bool(random.integers(3)))
        if mean < 1.2 and not _passes_through_itself(tube):
            return tube


def tube(random) -> Tube:
    if random.integers(4) == 0:
        return pick(random, list(tubes.REGULAR.values()))
    return wobbly_tube(random, random.integers(3) == 0)
