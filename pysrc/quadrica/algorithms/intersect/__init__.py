"""Surface/surface intersection of revolutions and canal surfaces, by subdivision of quadric proxies.

Steps 1 to 3 follow Jia, Joneja and Tang, "Robustly Computing Intersection Curves of Two Canal Surfaces with Quadric
Decomposition". `solve` runs the steps, and repeats 1 to 4 with finer proxies while a near-tangency is undecided.

1. `proxy`, `patches`, `chains`: each surface becomes a chain of quadric patches, with error bounds and a projection.
2. `broad_phase`: two trees of bounding cylinders leave the pairs of patches that may meet.
3. `subdivision`, `pieces`: a pair is cut into cells. In a *monotone* cell the curve is a graph, found exactly.
4. `tangency`: in a *near-tangent* cell, Newton's method seeks a common normal of the true surfaces.
5. `edges`, `assembly`: pieces are linked into edge chains, which are led into the singular vertices.
6. `refinement`, `edge_chains`: points are moved onto both true surfaces, and arcs are fitted through them.

| the surfaces | result | file |
|---|---|---|
| cross | loops, and branches that end on rims | `pieces` |
| touch in a point | an isolated point, or a crossing | `assembly` |
| touch along a curve, or an edge lies in the other | tangential curves, which may cross | `tangential_curves` |
| coincide over an area | a region and its boundary | `regions` |
| are apart | the nearest points | `clearance` |

Invariants: the proxies decide topology only where the gap between them outgrows their error band. A piece along a
border belongs to just one cell. A near-tangency that stays undecided, or a curve that stops short, gives a warning.
"""
