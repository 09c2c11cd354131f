"""Runs each recipe of docs/recipes.md on a file whose answer is known."""
import contextlib
import io
import os
import re

import numpy as np
import user_files
from paraview import simple
from support import ROOT, PluginTest, coordinates, main, point_array, radii, vtk_messages
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkImageData

RECIPES = dict(re.findall(r"^## (.*?)\n.*?^```python\n(.*?)^```",
                          (ROOT / "docs" / "recipes.md").read_text(), re.M | re.S))
HOLLOW_BALL = """
SetFactory("OpenCASCADE");
Sphere(1) = {0.3, 0, 0, 1};
Sphere(2) = {0, 0, 0, 2};
BooleanDifference(3) = {Volume{2}; Delete;}{Volume{1}; Delete;};
inner() = Surface In BoundingBox{-1, -1.1, -1.1, 1.5, 1.1, 1.1};
outer() = Surface{:};
outer() -= inner();
Physical Surface("inner") = inner();
Physical Surface("outer") = outer();
Physical Volume("solid") = {3};
Mesh.MeshSizeMax = 0.25;
"""
HALF_TORUS = """
SetFactory("OpenCASCADE");
Torus(1) = {0, 0, 0, 3, 1, Pi};
Physical Surface("inlet") = Surface In BoundingBox{1.9, -0.1, -1.1, 4.1, 0.1, 1.1};
Physical Volume("lumen") = {1};
Mesh.MeshSizeMax = 0.25;
"""


