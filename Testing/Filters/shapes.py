"""Larger meshes made from arrays, walls that lie anywhere, and the straight distance to them."""
import itertools

import numpy as np
from meshes import CUBE, CUBE_FACES, FILLINGS, lattice, vtk_points
from vtkmodules import vtkCommonDataModel as vtk
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkFiltersSources import vtkSphereSource

BY_SIZE = {1: vtk.VTK_VERTEX, 2: vtk.VTK_LINE, 3: vtk.VTK_TRIANGLE, 4: vtk.VTK_QUAD}


def ticks(low, high, count):
    return np.linspace(low, high, count + 1)


def alike(kind, x, nodes, precision=np.float64):
    """Cells of one kind, with only the points that they use."""
    used, numbers = np.unique(nodes, return_inverse=True)
    cells, result = vtk.vtkCellArray(), vtk.vtkUnstructuredGrid()
    cells.SetData(*(numpy_to_vtk(np.array(a, dtype=np.int64), deep=True) for a in
                    (np.arange(len(nodes) + 1) * len(nodes[0]), numbers.ravel())))
    result.SetPoints(vtk_points(x[used], precision))
    result.SetCells(kind, cells)
    return result


def block(*axes, move=lambda x: x, keep=None, simplices=False, precision=np.float64):
    """The boxes between the ticks whose middles are kept, moved. A lone tick makes a patch."""
    axes = [np.atleast_1d(axis) for axis in axes] + [np.zeros(1)] * (3 - len(axes))
    x = lattice(*axes).reshape(-1, 3)
    numbers = np.arange(len(x)).reshape([len(axis) for axis in axes if len(axis) > 1])
    dimension = numbers.ndim
    corners = CUBE[:2**dimension, :dimension].astype(int)
    nodes = np.stack([numbers[tuple(slice(k, n - 1 + k) for k, n in zip(corner, numbers.shape))]
                      .ravel() for corner in corners], axis=1)
    if keep:
        nodes = nodes[keep(x[nodes].mean(axis=1))]
    kind = {1: vtk.VTK_LINE, 2: vtk.VTK_QUAD, 3: vtk.VTK_HEXAHEDRON}[dimension]
    if simplices and dimension > 1:
        kind = vtk.VTK_TRIANGLE if dimension == 2 else vtk.VTK_TETRA
        nodes = nodes[:, FILLINGS[kind]].reshape(-1, dimension + 1)
    x = move(x)
    _, first, same = np.unique(np.round(x, 12) + 0, True, True, axis=0)
    return alike(kind, x, first[same.ravel()][nodes], precision)


def polar(x):
    """From the radius, the angle in degrees and the height."""
    angle = np.radians(x[:, 1])
    return np.c_[x[:, 0] * np.cos(angle), x[:, 0] * np.sin(angle), x[:, 2]]


def rotation(degrees, axis=(0, 0, 1)):
    """The matrix that turns rows."""
    cross = np.cross(axis / np.linalg.norm(axis), np.eye(3))
    angle = np.radians(degrees)
    return np.eye(3) + np.sin(angle) * cross + (1 - np.cos(angle)) * cross @ cross


def shaken(size, dimension=3):
    """Moves the points within the unit box at random, and its boundary only within itself."""
    def move(x):
        noise = np.random.default_rng(3).uniform(-size, size, x.shape)
        return x + noise * (x > 1e-9) * (x < 1 - 1e-9) * (np.arange(3) < dimension)
    return move


def soup(corners, precision=np.float64):
    """Cells with points of their own, from places indexed [cell, corner]."""
    corners = np.array(corners, dtype=float)
    count, size = corners.shape[:2]
    return alike(BY_SIZE[size], corners.reshape(-1, 3),
                 np.arange(count * size).reshape(count, size), precision)


def corners_of(data):
    cells = data.GetPolys() if data.IsA("vtkPolyData") else data.GetCells()
    if data.IsA("vtkPolyData") and data.GetNumberOfLines() > 0:
        cells = data.GetLines()
    nodes = vtk_to_numpy(cells.GetConnectivityArray()).reshape(cells.GetNumberOfCells(), -1)
    return vtk_to_numpy(data.GetPoints().GetData()).astype(float)[nodes]


def ball(radius, centre, resolution=16):
    """Triangles, wound outwards."""
    source = vtkSphereSource()
    source.SetThetaResolution(resolution)
    source.SetPhiResolution(resolution)
    source.Update()
    return 2 * radius * corners_of(source.GetOutput()) + centre


def brick(low, high, counts=(1,) * 6):
    """Triangles, wound outwards. Each side is cut into its own count of strips both ways."""
    triangles = []
    for face, count in zip(CUBE_FACES, counts):
        a, b, _, d = np.where(CUBE == 1, high, low)[list(face)]
        triangles.append(corners_of(block(
            ticks(0, 1, count), ticks(0, 1, count), simplices=True,
            move=lambda x: a + x[:, :1] * (b - a) + x[:, 1:2] * (d - a))))
    return np.concatenate(triangles)


def path(x):
    x = np.array(x, dtype=float)
    return np.stack([x[:-1], x[1:]], axis=1)


def circle(radius, centre, count=48):
    """Segments, anticlockwise."""
    degrees = np.arange(count + 1) % count * 360 / count
    return path(polar(np.c_[radius + 0 * degrees, degrees, 0 * degrees]) + centre)


def distance_to(corners, x):
    """By brute force, to points, segments or triangles."""
    corners, least = np.array(corners, dtype=float), np.full(len(x), np.inf)
    for shape in corners:
        for a, b in itertools.combinations_with_replacement(shape, 2):
            if len(shape) == 1 or (a != b).any():
                share = np.clip((x - a) @ (b - a) / max((b - a) @ (b - a), 1e-300), 0, 1)
                least = np.minimum(least, np.linalg.norm(x - a - np.outer(share, b - a), axis=1))
        normal = np.cross(shape[1] - shape[0], shape[2] - shape[0]) if len(shape) == 3 else 0
        if np.any(normal):
            inwards = np.cross(normal, np.roll(shape, -1, axis=0) - shape)
            is_over = (x @ inwards.T >= (shape * inwards).sum(axis=1)).all(axis=1)
            height = abs((x - shape[0]) @ normal) / np.linalg.norm(normal)
            least = np.where(is_over, np.minimum(least, height), least)
    return least


def radius(x):
    return np.linalg.norm(x, axis=-1)


def over_an_edge(x, source, edge):
    """The way from a source that bends round a line along z, through the point `edge`."""
    return np.hypot(radius(x[:, :2] - edge) + radius(np.subtract(source[:2], edge)),
                    x[:, 2] - source[2])


def round_a_plate(x, source, edge):
    """The plate stands on the x axis and ends at `edge`. The source is to its left."""
    with np.errstate(divide="ignore", invalid="ignore"):
        height = source[1] + (x[:, 1] - source[1]) * (edge[0] - source[0]) / (x[:, 0] - source[0])
    is_hidden = (x[:, 0] > edge[0] + 1e-9) & (height < edge[1])
    return np.where(is_hidden, over_an_edge(x, source, edge), radius(x - source))
