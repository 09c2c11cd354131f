"""The distance at the centres of cells, on warped walls and on plates inside the mesh."""
import itertools

import numpy as np
from meshes import multiblock, tag_points
from shapes import block, corners_of, rotation, ticks
from support import Case, leaves, main, run
from vtkmodules.util.numpy_support import vtk_to_numpy

SIDE = ticks(-1, 1, 8)
HEIGHTS = np.r_[0, np.geomspace(1e-6, 0.02, 12)]
TURN = rotation(40, (1, 2, 3))


def twist(x):
    """Layers along the normals of z = 0.3 x y. A face is warped by thousands of first cells."""
    normal = np.c_[-0.3 * x[:, 1], -0.3 * x[:, 0], 1 + 0 * x[:, 0]]
    normal /= np.linalg.norm(normal, axis=1, keepdims=True)
    return (np.c_[x[:, :2], 0.3 * x[:, 0] * x[:, 1]] + x[:, 2:] * normal) @ TURN


def on_cells(result, number, name):
    return vtk_to_numpy(leaves(result.data)[number].GetCellData().GetArray(name))


def heights_of(*axes):
    return abs(corners_of(block(*axes))[..., 2].mean(axis=1))


class Centres(Case):
    def assert_in_proportion(self, values, exact, tolerance=0.02):
        self.assert_close(values / exact, 1, tolerance)

    def test_a_twisted_wall_however_it_is_chosen(self):
        fluid, wall = block(SIDE, SIDE, HEIGHTS, move=twist), block(SIDE, SIDE, move=twist)
        cut = block(SIDE, SIDE, move=twist, simplices=True)
        is_wall = np.arange(fluid.GetNumberOfPoints()) % len(HEIGHTS) == 0
        for (name, (mesh, walls, how)), route in itertools.product(dict(
                block=(multiblock(fluid=fluid, wall=wall), None, {"WallBlocks": ["//wall"]}),
                input=(fluid, wall, {}), triangles=(fluid, cut, {}),
                points=(tag_points(fluid, lambda x: is_wall), None, {"WallIds": [1]})).items(),
                ("Inside", "Straight")):
            if (name, route) == ("triangles", "Straight"):  # it takes them as they are
                continue
            with self.subTest(name, route=route):
                result = run(mesh, walls, ComputeCellDistance=1, Route=route, **how)
                self.assertEqual(result.errors + result.warnings, [])
                self.assert_in_proportion(on_cells(result, 0, "Distance"),
                                          heights_of(SIDE, SIDE, HEIGHTS))

    def test_a_twisted_whole_boundary(self):
        exact = heights_of(SIDE, SIDE, HEIGHTS)
        for route in ("Inside", "Straight"):
            result = run(block(SIDE, SIDE, HEIGHTS, move=twist), ComputeCellDistance=1, Route=route)
            self.assert_in_proportion(result.cells("Distance"), np.minimum(exact, 0.02 - exact))

    def test_a_twisted_plate_of_tagged_points(self):
        axes = SIDE, SIDE, np.r_[-HEIGHTS[:0:-1], HEIGHTS]
        flat = block(*axes)
        x = vtk_to_numpy(flat.GetPoints().GetData())
        is_over = (abs(corners_of(flat)[..., :2]) < 0.6).all(axis=(1, 2))
        mesh = tag_points(block(*axes, move=twist),
                          lambda _: (x[:, 2] == 0) & (abs(x[:, :2]) < 0.6).all(axis=1))
        for route in ("Inside", "Straight"):
            result = run(mesh, WallIds=[1], ComputeCellDistance=1, Route=route)
            self.assert_in_proportion(result.cells("Distance")[is_over], heights_of(*axes)[is_over])
            self.assertEqual(result.field("Wall"), "BoundaryId 1 (25 points), spanning 16 faces")

    def test_a_plate_from_wall_to_wall(self):
        """It is one cell wide, so all its points lie on the boundary, which is no wall there."""
        for simplices in (False, True):
            mesh = block(SIDE, [0, 0.1], SIDE, simplices=simplices)
            tag_points(mesh, lambda x: (x[:, 2] == 0) & (x[:, 0] < 0.1))
            x = corners_of(mesh).mean(axis=1)
            self.assert_close(run(mesh, WallIds=[1], ComputeCellDistance=1).cells("Distance"),
                              np.hypot(np.maximum(x[:, 0], 0), x[:, 2]))

    def test_faces_that_bridge_a_gap_are_no_wall(self):
        for axes, simplices in itertools.product(([], [SIDE]), (False, True)):
            with self.subTest(axes=len(axes), simplices=simplices):
                mesh = block([0, 0.25], SIDE, *axes, simplices=simplices)
                x = corners_of(mesh).mean(axis=1)
                result = run(tag_points(mesh, lambda x: x[:, 0] < 1), WallIds=[1],
                             ComputeCellDistance=1)
                is_inner = (abs(x[:, 1:]) < 0.7).all(axis=1)
                self.assert_close(result.cells("Distance")[is_inner],
                                  np.minimum(x[:, 0], 0.25 - x[:, 0])[is_inner])

    def test_first_cells_are_shown_on_the_wall_alone(self):
        for axes, route in itertools.product(((SIDE, SIDE, HEIGHTS), (SIDE, HEIGHTS)),
                                             ("Inside", "Straight")):
            move = twist if len(axes) == 3 else lambda x: x
            mesh = multiblock(fluid=block(*axes, move=move), wall=block(*axes[:-1], move=move),
                              top=block(*axes[:-1], 0.02, move=move))
            result = run(mesh, WallBlocks=["//wall"], ComputeFirstCellDistance=1, Route=route)
            self.assert_in_proportion(on_cells(result, 1, "FirstCellDistance"), 5e-7)
            for number in (0, 2):
                self.assertTrue(np.isnan(on_cells(result, number, "FirstCellDistance")).all())

    def test_a_face_with_two_first_cells_shows_the_nearer(self):
        mesh = multiblock(fluid=block(SIDE, SIDE, [-1, -0.1, 0, 0.3, 1]),
                          wall=block(SIDE[2:7], SIDE[2:7], simplices=True))
        result = run(mesh, WallBlocks=["//wall"], ComputeFirstCellDistance=1)
        self.assert_close(on_cells(result, 1, "FirstCellDistance"), 0.05)


main()
