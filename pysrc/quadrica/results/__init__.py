"""The answers as Python users hold them: curve sets, sections, slices, drawings, intersections and stock sheets.

Each is a view of an inner value (a `CurveNetwork`, a `PlaneSection`, a `Stack` or an `IntersectionSolution`) that can
also be saved. Their members without an underscore are public, and stay. The layers above read the inner values, and
reach the contents of a file through `saving.contents_of`.
"""
