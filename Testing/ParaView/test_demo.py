"""scripts/demo.py, on the bundled mesh and on a user's."""
import math
import re

from paraview import simple
from support import (DATA, FINDS_PLUGIN, MACRO, ROOT, PluginTest, assert_distance_to_unit_circle,
                     main, point_array)
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOImage import vtkPNGReader


class Demo(PluginTest):
    def demo(self, *arguments, status=0):
        return self.run_pvpython(ROOT / "scripts" / "demo.py", *arguments, status=status,
                                 PYTHONPATH=str(MACRO.parent), **FINDS_PLUGIN)

    def test_the_bundled_mesh_gives_errors_and_two_maps(self):
        largest_error = re.search(r"exact distance: max (\S+),", self.demo())[1]
        self.assertTrue(0 < float(largest_error) < 0.05, largest_error)
        result = simple.OpenDataFile(str(self.folder / "half_annulus-distance.vtu"))
        self.assertAlmostEqual(point_array(result, "ExactDistance").max(), 3**0.5 + 2 * math.pi / 3)

        picture = vtkPNGReader()
        picture.SetFileName(str(self.folder / "half_annulus-distance.png"))
        picture.Update()
        width, height, _ = picture.GetOutput().GetDimensions()
        pixels = vtk_to_numpy(picture.GetOutput().GetPointData().GetScalars())
        drawn = (pixels.min(axis=1) < 250).reshape(height, 2, width // 2)
        self.assertGreater(drawn.mean(axis=(0, 2)).min(), 0.2)

    def test_meshes_saved_by_gmsh(self):
        self.run_program("gmsh", DATA / "annulus.geo", "-2", "-o", "ring.msh")
        printed = self.demo("--wall-ids", "1", "ring.msh", DATA / "shell.vtk",
                            "--array", "CellEntityIds", "--correction", "Sharp")
        self.assertEqual(printed.count("proves nothing"), 2)
        for name, tolerance in ("ring", 0.02), ("shell", 0.1):
            result = simple.OpenDataFile(str(self.folder / f"{name}-distance.vtu"))
            assert_distance_to_unit_circle(result, tolerance)

    def test_failures_name_their_cause(self):
        (self.folder / "damaged.vtk").write_text("not a mesh")
        self.assertIn("no such file", self.demo("absent.vtk", status=1))
        self.assertIn("cannot read", self.demo("damaged.vtk", status=1))
        self.assertRegex(self.demo(DATA / "annulus.vtk", "--wall-ids", "77", status=1), r"\b77\b")


if __name__ == "__main__":
    main()
