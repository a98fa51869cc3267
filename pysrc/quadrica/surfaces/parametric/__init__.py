"""Surfaces given over rectangles of two parameters: by formulas, or as Bézier and B-spline patches."""
