"""scripts/demo.py, on the bundled mesh and on a user's."""
import math
import re

import numpy as np
import user_files
from paraview import simple
from support import (DATA, FINDS_PLUGIN, MACRO, ROOT, PluginTest, assert_distance_to_unit_circle,
                     coordinates, main, point_array, read_picture)


class Demo(PluginTest):
    def demo(self, *arguments, status=0):
        return self.run_pvpython(ROOT / "scripts" / "demo.py", *arguments, status=status,
                                 PYTHONPATH=str(MACRO.parent), **FINDS_PLUGIN)

    def test_the_bundled_mesh_gives_errors_and_two_maps(self):
        largest_error = re.search(r"exact distance: max (\S+),", self.demo())[1]
        self.assertTrue(0 < float(largest_error) < 0.05, largest_error)
        result = simple.OpenDataFile(str(self.folder / "half_annulus-distance.vtu"))
        self.assertAlmostEqual(point_array(result, "ExactDistance").max(), 3**0.5 + 2 * math.pi / 3)

        picture = read_picture(self.folder / "half_annulus-distance.png")
        for half in np.hsplit(picture, 2):
            self.assertGreater((half.min(axis=2) < 250).mean(), 0.2)

    def largest_distance(self, stem):
        result = simple.OpenDataFile(str(self.folder / f"{stem}-distance.vtu"))
        return point_array(result, "Distance").max()

    def test_walls_by_name_in_the_files_that_gmsh_saves(self):
        paths = [user_files.gmsh_annulus(self.folder / name) for name in ("a.msh", "b.su2")]
        printed = self.demo("--wall", "wall", *paths)
        self.assertEqual(len(re.findall(r"wall: wall \(\d+ ", printed)), len(paths), printed)
        for path in paths:
            result = simple.OpenDataFile(str(self.folder / f"{path.stem}-distance.vtu"))
            assert_distance_to_unit_circle(result)

    def test_walls_by_id_and_no_error_that_is_0_by_construction(self):
        ring = user_files.gmsh_annulus(self.folder / "ring.msh")
        printed = self.demo("--wall-ids", "1", ring, DATA / "shell.vtk", "--correction", "Sharp")
        errors = [float(error) for error in re.findall(r"error .*: max ([^\s,]+)", printed)]
        self.assertEqual(len(errors), 2, printed)
        self.assertGreater(min(errors), 1e-3)
        for name, tolerance in ("ring", 0.02), ("shell", 0.1):
            result = simple.OpenDataFile(str(self.folder / f"{name}-distance.vtu"))
            assert_distance_to_unit_circle(result, tolerance)

    def test_an_openfoam_case_that_is_one_cell_thick_needs_its_wall(self):
        case = user_files.foam_channel(self.folder)
        self.assertIn("--wall takes walls, top, ends", self.demo(case, status=1))
        self.assertFalse(list(self.folder.glob("*.vtu")))
        self.assertIn("wall: walls (10 faces)", self.demo(case, "--wall", "walls"))
        self.assertAlmostEqual(self.largest_distance("case"), 1)

    def test_cgns_patches_with_and_without_families(self):
        paths = [user_files.cgns_cube(self.folder / f"{has_families}.cgns", has_families)
                 for has_families in (True, False)]
        self.assertNotIn("WARN", self.demo("--wall", "floor", *paths))
        for path in paths:
            result = simple.OpenDataFile(str(self.folder / f"{path.stem}-distance.vtu"))
            np.testing.assert_allclose(point_array(result, "Distance"), coordinates(result)[:, 2],
                                       atol=0.01)

    def test_side_sets_of_exodus(self):
        column = user_files.exodus_column(self.folder / "column.exo")
        self.assertIn("no patch named 'flor'. --wall takes floor, roof.",
                      self.demo(column, "--wall", "flor", status=1))
        self.demo(column, "--wall", "floor,roof", "--correction", "Sharp")
        self.assertAlmostEqual(self.largest_distance("column"), 2)

    def test_failures_name_their_cause(self):
        (self.folder / "damaged.vtk").write_text("not a mesh")
        self.assertIn("no such file", self.demo("absent.vtk", status=1))
        self.assertIn("no array 'tag'", self.demo(DATA / "annulus.vtk", "--array", "tag", status=1))
        self.assertIn("cannot read", self.demo("damaged.vtk", status=1))
        self.assertRegex(self.demo(DATA / "annulus.vtk", "--wall-ids", "77", status=1), r"\b77\b")


if __name__ == "__main__":
    main()
