"""Hidden-line removal: curves on surfaces, split into visible and hidden pieces.

1. Each drawable surface (drawable.py, on_circles.py, on_parametric.py) gives its curves and a target for rays.
2. The curves are gathered (drawing.py) and, in a sectional view, clipped by its plane (cutaway.py, trimming.py).
3. They are split wherever visibility can change, and rays toward the viewer decide each piece (visibility.py).
4. The arcs are projected, and remain conic arcs (projection.py).

| visibility can change where a curve | found from |
|---|---|
| passes a silhouette, a rim or a crease in the picture, or meets one in space | pairs of chords (crossings.py) |
| turns back in the picture | the silhouette's cusps, and the tangents at joints |
| passes through a surface | its chords, cast as rays |
| does any of these at too small an angle to be found | bisection between rays that disagree |

Deciding by rays departs from Štulić, Jandrić and Milojević, *Polar Cylinders of Surfaces of Revolution: Contour Line
Determination*. Their test is local, and misses a surface that hides itself or another. A local test is used here only
next to a cusp, where a piece is hidden by less than a ray can resolve.

Invariants: visibility is decided in space, before projection. Rays start a margin away from their curve, which exceeds
the errors of curves and targets together, so a surface never hides its own curve by rounding.
"""
