"""The stated limits. Each is checked before the work or the memory that it guards is spent."""

FORMULA_CHARACTERS = 2_000
FORMULA_LEVELS = 100
POINTS = 200_000
ARC_POINTS = 16
PATCHES = 200_000

#: Pairs of patches that clipping may leave to be intersected.
PAIRS = 1_000_000

#: Parallels, meridians or isophotes of one surface.
FAMILY_LINES = 200

LAYERS = 10_000

#: Bézier patches in one surface, and triangles on any surface.
SPANS = 10_000
TRIANGLES = 2_000_000

SCENE_BYTES = 20_000_000

#: A file that is read, also after unpacking; and the surfaces that it may give.
FILE_BYTES = 20_000_000
FILE_SURFACES = 1_000

#: The finest tolerance, as a share of the size.
FINEST_TOLERANCE = 1e-9
