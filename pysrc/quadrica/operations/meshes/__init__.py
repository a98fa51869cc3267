"""Triangles on the true surfaces, joined without gaps and within a tolerance."""
