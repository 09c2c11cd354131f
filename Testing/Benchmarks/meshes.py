"""The benchmarks' meshes, whose wall has the id 1, and their exact distances."""
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import (VTK_HEXAHEDRON, VTK_LINE, VTK_QUAD, VTK_TETRA,
                                           VTK_TRIANGLE, VTK_VERTEX, vtkCellArray, vtkPolyData,
                                           vtkUnstructuredGrid)
from vtkmodules.vtkIOLegacy import vtkUnstructuredGridReader

HERE = Path(__file__).resolve().parent
CORNERS = {VTK_VERTEX: 1, VTK_LINE: 2, VTK_TRIANGLE: 3, VTK_QUAD: 4, VTK_TETRA: 4,
           VTK_HEXAHEDRON: 8}


@dataclass(frozen=True)
class Case:
    shape: str  # a Gmsh geometry, "layer" or "pores"
    size: float  # of the cells; for a layer or pores, 1 over the number of points each way

    def exact(self, x):
        radius = np.linalg.norm(x, axis=1)
        if self.shape == "pores":
            return np.full(len(x), np.nan)
        if self.shape in ("half_annulus", "bend"):
            radius = np.maximum(np.hypot(x[:, 0], x[:, 1]), 1)
            angle = np.arctan2(abs(x[:, 1]), x[:, 0])
            around = np.sqrt(radius**2 - 1) + angle - np.arccos(1 / radius)
            return np.where(x[:, 0] >= 1, x[:, 1], around)
        if self.shape == "sphere":
            return np.arcsin(x[:, 2])
        return (np.hypot(x[:, 0], x[:, 1]) if self.shape == "layer" else radius) - 1

    def error(self, distance: np.ndarray, grid: vtkUnstructuredGrid, _: Path) -> np.ndarray:
        return abs(distance - self.exact(points_of(grid)))

    def meshed(self, folder, suffix="vtk"):
        """The file that Gmsh makes, once."""
        path = folder / f"{self.shape}-{self.size}.{suffix}"
        if not path.exists():
            home = HERE if self.shape in ("sphere", "bend") else HERE.parent.parent / "data"
            partial = path.with_name("partial")
            kind = ["-format", "vtk", "-bin"] if suffix == "vtk" else ["-format", "msh2"]
            subprocess.run(["gmsh", home / f"{self.shape}.geo", "-3", "-setnumber", "size",
                            str(self.size), "-v", "2", *kind, "-o", partial], check=True)
            partial.rename(path)
        return path

    def load(self, folder):
        if self.shape == "layer":
            return boundary_layer(round(1 / self.size))
        if self.shape == "pores":
            return porous_block(round(1 / self.size))
        reader = vtkUnstructuredGridReader()
        reader.SetFileName(str(self.meshed(folder)))
        reader.Update()
        return reader.GetOutput()


class WallOf(Case):
    """The wall of a mesh of tetrahedra, and just one of those."""

    def load(self, folder: Path) -> vtkUnstructuredGrid:
        grid = super().load(folder)
        cell, wall = cells_of(grid, VTK_TETRA)[0], cells_of(grid, VTK_TRIANGLE, wall_only=True)
        used, corners = np.unique(np.append(cell, wall), return_inverse=True)
        return tagged_grid(points_of(grid)[used], VTK_TETRA, corners[None, :4], VTK_TRIANGLE,
                           corners[4:].reshape(-1, 3))


def points_of(mesh):
    return vtk_to_numpy(mesh.GetPoints().GetData())


def cells_of(grid, kind, wall_only=False):
    chosen = vtk_to_numpy(grid.GetCellTypesArray()) == kind
    if wall_only:
        chosen &= vtk_to_numpy(grid.GetCellData().GetArray("CellEntityIds")) == 1
    starts = vtk_to_numpy(grid.GetCells().GetOffsetsArray())[:-1][chosen]
    corners = vtk_to_numpy(grid.GetCells().GetConnectivityArray())
    return corners[starts[:, None] + np.arange(CORNERS[kind])].astype(np.int64)


