"""Surfaces over rectangles of two parameters: by `formulas`, or as Bézier and B-spline patches (`nets`, `bezier`).

They have no chain of quadrics. `model` hands them as charts to `algorithms/parametric`, and their cuts, slices and
contours are level curves. `display` and `faces` serve the page and CAD.
"""
