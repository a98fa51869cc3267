"""Contours, isophotes and hidden-line drawings."""
