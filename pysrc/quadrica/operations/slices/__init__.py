"""Slicing by topology transitions: one analysis of a surface for a direction, and all layers from it."""
