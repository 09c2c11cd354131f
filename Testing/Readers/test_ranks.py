"""Under MPI, rank 0 holds the mesh and the others have its blocks, empty."""
from support import SQUARE, Case, main, opened
from vtkmodules.vtkParallelCore import vtkMultiProcessController

RANK = vtkMultiProcessController.GetGlobalController().GetLocalProcessId()


class Ranks(Case):
    def test_only_rank_0_reads(self):
        zones = "NZONE= 2\nIZONE= 1\n" + SQUARE + "IZONE= 2\n" + SQUARE
        mesh = opened(self.written("a.su2", zones if RANK == 0 else "not read"))
        self.assertEqual(mesh.messages, [])
        self.assertEqual([(name, block.GetNumberOfCells()) for name, block in mesh.blocks.items()],
                         [(f"zone_{zone}/{name}", count if RANK == 0 else 0) for zone in (1, 2)
                          for name, count in (("cells", 2), ("floor", 1), ("lid", 1))])
        for block in mesh.blocks.values():
            self.assertTrue(block.GetPointData().GetGlobalIds())

    def test_the_filter_takes_it(self):
        mesh = opened(self.written("a.su2", SQUARE))
        self.assert_distance(mesh, lambda x: x[:, 1], WallBlocks=["//floor"])

    def test_a_damaged_file_is_one_error_in_all(self):
        mesh = opened(self.written("a.su2", SQUARE[:-3]))
        self.assertEqual((len(mesh.messages), mesh.blocks), (1 if RANK == 0 else 0, {}))


main()