def vtk_points(x):
    points = vtkPoints()
    points.SetData(numpy_to_vtk(x, deep=True))
    return points


def vtk_cells(*groups):
    sizes = np.concatenate([np.full(len(group), group.shape[1]) for group in groups])
    corners = np.concatenate([group.ravel() for group in groups])
    cells = vtkCellArray()
    cells.SetData(numpy_to_vtkIdTypeArray(np.append(0, np.cumsum(sizes)), deep=True),
                  numpy_to_vtkIdTypeArray(corners, deep=True))
    return cells


def named(name, values):
    array = numpy_to_vtk(values, deep=True)
    array.SetName(name)
    return array


def surface(x, triangles):
    mesh = vtkPolyData()
    mesh.SetPoints(vtk_points(x))
    mesh.SetPolys(vtk_cells(triangles))
    return mesh


def tagged_grid(x: np.ndarray, kind: int, cells: np.ndarray, wall_kind: int,
                wall: np.ndarray) -> vtkUnstructuredGrid:
    counts = [len(cells), len(wall)]
    grid = vtkUnstructuredGrid()
    grid.SetPoints(vtk_points(x))
    kinds = np.repeat([kind, wall_kind], counts).astype(np.uint8)
    grid.SetCells(numpy_to_vtk(kinds, deep=True), vtk_cells(cells, wall))
    grid.GetCellData().AddArray(named("CellEntityIds", np.repeat([3, 1], counts).astype(np.int32)))
    return grid


def boundary_layer(count):
    """Hexahedra round the unit cylinder, from a first cell of 1e-6 to a far field of 500."""
    radius = 1 + np.append(0, np.geomspace(1e-6, 500, count - 1))
    angle = np.linspace(0, 2 * np.pi, count, endpoint=False)
    z, angle, radius = np.meshgrid(np.linspace(0, 5, count), angle, radius, indexing="ij")
    x = np.stack([radius * np.cos(angle), radius * np.sin(angle), z], axis=-1).reshape(-1, 3)

    here = np.arange(count**3).reshape(count, count, count)
    beside = np.roll(here, -1, axis=1)
    quads = np.stack([here[:-1], beside[:-1], beside[1:], here[1:]], axis=-1)
    hexahedra = np.concatenate([quads[:, :, :-1], quads[:, :, 1:]], axis=-1).reshape(-1, 8)
    wall = quads[:, :, 0].reshape(-1, 4)
    return tagged_grid(x, VTK_HEXAHEDRON, hexahedra, VTK_QUAD, wall)


def porous_block(count: int) -> vtkUnstructuredGrid:
    """Voxels of the unit cube between staggered grains, with the wall at x = 0."""
    x = np.stack(np.meshgrid(*[np.linspace(0, 1, count)] * 3, indexing="ij"), -1).reshape(-1, 3)
    here = np.arange(count**3).reshape(count, count, count)
    quads = np.stack([here[:, :-1, :-1], here[:, 1:, :-1], here[:, 1:, 1:], here[:, :-1, 1:]], -1)
    hexahedra = np.concatenate([quads[:-1], quads[1:]], axis=-1).reshape(-1, 8)

    in_lattice = 4 * x[hexahedra].mean(axis=1) % 1
    is_pore = np.all([np.linalg.norm((in_lattice + shift) % 1 - 0.5, axis=1) > 0.38
                      for shift in (0, 0.5)], axis=0)
    used, corners = np.unique(hexahedra[is_pore], return_inverse=True)
    hexahedra, x = corners.reshape(-1, 8), x[used]
    return tagged_grid(x, VTK_HEXAHEDRON, hexahedra, VTK_QUAD,
                       hexahedra[x[hexahedra[:, 0], 0] == 0, :4])
