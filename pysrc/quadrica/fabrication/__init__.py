"""Slices as parts to be cut from stock sheets and stacked. `results.stock_sheets` runs these steps:

1. `parts.py` holds each outline with its holes. `outlines.py` has them as polylines, with the material to their left.
2. `holes.py` chooses where rods run through the stack.
3. `digits.py` gives the strokes of each part's number, which is scored where the part has most room.
4. `kerf.py` moves the loops half the kerf away from the material. Circles stay circles.
5. `packing.py` sets the parts out in rows.
"""
