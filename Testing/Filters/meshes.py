"""Small meshes. A cell is its VTK type and the places of its nodes, a polyhedron's by faces."""
import itertools

import numpy as np
from vtkmodules import vtkCommonDataModel as vtk
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkIdList, vtkPoints

SQUARE = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)], dtype=float)
CUBE = np.vstack([SQUARE, SQUARE + (0, 0, 1)])
CUBE_FACES = [(0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]

# How each linear type fills a box, by the box's corners and, as 8, its centre.
FILLINGS = {
    vtk.VTK_TRIANGLE: [(0, 1, 2), (0, 2, 3)],
    vtk.VTK_QUAD: [(0, 1, 2, 3)],
    vtk.VTK_POLYGON: [(0, 1, 2, 3)],
    vtk.VTK_PIXEL: [(0, 1, 3, 2)],
    vtk.VTK_TRIANGLE_STRIP: [(0, 1, 3, 2)],
    vtk.VTK_TETRA: [(0, a, b, 6) for a, b in ((1, 2), (2, 3), (3, 7), (7, 4), (4, 5), (5, 1))],
    vtk.VTK_PYRAMID: [face + (8,) for face in CUBE_FACES],
    vtk.VTK_WEDGE: [(0, 1, 2, 4, 5, 6), (0, 2, 3, 4, 6, 7)],
    vtk.VTK_HEXAHEDRON: [tuple(range(8))],
    vtk.VTK_VOXEL: [(0, 1, 3, 2, 4, 5, 7, 6)],
}

# Renumberings of a cell that generate its rotations.
TURNS = {
    vtk.VTK_TRIANGLE: [(1, 2, 0)],
    vtk.VTK_QUAD: [(1, 2, 3, 0)],
    vtk.VTK_TETRA: [(1, 2, 0, 3), (1, 0, 3, 2)],
    vtk.VTK_PYRAMID: [(1, 2, 3, 0, 4)],
    vtk.VTK_WEDGE: [(1, 2, 0, 4, 5, 3), (3, 5, 4, 0, 2, 1)],
    vtk.VTK_HEXAHEDRON: [(1, 2, 3, 0, 5, 6, 7, 4), (3, 2, 6, 7, 0, 1, 5, 4)],
}


def boxes(kind, *ticks):
    """Cells of `kind` that fill the boxes between the `ticks` of two or three axes."""
    spans = [list(zip(axis[:-1], axis[1:])) for axis in ticks] + [[(0, 0)]] * (3 - len(ticks))
    cells = []
    for box in itertools.product(*spans):
        low, high = np.transpose(box)
        corners = np.where(CUBE == 1, high, low).astype(float)
        corners = np.vstack([corners, corners.mean(axis=0)])
        if kind == vtk.VTK_POLYHEDRON:
            cells.append((kind, [corners[list(face)] for face in CUBE_FACES]))
        else:
            cells += [(kind, corners[list(nodes)]) for nodes in FILLINGS[kind]]
    return cells


def turned(cells, seed=1):
    """Numbers each cell from another corner, so that no two neighbours agree by luck."""
    random, result = np.random.default_rng(seed), []
    for kind, x in cells:
        for _ in range(random.integers(8) if kind in TURNS else 0):
            x = x[list(TURNS[kind][random.integers(len(TURNS[kind]))])]
        result.append((kind, x))
    return result


def moved(cells, move):
    return [(kind, [move(face) for face in x] if kind == vtk.VTK_POLYHEDRON else move(x))
            for kind, x in cells]


def facets(cells, holds):
    """The edges of quads or the faces of hexahedra whose every corner `holds`."""
    found = {}
    for kind, x in cells:
        sides = CUBE_FACES if kind == vtk.VTK_HEXAHEDRON else [(0, 1), (1, 2), (2, 3), (3, 0)]
        for side in (x[list(nodes)] for nodes in sides):
            if holds(side).all():
                found[frozenset(map(tuple, side))] = side
    return [(vtk.VTK_QUAD if len(side) == 4 else vtk.VTK_LINE, side) for side in found.values()]


def vtk_points(x, precision=np.float64):
    points = vtkPoints()
    points.SetData(numpy_to_vtk(np.array(x, dtype=precision).reshape(-1, 3), deep=True))
    return points


def grid(cells, side=lambda place, centre: 0, precision=np.float64):
    """Cells share a point where they have the same place, and the same `side` of it."""
    numbers, places, result = {}, [], vtk.vtkUnstructuredGrid()

    def number(place, centre):
        key = (*np.round(place, 12), side(place, centre))
        if key not in numbers:
            numbers[key] = len(places)
            places.append(place)
        return numbers[key]

    result.Allocate(len(cells))
    for kind, x in cells:
        centre = np.vstack(x).mean(axis=0)
        if kind == vtk.VTK_POLYHEDRON:
            stream = [entry for face in x for entry in
                      [len(face)] + [number(place, centre) for place in face]]
            result.InsertNextCell(kind, id_list([len(x)] + stream))
        else:
            result.InsertNextCell(kind, id_list([number(place, centre) for place in x]))
    result.SetPoints(vtk_points(places, precision))
    return result


def id_list(numbers):
    ids = vtkIdList()
    for number in numbers:
        ids.InsertNextId(number)
    return ids


def add_array(attributes, name, values):
    array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
    array.SetName(name)
    attributes.AddArray(array)
    return array


def tagged(domain, *walls, name="CellEntityIds", dtype=np.int32, **options):
    """A grid whose walls have the ids 1, 2, ... As from Gmsh, the domain has the id 1 too."""
    mesh = grid(domain + sum(walls, []), **options)
    ids = [1] * len(domain) + [n + 1 for n, wall in enumerate(walls) for _ in wall]
    add_array(mesh.GetCellData(), name, np.array(ids, dtype=dtype))
    return mesh


def tag_points(mesh, holds):
    x = np.array([mesh.GetPoint(point) for point in range(mesh.GetNumberOfPoints())])
    add_array(mesh.GetPointData(), "BoundaryId", holds(x.reshape(-1, 3)).astype(np.int32))
    return mesh


def structured(x):
    """A structured grid from places indexed [i, j, k]."""
    result = vtk.vtkStructuredGrid()
    result.SetDimensions(x.shape[:3])
    result.SetPoints(vtk_points(x.transpose(2, 1, 0, 3)))
    return result


def lattice(*ticks):
    return np.stack(np.meshgrid(*ticks, indexing="ij"), axis=-1).astype(float)


def multiblock(**blocks):
    result = vtk.vtkMultiBlockDataSet()
    for number, (name, block) in enumerate(blocks.items()):
        result.SetBlock(number, block)
        result.GetMetaData(number).Set(result.NAME(), name)
    return result


def to_box(*size):
    """The distance to the boundary of a box that starts at the origin."""
    return lambda x: np.minimum(x[:, :len(size)], size - x[:, :len(size)]).min(axis=1)


def on(axis, level):
    return lambda x: abs(x[:, axis] - level) < 1e-12


def along(axis):
    return lambda x: x[:, axis]
