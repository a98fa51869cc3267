"""A canal surface as quadrics of revolution and the spheres between them, within a tolerance.

A piece is the envelope of the spheres between two balls, with one free parameter k (`pieces`). `fit` takes a straight
smooth span as one exact cone, and places the other knots for equal error. `schemes` chooses k, `distance` measures the
pieces, and `overlaps` finds those that hide one another. The schemes are those of the paper in the parent package.

    method         k                                                   on a bend
    cone-sphere    that of the common tangent cone                     neighbours overlap inside, and are trimmed
    rq-sphere      least squares, lowered until no two rims cross      G1; overlaps are left at corners and folds

Invariants: a piece lies in one smooth span, and touches each of its two spheres along a circle, its rim. Neighbours
share a sphere. The error goes as the square of a piece's length.
"""
