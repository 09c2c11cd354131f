"""The cells of a VTK dataset in the core's shapes. Where VTK's arrays will do, none is copied."""
from __future__ import annotations

from typing import Any, Iterator

import numpy as np
from vtkmodules import vtkCommonDataModel as vtk
from vtkmodules.util.numpy_support import vtk_to_numpy

from ._blocks import DIMENSIONS, INTEGERS, offsets_of, plain
from ._library import InputError

CURVED = ("is curved or of a rare type, which only the compiled plugin can split. Apply Tessellate "
          "first, or export linear cells")


def lists_of(cells: Any) -> tuple[np.ndarray, np.ndarray]:
    """The offsets and the nodes of a vtkCellArray."""
    if not cells.IsValid():
        raise InputError("The list of cells is damaged. Export the mesh again.")
    return (plain(vtk_to_numpy(cells.GetOffsetsArray()), INTEGERS),
            plain(vtk_to_numpy(cells.GetConnectivityArray()), INTEGERS))


def runs(starts: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """The ranges that begin at `starts`, one after another."""
    offsets = offsets_of(sizes)
    return np.repeat(starts - offsets[:-1], sizes) + np.arange(offsets[-1])


def pattern(kind: int, size: int) -> tuple[int, np.ndarray] | None:
    """The shape of the pieces of a cell, and their places in its list of points."""
    first = np.arange(size)[:, None]
    return {vtk.VTK_POLY_VERTEX: (vtk.VTK_VERTEX, first),
            vtk.VTK_POLY_LINE: (vtk.VTK_LINE, first[:-1] + [0, 1]),
            vtk.VTK_TRIANGLE_STRIP: (vtk.VTK_TRIANGLE,
                                     (first + np.where(first % 2, [1, 0, 2], [0, 1, 2]))[:-2]),
            vtk.VTK_POLYGON: (vtk.VTK_POLYGON, first[:0]),  # of fewer than three points
            vtk.VTK_PIXEL: (vtk.VTK_QUAD, np.array([[0, 1, 3, 2]])),
            vtk.VTK_VOXEL: (vtk.VTK_HEXAHEDRON, np.array([[0, 1, 3, 2, 4, 5, 7, 6]]))}.get(kind)


def polyhedra(grid: Any, cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each face its size and then its points; and the length of that list for each cell."""
    if hasattr(grid, "GetPolyhedronFaces"):  # from VTK 9.4 on
        starts, numbers = lists_of(grid.GetPolyhedronFaceLocations())
        offsets, nodes = lists_of(grid.GetPolyhedronFaces())
        counts = np.diff(starts)[cells]
        faces = numbers[runs(starts[cells], counts)]
        sizes = np.diff(offsets)[faces]
        stream = np.insert(nodes[runs(offsets[faces], sizes)], offsets_of(sizes)[:-1], sizes)
        return stream, np.diff(offsets_of(sizes + 1)[offsets_of(counts)])
    stream, starts = vtk_to_numpy(grid.GetFaces()), vtk_to_numpy(grid.GetFaceLocations())[cells] + 1
    ends, counts = starts.copy(), stream[starts - 1]
    for face in range(min(counts.max(), len(stream))):
        ends[counts > face] += abs(stream[ends[counts > face]]) + 1
    return stream[runs(starts, ends - starts)], ends - starts


def faces_of(cell: Any) -> Iterator[int]:
    for face in map(cell.GetFace, range(cell.GetNumberOfFaces())):
        yield face.GetNumberOfPoints()
        yield from map(face.GetPointId, range(face.GetNumberOfPoints()))


def listed_cells(data: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """VTK's types, offsets and nodes."""
    if data.IsA("vtkUnstructuredGrid"):
        # From VTK 9.6 on, GetCellTypes gives the array.
        types = data.GetCellTypes() if "vtkDataArray" in data.GetCellTypes.__doc__ else \
            data.GetCellTypesArray()
        return (plain(vtk_to_numpy(types), (np.uint8,)), *lists_of(data.GetCells()))
    parts = [(kind, *lists_of(cells)) for kind, cells in [
        (vtk.VTK_POLY_VERTEX, data.GetVerts()), (vtk.VTK_POLY_LINE, data.GetLines()),
        (vtk.VTK_POLYGON, data.GetPolys()), (vtk.VTK_TRIANGLE_STRIP, data.GetStrips())]
        if cells.GetNumberOfCells()]
    kinds, offsets, nodes = zip(*parts)
    types = np.repeat(np.array(kinds, np.uint8), [len(own) - 1 for own in offsets])
    if len(parts) == 1:
        return types, offsets[0], nodes[0]
    return types, offsets_of(np.concatenate(list(map(np.diff, offsets)))), np.concatenate(nodes)


def read_cells(data: Any, points: np.ndarray, hidden: np.ndarray | None, where: str) -> dict:
    """The members of hcd_block for the cells of polydata or of an unstructured grid."""
    types, offsets, nodes = listed_cells(data)
    if len(types) != len(offsets) - 1:
        raise InputError(f"The list of cells{where} is damaged. Export the mesh again.")
    types = types if hidden is None else np.where(hidden, np.uint8(0), types)
    polygons = np.flatnonzero(types == vtk.VTK_POLYGON)
    polygon_sizes = offsets[polygons + 1] - offsets[polygons]
    # Some writers store a quadratic triangle as a polygon: the corners, then the sides' middles.
    sixes = polygons[polygon_sizes == 6]
    x = points.take(nodes[offsets[sixes, None] + np.arange(6)], axis=0, mode="clip")
    sides = x[:, [1, 2, 0]] - x[:, :3]
    is_curved = ((x[:, 3:] - x[:, :3] - sides / 2)**2).sum(2) < 0.4**2 * (sides**2).sum(2)
    if is_curved.all(axis=1).any():
        raise InputError(f"Cell {sixes[is_curved.all(axis=1)][0]}{where} {CURVED}.")

    is_plain = (DIMENSIONS >= 0) | (np.arange(256) == vtk.VTK_EMPTY_CELL)
    is_plain[vtk.VTK_POLYHEDRON] = False
    is_plain = is_plain[types]
    is_plain[polygons[polygon_sizes < 3]] = False
    if is_plain.all():
        return {"cell_count": len(types), "shapes": types, "offsets": offsets, "nodes": nodes}

    sizes, kept, others = np.diff(offsets), np.flatnonzero(is_plain), np.flatnonzero(~is_plain)
    parts = [(kept, types[kept], sizes[kept], nodes[runs(offsets[kept], sizes[kept])])]
    groups = 256 * sizes[others].astype(np.int64) * (types[others] != vtk.VTK_POLYHEDRON)
    groups += types[others]
    for group in np.unique(groups):
        cells, (size, kind) = others[groups == group], divmod(int(group), 256)
        shape, pieces = pattern(kind, size) or (vtk.VTK_POLYHEDRON, None)
        lengths: Any
        try:
            if pieces is not None:
                own = nodes[runs(offsets[cells], sizes[cells])].reshape(len(cells), size)[:, pieces]
                cells, lengths = cells.repeat(len(pieces)), pieces.shape[1]
            elif kind == vtk.VTK_POLYHEDRON:
                own, lengths = polyhedra(data, cells)
            elif (kind, size) in [(vtk.VTK_PENTAGONAL_PRISM, 10), (vtk.VTK_HEXAGONAL_PRISM, 12)]:
                own = np.array([list(faces_of(data.GetCell(cell))) for cell in cells.tolist()])
                lengths = own.shape[1]
            else:
                raise InputError(f"Cell {cells[0]}{where}, of VTK's type {kind}, {CURVED}.")
        except (IndexError, AttributeError):
            raise InputError(f"The mesh is damaged: the cells{where} of VTK's type {kind} lack "
                             "points or faces. Mend it or export it again.") from None
        parts.append((cells, np.full(len(cells), shape, np.uint8),
                      np.broadcast_to(lengths, len(cells)), own.ravel()))
    wholes, shapes, sizes, nodes = map(np.concatenate, zip(*parts))
    order = np.argsort(wholes, kind="stable")
    return {"cell_count": len(order), "shapes": shapes[order], "offsets": offsets_of(sizes[order]),
            "nodes": nodes[runs(offsets_of(sizes)[order], sizes[order])],
            "wholes": wholes[order].astype(np.int32), "whole_count": len(types)}
