"""A surface of revolution as coaxial quadrics, r² = w(z), within a tolerance.

`fit` takes a smooth span that is a line or a conic as one exact patch, and covers each other one by a method below.
`distance` measures every patch against the true profile. `shells` bounds the patches for cutting, and `refining` makes
them finer in places, for intersections.

    method     pieces                                        knots                  continuity   error
    spline     a C1 quadratic spline of r² (`spline`)        equal error            G1           length³
    biconic    two conics, tangent at the ends               `marching`             G1           length³
    conic      a least-squares conic (`interpolants`)        `marching`             C0           length³
    cone       the cone through both ends                    `marching`             C0           length²

Invariants: a patch lies in one smooth span, and keeps off the axis between its ends. Where the knots of a spline do not
settle, bi-conics take its place.
"""
