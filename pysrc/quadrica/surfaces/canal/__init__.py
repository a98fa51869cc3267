"""Canal surfaces: the envelope of a ball that moves along a spine and changes its radius.

After Jia, Joneja and Tang, "Revolute Quadric Decomposition of Canal Surfaces and Its Applications".

1. `envelope` gives the characteristic circle of a ball. `spine_checks` finds where there is none, and `spine` cuts the
   path into cells and smooth spans.
2. `decomposition` replaces each smooth span by quadrics and spheres, and `section` cuts those.
3. `family` gives the true circles to the algorithms on circles, to `distance` and to `mesh`. These need quadrics only
   to tell what a crease hides (`mesh_creases`, `self_crossing`). `morse` and `saddles` find the critical heights;
   where creases meet, `layered` reads them from sections. `torus` stands in for a ring with no hole.
4. `faces`, `display`, `proxy`, `drawable` and `mitres` serve CAD, the page, intersections and drawings. `model` and
   `public` are the inner and the public interface.

    spine                                        treatment
    r < 0, stationary, or |r'| above its speed   refused, with the range of t
    r = 0 at a point                             a pinch, which ends a smooth span
    corner                                       ends a smooth span: a sphere outside the bend, a crease inside
    circles that move backward                   a fold: the hidden part is trimmed, with a warning
    goes round again                             ends where it is first back at its start
    distant parts that cross                     not trimmed

Invariants: no frame along the spine is used. Both cells at a smooth node have the same heading there.
"""
