"""The nearest wall point, and the wall's arrays there."""
import itertools

import numpy as np
from meshes import add_array, boxes, facets, multiblock, on, tag_points, tagged
from shapes import block, corners_of, polar, radius, soup, ticks
from support import Case, coordinates, main, run, update
from vtkmodules.vtkCommonDataModel import VTK_HEXAHEDRON

SIDE = ticks(0, 1, 12)
SLOPES = np.array([[1, 0], [2, 1], [3, -1]])
ASKED = dict(Scheme="Geometric", ComputeNearestWallPoint=1, ComputeCellDistance=1)


def painted(data):
    """`linear` is linear in space. The integers number the points and the cells."""
    add_array(data.GetPointData(), "linear", coordinates(data) @ SLOPES)
    add_array(data.GetPointData(), "point", np.arange(data.GetNumberOfPoints()))
    add_array(data.GetCellData(), "cell", np.arange(data.GetNumberOfCells()))
    return data


def centres(data):
    return corners_of(data).mean(axis=1)


class WallValues(Case):
    def assert_feet(self, result, feet, tolerance=1e-9):
        """Of the first points. The array `linear` must be that of the feet that were found."""
        self.assertEqual(result.errors + result.warnings, [])
        self.assert_close(result["NearestWallPoint"][:len(feet)], feet, tolerance)
        for read in (result.__getitem__, result.cells):
            self.assert_close(read("Wall_linear"), read("NearestWallPoint") @ SLOPES)

    def test_every_way_to_choose_a_floor(self):
        def lean(x):
            return x + np.outer(x[:, 2] * (1 - x[:, 2]), [0.2, 0.1, 0]) * x * (1 - x)
        for route, simplices in itertools.product(("Inside", "Straight"), (False, True)):
            fluid = block(SIDE, SIDE, SIDE, move=lean, simplices=simplices)
            floor = painted(block(SIDE, SIDE, 0, simplices=simplices))
            ways = {"block": (multiblock(fluid=fluid, floor=floor), None,
                              {"WallBlocks": ["//floor"]}),
                    "input": (fluid, floor, {}),
                    "free": (fluid, painted(block([-1, 0.3, 2], [-1, 2], 0)), {}),
                    "points": (tag_points(painted(block(SIDE, SIDE, SIDE, move=lean)), on(2, 0)),
                               None, {"WallIds": [1]})}
            for name, (mesh, walls, choice) in ways.items():
                with self.subTest(name, route=route, simplices=simplices):
                    result = run(mesh, walls, Route=route, WallArrays=["linear"], **ASKED, **choice)
                    self.assert_feet(result, result.x * [1, 1, 0])

    def test_integers_and_cell_arrays_are_not_blended(self):
        fluid, floor = block(SIDE, SIDE, [0, 1]), painted(block([-1, 0.3, 2], [-1, 2], 0))
        result = run(fluid, floor, WallArrays=["point", "cell"], **ASKED)
        np.testing.assert_array_equal(result["Wall_cell"], result.x[:, 0] > 0.3)
        nearest = radius(centres(fluid)[:, None] - coordinates(floor)).argmin(axis=1)
        np.testing.assert_array_equal(result.cells("Wall_point"), nearest)
        self.assertEqual(result["Wall_point"].dtype.kind, "i")

    def test_the_whole_boundary_takes_patches_and_else_cells(self):
        cells = boxes(VTK_HEXAHEDRON, *[ticks(0, 1, 5)] * 3)
        mesh = painted(tagged(cells, facets(cells, on(2, 0))))
        result = run(mesh, WallArrays=["linear", "cell"], **ASKED)
        self.assert_feet(result, np.zeros((0, 3)))
        self.assert_close(radius(result["NearestWallPoint"] - result.x), result["Distance"])
        middle = np.array([x.mean(axis=0) for _, x in cells])
        is_lowest, is_highest = ((radius(middle - [0.5, 0.5, z]) < 0.01).argmax() for z in (0.1,
                                                                                            0.9))
        self.assertGreaterEqual(result.cells("Wall_cell")[is_lowest], len(cells))
        self.assertEqual(result.cells("Wall_cell")[is_highest], is_highest)

    def test_solid_cells_are_their_own_wall(self):
        mesh = painted(block(SIDE, SIDE, SIDE))
        is_solid = centres(mesh)[:, 0] < 0.25
        add_array(mesh.GetCellData(), "BoundaryId", 7 * is_solid.astype(np.int32))
        for route in ("Inside", "Straight"):
            result = run(mesh, WallIds=[7], Route=route, WallArrays=["linear", "cell"],
                         ComputeNearestWallId=1, **ASKED)
            self.assert_feet(result, np.minimum(result.x, [0.25, 1, 1]))
            np.testing.assert_array_equal(result.cells("Wall_cell")[is_solid],
                                          np.flatnonzero(is_solid))
            np.testing.assert_array_equal(result.cells("NearestWallId"), 7)

    def test_paths_behind_a_plate_start_level_with_its_rim(self):
        for depth, simplices in itertools.product(([], [ticks(0, 0.5, 6)]), (False, True)):
            fluid = block(SIDE, SIDE, *depth, simplices=simplices)
            mesh = multiblock(fluid=fluid, inlet=painted(block(0, SIDE, *depth)),
                              plate=block(0.5, SIDE[:10], *depth))
            result = run(mesh, WallBlocks=["//inlet"], ObstacleBlocks=["//plate"],
                         WallArrays=["linear"], **ASKED)

            def feet(x):
                return np.c_[0 * x[:, 0], np.where(x[:, 0] > 0.501, x[:, 1].clip(0.75), x[:, 1]),
                             x[:, 2]]
            self.assert_feet(result, feet(result.x), 1.01 / 12)
            self.assert_close(result.cells("NearestWallPoint")[:fluid.GetNumberOfCells()],
                              feet(centres(fluid)), 1.01 / 12)

    def test_on_a_cylinder(self):
        tube = block(1, ticks(0, 360, 40), SIDE, move=polar)
        result = run(tag_points(painted(tube), on(2, 0)), WallIds=[1], WallArrays=["linear"],
                     **ASKED)
        self.assert_feet(result, result.x * [1, 1, 0], 1e-6)

    def test_across_a_periodic_side_it_is_on_the_real_wall(self):
        for route, depth in itertools.product(("Inside", "Straight"), ([], [[0, 0.1]])):
            plate = painted(block(SIDE[1], SIDE, *depth))
            result = run(multiblock(fluid=block(SIDE, SIDE, *depth), plate=plate), Route=route,
                         WallBlocks=["//plate"], PeriodicTranslations=[1, 0, 0],
                         WallArrays=["linear"], **ASKED)
            self.assert_feet(result, result.x * [0, 1, 1] + [SIDE[1], 0, 0])

    def test_each_side_of_a_baffle_has_its_own_values(self):
        fluid = block(SIDE, SIDE, [0, 0.1])
        corners = corners_of(block(0.5, SIDE, [0, 0.1]))
        sides = {"left": soup(corners), "right": soup(corners[:, ::-1])}
        for value, side in zip((-1.0, 1.0), sides.values()):
            add_array(side.GetCellData(), "side", np.full(len(corners), value))
        result = run(multiblock(fluid=fluid, **sides), WallBlocks=["//left", "//right"],
                     WallArrays=["side"], **ASKED)
        np.testing.assert_array_equal(result.cells("Wall_side"),
                                      np.r_[np.sign(centres(fluid)[:, 0] - 0.5), [-1] * 12,
                                            [1] * 12])

    def test_new_values_need_no_solve(self):
        floor = painted(block(SIDE, SIDE, 0))
        first = run(block(SIDE, SIDE, [0, 1]), floor, WallArrays=["linear"])
        add_array(floor.GetPointData(), "linear", np.full(floor.GetNumberOfPoints(), 4.0))
        first.proxy.Walls.GetClientSideObject().Modified()
        stages, algorithm = set(), first.proxy.GetClientSideObject()
        algorithm.AddObserver("ProgressEvent", lambda *_: stages.add(algorithm.GetProgressText()))
        second = update(first.proxy, WallArrays=["linear", "cell"])
        self.assert_close(second["Wall_linear"], 4)
        self.assertIn("Reading the mesh", stages)
        self.assertNotIn("Splitting the cells", stages)

    def test_arrays_that_the_wall_lacks(self):
        fluid = block(SIDE, SIDE, [0, 0.2, 1])
        add_array(fluid.GetPointData(), "speed", np.zeros(fluid.GetNumberOfPoints()))
        mesh = multiblock(fluid=fluid, floor=painted(block(SIDE, SIDE, 0)),
                          roof=block(SIDE, SIDE, 1))
        self.assert_refused(run(mesh, WallBlocks=["//floor"], WallArrays=["speed"]),
                            "no array 'speed'", "linear, point", "cell")
        result = run(mesh, WallBlocks=["//floor", "//roof"], WallArrays=["linear", "cell"])
        self.assertEqual(["'roof'" in text for text in result.warnings], [True, True])
        np.testing.assert_array_equal(np.isnan(result["Wall_linear"][:, 0]), result.x[:, 2] == 1)
        np.testing.assert_array_equal(result["Wall_cell"] == -1, result.x[:, 2] == 1)


if __name__ == "__main__":
    main()
