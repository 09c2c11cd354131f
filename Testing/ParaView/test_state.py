"""States reload with the same result. The stored ones stand for users' files: never remake them."""
import shutil
from xml.etree import ElementTree

import numpy as np
from paraview import simple, smstate
from support import (DATA, HERE, PLUGIN, PluginTest, assert_distance_to_unit_circle, coordinates,
                     main, open_mesh, point_array, radii, vtk_messages)


class States(PluginTest):
    def load_whole(self, name, data):
        """ParaView drops without a word a filter or a property that it does not know."""
        simple.LoadState(str(HERE / name), data_directory=str(data),
                         restrict_to_data_directory=True)
        state = ElementTree.parse(HERE / name)
        for item in state.iterfind(".//ProxyCollection[@name='sources']/Item"):
            source = simple.FindSource(item.get("name"))
            self.assertIsNotNone(source, item.get("name"))
            if source.GetXMLName().startswith("HopfCole"):
                for saved in state.iterfind(f".//Proxy[@id='{item.get('id')}']/Property"):
                    self.assertIsNotNone(source.SMProxy.GetProperty(saved.get("name")))

    def test_the_state_of_version_1_0_loads(self):
        with vtk_messages() as messages:
            self.load_whole("version_1.0.pvsm", DATA)
            for name in "ByIds", "ByBlocks", "BySurface":
                result = simple.FindSource(name)
                if name == "ByBlocks":
                    result = simple.MergeBlocks(Input=result)
                assert_distance_to_unit_circle(result, tolerance=0.06)
        self.assertFalse(messages.GetOutput())

        by_ids = simple.FindSource("ByIds")
        saved = {"Scheme": "Paper Lumped", "Viscosity": 0.1, "Correction": "None",
                 "Solver": "MUMPS", "OuterCondition": "Robin", "Tolerance": 1e-5,
                 "MaxIterations": 500, "Reference": "Expression",
                 "ReferenceExpression": "sqrt(x^2 + y^2) - 1"}
        self.assertEqual({name: getattr(by_ids, name) for name in saved}, saved)
        self.assertLessEqual({"Direction", "NearestWallId", "RelativeError"},
                             set(by_ids.PointData.keys()))
        self.assertIn("Distance", by_ids.CellData.keys())

    def check(self, name, exact, tolerance=1e-6):
        with self.subTest(name):
            result = simple.MergeBlocks(Input=simple.FindSource(name))
            np.testing.assert_allclose(point_array(result, "Distance"),
                                       exact(*coordinates(result).T[:2]), atol=tolerance)

    def test_the_state_of_version_1_1_loads(self):
        self.run_program("gmsh", "-2", HERE / "passage.geo", "-o", "passage.msh")
        shutil.copy(DATA / "half_annulus.vtk", self.folder)
        with vtk_messages() as messages:
            self.load_whole("version_1.1.pvsm", self.folder)
            for name in "PeriodicByBlocks", "PeriodicByIds", "PeriodicByVector":
                self.check(name, lambda x, y: np.hypot(x, np.minimum(y - 0.2, 1 - y).clip(0)))
            for name in "ObstacleByBlocks", "ObstacleByIds":
                self.check(name, lambda x, y: np.where((x > 0.5 + 1e-9) & (y < 0.8),
                                                       0.5 + np.hypot(x - 0.5, y - 0.8), x))
            self.check("PartOfWalls", lambda x, y: np.hypot(x - x.clip(0, 1), y - 1))

            # The far end of the half annulus sees the point of the next passage.
            turned, signed = simple.FindSource("PeriodicByAngle"), simple.FindSource("Signed")
            x, y, _ = coordinates(turned).T
            np.testing.assert_allclose(point_array(turned, "Distance")[x < -1.2],
                                       np.hypot(x + 1.5, y + 0.3)[x < -1.2], atol=1e-6)
            np.testing.assert_allclose(point_array(signed, "SignedDistance"), radii(signed) - 1.5,
                                       atol=0.01)
        self.assertFalse(messages.GetOutput())
        self.assertEqual([*turned.PeriodicAxis, *turned.PeriodicCenter], [0, 0, -1, 0, 0, 3])
        self.assertNotIn("Phi", signed.PointData.keys())
        obstacle = simple.FindSource("ObstacleByBlocks")
        self.assertEqual(obstacle.Reference, "Shortest Way")
        self.assertIn("FirstCellDistance", obstacle.CellData.keys())

    def test_the_state_of_version_1_2_loads(self):
        with vtk_messages() as messages:
            self.load_whole("version_1.2.pvsm", DATA)
            values = simple.FindSource("WallValues")
            feet = coordinates(values) / radii(values)[:, None]
            np.testing.assert_allclose(point_array(values, "NearestWallPoint"), feet, atol=0.05)
            np.testing.assert_allclose(point_array(values, "Wall_x"), feet[:, 0], atol=0.05)
            self.check("Band", lambda x, y: np.minimum(np.hypot(x, y) - 1, 0.4), tolerance=0.01)
            for name, lengths in ("PathFromWidget", [0.5]), ("PathsFromSource", [0.25, 0.5, 0.75]):
                paths = simple.servermanager.Fetch(simple.FindSource(name))
                np.testing.assert_allclose(paths.GetCellData().GetArray("Length"), lengths,
                                           atol=0.01)
        self.assertFalse(messages.GetOutput())
        self.assertEqual(values.Scheme, "Geometric")

    def check_round_trip(self, save, load):
        distance = simple.HopfColeDistance(
            Input=open_mesh("half_annulus"), BoundaryArray=["CELLS", "CellEntityIds"], WallIds=[1],
            Viscosity=0.07, registrationName="Saved")
        before = point_array(distance, "Distance")
        state = save()
        simple.ResetSession()
        simple.LoadPlugin(PLUGIN)
        load(state)
        np.testing.assert_array_equal(point_array(simple.FindSource("Saved"), "Distance"), before)

    def test_a_new_state_file_gives_the_same_result(self):
        path = str(self.folder / "state.pvsm")
        self.check_round_trip(lambda: simple.SaveState(path), lambda _: simple.LoadState(path))

    def test_a_python_state_gives_the_same_result(self):
        self.check_round_trip(smstate.get_state,
                              lambda script: exec(script, {"__name__": "state"}))


if __name__ == "__main__":
    main()
