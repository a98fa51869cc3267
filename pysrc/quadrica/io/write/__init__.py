"""The writers, one for each format, which `exporters.py` lists. `files.py` puts their bytes on the disk.

Each takes a `figure.Label`, and one of: a `figure.Figure` (SVG, DXF, STEP, CSV), triangles (STL, glTF, CSV), faces
(STEP) or JSON values. Text from the user is always escaped, so it is never taken for the format's syntax.
"""
