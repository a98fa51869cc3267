"""Sections of a surface of revolution by parallel planes. A single section is a stack of one plane.

1. `plane.py` puts the planes in the surface's frame, where every section is symmetric about the line y = 0.
2. `cut.py` pairs each plane with the patches that it may cut. One plane descends the tree of cylindrical bounding
   shells; several are sorted and searched for each leaf. No other step depends on the number of planes.
3. `near_tangency.py` finds the patches on which the chain might have other loops than the true surface. `refit.py`
   replaces them, with the extrema of `tangency.py`. Each other patch gives conic arc pairs in closed form.
4. `tracing.py` numbers the vertices by their circles, links the arcs, orients the loops and sums the area.

| the plane | the section |
|---|---|
| is oblique or parallel to the axis | loops and branches of mirrored conic arcs |
| is perpendicular to the axis | circles of the true profile (`perpendicular.py`) |
| is tangent along a circle, so perpendicular | a circle marked as touching |
| holds a flat face | a region, bounded by one or two circles |
| cuts a flat face | a straight arc |
| is tangent at an elliptic point, or touches an apex, a rim or a convex crease | an isolated point |
| is tangent at a saddle, or at a crease that it cuts on both sides | a crossing, where each curve changes sides |
| is tangent along a ruling | a line marked as touching, and a crossing where that meets a curve |
| passes through an apex and cuts its cone | straight arcs that meet there |
| cuts a crease | a corner |
| cuts the rim of an open end | the ends of branches |

The topology is that of the true surface, and the arcs are within the tolerance of it, or else a warning says so. Arcs
are joined by identity and never by distance. Outlines run counter-clockwise and holes clockwise, by the even-odd rule.
"""
