"""The robustness campaign: each seed is one scene, and gets one verdict. `bench/robustness.py` runs it whole."""

import traceback
from functools import partial

import numpy as np

import creasing
import cutting
import intersecting
import smooth
import specimens
import viewing
from quadrica import QuadricaError

#: Each trial with its part of a hundred seeds.
TRIALS = {
    "section of a surface of revolution": (partial(cutting.section, cutting.revolution), 16),
    "intersection of a creased or folded tube": (creasing.with_a_ball, 2),
    "slices of a creased tube": (partial(creasing.slices, specimens.pipework), 3),
    "slices of a folded tube": (partial(creasing.slices, specimens.folded_tube), 2),
    "slices of NURBS": (partial(cutting.slices, cutting.spline), 3),
    "contour of a parametric surface or NURBS": (partial(viewing.contour, smooth.parametric_surface), 2),
    "isophote of a parametric surface or NURBS": (partial(viewing.isophote, smooth.parametric_surface), 2),
    "section of a canal surface": (partial(cutting.section, cutting.canal), 16),
    "slices of a surface of revolution": (partial(cutting.slices, cutting.revolution), 6),
    "slices of a canal surface": (partial(cutting.slices, cutting.canal), 4),
    "slices of a parametric surface": (partial(cutting.slices, cutting.parametric), 3),
    "slices of a patch": (cutting.patch, 3),
    "contour": (partial(viewing.contour, smooth.solid), 10),
    "isophote": (partial(viewing.isophote, smooth.solid), 5),
    "drawing": (viewing.drawing, 4),
    "rays and distances": (viewing.rays, 4),
    "intersection of surfaces that all but touch": (intersecting.touching, 9),
    "intersection with itself": (intersecting.itself, 2),
    "intersection with a closed form": (intersecting.closed_form, 4),
}
TURNS = [name for name, (_, count) in TRIALS.items() for _ in range(count)]

RIGHT, WARNED, EXCUSED, REFUSED = "right", "right, with a warning", "wrong, with a warning", "refused"
WRONG, CRASH, HANG = "wrong", "crash", "hang"
FAULTS = WRONG, CRASH, HANG
VERDICTS = RIGHT, WARNED, EXCUSED, REFUSED, *FAULTS


def trial_of(seed):
    return TURNS[seed % len(TURNS)]


def judge(seed):
    """The verdict, and the reason for it."""
    warnings = []

    def note(answer):
        # Every answer on a folded tube says so, and the trial allows for just what that warning says.
        warnings.extend(warning for warning in answer.warnings if "folds through itself" not in warning)
        return answer

    try:
        TRIALS[trial_of(seed)][0](np.random.default_rng(seed), note)
    except QuadricaError as error:
        return REFUSED, str(error)
    except Exception as error:
        where = traceback.extract_tb(error.__traceback__)[-1]
        if isinstance(error, AssertionError) and "pysrc" not in where.filename:
            return (EXCUSED, f"{error}: {warnings[0]}") if warnings else (WRONG, str(error))
        return CRASH, f"{error!r} in {where.name}, line {where.lineno}"
    return (WARNED, warnings[0]) if warnings else (RIGHT, "")
