"""Plane sections of a canal surface."""
