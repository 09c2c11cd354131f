"""The cells and points that ids, selectors and free walls choose, and what was not found."""
from __future__ import annotations

import re
from collections import Counter
from typing import Any, Iterable, Mapping, Sequence

import numpy as np

from ._blocks import Block
from ._library import InputError, constant

ROLES = {"Wall": "wall", "Obstacle": "obstacle", "Periodic": "periodic side"}
USUAL_ARRAYS = ["CellEntityIds", "gmsh:physical", "su2:tag", "ModelFaceID", "BoundaryId"]
GROUPS = ["points", "lines", "surfaces", "volumes"]
MOST_IDS = 1000  # an array that numbers every point must not flood a list
DUPLICATE_CELL = 1  # VTK's ghost flag
LOAD_PATCHES = ("In the reader, tick the patches under Mesh Regions and Apply. Then tick the walls "
                "under Wall Blocks.")


def listed(items: Iterable[Any], most: int = 40) -> str:
    words = list(map(str, items))
    return ", ".join(words[:most] + ["..."] * (len(words) > most)) or "none"


def counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'s' * (count != 1)}"


def scalars(block: Block, kind: str, name: str) -> np.ndarray | None:
    """None if the block lacks the array."""
    if name not in block.arrays[kind]:
        return None
    values = block.arrays[kind][name]()
    fault = ("does not hold numbers" if values.dtype == object else
             f"has {values.shape[1]} components" if values.ndim > 1 else
             "is too short" if len(values) < block.count(kind) else "")
    if fault:
        raise InputError(f"The {kind} array '{name}'{block.where} {fault}. Choose an array with "
                         f"one number for each {kind}.")
    return values[:block.count(kind)]


