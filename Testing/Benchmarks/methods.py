"""The filter's modes and its peers. Each prepares its input, and returns a call to time once."""
import ctypes
import glob
import subprocess
from pathlib import Path
from typing import Callable

import numpy as np
from meshes import HERE, cells_of, named, points_of, surface
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkDoubleArray
from vtkmodules.vtkCommonDataModel import VTK_LINE, VTK_TRIANGLE, VTK_VERTEX, vtkUnstructuredGrid
from vtkmodules.vtkFiltersCore import vtkImplicitPolyDataDistance


def proxy_call(name, mesh, array, **properties):
    source = simple.TrivialProducer()
    source.GetClientSideObject().SetOutput(mesh)
    source.UpdatePipeline()
    proxy = getattr(simple, name)(Input=source, **properties)

    def call():
        proxy.UpdatePipeline()
        output = proxy.GetClientSideObject().GetOutputDataObject(0)
        return vtk_to_numpy(output.GetPointData().GetArray(array))

    return call


def hopf_cole(array="Distance", **properties):
    return lambda grid, _: proxy_call("HopfColeDistance", grid, array, WallIds=[1], **properties)


def straight_on_one_core(grid: vtkUnstructuredGrid, folder: Path) -> Callable[[], np.ndarray]:
    ctypes.CDLL("libgomp.so.1").omp_set_num_threads(1)
    return hopf_cole(Route="Straight", Reference="None")(grid, folder)


def wall_flags(grid):
    corners = [cells_of(grid, kind, wall_only=True).ravel() for kind in (VTK_VERTEX, VTK_LINE)]
    return np.isin(np.arange(grid.GetNumberOfPoints()), np.concatenate(corners))


def fast_marching(grid, _):
    (plugin,) = glob.glob("/usr/lib/*/paraview-*/plugins/*/GeodesicMeasurement.so")
    simple.LoadPlugin(plugin, remote=False, ns=vars(simple))
    mesh = surface(points_of(grid), cells_of(grid, VTK_TRIANGLE))
    mesh.GetPointData().AddArray(named("Seeds", wall_flags(grid).astype(np.int32)))
    return proxy_call("FastMarchingGeodesicDistanceFieldFromBinaryField", mesh, "DistanceField",
                      SeedsNonZeroField=["POINTS", "Seeds"])


def implicit_distance(grid, _):
    wall = surface(points_of(grid), cells_of(grid, VTK_TRIANGLE, wall_only=True))

    def call():
        function, values = vtkImplicitPolyDataDistance(), vtkDoubleArray()
        function.SetInput(wall)
        function.FunctionValue(grid.GetPoints().GetData(), values)
        return abs(vtk_to_numpy(values))

    return call


def cgal_call(folder, name, x, triangles, *more):
    library = folder / "cgal_peers.so"
    source = HERE / "cgal_peers.cxx"
    if not library.exists() or library.stat().st_mtime < source.stat().st_mtime:
        subprocess.run(["c++", "-O3", "-DNDEBUG", "-DCGAL_EIGEN3_ENABLED", "-I/usr/include/eigen3",
                        "-shared", "-fPIC", source, "-lmpfr", "-lgmp", "-o", library], check=True)
    function = getattr(ctypes.CDLL(str(library)), name)

    def call():
        distance = np.empty(len(x))
        function(ctypes.c_int64(len(x)), x.ctypes, ctypes.c_int64(len(triangles)),
                 triangles.ctypes, *[array.ctypes for array in more], distance.ctypes)
        return distance

    return call


def cgal_heat(grid, folder):
    return cgal_call(folder, "heat_method", points_of(grid), cells_of(grid, VTK_TRIANGLE),
                     wall_flags(grid))


def cgal_shortest_path(grid: vtkUnstructuredGrid, folder: Path) -> Callable[[], np.ndarray]:
    return cgal_call(folder, "shortest_path", points_of(grid), cells_of(grid, VTK_TRIANGLE),
                     wall_flags(grid))


def cgal_tree(grid, folder):
    return cgal_call(folder, "aabb_tree", points_of(grid),
                     cells_of(grid, VTK_TRIANGLE, wall_only=True))


METHODS = {
    "Defaults": hopf_cole(),
    "None": hopf_cole(Correction="None"),
    "Extrapolated": hopf_cole(Correction="Extrapolated"),
    "Sharp": hopf_cole(Correction="Sharp"),
    "MUMPS": hopf_cole(Solver="MUMPS"),
    "Straight, on one core": straight_on_one_core,
    "Paper, ν = 0.01": hopf_cole(Scheme="Paper", Viscosity=0.01),
    "Paper, Soner": hopf_cole(Scheme="Paper", Reference="None"),
    "Paper, Robin": hopf_cole(Scheme="Paper", Reference="None", OuterCondition="Robin"),
    "Shortest Way": hopf_cole("ExactDistance", Reference="Shortest Way"),
    "ParaView's fast marching": fast_marching,
    "vtkImplicitPolyDataDistance": implicit_distance,
    "CGAL's heat method": cgal_heat,
    "CGAL's AABB tree": cgal_tree,
    "CGAL's shortest path": cgal_shortest_path,
}
