"""Trials of contours, isophotes, drawings and rays, with many views along an axis or square to it."""

import numpy as np

import brute
import nurbs
import sights
import smooth
import tubes
from brute import unit
from cutting import check_joints
from poses import Pose, awkward_direction, near_miss
from quadrica import draw


def _setting(random, kind=smooth.solid):
    pose, form = Pose.drawn(random), kind(random)
    surface = form.build(pose)
    size = surface.size / pose.scale
    return pose, form, surface, size, size * 10 ** random.uniform(-5.5, -3.5)


def _check_level(found, field, way, form, pose, tolerance, random):
    """The curves are on the surface, and are where a field of its points and normals is zero.

    Around an apex, the field is greatest and least toward `way` and away from it.
    """
    check_joints(found, pose)
    points = pose.samples(found, 16)
    assert (off := form.distance(points).max(initial=0)) <= tolerance, f"{off / tolerance:.3g} tolerances off"
    ways = np.vstack((np.eye(3), 1e-3 * way * (1, 1, 0)))
    # The field may have its other sign only in a sliver, between two close curves or in the tip of a loop.
    crowd = unit(np.random.default_rng(0).normal(size=(3000, 3))) * np.linspace(0, 1, 3000)[:, None]
    for probes in np.vstack((ways, -ways, np.zeros(3))), crowd:
        if len(points):
            around = points[:, None] + 4 * tolerance * probes
            batches = np.array_split(around.reshape(-1, 3), 1 + around.size // 1000)
            values = np.concatenate([field(*form.project(own)) for own in batches]).reshape(len(points), -1)
            miss = np.maximum(values.min(axis=1), -values.max(axis=1))
            points = points[miss >= 1e-6]
    assert not len(points), f"a stray curve: {miss.max():.2g}"
    edges = smooth.grid_edges(form, random, 120, 25)
    true = form.at(*smooth.zeros(lambda at: field(*form.at(*at.T)), edges, random, 30, 14).T)[0]
    miss = smooth.distance_to_curves(found, pose, true, tolerance).max(initial=0)
    assert miss <= 4 * tolerance, f"a true point is missed by {miss / tolerance:.3g} tolerances"


def _check_sight(curve, view, form, pose, size):
    """Two rays in a row have to disagree, since one may graze where a fold of the outline is about to open."""
    # In step with the manual's limits.
    blur = 6e-5 if type(form) in (smooth.RevolutionForm, smooth.CanalForm) else 1.2e-3
    points = sights.inner_samples(pose.local(sights.ends_of_arcs(curve)), curve.closed, size, 1000)
    for index in range(0, len(points) - 1, 1 + len(points) // 8):
        pair = sights.rays_from(form.project(points[index : index + 2])[0], view)
        wrong = (sights.disagrees(curve.visible, form.stops, size, *ray, hider=2e-3, blur=blur) for ray in pair)
        assert not all(wrong), f"a curve is wrongly {'seen' if curve.visible else 'hidden'}"


def contour(kind, random, note):
    pose, form, surface, size, tolerance = _setting(random, kind)
    way = awkward_direction(random)
    if random.integers(2):
        view = {"direction": way}
        found = surface.contour(direction=way @ pose.frame, tolerance=tolerance * pose.scale)
    else:
        view = {"eye": (eye := way * size * 10 ** random.uniform(-1, 2))}
        found = surface.contour(eye=pose.placed(eye), tolerance=tolerance * pose.scale)

    def field(points, normals):
        return (normals * (unit(points - view["eye"]) if "eye" in view else way)).sum(axis=1)

    _check_level(note(found), field, way, form, pose, tolerance, random)
    if (
        not isinstance(form, smooth.CanalForm)
        or "direction" in view
        or tubes.signed_distance(form.shape, eye[None]) > 0
    ):
        for index in random.permutation(len(found.curves))[:3]:
            _check_sight(found.curves[index], view, form, pose, size)


def _telling_cosine(form, light, random):
    """One at which isophotes begin or join. With an axis, its normal is in the plane of that and the light."""
    if isinstance(form, nurbs.Landscape):
        places = nurbs.telling_places(lambda u, v: form.at(u, v)[1] @ light, form.lines())
        return form.at(*random.choice(places))[1] @ light
    return (form.at(np.linspace(*form.shape.t, 2001), np.arctan2(light[1], light[0]) + np.zeros(2001))[1] @ light).min()


def isophote(kind, random, note):
    """Half of them at a telling angle, or all but."""
    pose, form, surface, _, tolerance = _setting(random, kind)
    light = awkward_direction(random)
    telling = _telling_cosine(form, light, random)
    cosine = np.clip(telling + near_miss(random), -0.999, 0.999) if random.integers(2) else random.uniform(-1, 1)
    (found,) = surface.isophotes(light @ pose.frame, [np.degrees(np.arccos(cosine))], tolerance * pose.scale)
    _check_level(note(found), lambda _, normals: normals @ light - cosine, light, form, pose, tolerance, random)


def drawing(random, note):
    """In every direction of the picture, the visible lines reach exactly as far as the surface."""
    pose, form, surface, size, tolerance = _setting(random)
    way = awkward_direction(random)
    right = unit(np.cross(way, random.normal(size=3)))
    picture = np.array((right, np.cross(right, way)))
    projection = {"type": "orthographic", "direction": way @ pose.frame, "up": picture[1] @ pose.frame}
    sheet = note(draw(surface, projection, tolerance=tolerance * pose.scale))
    lines = np.concatenate([curve.polyline(tolerance * pose.scale / 4) for curve in sheet.visible])
    lines = (lines - picture @ pose.frame @ pose.shift) / pose.scale
    for toward in unit(random.normal(size=(5, 2))):
        if isinstance(form, smooth.RevolutionForm):
            reach = brute.heights(form.shape, toward @ picture, np.linspace(*form.shape.t, 20_001))[1].max()
        else:
            reach = (form.shape.balls(np.linspace(*form.shape.t, 20_001)) @ (*toward @ picture, 1)).max()
        miss = (lines @ toward).max() - reach
        assert abs(miss) <= 2 * tolerance + 3e-5 * size, f"the outline is {miss / size:.2g} of the size off"


def rays(random, note):
    """Rays that all but graze: every hit is on the surface, and every clear passage through it has a hit."""
    pose, form, surface, size, tolerance = _setting(random)
    points, normals = form.at(random.uniform(*form.shape.t, 6), random.uniform(0, 7, 6))
    ways = unit(np.cross(normals, random.normal(size=(6, 3))))
    starts = points + size * normals * [[near_miss(random)] for _ in range(6)] - size * ways
    hits = surface.all_hits(pose.placed(starts), ways @ pose.frame, tolerance * pose.scale)
    assert form.distance(pose.local(hits.points)).max(initial=0) <= tolerance, "a hit is off the surface"
    steps = np.linspace(0, 2 * size, 90)
    along = (starts[:, None] + steps[:, None] * ways[:, None]).reshape(-1, 3)
    feet, outward = form.project(along)
    depth, apart = ((along - feet) * outward).sum(axis=1), np.linalg.norm(along - feet, axis=1)
    clear = np.where(abs(depth) > np.maximum(2 * tolerance, 0.9999 * apart), np.sign(depth), 0).reshape(6, -1)
    for ray, step in zip(*np.nonzero(clear[:, 1:] * clear[:, :-1] < 0), strict=True):
        if not form.rims():
            between = abs(hits.distance[hits.ray == ray] / pose.scale - steps[step : step + 2].mean()) < steps[1] / 2
            assert between.any(), "a hit is missed"
    some = along[random.permutation(len(along))[:30]]
    miss = abs(surface.distance(pose.placed(some)) / pose.scale - form.distance(some)).max()
    assert miss <= 1e-4 * size, f"a distance is {miss / size:.2g} of the size off"
