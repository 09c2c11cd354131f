"""NumPy's points and cells as a dataset of the core: a dictionary of hcd_dataset's members."""
from __future__ import annotations

from typing import Any, Mapping

import numpy as np

from ._library import InputError

# By meshio's names: the number that VTK gives a shape, its dimension, and its size.
SHAPES = {"vertex": (1, 0, 1), "line": (3, 1, 2), "triangle": (5, 2, 3), "quad": (9, 2, 4),
          "tetra": (10, 3, 4), "pyramid": (14, 3, 5), "wedge": (13, 3, 6), "hexahedron": (12, 3, 8),
          "polygon": (7, 2, 0)}
REALS, INDICES = ("f8", "f4"), ("i8", "i4")
NUMBERS = (*REALS, *INDICES, "i2", "i1", "u8", "u4", "u2", "u1")
KINDS = ["point", "cell", "field"]  # by hcd_association


def plain(values: Any, types: tuple[str, ...]) -> np.ndarray:
    """The array itself where the core can read it in place, and else a copy in the first type."""
    values = np.asarray(values)
    return np.require(values, values.dtype if values.dtype in types else types[0], ["C", "A"])


def rows_of(values: np.ndarray, offsets: np.ndarray | None = None) -> dict[str, Any]:
    return {"count": len(values) if offsets is None else len(offsets) - 1,
            "offsets": None if offsets is None else plain(offsets, INDICES),
            "value_count": values.size, "values": plain(values, INDICES)}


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
        if not any((np.isin(cells, probe).sum(axis=1) == 3).any() for probe in probes):
            raise InputError("The cells of four points do not seem to be tetrahedra. Say what "
                             "they are, as {'quad': cells} or {'tetra': cells}.")
    return fitting[-1] if fitting else "polygon" if highest < 3 else f"{cells.shape[1]} points"


def dataset_of(points: np.ndarray, cells: Any, highest: int, name: str = "") -> dict[str, Any]:
    """`cells` is None, rows of point numbers, a list or mask of points, or rows by their shape."""
    groups: list[dict[str, Any]] = []
    for shape, given in ({} if cells is None else cells if isinstance(cells, Mapping) else
                         {"": cells}).items():
        given = np.asarray(given)
        if given.dtype == bool and given.shape == (len(points),):
            given = np.flatnonzero(given)
        given = given[:, None] if given.ndim == 1 else given
        if given.ndim != 2 or (given.dtype.kind not in "iu" and given.size):
            raise InputError(f"The {name or 'cells'} array has the shape {given.shape} and the "
                             f"type {given.dtype}. Give a row of point numbers for each cell.")
        shape = shape or shape_of(given, highest)
        if shape not in SHAPES or SHAPES[shape][2] not in (0, given.shape[1]):
            raise InputError(f"Cells of the shape '{shape}' in rows of {given.shape[1]} are not "
                             f"known. Give linear cells, by these names: {', '.join(SHAPES)}.")
        groups.append({"types": [SHAPES[shape][0]], "nodes": rows_of(given)})
    return {"name": name, "points": points, "groups": groups, "arrays": [],
            "point_count": len(points), "cell_count": sum(own["nodes"]["count"] for own in groups)}


def patch_of(mesh: list[dict], name: str, faces: Any) -> dict[str, Any]:
    """A dataset of faces on the mesh's own points, which the selector `name` chooses."""
    if len(mesh) != 1 or mesh[0]["points"] is None or hasattr(faces, "IsA"):
        raise InputError(f"`{name}` holds numbers in one array of points. Choose in an image by "
                         f"`{name}_ids`, and in a composite by `{name}_blocks`. Give a wall with "
                         "points of its own as `walls`.")
    patch = dataset_of(mesh[0]["points"], faces, 2, name)
    if patch["cell_count"] == 0:
        raise InputError(f"`{name}` is empty. Give it faces, or leave it out.")
    return {**patch, "selectors": [name]}


def attach(arrays: Mapping[str, Any], walls: list[dict]) -> None:
    """Puts the caller's arrays on the one dataset that is wall."""
    for name, given in arrays.items():
        values = np.asarray(given)
        fitting = [number for wall in walls[:1] for number, kind in enumerate(KINDS[:2])
                   if values.shape[:1] == (wall[f"{kind}_count"],) and values.ndim < 3]
        if len(walls) != 1 or not fitting:
            raise InputError(f"The wall's array '{name}' has the shape {values.shape}. Give a "
                             "value for each point of the mesh or each face of `wall`; or else for "
                             "each point or cell of `walls`.")
        values = plain(values.astype("u1") if values.dtype == bool else values, NUMBERS)
        walls[0]["arrays"].insert(0, {"name": name, "association": fitting[0], "values": values,
                                      "components": values[0].size, "count": len(values)})
