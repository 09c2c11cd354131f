"""Points and cells as the core takes them, and how NumPy arrays become such blocks."""
from __future__ import annotations

import ctypes
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Callable, Mapping

import numpy as np

from ._library import InputError, load, pointer

# By meshio's names: the number that VTK and the core give a shape, its dimension, and its size.
SHAPES = {"vertex": (1, 0, 1), "line": (3, 1, 2), "triangle": (5, 2, 3), "quad": (9, 2, 4),
          "tetra": (10, 3, 4), "pyramid": (14, 3, 5), "wedge": (13, 3, 6), "hexahedron": (12, 3, 8),
          "polygon": (7, 2, 0), "polyhedron": (42, 3, 0)}
DIMENSIONS = np.full(256, -1, np.int8)
for number, dimension, _ in SHAPES.values():
    DIMENSIONS[number] = dimension
REALS, INTEGERS = (np.float64, np.float32), (np.int64, np.int32)


def plain(values: Any, types: tuple[type, ...]) -> np.ndarray:
    """The array itself where the core can read it in place, and else a copy in the first type."""
    values = np.asarray(values)
    return np.require(values, values.dtype if values.dtype in types else types[0], ["C", "A"])


def c_array(values: np.ndarray) -> Any:
    kind = {"float64": "DOUBLE", "float32": "FLOAT"}.get(values.dtype.name, values.dtype.name)
    return load().array(values.ctypes.data, getattr(load(), kind.upper()))


@dataclass(eq=False)
class Block:
    """`core` holds members of hcd_block, by their names there."""

    core: dict[str, Any]
    name: str = ""
    label: int = 0
    dataset: Any = None
    # For "point" and "cell": the arrays that the block carries, each read only when called.
    arrays: dict[str, dict[str, Callable[[], np.ndarray]]] = field(
        default_factory=lambda: {"point": {}, "cell": {}})
    selectors: set[str] = field(default_factory=set)  # those that choose it
    make_points: Any = None  # of a grid that has no array of them
    cells_at: Any = None  # from a mask of the points, that of the cells which touch them
    numbers: dict[str, np.ndarray] | None = None  # in the image that it is a part of

    def complete(self) -> dict[str, Any]:
        if self.make_points and "points" not in self.core:
            self.core["points"] = self.make_points()
        return self.core

    def count(self, kind: str) -> int:
        """Of the caller's points or cells."""
        return self.core.get("whole_count" if kind == "cell" and "wholes" in self.core else
                             f"{kind}_count", 0)

    def whole_of(self, cells: np.ndarray) -> np.ndarray:
        return self.core["wholes"][cells] if "wholes" in self.core else cells

    @cached_property
    def dimensions(self) -> np.ndarray:
        """Of each of the core's cells, or of them all; -1 for a blanked one."""
        shapes = self.core.get("shapes", [self.core.get("shape", 0)])
        if "lattice" not in self.core:
            return DIMENSIONS[shapes]
        own = np.array([sum(size > 1 for size in self.core["lattice"])], np.int8)
        return np.where(shapes, own, np.int8(-1)) if "shapes" in self.core else own

    def dimensions_of(self, cells: np.ndarray) -> np.ndarray:
        return np.broadcast_to(self.dimensions, self.core.get("cell_count", 0))[cells]

    @property
    def title(self) -> str:
        return f"'{self.name}' (index {self.label})" if self.name else ""

    @property
    def where(self) -> str:
        return f" of block {self.title}" if self.name else ""

    def as_struct(self) -> Any:
        hcd = load()
        block = hcd.block(ctypes.sizeof(hcd.block), self.title.encode() or None)
        for name, value in self.complete().items():
            value = c_array(value) if isinstance(getattr(block, name), hcd.array) else value
            setattr(block, name, pointer(value) if isinstance(value, np.ndarray) else value)
        return block


def points_of(points: Any) -> np.ndarray:
    points = np.asarray(points)
    if points.ndim != 2 or points.shape[1] not in (2, 3) or points.dtype.kind not in "fiu":
        raise InputError(f"The points have the shape {points.shape} and the type {points.dtype}. "
                         "Give one row of two or three numbers for each, or a VTK dataset.")
    return plain(points if points.shape[1] == 3 else np.pad(points, [(0, 0), (0, 1)]), REALS)


def shape_of(cells: np.ndarray, highest: int) -> str:
    """By their size. Four points make a tetrahedron where a cell may have three dimensions."""
    fitting = [name for name, (_, dimension, size) in SHAPES.items()
               if size == cells.shape[1] and dimension <= highest]
    if fitting[-1:] == ["tetra"] and len(cells) > 1:
        probes = cells[[0, len(cells) // 2]]  # tetrahedra share three points, and quads two
        if not any((np.isin(cells, probe).sum(axis=1) == 3).any()
                   for probe in probes):
            raise InputError("The cells of four points do not seem to be tetrahedra. Say what "
                             "they are, as {'quad': cells} or {'tetra': cells}.")
    return fitting[-1] if fitting else "polygon" if highest < 3 else f"{cells.shape[1]} points"


def block_of(points: np.ndarray, cells: Any, highest: int, name: str = "") -> Block:
    """`cells` is None, rows of point numbers, a list or mask of points, or rows by their shape."""
    groups = {} if cells is None else cells if isinstance(cells, Mapping) else {"": cells}
    shapes, rows = [], []
    for shape, given in groups.items():
        given = np.asarray(given)
        given = np.flatnonzero(given) if given.dtype == bool and given.shape == (len(points),) \
            else given
        given = given[:, None] if given.ndim == 1 else given
        if given.ndim != 2 or (given.dtype.kind not in "iu" and given.size):
            raise InputError(f"The {name or 'cells'} array has the shape {given.shape} and the "
                             f"type {given.dtype}. Give a row of point numbers for each cell.")
        shape = shape or shape_of(given, highest)
        if shape not in SHAPES or SHAPES[shape][2] not in (0, given.shape[1]):
            raise InputError(f"Cells of the shape '{shape}' in rows of {given.shape[1]} are not "
                             f"known. Give linear cells, by these names: {', '.join(SHAPES)}.")
        shapes.append(SHAPES[shape][0])
        rows.append(plain(given, INTEGERS))
    counts = [len(group) for group in rows]
    core = {"points": points, "point_count": len(points), "cell_count": sum(counts)}
    if len(rows) == 1 and counts[0] and SHAPES[shape][2]:
        core.update(shape=shapes[0], nodes=rows[0])
    elif sum(counts):
        sizes = np.repeat([group.shape[1] for group in rows], counts)
        core.update(shapes=np.repeat(np.array(shapes, np.uint8), counts), offsets=offsets_of(sizes),
                    nodes=np.concatenate([group.ravel() for group in rows]))
    return Block(core, name)


def offsets_of(sizes: np.ndarray) -> np.ndarray:
    return np.concatenate([[0], np.cumsum(sizes, dtype=np.int64)])


def split(values: np.ndarray, blocks: list[Block], kind: str) -> list[np.ndarray]:
    return np.split(values, np.cumsum([block.count(kind) for block in blocks])[:-1])
