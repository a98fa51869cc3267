"""Sections of a canal surface by parallel planes. A single section is a stack of one plane.

1. `plane.py` gives coordinates in which the planes are level.
2. `cut.py` pairs each plane with the pieces that it may cut. One plane descends the tree of bounding cylinders;
   several are sorted and searched for each leaf.
3. `near_tangency.py` finds the pieces on which the chain might have other loops than the true surface. There
   `refit.py` fits arcs to the true section, with the extrema of `tangency.py`. Each other piece gives arcs on its
   quadric and its spheres in closed form (`segments.py`).
4. `trimming.py` removes what lies inside an overlapping piece or beyond an open end.
5. `matching.py` finds the arc that follows each, and `tracing.py` links the curves and sums the area. Vertices are
   matched by position: trimming finds a point of a crease once from each side, with nothing to identify the two.

| the plane | the section |
|---|---|
| is oblique or parallel to the spine | a loop for each interval of balls that it cuts: conic and circular arcs |
| holds a characteristic circle | that circle |
| is tangent at an elliptic point, on a cap or on a corner, or touches an apex | an isolated point |
| is tangent at a saddle | a crossing, through which the curves go straight |
| touches the saddle of a mitre between straight legs | two loops, and a crossing where they touch |
| is tangent along a line or a circle | a curve marked as touching, and a crossing where that ends in a crease |
| cuts a crease, at a corner of the spine or in a fold | a corner, between two trimmed arcs |
| cuts the rim of an open end | the ends of branches |
| cuts off a loop too small to resolve | an isolated point, and a warning |

Away from folds the topology is that of the true surface. The arcs are within the tolerance of it, and a curve ends
only on a rim, or else a warning says so. Up to a crossing, every arc runs with the inside of the tube on its left.
"""
