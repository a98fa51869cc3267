"""Chains of quadrics of revolution: what the decompositions of surfaces of revolution and canal surfaces share.

A patch is r² = w(z) between two heights on its own axis, with w quadratic in Bernstein form (`patches`).

1. `knots` divides smooth spans by a power law of the error, and `equal_error` moves all knots until the errors are
   equal. The kind of surface supplies the pieces and measures them.
2. `chain` classifies the patches, and is the public result.
3. A plane cuts a patch in y² = q(s), a pair of conic arcs (`arc_pairs`, `conic_arcs`). It cuts a joint sphere in part
   of a circle (`spheres`). A ray meets either at the roots of a quadratic (`rays`).

    w'' in z        patch
    below zero      ellipsoid; sphere if w'' = -2
    zero            paraboloid; cylinder if w is constant
    above zero      hyperboloid of one sheet, cone, or hyperboloid of two sheets, as min w is above, at or below zero
    no height       flat ring

Invariants: a division covers its smooth spans with no gap, in rising order of t. No span crosses the end of a smooth
span. Each error is measured, not estimated. A chain longer than `limits.PATCHES` is refused.
"""
