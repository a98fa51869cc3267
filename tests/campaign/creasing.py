"""Trials of tubes with corners and folds. Such a tube is the form of all its balls taken together."""

import numpy as np
from numpy.linalg import norm

import brute
import smooth
import specimens
import tubes
from brute import unit
from cutting import check_joints, count_parts
from poses import Pose, awkward_direction, near_miss, rotation
from specimens import pick


def _normal(tube, random):
    """Half of them are along the spine, square to it or to a corner's mitre, or all but that."""
    if random.integers(2):
        return awkward_direction(random)
    t = np.clip(round(random.uniform(*tube.t)), tube.t[0] + 0.5, tube.t[1] - 0.5)
    before, after = unit(np.diff(tube.balls(t + np.array([-0.4, 0, 0.4]))[:, :3], axis=0))
    way = pick(random, (before, before + after, before - after, np.cross(before, after)))
    way = way if norm(way) > 1e-6 else np.cross(before, random.normal(size=3))
    return unit(unit(way) + random.integers(2) * near_miss(random) * random.normal(size=3))


def _solid_parts(tube, t, normal, offset, growth):
    """How many parts the discs of the balls at t make, if all but neighbours have to overlap by `-growth`."""
    balls = tube.balls(t)
    height = balls[:, :3] @ normal - offset
    cut = np.flatnonzero(abs(height) < balls[:, 3])
    centres = balls[cut, :3] - height[cut, None] * normal
    radii = np.sqrt(np.maximum((balls[cut, 3] + growth) ** 2 - height[cut] ** 2, 0))
    joined = norm(centres[:, None] - centres, axis=2) < radii[:, None] + radii
    joined |= np.isin(cut - cut[:, None], (1, len(t) - 1) if tube.closed else 1)
    passed = (height[1:] > balls[1:, 3]) & (height[:-1] < -balls[:-1, 3])
    passed |= (height[1:] < -balls[1:, 3]) & (height[:-1] > balls[:-1, 3])
    return count_parts(len(cut), *joined.nonzero()) + passed.sum()


def _check_inside(cut, tube, pose, normal, offset, tolerance, random):
    """The loops go round the points that are inside by more than the tolerance, and round none that are outside."""
    balls = tube.balls(random.uniform(*tube.t, 300))
    height = balls[:, :3] @ normal - offset
    balls, height = (values[abs(height) < balls[:, 3]][:30] for values in (balls, height))
    if not len(balls):
        return
    ways = unit(np.cross(normal, random.normal(size=(len(balls), 3))))
    reach = np.sqrt(balls[:, 3] ** 2 - height**2) + random.choice([-3, 3, 30], len(balls)) * tolerance
    points = balls[:, :3] - height[:, None] * normal + reach[:, None] * ways
    plane, turns = np.linalg.svd(normal[None])[2][1:].T @ (1, 1j), np.zeros(len(points))
    for curve in cut.curves:
        line = (pose.local(curve.polyline(tolerance * pose.scale / 4)) - points[:, None]) @ plane
        turns += np.angle(line[:, 1:] * line[:, :-1].conj()).sum(axis=1) / (2 * np.pi) * (not curve.touching)
    depth = tubes.signed_distance(tube, points) / tolerance
    wrong = (abs(depth) > 1.25) & (turns.round() % 2 != (depth < 0))
    assert not wrong.any(), f"a point {depth[wrong][0]:.3g} tolerances outside is on the wrong side"


def _check_cut(cut, tube, pose, normal, offset, tolerance, random):
    check_joints(cut, pose)
    points = pose.samples(cut, 30)
    assert abs(points @ normal - offset).max(initial=0) <= pose.noise, "off the plane"
    off = abs(tubes.signed_distance(tube, points)).max(initial=0)
    assert off <= tolerance, f"{off / tolerance:.3g} tolerances off"
    ends = [c.arcs[end].points[end] for c in cut.curves if not (c.closed or c.touching) for end in (0, -1)]
    for end in pose.local(np.reshape(ends, (-1, 3))):
        caps = tube.balls(np.array(tube.t, float))
        on_cap = tube.has_rims and abs(norm(end - caps[:, :3], axis=1) - caps[:, 3]).min() <= 2 * tolerance
        assert on_cap or any(norm(end - pose.local(own.at)) <= tolerance for own in cut.points), "a loose end"
    if not tube.has_rims and all(curve.closed or curve.touching for curve in cut.curves):
        _check_inside(cut, tube, pose, normal, offset, tolerance, random)


def _count_outlines(cut, pose, normal):
    lines = (pose.local(np.concatenate([brute.sample(arc, 9) for arc in curve.arcs])) for curve in cut.curves)
    areas = [np.cross(line[:-1] - line[0], line[1:] - line[0]).sum(axis=0) @ normal for line in lines]
    return sum(area * max(areas, key=abs) > 0 for area in areas)  # holes run the other way round


def _check_parts(found, tube, normal, offset, tolerance, telling):
    """Where two parts meet on a crease, a surface within the tolerance may join them or not."""
    t = np.union1d(np.linspace(*tube.t, 481), telling)
    balls = tube.balls(t)
    sag = norm(np.diff(balls, axis=0), axis=1).max() ** 2 / (2 * balls[:, 3].min())  # what these balls leave out
    most, least = (_solid_parts(tube, t, normal, offset, growth) for growth in (-tolerance, tolerance + sag))
    assert least <= found <= most, f"{found} outlines, not from {least} to {most}"


