"""Plane sections. The modules here serve both kinds of surface, and each kind has a folder."""
