"""Surfaces of revolution: a profile (r, z), turned about an axis.

After Jia, Tang, Joneja and Kwok, "Computing Planar Sections of Surfaces of Revolution with Revolute Quadric
Decomposition".

1. `breakpoints` finds the profile's corners, inflections and extrema, and `cells` cuts it there into monotone cells.
   `overlaps` drops what is swept twice. `meridian` groups the cells into smooth spans.
2. `decomposition` replaces each smooth span by coaxial quadrics, and `section` cuts those.
3. `family` gives the true circles to the algorithms on circles, and to `mesh`. `distance` measures in the meridian.
4. `faces`, `display`, `proxy` and `drawable` serve CAD, the page, intersections and drawings. `model` and `public` are
   the inner and the public interface.

    profile                                   treatment
    r < 0                                     mirrored; a crossing of the axis ends a smooth span
    on the axis, or standing still            dropped, since it sweeps no area; refused if that is all
    perpendicular to the axis                 a flat ring, or if only at a point, the end of a smooth span
    corner, or jump of the curvature          ends a smooth span
    retraces its start or its end             the second pass is dropped
    goes back and forth in mid-course         the same; but a spur that it leaves another way is kept, with a warning

Invariants: r and z are monotone in a cell, which is convex and turns little. A smooth span is flat or monotone in z.
"""