def slices(specimen, random, note):
    """One plane is cut alone too. Planes are aimed at the balls' tops and middles, and at the library's transitions."""
    pose, tube = Pose.drawn(random), specimen(random)
    surface, normal = pose.canal(tube.given, pick(random, ["rq-sphere"] * 3 + ["cone-sphere"])), _normal(tube, random)
    size, base = surface.size / pose.scale, pose.shift @ (normal @ pose.frame)
    tolerance = max(size * 10 ** random.uniform(-4.5, -2.5), 10 * pose.noise)
    telling = np.union1d(tubes.telling_parameters(tube, normal), np.arange(np.ceil(tube.t[0]), tube.t[1]))
    rough = surface.slices(normal @ pose.frame, count=1, tolerance=tolerance * pose.scale)
    nodes = (np.array([node.height for node in rough.graph.nodes]) - base) / pose.scale
    aims = tube.balls(random.choice(telling, 3)) @ np.array([(*normal, side) for side in (-1, 0, 1)]).T
    offsets = np.append(aims.diagonal(), random.choice(nodes, 2)) + [size * near_miss(random) for _ in range(5)]
    offsets = random.permutation(offsets)
    stack = surface.slices(
        normal @ pose.frame, heights=pose.scale * offsets[1:] + base, tolerance=tolerance * pose.scale
    )
    alone = surface.section(pose.plane(normal, offsets[0]), tolerance * pose.scale)
    folds = any("folds through itself" in warning for warning in stack.warnings)
    threshold = tolerance if folds else 2e-9 * size + 15 * pose.noise  # as the manual's limits say
    tangent = np.concatenate((nodes, *(tube.balls(telling) @ (*normal, side) for side in (1, -1))))
    cuts = [
        (cut, at, abs(tangent - at).min() > threshold) for cut, at in zip((alone, *stack.layers), offsets, strict=True)
    ]
    for cut, offset, clear in cuts:
        _check_cut(note(cut), tube, pose, normal, offset, tolerance, random)
        if clear and not tube.has_rims:
            _check_parts(_count_outlines(cut, pose, normal), tube, normal, offset, tolerance, telling)
    note(stack)
    for cut, offset, clear in cuts:
        passing = [edge.closed for edge in stack.graph.edges if nodes[edge.lower] < offset < nodes[edge.upper]]
        if clear and not folds:
            found = sum(passing), passing.count(False)
            assert found == brute.counts(cut), f"the graph has {found}, and the layer {brute.counts(cut)}"
        elif clear and not tube.has_rims:  # in a fold, a layer has its loops from the quadrics
            _check_parts(len(passing), tube, normal, offset, tolerance, telling)
        elif clear:
            assert bool(passing) == bool(cut.curves), f"the graph has {passing}, and the layer {brute.counts(cut)}"


def _normals(tube, points, step=1e-6):
    probes = points + step * np.vstack((np.zeros(3), np.eye(3)))[:, None]
    depths = tubes.signed_distance(tube, probes.reshape(-1, 3)).reshape(4, -1)
    return (depths[1:] - depths[0]).T / step


def with_a_ball(random, note):
    """The ball is near a corner or a fold, and touches the tube, or all but, or cuts well into it."""
    pose, tube = (
        Pose.drawn(random),
        pick(random, (specimens.pipework, specimens.pipework, specimens.folded_tube))(random),
    )
    surface = pose.canal(tube.given | {"caps": True})
    size = surface.size / pose.scale
    while True:
        near = tube.balls(np.array([np.round(random.uniform(*tube.t), random.integers(2))]))[0]
        centre = near[:3] + near[3] * random.uniform(1.1, 3) * pick(
            random, (awkward_direction(random), _normal(tube, random))
        )
        clearance = tubes.signed_distance(tube, centre[None])[0]
        gap = size * near_miss(random) if random.integers(2) else -near[3] * random.uniform(0, 2)
        if min(clearance, radius := float(clearance - gap)) > 0.05:
            break
    ball = pose.after(rotation(random), centre).revolution(
        {"r": f"{radius!r} sin t", "z": f"{radius!r} cos t", "t": (0, np.pi)}
    )
    tolerance = size * 10 ** random.uniform(-4, -3)
    one, other = (surface, ball)[:: pick(random, (1, -1))]
    found = note(one.intersection(other, tolerance * pose.scale))

    check_joints(found, pose)
    points = pose.samples(found, 30)
    off = np.maximum(abs(tubes.signed_distance(tube, points)), abs(norm(points - centre, axis=1) - radius)).max(
        initial=0
    )
    assert off <= tolerance, f"{off / tolerance:.3g} tolerances off"
    assert found.points or all(curve.closed for curve in found.curves), "a loose end"
    folds = tolerance * any("folds through itself" in warning for warning in found.warnings)  # as the limits say
    if abs(gap) > 2e-9 * max(size, ball.size / pose.scale) + pose.noise + folds:
        assert found.collides == (gap < 0), f"collides is {found.collides} at a gap of {gap / size:.2g}"
        miss = abs(found.distance / pose.scale - max(gap, 0))
        assert miss <= 1e-7 * size + pose.noise + folds, f"the least distance is {miss / size:.2g} of the size off"

    def on_ball(ways):
        return centre + radius * unit(ways)

    spine = tube.balls(random.uniform(*tube.t, 40))[:, :3] - centre
    edges = np.array((unit(spine), unit(random.normal(size=spine.shape))))
    true = on_ball(smooth.zeros(lambda ways: tubes.signed_distance(tube, on_ball(ways)), edges, random, 12, 12))
    if len(true):
        sine = norm(np.cross(_normals(tube, true), unit(true - centre)), axis=1)
        miss = (sine * smooth.distance_to_curves(found, pose, true, tolerance)).max()
        assert miss <= 3 * tolerance, f"a true point is missed by {miss / tolerance:.3g} tolerances"
