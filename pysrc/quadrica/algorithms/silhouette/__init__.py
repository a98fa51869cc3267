"""Silhouettes and isophotes on a family of circles: the curves on which the normal has a given angle to a view.

This follows Štulić, Jandrić and Milojević, *Polar Cylinders of Surfaces of Revolution: Contour Line Determination*,
and extends it to an eye point, to isophotes and to canal surfaces.

1. In each circle's plane the condition is a line, which cuts the circle if two clearances are positive (conditions.py).
2. The extrema of the clearances are the key circles (keys.py), whose signs give the intervals of t that have points.
3. Each interval carries two branches, which are fitted with arcs; a silhouette's cusps are located (branches.py).
4. Circular arcs on the spheres of corners and caps are added, and all runs are linked (on_circles.py).

| the line and the circle | result |
|---|---|
| cut | a point on each of two branches |
| touch at an end of an interval | the two branches join, or cross those of the next interval |
| touch at one t only | an isolated point |
| touch throughout an interval | one branch |
| no line: the whole circle meets the condition | that circle; over an interval, a region |

Invariants: the topology comes from the true surface and does not depend on the tolerance. Arcs are within the
tolerance of the true curves, or there is a warning. Visibility is left to `hidden_line`.
"""
