"""scenes.py PLUGIN FILE: runs a plugin on each kind of dataset, and pickles all that it gives."""
import inspect
import pickle
import re
import sys
from pathlib import Path

import meshes
import numpy as np
from meshes import add_array, boxes, facets, grid, multiblock, on, tag_points, tagged
from paraview import simple
from vtkmodules import vtkCommonDataModel as vtk
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkLogger, vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkFiltersCore import vtkStripper
from vtkmodules.vtkFiltersSources import vtkCellTypeSource, vtkRegularPolygonSource, vtkSphereSource

DATA = Path(__file__).resolve().parents[2] / "data"
TICKS = np.linspace(0, 1, 5)
ALL_OUTPUTS = dict(ComputeDirection=1, ComputeNearestWallId=1, ComputeRelativeError=1,
                   ComputeCellDistance=1, ComputeNearestWallPoint=1)


def load(plugin):
    # ParaView 5.11.0 needs this for any plugin in Python.
    inspect.getargspec = inspect.getfullargspec
    simple.LoadPlugin(str(plugin), remote=False, ns=vars(simple))


def made(algorithm, source=None, **settings):
    for name, value in settings.items():
        getattr(algorithm, f"Set{name}")(value)
    if source is not None:
        algorithm.SetInputData(source)
    algorithm.Update()
    return algorithm.GetOutput()


def image(*size):
    result = vtk.vtkImageData()
    result.SetExtent([bound for count in size for bound in (2, count + 1)])
    result.SetSpacing(0.1, 0.2, 0.15)
    result.SetDirectionMatrix(0.6, -0.8, 0, 0.8, 0.6, 0, 0, 0, 1)
    return result


def labelled(mesh, kind, labels, name="BoundaryId", dtype=np.uint8):
    values = np.zeros(getattr(mesh, f"GetNumberOf{kind}s")(), dtype)
    for label, items in labels.items():
        values[items] = label
    add_array(getattr(mesh, f"Get{kind}Data")(), name, values)
    return mesh


def hiding(mesh, kind, items):
    flag = getattr(vtk.vtkDataSetAttributes, f"HIDDEN{kind.upper()}")
    return labelled(mesh, kind, {flag: items}, "vtkGhostType")


def collection(**parts):
    result = vtk.vtkPartitionedDataSetCollection()
    for number, (name, partitions) in enumerate(parts.items()):
        for position, data in enumerate(partitions):
            result.SetPartition(number, position, data)
        result.GetMetaData(number).Set(result.NAME(), name)
    return result


