"""Chains of quadrics: the fits that make them, and the shells that bound them."""