class Choices:
    """Looks over the blocks. `choose` then lists the core's calls in `calls`."""

    def __init__(self, mesh: list[Block], free: list[Block], array: tuple[str, str],
                 needs_array: bool):
        self.mesh, self.free, self.blocks = mesh, free, mesh + free
        self.dimension = max((int(block.dimensions.max(initial=-1)) for block in mesh), default=-1)
        self.has_lower_cells = any(((block.dimensions >= 0) & (block.dimensions < self.dimension))
                                   .any() for block in mesh)
        self.kind, self.name = array
        # A script that gives only the array's name does not say where it is.
        kinds = [self.kind, "cell" if self.kind == "point" else "point"]
        candidates = ([(self.blocks, kind, self.name) for kind in kinds] if self.name else
                      [(blocks, kind, name) for blocks in (mesh, free) for kind in ("cell", "point")
                       for name in USUAL_ARRAYS if needs_array])
        self.kind, self.name = next(((kind, name) for blocks, kind, name in candidates
                                     if any(name in block.arrays[kind] for block in blocks)), array)
        self.array = f"{self.kind} array '{self.name}'"
        self.free_has_array = any(self.name in block.arrays[self.kind] for block in free)
        self.calls: list[tuple] = []
        self.counts: Counter[tuple[str, str]] = Counter()  # of the wall, by part and by thing
        self.warnings: list[str] = []
        self.found = {role: set[tuple[int, int]]() for role in ROLES}  # ids, with dimensions
        self.is_whole_boundary, self.lists_items = False, True

    def highest(self, role: str, block: Block) -> int:
        """The dimension of the cells that ids choose. With no faces to mark, they mark solids."""
        is_segmented = {"Wall": not self.has_lower_cells and not self.free_has_array,
                        "Obstacle": self.dimension > 1, "Periodic": False}[role]
        return 3 if block.core.get("is_free") else self.dimension - 1 + is_segmented

    def candidates(self, role: str, block: Block) -> tuple[np.ndarray | None, np.ndarray]:
        """The points or cells that ids may choose, or None for all, and the id of each."""
        values = scalars(block, self.kind, self.name)
        if values is None:
            return None, np.empty(0)
        fits = (block.dimensions >= 0) & (block.dimensions <= self.highest(role, block))
        if self.kind == "point" or (fits.all() and "wholes" not in block.core):
            return None, values
        cells = np.flatnonzero(fits)
        return cells, values[block.whole_of(cells)]

    def ids_in(self, blocks: list[Block], role: str = "Wall",
               most: int | None = MOST_IDS) -> list[int]:
        found = [np.empty(0)]
        for block in blocks:
            values = self.candidates(role, block)[1]
            found += [values[:1], np.unique(values[1:][values[1:] != values[:-1]])]
        ids = np.unique(np.concatenate(found))
        return ids[(ids == np.floor(ids)) & (abs(ids) < 2**31)][:most].astype(int).tolist()

    def add(self, role: str, number: int, kind: str, items: np.ndarray,
            ids: np.ndarray | None = None) -> set[tuple[int, int]]:
        """Gives the ids, or else the block's label, each with the dimensions that have it."""
        if not len(items):
            return set()
        block = self.blocks[number]
        labels = np.full(len(items), block.label if ids is None else ids, np.int32)
        call = ("choose_points",) if kind == "point" else ("choose_cells", constant("ROLE", role))
        self.calls.append((*call, number, len(items), items.astype(np.int32), labels))
        keys, weights = 4 * labels.astype(np.int64), np.ones(len(items))
        if kind == "cell":
            keys += block.dimensions_of(items)
            wholes, ghosts = block.whole_of(items), scalars(block, "cell", "vtkGhostType")
            weights[1:] = wholes[1:] != wholes[:-1]
            weights *= 1 if ghosts is None else ghosts[wholes] & DUPLICATE_CELL == 0
        keys, positions = np.unique(keys, return_inverse=True)
        found = [divmod(key, 4) for key in keys.tolist()]
        for (label, dimension), count in zip(found, np.bincount(positions, weights)):
            # In a flat mesh too, solvers call the sides of cells faces.
            is_face = dimension == self.dimension - 1 or (dimension == 2 and block in self.free)
            thing = ["point", *["face" if is_face else own for own in ("line", "cell", "cell")]]
            if role == "Wall" and count:
                part = block.name if ids is None else f"{self.name} {label}"
                self.counts[part, thing[dimension]] += int(count)
        return set(found)

    def add_ids(self, role: str, number: int, ids: Sequence[int]) -> set[tuple[int, int]]:
        block, is_of_points = self.blocks[number], self.kind == "point" and role != "Wall"
        if not ids or not self.lists_items or (is_of_points and not self.takes_solids(role)):
            return set()
        items, values = self.candidates(role, block)
        marks = np.isin(values, ids)
        items, values = np.flatnonzero(marks) if items is None else items[marks], values[marks]
        if is_of_points and len(items) and block.cells_at:
            # A cell with a point that is an obstacle is one itself, so that none leads through.
            cells = block.cells_at(marks)[block.whole_of(np.arange(block.core["cell_count"]))]
            self.add(role, number, "cell", np.flatnonzero(cells))
            return {(int(own), 0) for own in np.unique(values)}
        if role == "Obstacle" and self.has_lower_cells:
            # An id that a face has is that face's: Gmsh numbers the groups of each dimension apart.
            is_meant = (block.dimensions_of(items) < self.dimension) | ~np.isin(
                values, self.ids_in(self.mesh, "Periodic", None))
            items, values = items[is_meant], values[is_meant]
        return set() if is_of_points else self.add(role, number, self.kind, items, values)

    def takes_solids(self, role: str) -> bool:
        return not self.has_lower_cells and role != "Periodic"

    def add_block(self, role: str, number: int, highest: int) -> bool:
        """The vertices of a patch are a node set, which stands for the faces among them."""
        block = self.blocks[number]
        cells = np.arange(block.core.get("cell_count", 0))
        dimensions = block.dimensions_of(cells)
        is_point = (dimensions == 0) & (role == "Wall" and highest >= 0)
        points = np.arange(block.count("point") * (role == "Wall" and block.count("cell") == 0))
        if is_point.any():
            starts = block.core.get("offsets", cells)[cells[is_point]]
            points = block.core.get("nodes", cells).ravel()[starts]
        cells = cells[(dimensions >= 0) & (dimensions <= highest) & ~is_point]
        return bool(self.add(role, number, "cell", cells) | self.add(role, number, "point", points))

    def choose(self, asked: Mapping[str, tuple[Sequence[int], Sequence[str]]], names_array: bool,
               has_walls: bool, is_straight: bool) -> None:
        """`asked` holds the ids and the selectors of each role."""
        has_ids = any(ids for ids, _ in asked.values())
        if has_ids and not self.name:
            raise InputError("Ids are given, but no Boundary Array, and the mesh has none of the "
                             f"usual ones ({listed(sorted(USUAL_ARRAYS))}). Choose the array that "
                             "holds the ids.")
        # An array with no ids at all is a choice that was begun, and not one of the whole boundary.
        self.is_whole_boundary = (not any(asked["Wall"]) and not has_walls
                                  and (has_ids or not names_array))
        self.calls += [("choose_boundary",)] * self.is_whole_boundary
        lacks_patches = not self.has_lower_cells and any(
            block.name == "internalMesh" for block in self.mesh)
        if self.is_whole_boundary and lacks_patches:
            self.warnings.append(f"This OpenFOAM case has no patch loaded. {LOAD_PATCHES} Until "
                                 "then inlets, outlets and empty sides are wall too.")
        for role, (ids, selectors) in asked.items():
            if self.is_whole_boundary if role == "Wall" else not (ids or selectors):
                continue
            # The straight route can measure from one sheet or line to another.
            takes_peers = (role == "Wall" and is_straight and self.dimension < 3
                           and not self.has_lower_cells)
            found, matched, before = self.found[role], set(), len(self.calls)
            for number, block in enumerate(self.mesh):
                found |= self.add_ids(role, number, ids)
                if block.selectors & set(selectors) and self.add_block(
                        role, number, self.dimension - 1 + takes_peers):
                    matched |= block.selectors
            is_by_ids, on_mesh = self.free_has_array and bool(ids), len(self.calls)
            for number in range(len(self.mesh), len(self.blocks) if role == "Wall" else 0):
                found |= self.add_ids(role, number, ids) if is_by_ids else set()
                if not is_by_ids:
                    self.add_block(role, number, 3)
            self.warn_of_mixed_groups(role, found)

            faults = []
            missing = sorted(set(ids) - {own for own, _ in found})
            if missing or not (ids or selectors or has_walls):
                faults.append(self.explain_ids(role, missing))
            if unmatched := [selector for selector in selectors if selector not in matched]:
                faults.append(self.explain_selectors(role, unmatched, lacks_patches))
            if role == "Wall" and has_walls and not is_by_ids and len(self.calls) == on_mesh:
                faults.append("The Walls input is empty. Give it cells or points.")
            if len(self.calls) == before and not found:
                raise InputError(" ".join([f"No {ROLES[role]} was found.", *faults]))
            self.warnings += faults

    def warn_of_mixed_groups(self, role: str, found: set[tuple[int, int]]) -> None:
        """Gmsh numbers the groups of each dimension apart."""
        carriers: dict[int, list[str]] = {}
        for own, dimension in sorted(found):
            carriers.setdefault(own, []).append(GROUPS[dimension])
        if mixed := [f"{own} ({listed(names)})" for own, names in carriers.items() if names[1:]]:
            self.warnings.append(
                f"{role} Ids chose groups of more than one dimension in the {self.array}: "
                f"{listed(mixed)}. All of them count. If only one was meant, give each group an id "
                "of its own in the mesher.")

    def explain_ids(self, role: str, missing: list[int]) -> str:
        names = {name for block in self.blocks for name in block.arrays[self.kind]}
        if self.name not in names:
            return (f"The mesh has no {self.array}. Choose a Boundary Array among: "
                    f"{listed(sorted(names))}.")
        if self.kind == "point" and role != "Wall" and not self.takes_solids(role):
            return (f"{role} Ids choose faces, but the ids are in the {self.array}. Choose a cell "
                    f"array, or {role} Blocks.")
        present = self.ids_in(self.blocks if role == "Wall" else self.mesh, role)
        is_of_faces = self.kind == "cell" and not (self.free_has_array or self.takes_solids(role))
        carrier = self.kind if not is_of_faces else "face" if self.dimension == 3 else "line"
        fault = (f"No {carrier} has the id {listed(missing)} in the {self.array}." if missing else
                 f"No Wall Ids are chosen in the {self.array}.")
        if not present and self.kind == "cell":
            return (f"{fault} Only cells of a lower dimension than the mesh can be chosen here, "
                    "and none has an id. Export the boundary's cells too, or tag points.")
        return f"{fault} Choose {role} Ids among those present: {listed(present)}."

    def explain_selectors(self, role: str, missing: list[str], lacks_patches: bool) -> str:
        if lacks_patches:
            return (f"{role} Blocks {listed(missing)} chose nothing, as this OpenFOAM case has no "
                    f"patch loaded. {LOAD_PATCHES}")
        names = {"//" + re.sub(r"[^\w.-]", "", block.name, flags=re.ASCII) for block in self.mesh
                 if block.name and block.count("point")}
        return (f"{role} Blocks {listed(missing)} chose no block with cells of a lower dimension "
                f"than the mesh. The blocks are: {listed(sorted(names))}. Readers load patches "
                "only when they are ticked: under Mesh Regions for OpenFOAM, Side Sets for Exodus, "
                "and Load Patches for CGNS.")

    def describe_wall(self, face_count: int) -> str:
        faces = counted(face_count, "face")
        if self.is_whole_boundary:
            return f"whole boundary ({faces})"
        spans = face_count > 0 and all(thing == "point" for _, thing in self.counts)
        return listed(f"{name} ({counted(count, thing)})" for (name, thing), count
                      in sorted(self.counts.items())) + f", spanning {faces}" * spans
