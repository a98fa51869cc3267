"""Surfaces of revolution and canal surfaces as one thing: a family of circles, each with a tangent sphere.

A condition on a circle's points has a closed form, so a question about the surface is one about the parameter t.

| file | finds | from |
|---|---|---|
| family.py | the circle and its normals at any t | the kind of surface |
| intervals.py | the ranges of t whose circles a plane or a line cuts | the signs of two clearances at key circles |
| morse.py | the critical points of a height, and its Reeb graph | the top and the bottom of each circle |
| distance.py | the distance to the surface | the nearest circle |
| mesh.py | triangles | rows of points on circles |

Invariants: the circles are those of the true surface, never of fitted quadrics. The parameter rises through *smooth
spans*, which meet at corners and are divided into *cells*; a corner has one t, and a circle for each of its spans.
"""
