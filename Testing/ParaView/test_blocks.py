"""A choice of blocks does not grow when the reader loads more."""
import numpy as np
import user_files
from paraview import simple
from support import PluginTest, main, vtk_messages


def largest(distance):
    distance.UpdatePipeline()
    return distance.PointData["Distance"].GetRange()[1]


class LoadedLater(PluginTest):
    def open_channel(self):
        """The distance is up to 1 from its floor, and 0.5 at most if its top joins."""
        self.case = simple.OpenFOAMReader(FileName=str(user_files.foam_channel(self.folder)),
                                          MeshRegions=["internalMesh", "patch/walls"])
        return simple.HopfColeDistance(Input=self.case)

    def load_top(self):
        self.case.MeshRegions = ["internalMesh", "patch/walls", "patch/top"]

    def test_a_group_keeps_the_patches_of_its_first_run(self):
        distance = self.open_channel()
        distance.WallBlocks = ["/Root/boundary"]
        self.assertAlmostEqual(largest(distance), 1)
        self.load_top()
        self.assertAlmostEqual(largest(distance), 1)
        self.assertEqual(list(distance.WallBlocks), ["/Root/boundary/walls"])

    def test_patches_loaded_before_the_choice_are_in_it(self):
        distance = self.open_channel()
        self.load_top()
        distance.WallBlocks = ["//boundary"]
        self.assertLess(largest(distance), 0.5)

    def test_ticks_mean_the_tree_that_was_on_show(self):
        distance = self.open_channel()
        ticks = distance.SMProxy.GetProperty("WallBlocks")
        ticks.SetUncheckedElement(0, "/Root/boundary")  # as the panel does before Apply
        self.load_top()
        self.assertEqual(ticks.GetUncheckedElement(0), "/Root/boundary/walls")
        self.assertEqual(list(distance.WallBlocks), [])

    def test_names_stay_as_written(self):
        distance = self.open_channel()
        distance.WallBlocks = ["//walls"]
        self.load_top()
        self.assertEqual(list(distance.WallBlocks), ["//walls"])

    def test_a_group_of_the_readers_assembly_keeps_its_side_sets(self):
        path = user_files.exodus_column(self.folder / "column.exo")
        for tree in "Hierarchy", "Assembly":
            with self.subTest(tree), vtk_messages() as messages:
                column = simple.IOSSReader(FileName=[str(path)], SideSets=["floor"])
                distance = simple.HopfColeDistance(Input=column, Assembly=tree,
                                                   WallBlocks=["//side_sets"])
                before = largest(distance)
                column.SideSets = ["floor", "roof"]
                np.testing.assert_allclose([before, largest(distance)], 4)
                self.assertFalse(messages.GetOutput())


if __name__ == "__main__":
    main()
