"""Surfaces as CAD programs hold them: exact faces that share their edges."""
