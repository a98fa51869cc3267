"""Curves: rational arcs in arrays, and the curve set that operations return."""
