"""The stated limits. Each is checked before the work or the memory that it guards is spent."""

#: A formula's length, and its nesting, which the parser follows by recursion.
FORMULA_CHARACTERS, FORMULA_LEVELS = 2_000, 100
#: Points of one table, control points of one arc, and quadric patches of one chain.
POINTS, ARC_POINTS, PATCHES = 200_000, 16, 200_000
#: Pairs of patches that clipping may leave to be intersected.
PAIRS = 1_000_000
#: Parallels, meridians or isophotes of one surface.
FAMILY_LINES = 200
LAYERS = 10_000  # of one stack
#: Bézier patches in one surface, and triangles on any surface.
SPANS = 10_000
TRIANGLES = 2_000_000
MEGABYTE = 10**6  # the unit in which messages state these sizes
SCENE_BYTES = 20_000_000  # of its JSON text, also after a link is unpacked
#: A file that is read, also after unpacking; and the surfaces that it may give.
FILE_BYTES = 20_000_000
FILE_SURFACES = 1_000
#: The finest tolerance, as a fraction of the size.
FINEST_TOLERANCE = 1e-9
#: The cost of one task, as `numerics/budget.py` counts it: about half a minute, or 2 GB.
WORK = 30_000_000
#: Rows of one array of pairs. With the arrays that follow from it, more would take over 2 GB.
ROWS = 30_000_000
