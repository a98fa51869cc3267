"""The level curves of any `Field` on any `Chart` (parametric/chart.py). A field's value is called its *height*.

    LevelCurves(ContouringGrid(chart, field, resolution), values, tolerance).networks

1. cells.py splits the chart until bounds prove the field monotone in u or in v on each cell.
2. grid.py joins the cells into a cell_complex.py, whose polygons have the level topology of the true field.
3. marching.py finds a segment for each face and value; segments.py and solvers.py evaluate it on the true curve.
4. junctions.py links the segments, and tracing.py fits them with arcs.

| what lies in the level | result |
|---|---|
| no corner of the complex | loops, and branches that end on the boundary |
| a small set of corners | a point on a curve, a crossing or an isolated point |
| a long, narrow set | a curve along its middle (thinning.py, tangential.py); *touching* unless the field passes it |
| a wide set | the boundary of a region |

For the height along a normal, sections.py nests the loops, and transitions.py, reeb.py and morse.py tell where the
topology changes, after Jun et al., *Surface slicing algorithm based on topology transition*. stack.py spaces layers,
and sweep.py starts their curves. creases.py uses level curves to cut a surface into smooth patches.

Invariants: a level passes each face at most once; segments are joined by vertex number, never by distance; a grid does
not change after its construction, so that curves and transitions agree whatever is asked first.
"""
