"""Surfaces given as maps from unit squares of (u, v), whatever evaluates them.

1. chart.py has the protocols. surface.py covers a surface with cells that bend little, and finds its bounds.
2. Three surfaces stand for a given one in better patches: domain.py covers it once with no pole inside, trapezoids.py
   has curved sides for creases, and easing.py makes sides under a root regular.
3. seams.py classifies the sides of all patches by the table below.
4. mesher.py lays a tensor grid of triangles on each patch, from its second derivatives, and refinement.py splits them.
   The page draws these, and rays.py and distance.py search them. watertight.py stitches them for export.

| a part of a side | is | consequence |
|---|---|---|
| coincides with another | a seam | curves go on across it; meshes share its vertices |
| has no length | a pole | it is one vertex; normals are taken just beside it |
| neither | boundary | branches end on it |

Invariants: parameters lie in [0, 1]; positions are measured from the surface's `centre`; patches may face either way.
"""
