"""Profiles and spines as users give them: by formulas, by a table of points, or by rational arcs."""
