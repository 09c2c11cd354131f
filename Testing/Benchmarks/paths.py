"""Shortest paths on real surfaces, from vertices to point 0, beside CGAL and ParaView."""
import glob
import time

import numpy as np
from meshes import cells_of, points_of, surface
from methods import cgal_call, cgal_shortest_path
from paraview import simple
from surfaces import Surface
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import VTK_TETRA, VTK_TRIANGLE

STARTS = 1000
# ParaView's filter solves anew for each path, so it gets only the first of the starts.
FEW_STARTS = 10


def source_of(data):
    source = simple.TrivialProducer()
    source.GetClientSideObject().SetOutput(data)
    source.UpdatePipeline()
    return source


def cloud(x):
    return source_of(surface(x, np.zeros((0, 3), np.int64)))


def timed(proxy):
    start = time.perf_counter()
    proxy.UpdatePipeline()
    return time.perf_counter() - start, proxy.GetClientSideObject().GetOutputDataObject(0)


# Each method gives the seconds before its first path, those of a path, and the paths' lengths.
def hopf_cole(grid, starts, _):
    x = points_of(grid)
    distance = simple.HopfColeDistance(Input=source_of(grid), WallIds=[1])
    paths = simple.HopfColeShortestPaths(Input=distance, Starts=cloud(x[:1]))
    before = timed(distance)[0], timed(paths)[0]
    paths.Starts = cloud(x[starts])
    seconds, lines = timed(paths)
    return before, seconds / len(starts), vtk_to_numpy(lines.GetCellData().GetArray("Length"))


def cgal(grid, starts, folder):
    seconds = np.zeros(2)
    lengths = cgal_call(folder, "traced_paths", points_of(grid), cells_of(grid, VTK_TRIANGLE),
                        np.isin(np.arange(grid.GetNumberOfPoints()), starts), seconds)()
    return seconds[:1], seconds[1] / len(starts), lengths[starts]


def geodesic_filter(grid, starts, _):
    (plugin,) = glob.glob("/usr/lib/*/paraview-*/plugins/*/GeodesicMeasurement.so")
    simple.LoadPlugin(plugin, remote=False, ns=vars(simple))
    x = points_of(grid)
    mesh = source_of(surface(x, cells_of(grid, VTK_TRIANGLE)))
    seconds, lengths = [], []
    for start in starts[:FEW_STARTS]:
        spent, line = timed(simple.GeodesicMeasurement(Input=mesh, Endpoints=cloud(x[[start, 0]])))
        seconds.append(spent)
        lengths.append(line.GetFieldData().GetArray("TotalLength").GetValue(0))
    return (), np.mean(seconds), np.array(lengths)


METHODS = {"Hopf-Cole Shortest Paths": hopf_cole, "CGAL's shortest path": cgal,
           "ParaView's Geodesic Measurement": geodesic_filter}


def weigh_paths(folder, case):
    """A row of a table: the median of five runs, each with new filters and new starts."""
    grid, random, runs = case.load(folder), np.random.default_rng(0), []
    x = points_of(grid)
    cells = cells_of(grid, VTK_TRIANGLE if isinstance(case, Surface) else VTK_TETRA)
    for _ in range(5):
        distance = simple.HopfColeDistance(Input=source_of(grid), WallIds=[1])
        paths = simple.HopfColeShortestPaths(Input=distance, Starts=cloud(x[:1]))
        runs.append([timed(distance)[0]])
        timed(paths)
        weights = random.dirichlet(np.ones(cells.shape[1]), STARTS)
        for starts in (random.choice(x, STARTS),
                       np.einsum("ij,ijk->ik", weights, x[random.choice(cells, STARTS)])):
            paths.Starts = cloud(starts)
            runs[-1].append(timed(paths)[0])
    return (f"{case.shape.capitalize()}, {len(x):,}",
            *(f"{seconds:.3f}" for seconds in np.median(runs, axis=0)))


def measure_paths(folder, name):
    """Yields the rows of a table."""
    grid = Surface(name).load(folder)
    exact = cgal_shortest_path(grid, folder)()
    starts = 1 + np.random.default_rng(0).choice(len(exact) - 1, STARTS, replace=False)
    title = f"{name.capitalize()}, {len(exact):,}"
    for method, measure in METHODS.items():
        before, each, lengths = measure(grid, starts, folder)
        error = abs(lengths / exact[starts[:len(lengths)]] - 1)
        yield (title, method, " + ".join(f"{seconds:.3g}" for seconds in before) or "0",
               f"{1000 * each:.4g}", f"{error.mean():.0e} / {error.max():.0e}")
        title = ""