class Recipes(PluginTest):
    def follow(self, title):
        """Returns the recipe's variables."""
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        namespace = dict(vars(simple))
        with vtk_messages() as messages, contextlib.redirect_stdout(io.StringIO()):
            exec(RECIPES[title], namespace)
        self.assertFalse(messages.GetOutput())
        return namespace

    def write_unit_ball(self):
        simple.SaveData(str(self.folder / "body.stl"),
                        simple.Sphere(Radius=1, ThetaResolution=60, PhiResolution=40))

    def write_labels(self, name, labels, on_cells):
        image, array = vtkImageData(), numpy_to_vtk(labels.ravel())
        image.SetDimensions(*(size + on_cells for size in labels.shape[::-1]))
        array.SetName("label")
        image.GetAttributes(on_cells).AddArray(array)
        source = simple.TrivialProducer()
        source.GetClientSideObject().SetOutput(image)
        simple.SaveData(str(self.folder / name), source)

    def test_no_recipe_lacks_a_test(self):
        tests = [name for name in vars(Recipes) if name.startswith("test_")]
        self.assertEqual(len(RECIPES), len(tests) - 1)

    def write_sheared_channel(self):
        case = user_files.foam_channel(self.folder).parent
        for time, stress in (1, 1), (2, 0.04):
            user_files.write_foam_file(case / str(time) / "wallShearStress", f"""
                dimensions [0 2 -2 0 0 0 0]; internalField uniform (0 0 0);
                boundaryField {{ walls {{ type calculated; value uniform (-{stress} 0 0); }}
                    top {{ type symmetryPlane; }} ends {{ type zeroGradient; }}
                    sides {{ type empty; }} }}""",
                                       kind="volVectorField")

    def test_y_plus_field(self):
        self.write_sheared_channel()
        y_plus = self.follow("A y+ field in the volume")["y_plus"]
        cells = simple.CellCenters(Input=simple.MergeBlocks(Input=y_plus))
        cells.UpdatePipeline(2)
        np.testing.assert_allclose(point_array(cells, "yPlus"),
                                   coordinates(cells)[:, 1] * 0.2 / 1.5e-5, rtol=1e-5, atol=1e-6)

    def test_y_plus(self):
        self.write_sheared_channel()
        y_plus = self.follow("y+ from the first cell")["y_plus"]
        np.testing.assert_allclose(y_plus.CellData["yPlus"].GetRange(),
                                   user_files.FIRST_HEIGHT / 2 * 0.2 / 1.5e-5, rtol=1e-5)

    def test_wall_thickness(self):
        (self.folder / "part.geo").write_text(HOLLOW_BALL)
        self.run_program("gmsh", "part.geo", "-3")
        outer = simple.MergeBlocks(Input=self.follow("Wall thickness")["outer"])
        np.testing.assert_allclose(radii(outer), 2)
        exact = np.linalg.norm(coordinates(outer) - [0.3, 0, 0], axis=1) - 1
        np.testing.assert_allclose(point_array(outer, "Distance"), exact, atol=0.02)

    def test_geodesic(self):
        self.write_unit_ball()
        geodesic = self.follow("The geodesic distance from a picked point")["geodesic"]
        exact = np.arccos((coordinates(geodesic) @ [0.6, 0, 0.8]).clip(-1, 1))
        np.testing.assert_allclose(point_array(geodesic, "Distance"), exact, atol=0.01)

    def test_path_between_points(self):
        self.write_unit_ball()
        path = self.follow("The path between two picked points")["path"]
        np.testing.assert_allclose(path.CellData["Length"].GetRange(), np.arccos(-0.48), rtol=3e-3)
        np.testing.assert_allclose(radii(path), 1, atol=3e-3)

    def test_path_through_a_vessel(self):
        (self.folder / "vessel.geo").write_text(HALF_TORUS)
        self.run_program("gmsh", "vessel.geo", "-3")
        self.follow("The path through a vessel from its inlet")
        x = coordinates(simple.OpenDataFile(str(self.folder / "path.vtp")))
        reach = np.hypot(3, 0.5)  # a tangent to the inner equator, and then an arc of that
        exact = np.sqrt(reach**2 - 4) + 2 * (np.arctan2(0.5, -3) - np.arccos(2 / reach))
        np.testing.assert_allclose(np.linalg.norm(np.diff(x, axis=0), axis=1).sum(), exact,
                                   rtol=5e-3)
        self.assertAlmostEqual(x[-1, 1], 0)

    def test_signed_distance(self):
        self.write_unit_ball()
        self.follow("A signed distance from an STL")
        saved = simple.OpenDataFile(str(self.folder / "level-set.vts"))
        np.testing.assert_allclose(point_array(saved, "SignedDistance"), radii(saved) - 1,
                                   atol=0.005)

    def test_segmentation(self):
        labels = np.zeros((13, 13, 13), np.uint8)
        labels[3:10, 3:10, 3:10], labels[3:6, 3:10, 3:10] = 1, 2
        self.write_labels("scan.vti", labels, on_cells=0)
        self.follow("A signed distance from a segmentation")
        saved = simple.OpenDataFile(str(self.folder / "level-set.vti"))
        beyond = abs(np.indices(labels.shape).reshape(3, -1).T - 6) - 3
        exact = np.linalg.norm(beyond.clip(min=0), axis=1) + beyond.max(axis=1).clip(max=0)
        np.testing.assert_allclose(point_array(saved, "SignedDistance"), exact, atol=1e-12)

    def test_mask(self):
        """The vessel is an L, whose inner corner is at x = 4 and y = 9."""
        labels = np.zeros((4, 13, 13), np.uint8)
        labels[1:3, :12, 1:4] = labels[1:3, 9:12, 1:12] = 1
        labels[1:3, 0, 1:4] = 2
        self.write_labels("vessel.vti", labels, on_cells=1)
        along = self.follow("The distance from an inlet within a mask")["along"]
        np.testing.assert_allclose(along.CellData["Distance"].GetRange(),
                                   [0, 8 + np.hypot(7.5, 2.5)], atol=0.1)

    def test_openfoam_reads_the_field(self):
        case = user_files.foam_channel(self.folder).parent
        self.follow("The cell distance as an OpenFOAM field")
        user_files.run(case, "foamToVTK", "-legacy", "-ascii", "-time", "0")
        converted = simple.OpenDataFile(str(case / "VTK" / "case_0.vtk"))
        heights = coordinates(simple.CellCenters(Input=converted))[:, 1]
        values = simple.servermanager.Fetch(converted).GetCellData().GetArray("wallDistance")
        np.testing.assert_allclose(vtk_to_numpy(values), heights, rtol=1e-4)


if __name__ == "__main__":
    main()
