"""States reload with the same result. version_1.0.pvsm stands for users' files: never remake it."""
import numpy as np
from paraview import simple, smstate
from support import (DATA, HERE, PLUGIN, PluginTest, assert_distance_to_unit_circle, main,
                     open_mesh, point_array, vtk_messages)


class States(PluginTest):
    def test_the_state_of_version_1_0_loads(self):
        with vtk_messages() as messages:
            simple.LoadState(str(HERE / "version_1.0.pvsm"), data_directory=str(DATA),
                             restrict_to_data_directory=True)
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
