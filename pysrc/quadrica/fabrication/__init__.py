"""Slices as parts to be cut from sheets."""
