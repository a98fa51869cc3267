"""Plane sections of a surface of revolution."""
