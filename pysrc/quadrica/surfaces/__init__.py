"""The kinds of surface: a folder for each, and a row in `kinds`.

A kind has a public class, a `surface.Surface` that checks arguments and wraps results, and behind it a
`model.SurfaceModel`, which gives the algorithms what they ask for and keeps work between queries. Kinds with a chain of
quadrics share `chained`. `drawing` and `intersecting` answer queries on several surfaces.
"""
