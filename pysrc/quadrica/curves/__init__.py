"""The curve kernel. Every algorithm finds short edges in its own way, and ends in the same three steps.

1. `linking` joins edges that share a numbered vertex into loops and branches.
2. Edges that are conic arcs already are kept. Others are gathered into smooth `runs`, along which `fitting` lays arcs.
3. The `arcs`, with the ranges that make each curve and the singular points, are a `network`; in a plane, a `section`,
   whose loops `nesting` sorts into outlines and holes.

`recognition` names arcs that lie on one circle or ellipse, and `paths` holds the curves that users give.

Invariants: edges are joined by identity, never by distance; within a curve each arc starts exactly where the last one
ends; an arc has end weights of 1 and turns by less than half a turn.
"""
