"""Under `mpiexec pvbatch --symmetric`, signs and ids are those of the whole mesh. Each rank holds a
slab, and the first of several none."""
import itertools

import numpy as np
from meshes import add_array
from shapes import block, corners_of, path, radius, soup
from support import Case, coordinates, main, run
from vtkmodules.vtkCommonDataModel import vtkUnstructuredGrid
from vtkmodules.vtkParallelCore import vtkMultiProcessController

WORLD = vtkMultiProcessController.GetGlobalController()
RANK, COUNT = WORLD.GetLocalProcessId(), WORLD.GetNumberOfProcesses()
LOW, HIGH = {2: [0, 4, 9], 5: [0, 0, 2, 4, 5, 9]}[COUNT][RANK:RANK + 2]
SCENES = list(itertools.product((2, 3), ("Inside", "Straight")))


def slab(dimension, keep=None):
    if LOW == HIGH:
        return vtkUnstructuredGrid()
    return block(range(LOW, HIGH + 1), *[range(10)] * (dimension - 1), keep=keep)


class ParallelSigns(Case):
    def test_labelled_regions(self):
        for (dimension, route), on_cells in itertools.product(SCENES, (False, True)):
            def level(x):
                beyond = abs(x[:, :dimension] - 4) - 3
                return radius(np.maximum(beyond, 0)) + np.minimum(beyond.max(axis=1), 0)
            mesh = slab(dimension)
            x = corners_of(mesh).mean(axis=1) if on_cells and LOW < HIGH else coordinates(mesh)
            add_array(mesh.GetCellData() if on_cells else mesh.GetPointData(), "label",
                      ((level(x) <= 0) * (1 + (x[:, 0] > 4))).astype(np.int32))
            result = run(mesh, BoundaryArray=["CELLS" if on_cells else "POINTS", "label"],
                         WallIds=[1, 2], Route=route, Correction="Sharp", ComputeSignedDistance=1,
                         ComputeNearestWallId=1)
            with self.subTest(dimension=dimension, route=route, on_cells=on_cells):
                self.assertEqual(result.errors, [])
                if LOW < HIGH:
                    self.assert_close(result["SignedDistance"], level(result.x))
                    is_tie = on_cells & (result.x[:, 0] == 4)
                    self.assert_close(result["NearestWallId"][~is_tie],
                                      1 + (result.x[~is_tie, 0] > 4))

    def test_walls_that_part_a_bent_mesh(self):
        """Two walls cut one arm of a U. The shorter faces the wrong way."""
        for dimension, route in SCENES:
            lines = np.r_[path([(3.5, -2, 0), (3.5, 3, 0)]), path([(6.5, 0, 0), (6.5, 3, 0)])]
            walls = lines if dimension == 2 else np.concatenate(
                [lines, lines[:, ::-1] + (0, 0, 9)], axis=1)
            mesh = slab(dimension, lambda x: (x[:, 0] > 8) | (abs(x[:, 1] - 3.5) > 0.5))
            result = run(mesh, soup(walls) if RANK == 0 else vtkUnstructuredGrid(), Route=route,
                         ComputeSignedDistance=1)
            with self.subTest(dimension=dimension, route=route):
                self.assertEqual(result.errors, [])
                if LOW < HIGH:
                    x = result.x
                    self.assert_close(result["SignedDistance"] > 0,
                                      1.0 * ((abs(x[:, 0] - 5) < 1.5) & (x[:, 1] <= 3)))


main()
