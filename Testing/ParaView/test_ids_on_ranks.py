"""Under MPI the panel lists the ids of every rank, and shows the results."""
import unittest

from paraview import simple
from support import PLUGIN, main, open_mesh


class Ranks(unittest.TestCase):
    def test_an_id_that_rank_0_lacks_is_listed(self):
        simple.LoadPlugin(PLUGIN)
        spread = simple.D3(Input=open_mesh("half_annulus"))
        distance = simple.HopfColeDistance(Input=spread, WallIds=[1])
        distance.UpdatePipeline()

        on_rank_0 = spread.GetClientSideObject().GetOutputDataObject(0)
        self.assertEqual(on_rank_0.GetCellData().GetArray("CellEntityIds").GetRange(), (2, 3))
        self.assertEqual(distance.WallIds.Available, ["1", "2"])
        self.assertGreater(distance.Iterations, 0)
        self.assertIn("2 ranks", distance.Summary)


if __name__ == "__main__":
    main()
