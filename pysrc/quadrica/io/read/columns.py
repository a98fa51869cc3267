"""Which column of a table is which coordinate."""

from collections.abc import Callable, Mapping
from itertools import permutations

import numpy as np

from quadrica.errors import QuadricaError
from quadrica.io.read.headings import heading_of
from quadrica.io.read.job import Job, OpenChoice, ask
from quadrica.io.read.layout import Layout
from quadrica.numerics.arrays import Floats
from quadrica.numerics.formula.messages import quote

#: The column, from 0, of each of r or d, and z; for a spine also of x and y.
Roles = dict[str, int]

_MEANINGS = {"r": "the radius", "d": "the diameter", "x": "x", "y": "y", "z": "z"}


def title_of(layout: Layout, column: int) -> str:
    return f"column {quote(layout.header[column])}" if layout.header[column] else f"column {column + 1}"


def in_words(layout: Layout, roles: Roles) -> str:
    meanings = _MEANINGS if "x" in roles else {**_MEANINGS, "z": "the position on the axis"}
    order = sorted(roles, key=roles.__getitem__)
    return ", ".join(f"{title_of(layout, roles[role])} as {meanings[role]}" for role in order)


class Assignment:
    """Settles the roles from the option, then from the names, and last from the values. `roles` is what is known."""

    def __init__(self, layout: Layout, values: Callable[[int], Floats], job: Job) -> None:
        self._layout, self._values, self._job = layout, values, job
        self._named = {column: heading_of(layout.header[column]).role for column in layout.numeric}
        self.roles: Roles = {}

    def settle(self) -> Roles:
        options = self._job.options
        self._take_given(options.columns or {})
        if not self._has_radius() and options.radius is None:
            self._take_named("r" if self._free("r") else "d")
        spine = options.kind == "spine" or (options.kind is None and self._is_like_spine())
        if not spine and (extra := self.roles.keys() & {"x", "y"}):
            raise QuadricaError(f'a profile has "r" or "d", and "z", but no "{min(extra)}"', "columns")
        if spine:
            self._settle_spine()
        else:
            self._settle_profile()
        if self.roles.keys() != (options.columns or {}).keys():
            self._job.note(f"Read as a {'spine' if spine else 'profile'}, with {in_words(self._layout, self.roles)}.")
        if unused := [title_of(self._layout, column) for column in self._named if column not in self.roles.values()]:
            self._job.note(f"Not used: {', '.join(unused[:8])}{', …' * (len(unused) > 8)}.")
        return self.roles

    def _take_given(self, given: Mapping[str, int | str]) -> None:
        names = [name.casefold() for name in self._layout.header]
        for role, wanted in given.items():
            text = str(wanted).casefold()
            found = [column for column, name in enumerate(names) if name == text and isinstance(wanted, str)]
            if not found and text.isdecimal():
                found = [column for column in range(len(names)) if text == str(column + 1)]
            found = found or [column for column, name in enumerate(names) if _bare(name) == text]
            if len(found) != 1:
                listed = ", ".join(f"{at + 1} {quote(name)}".removesuffix(' ""') for at, name in enumerate(names[:20]))
                amount = "several columns are named" if found else "there is no column"
                raise QuadricaError(f"{amount} {quote(str(wanted))}; the columns are {listed}", "columns")
            if found[0] in self.roles.values():
                raise QuadricaError(f"{title_of(self._layout, found[0])} is given twice", "columns")
            self.roles[role] = found[0]

    def _has_radius(self) -> bool:
        return "r" in self.roles or "d" in self.roles

    def _free(self, *roles: str) -> list[int]:
        return [column for column, role in self._named.items() if role in roles and column not in self.roles.values()]

    def _open(self) -> list[int]:
        """The columns that might still be coordinates."""
        return self._free("", "x", "y", "z", "along")

    def _take_named(self, role: str) -> None:
        found = self._free(role)
        if len(found) > 1 and role not in self.roles:
            raise self._ask(f"several columns could be {_MEANINGS[role]}", [{role: column} for column in found])
        if found:
            self.roles.setdefault(role, found[0])

    def _is_like_spine(self) -> bool:
        if self._job.options.radius is not None or self.roles.keys() & {"x", "y"}:
            return True
        if "z" in self.roles or self._free("along"):
            return False
        named = {self._named[column] for column in self._free("x", "y", "z")}
        if self._has_radius() and named:
            return len(named) > 1
        columns = self._open()
        varying = (np.ptp(self._values(column)) > 0 for column in columns)
        return len(columns) > 3 - self._has_radius() or sum(map(bool, varying)) > 2

    def _settle_profile(self) -> None:
        if self._job.options.radius is not None:
            raise QuadricaError("goes only with a spine; a profile has a column of radii", "radius")
        if "z" not in self.roles:
            along = self._free("z") if self._has_radius() else []
            along = along or self._free("along") or (self._free("x", "y") if self._has_radius() else [])
            if len(along) == 1:
                self.roles["z"] = along[0]
        missing = ["r"] * (not self._has_radius()) + ["z"] * ("z" not in self.roles)
        if not missing:
            return
        columns = self._open() or self._free("index")
        if len(columns) > len(missing):  # Programs that write x, y and z give a flat curve a column of zeros.
            columns = [column for column in columns[:12] if self._values(column).any()]
        ways = [dict(zip(missing, order, strict=True)) for order in permutations(columns[:5], len(missing))]
        if len(columns) == len(missing) == 2:
            ways = [way for way in ways if self._is_plausible(way["r"], way["z"])] or ways
        if len(ways) != 1:
            raise self._ask("it is not clear which columns are the radius and the position on the axis", ways)
        self.roles |= ways[0]

    def _is_plausible(self, r: int, z: int) -> bool:
        """Whether the values speak for this way round: a radius is not negative, and rises and falls."""
        radii, heights = self._values(r), self._values(z)
        if radii.min() < 0 or heights.min() < 0:
            return bool(radii.min() >= 0)
        if self._named[z] == "z":
            return True
        return bool(_is_monotone(heights) and np.ptp(heights) and not (_is_monotone(radii) and np.ptp(radii)))

    def _settle_spine(self) -> None:
        for role in "xyz":
            self._take_named(role)
        needs_radius = not self._has_radius() and self._job.options.radius is None
        missing, columns = [role for role in "xyz" if role not in self.roles], self._open()
        if missing == ["z"] and not columns:
            self._job.note("There is no column for z, so the spine lies in the plane z = 0.")
        elif missing:
            order = missing + ["r"] * (needs_radius and len(columns) > len(missing))
            numbered = len(columns) > 3 and bool((np.diff(self._values(columns[0])) == 1).all())
            if len(columns) != len(order) or (numbered and not self._job.options.columns):
                ways = [dict(zip(order, columns[start:], strict=False)) for start in (0, 1)]
                complete = [way for way in ways if way.keys() >= set(missing)]
                raise self._ask("it is not clear which columns are x, y, z and the radius", complete)
            self.roles |= dict(zip(order, columns, strict=True))
        if needs_radius and not self._has_radius():
            if others := self._open():
                raise self._ask("no column is named as the radius", [{"r": column} for column in others])
            cause = "the table has x, y and z but no radius: give the tube's radius, or choose a profile's columns"
            raise ask("radius", cause)
        if self._has_radius() and self._job.options.radius is not None:
            raise QuadricaError("does not go with a column of radii", "radius")

    def _ask(self, cause: str, ways: list[Roles]) -> OpenChoice:
        merged = [self.roles | way for way in ways]
        choices = [({role: at + 1 for role, at in way.items()}, in_words(self._layout, way)) for way in merged]
        return ask("columns", cause if ways else f"{cause}: there are too few columns of numbers", choices)


def _bare(name: str) -> str:
    return name.replace("[", "(").partition("(")[0].strip()


def _is_monotone(values: Floats) -> bool:
    steps = np.diff(values)
    return bool((steps >= 0).all() or (steps <= 0).all())
