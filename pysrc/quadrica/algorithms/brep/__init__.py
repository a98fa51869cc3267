"""Boundary representations for CAD: faces, edges and vertices (`model`), of quadrics (`quadrics`) cut at `seams`.

Invariant: faces are joined by holding the same edge object, never by distance.
"""
