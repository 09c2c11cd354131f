"""Scanned and CAD surfaces from Debian's libcgal-demo, with one point as the wall."""
import tarfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from meshes import points_of, surface, tagged_grid
from methods import cgal_shortest_path
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import VTK_TRIANGLE, VTK_VERTEX, vtkUnstructuredGrid
from vtkmodules.vtkFiltersCore import vtkQuadricDecimation
from vtkmodules.vtkFiltersModeling import vtkLoopSubdivisionFilter

SAMPLES = Path("/usr/share/doc/libcgal-dev/data.tar.gz")
Triangles = tuple[np.ndarray, np.ndarray]  # the points and the corners


def read_sample(name: str) -> Triangles:
    if not SAMPLES.exists():
        raise FileNotFoundError(f"Install libcgal-demo, and let dpkg unpack {SAMPLES}.")
    with tarfile.open(SAMPLES) as archive:
        off = archive.extractfile(f"data/meshes/{name}.off")
        words = off.read().split() if off else []
    end = 4 + 3 * int(words[1])
    return (np.array(words[4:end], float).reshape(-1, 3),
            np.array(words[end:], np.int64).reshape(-1, 4)[:, 1:])


def grown_tenfold(mesh: Triangles) -> Triangles:
    """Two smooth subdivisions give 16 times the points. Decimation leaves 10, irregularly."""
    finer, coarser = vtkLoopSubdivisionFilter(), vtkQuadricDecimation()
    finer.SetInputData(surface(*mesh))
    finer.SetNumberOfSubdivisions(2)
    coarser.SetInputConnection(finer.GetOutputPort())
    coarser.SetTargetReduction(1 - 10 / 16)
    coarser.Update()
    x = points_of(coarser.GetOutput()).astype(float)
    corners = vtk_to_numpy(coarser.GetOutput().GetPolys().GetConnectivityArray()).reshape(-1, 3)
    # The wall stays in its place, as point 0.
    order = np.roll(np.arange(len(x)), -np.linalg.norm(x - mesh[0][0], axis=1).argmin())
    return x[order], np.argsort(order)[corners]


@dataclass(frozen=True)
class Surface:
    shape: str
    is_tenfold: bool = False

    def load(self, folder: Path) -> vtkUnstructuredGrid:
        path = folder / f"{self.shape}{'-tenfold' * self.is_tenfold}.npz"
        if not path.exists():
            mesh = read_sample(self.shape)
            x, triangles = grown_tenfold(mesh) if self.is_tenfold else mesh
            np.savez(path, x=x, triangles=triangles)
        stored = np.load(path)
        return tagged_grid(stored["x"], VTK_TRIANGLE, stored["triangles"], VTK_VERTEX,
                           np.zeros((1, 1), np.int64))

    def error(self, distance: np.ndarray, grid: vtkUnstructuredGrid, folder: Path) -> np.ndarray:
        """Relative, against CGAL's exact distance, which takes too long on a grown surface."""
        if self.is_tenfold:
            return np.full(1, np.nan)
        path = folder / f"{self.shape}-exact.npy"
        if not path.exists():
            np.save(path, cgal_shortest_path(grid, folder)())
        exact = np.load(path)
        return abs(distance[exact > 0] / exact[exact > 0] - 1)
