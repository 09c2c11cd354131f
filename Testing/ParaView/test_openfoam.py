"""Cell distances on meshes that OpenFOAM makes, beside its own wallDistance and the exact one."""
import sys

import numpy as np
from foam_meshes import SNAPPY, UNIT_CUBE, block_mesh, cell_centres, change_mesh, wall_distance
from paraview import simple
from support import PluginTest, main, vtk_messages
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData
from vtkmodules.vtkFiltersCore import vtkImplicitPolyDataDistance

WALL = "type wall;"
TWIST = 0.3


def corners_of(data):
    return [vtk_to_numpy(data.GetCell(cell).GetPoints().GetData()).copy()
            for cell in range(data.GetNumberOfCells())]


def to_saddle(x):
    """To z = TWIST x y over the square from -1 to 1, by descent on the foot."""
    foot = x[:, :2]
    for _ in range(200):
        way = x - np.c_[foot, TWIST * foot.prod(axis=1)]
        foot = np.clip(foot + 0.5 * (way[:, :2] + TWIST * way[:, 2:] * foot[:, ::-1]), -1, 1)
    return np.linalg.norm(way, axis=1)


def to_faces(faces, x):
    """By VTK's search. A face is a fan round the mean of its corners, as in OpenFOAM."""
    corners = np.concatenate([(face.mean(axis=0), face[k - 1], face[k])
                              for face in faces for k in range(len(face))])
    points, triangles, fans = vtkPoints(), vtkCellArray(), vtkPolyData()
    points.SetData(numpy_to_vtk(corners, deep=True))
    for first in range(0, len(corners), 3):
        triangles.InsertNextCell(3, range(first, first + 3))
    fans.SetPoints(points)
    fans.SetPolys(triangles)
    search = vtkImplicitPolyDataDistance()
    search.SetInput(fans)
    return abs(np.array([search.EvaluateFunction(place) for place in x]))


class OpenFOAM(PluginTest):
    def solve(self, *patches, **properties):
        """Gives the distance at the cells."""
        case = simple.OpenFOAMReader(
            FileName=str(self.folder / "case.foam"),
            MeshRegions=["internalMesh", *(f"patch/{name}" for name in patches)])
        if "Decomposepolyhedra" in case.ListProperties():
            case.Decomposepolyhedra = 0
        with vtk_messages() as messages:
            create = (simple.HopfColeDistanceToSurface if "Walls" in properties
                      else simple.HopfColeDistance)
            distance = create(Input=case, ComputeCellDistance=1, **properties)
            distance.UpdatePipeline()
        self.assertFalse(messages.GetOutput())
        self.output = distance.GetClientSideObject().GetOutputDataObject(0)
        return vtk_to_numpy(self.output.GetBlock(0).GetCellData().GetArray("Distance"))

    def compare(self, title, ours, exact, is_first):
        """Prints the figures of docs/meshes.md. meshWave is good only in the first cells."""
        theirs = wall_distance(self.folder)
        for name, cells in ("first", is_first), ("other", ~is_first):
            print(f"{title}, {cells.sum()} {name} cells:", *(
                f"{label} {np.mean(error):.3%} mean, {error.max():.3%} largest;"
                for label, values, reference in (("ours", ours, exact), ("meshWave", theirs, exact),
                                                 ("apart", ours, theirs))
                for error in [abs(values / reference - 1)[cells]]), file=sys.__stdout__)
        np.testing.assert_allclose(ours, exact, rtol=0.01)
        np.testing.assert_allclose(ours[is_first], theirs[is_first], rtol=0.03)

    def test_a_twisted_boundary_layer(self):
        """A wall face is warped by nine first cells."""
        corners = UNIT_CUBE * (2, 2, 0.5) - (1, 1, 0)
        corners[:, 2] += TWIST * corners[:, 0] * corners[:, 1]
        block_mesh(self.folder, corners, "16 16 24", "1 1 1000", floor=WALL)
        ours = self.solve("floor", WallBlocks=["//floor"])
        middles = np.mean(corners_of(self.output.GetBlock(0)), axis=1)
        self.compare("Twisted", ours, to_saddle(middles), np.arange(len(ours)) < 16 * 16)

    def test_a_ball_by_snappy_hex_mesh(self):
        block_mesh(self.folder, UNIT_CUBE, "8 8 8")
        change_mesh(self.folder, "snappyHexMesh", SNAPPY, "-overwrite")
        ours = self.solve("ball", WallBlocks=["//ball"])
        faces = corners_of(self.output.GetBlock(1).GetBlock(0))
        exact = to_faces(faces, cell_centres(self.folder))
        is_first = exact <= np.sort(exact)[len(faces) - 1]
        self.compare("Snappy", ours, exact, is_first)

    def check_cyclic(self, kind, grading):
        """The wall is a line beside one side."""
        block_mesh(self.folder, UNIT_CUBE, "8 4 8", grading, **{
            own: f"type {kind}; neighbourPatch {other}; transform translational;"
                 f"separationVector ({shift} 0 0);"
            for own, other, shift in (("left", "right", 1), ("right", "left", -1))})
        x, _, z = cell_centres(self.folder).T
        line = simple.Line(Point1=[0.125, 0, 0.375], Point2=[0.125, 1, 0.375])
        exact = np.hypot(np.minimum(abs(x - 0.125), 1.125 - x), z - 0.375)
        for how in {"PeriodicBlocks": ["//left", "//right"]}, {"PeriodicTranslations": [1, 0, 0]}:
            np.testing.assert_allclose(self.solve("left", "right", Walls=line, **how), exact,
                                       atol=1e-6)

    def test_cyclic_sides(self):
        self.check_cyclic("cyclic", "1 1 1")

    def test_cyclic_sides_whose_points_differ(self):
        self.check_cyclic("cyclicAMI", "1 1 1 1  1 1 1 1  1 3 3 1")

    def test_a_baffle(self):
        """Its two patches share their points. It stands on the floor at x = 1/2, 3/4 high."""
        block_mesh(self.folder, UNIT_CUBE, "16 2 16", left=WALL)
        change_mesh(self.folder, "createBaffles", """
            internalFacesOnly true; noFields true;
            baffles { plate { type searchableSurface; surface searchablePlate;
                origin (0.5 -1 -1); span (0 3 1.75); patchPairs { type wall; } } }""", "-overwrite")
        x, _, z = cell_centres(self.folder).T
        patches = "left", "plate_master", "plate_slave"
        plate = [f"//{name}" for name in patches[1:]]
        over = np.maximum(z - 0.75, 0)
        np.testing.assert_allclose(self.solve(*patches, WallBlocks=["//left", *plate]),
                                   np.minimum(x, np.hypot(x - 0.5, over)), atol=1e-6)
        for chosen in (plate, plate[:1]):
            np.testing.assert_allclose(
                self.solve(*patches, WallBlocks=["//left"], ObstacleBlocks=chosen),
                np.where((x > 0.5) & (over == 0), 0.5 + np.hypot(x - 0.5, 0.75 - z), x), atol=0.01)


if __name__ == "__main__":
    main()
