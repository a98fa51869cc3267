"""Numerical parts that know no surfaces. Each works on whole arrays, since a NumPy call costs more than its size.

Shared thresholds are in `tolerances`. `roots` has the one bisection, `trees` the one traversal of bounding trees,
`formula` parses, differentiates and bounds users' formulas, and `values` reads their numbers and tables.
"""