def kinds_of_dataset():
    for kind in [*meshes.FILLINGS, vtk.VTK_POLYHEDRON]:
        is_solid = kind >= vtk.VTK_TETRA
        yield f"type {kind}", grid(boxes(kind, *[TICKS] * (2 + is_solid))), ALL_OUTPUTS
    for kind in (vtk.VTK_PENTAGONAL_PRISM, vtk.VTK_HEXAGONAL_PRISM):
        prisms = made(vtkCellTypeSource(), CellType=kind, BlocksDimensions=(3, 3, 3))
        yield f"type {kind}", labelled(prisms, "Point", {1: [0]}), dict(WallIds=[1], **ALL_OUTPUTS)
    ball = labelled(made(vtkSphereSource()), "Point", {1: [0]})
    corners = [(0, 0, 0), (2, 0, 0), (0, 2, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
    yield "a quadratic polygon", labelled(grid([(vtk.VTK_POLYGON, np.array(corners))]), "Point",
                                          {1: [0]}), dict(WallIds=[1])
    yield "polydata", ball, dict(WallIds=[1], Reference="Shortest Way")
    yield "strips", made(vtkStripper(), ball), dict(WallIds=[1], **ALL_OUTPUTS)
    yield "image", image(6, 5, 4), ALL_OUTPUTS
    yield "labelled voxels", labelled(image(6, 5, 4), "Cell", {3: [7, 8], 5: [50]}), dict(
        WallIds=[3, 5], ComputeSignedDistance=1, **ALL_OUTPUTS)
    yield "transformed voxels", labelled(image(6, 5, 4), "Cell", {3: [7, 8], 5: [50]}), dict(
        WallIds=[3, 5], Scheme="Geometric", ComputeSignedDistance=1, **ALL_OUTPUTS)
    shorts = labelled(image(6, 5, 1), "Point", {3: [7, 8]}, dtype=np.int16)
    yield "transformed points", shorts, dict(WallIds=[3], MaxDistance=0.3, Reference="Shortest Way")
    for kind, wall, plate in [("Cell", [0], [3, 10, 17]), ("Point", [0, 8], [3, 11, 19, 5])]:
        yield f"mask on {kind}s", labelled(image(8, 7, 1), kind, {1: wall, 2: plate}), dict(
            WallIds=[1], ObstacleIds=[2], WallArrays=["BoundaryId"], **ALL_OUTPUTS)
        solids = labelled(grid(boxes(vtk.VTK_QUAD, TICKS, TICKS)), kind, {1: [0], 2: [10]})
        yield f"solid {kind}s", solids, dict(WallIds=[1], ObstacleIds=[2])
    line = made(vtkRegularPolygonSource(), GeneratePolygon=0)
    yield "a polyline", labelled(line, "Point", {1: [0]}), dict(WallIds=[1], **ALL_OUTPUTS)
    yield "blanked image", hiding(image(7, 6, 1), "Point", [17]), ALL_OUTPUTS
    yield "hidden cells", hiding(grid(boxes(vtk.VTK_QUAD, TICKS, TICKS)), "Cell", [5]), ALL_OUTPUTS
    yield "hidden points", hiding(grid(boxes(vtk.VTK_QUAD, TICKS, TICKS)), "Point", [0]), {}
    yield "structured", meshes.structured(meshes.lattice(TICKS, TICKS**2, TICKS)), ALL_OUTPUTS
    rectilinear = vtk.vtkRectilinearGrid()
    rectilinear.SetDimensions(5, 5, 5)
    for axis in "XYZ":
        getattr(rectilinear, f"Set{axis}Coordinates")(numpy_to_vtk(TICKS**2, deep=True))
    yield "rectilinear", rectilinear, {}
    yield "single precision", grid(boxes(vtk.VTK_QUAD, TICKS, TICKS), precision=np.float32), {}
    yield "empty", vtk.vtkUnstructuredGrid(), {}


def kinds_of_choice():
    cubes = boxes(vtk.VTK_HEXAHEDRON, TICKS, TICKS, TICKS)
    left, right, floor = (facets(cubes, on(*plane)) for plane in [(0, 0), (0, 1), (2, 0)])
    baffle = facets(cubes, lambda x: on(0, 0.5)(x) & (x[:, 1] < 0.8))
    mesh = tagged(cubes, left, right, floor, baffle)
    case = multiblock(fluid=grid(cubes), patches=multiblock(**{
        "left side": grid(left), "floor": grid(floor), "baffle": grid(baffle)}))
    add_array(mesh.GetPointData(), "place", vtk_to_numpy(mesh.GetPoints().GetData()))
    yield "wall arrays", mesh, dict(WallIds=[1, 3], WallArrays=["place", "CellEntityIds"],
                                    ComputeCellDistance=1)
    yield "error: no such wall array", mesh, dict(WallIds=[1], WallArrays=["shear"])
    yield "ids", mesh, dict(WallIds=[1, 3], ComputeFirstCellDistance=1, **ALL_OUTPUTS)
    yield "obstacle", mesh, dict(WallIds=[1], ObstacleIds=[4], Reference="Shortest Way")
    yield "periodic sides", mesh, dict(WallIds=[3], PeriodicIds=[1, 2])
    yield "given period", mesh, dict(WallIds=[3], PeriodicTranslations=[1, 0, 0])
    yield "expression", mesh, dict(WallIds=[1], Reference="Expression", ReferenceExpression="2*x")
    yield "paper", mesh, dict(WallIds=[1], Scheme="Paper Lumped", Viscosity=0.3, Solver="MUMPS")
    yield "geometric", mesh, dict(WallIds=[1], Scheme="Geometric")
    yield "straight", mesh, dict(WallIds=[1], Route="Straight", Reference="None")
    yield "selectors", case, dict(WallBlocks=["//left side", "/Root/patches/floor"],
                                  ObstacleBlocks=["//baffle"], **ALL_OUTPUTS)
    parts = collection(fluid=[grid(cubes[:32]), grid(cubes[32:])], floor=[grid(floor)])
    yield "collection", parts, dict(WallBlocks=["//floor"], **ALL_OUTPUTS)
    yield "free wall", mesh, dict(Walls=made(vtkSphereSource(), Center=(0.5, 0.5, 0.5), Radius=0.3),
                                  ComputeSignedDistance=1)
    ring = made(vtkRegularPolygonSource(), GeneratePolygon=0, Center=(0.5, 0.5, 0), Radius=0.3)
    yield "free polyline", grid(boxes(vtk.VTK_QUAD, TICKS, TICKS)), dict(Walls=ring)
    points = grid(cubes)
    tag_points(points, on(1, 0))
    add_array(points.GetPointData(), "Phi", np.arange(125.0))
    yield "points, and a name that is taken", points, dict(
        BoundaryArray=["POINTS", "BoundaryId"], WallIds=[1], Reference="Array",
        ReferenceArray=["POINTS", "Phi"])
    yield "a file", simple.OpenDataFile(str(DATA / "half_annulus.vtk")), dict(WallIds=[1])

    yield "warning: a patch inside", case, dict(ComputeFirstCellDistance=1)
    yield "warning: one id is missing", mesh, dict(WallIds=[1, 9])
    yield "error: no such id", mesh, dict(WallIds=[9])
    yield "error: no id chosen", mesh, dict(BoundaryArray=["CELLS", "CellEntityIds"])
    yield "error: no such array", mesh, dict(BoundaryArray=["CELLS", "Tags"], WallIds=[1])
    yield "error: no usual array", grid(cubes), dict(WallIds=[1])
    yield "error: empty walls", mesh, dict(Walls=vtk.vtkPolyData())
    yield "error: an option", mesh, dict(Viscosity=-1)
    yield "error: an expression", mesh, dict(Reference="Expression", ReferenceExpression="2*")


def source_of(data):
    if hasattr(data, "SMProxy"):
        return data
    source = simple.TrivialProducer()
    source.GetClientSideObject().SetOutput(data)
    return source


def filter_on(mesh, **properties):
    walls = properties.pop("Walls", None)
    proxy = simple.HopfColeDistance(Input=source_of(mesh)) if walls is None else \
        simple.HopfColeDistanceToSurface(Input=source_of(mesh), Walls=source_of(walls))
    for name, value in properties.items():
        setattr(proxy, name, value)
    return proxy


def messages_of(action):
    vtkOutputWindow.SetInstance(window := vtkStringOutputWindow())
    action()
    return re.findall(r"(?:\(0x\w+\)|Hopf-Cole [\w ]+): (.*)", window.GetOutput() or "")


def arrays_in(data, place=""):
    found = {f"{place}type": data.GetClassName()}
    if data.IsA("vtkPolyData") and data.GetNumberOfLines():
        found[f"{place}corners"] = vtk_to_numpy(data.GetPoints().GetData()).copy()
        found[f"{place}lines"] = vtk_to_numpy(data.GetLines().GetOffsetsArray()).copy()
    for kind in (data.POINT, data.CELL, data.FIELD):
        arrays = data.GetAttributesAsFieldData(kind)
        for number in range(arrays.GetNumberOfArrays() if arrays else 0):
            array = arrays.GetAbstractArray(number)
            found[f"{place}{kind} {array.GetName()}"] = (
                vtk_to_numpy(array).copy() if array.IsA("vtkDataArray") else
                [array.GetValue(k) for k in range(array.GetNumberOfValues())])
    walk = data.NewIterator() if data.IsA("vtkCompositeDataSet") else None
    while walk and not walk.IsDoneWithTraversal():
        found.update(arrays_in(walk.GetCurrentDataObject(), f"{walk.GetCurrentFlatIndex()}/"))
        walk.GoToNextItem()
    return found


def outcome_of(proxy):
    found = {"messages": messages_of(proxy.UpdatePipeline)}
    found.update(arrays_in(proxy.GetClientSideObject().GetOutputDataObject(0)))
    walk = proxy.SMProxy.NewPropertyIterator()
    walk.Begin()
    while not walk.IsAtEnd():
        own = walk.GetProperty()
        if own.IsA("vtkSMVectorProperty"):
            found[walk.GetKey()] = [own.GetElement(k) for k in range(own.GetNumberOfElements())]
        if ids := own.GetDomain("wall_ids"):
            found[f"offered {walk.GetKey()}"] = list(
                map(ids.GetEntryValue, range(ids.GetNumberOfEntries())))
        walk.Next()
    return found


def main(plugin, file):
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
    load(plugin)
    filters = {name: filter_on(mesh, **properties)
               for name, mesh, properties in [*kinds_of_dataset(), *kinds_of_choice()]}
    outcomes = {name: outcome_of(proxy) for name, proxy in filters.items()}
    outcomes["after another run"] = outcome_of(filter_on(filters["ids"], WallIds=[2]))
    starts = source_of(grid([(vtk.VTK_VERTEX, np.array([place])) for place in
                             [(0.7, 0.1, 0.4), (9, 9, 9), (-0.1, 0.9, 0.3), (0.9, 0.9, 0.1)]]))
    for name in ("obstacle", "straight", "transformed voxels", "error: no such id"):
        paths = simple.HopfColeShortestPathsFromSource(Input=filters[name], Starts=starts)
        outcomes[f"{name}, paths"] = outcome_of(paths)
    Path(file).write_bytes(pickle.dumps(outcomes))


if __name__ == "__main__":
    main(*sys.argv[1:])
