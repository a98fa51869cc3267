"""Profiles and spines as users give them: by `formula`, or as a `table` of points or of Bézier arcs.

`reading` picks the form. Each is a `path.Path`: positions and two derivatives, and a grid that hides no feature.
"""
