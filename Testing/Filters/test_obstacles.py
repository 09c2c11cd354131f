"""Faces inside the mesh that no path may cross."""
import itertools

import numpy as np
from meshes import add_array, boxes, facets, grid, multiblock, on, tagged
from shapes import block, brick, corners_of, radius, rotation, round_a_plate, soup, ticks
from support import Case, coordinates, main, run, sharp
from vtkmodules.vtkCommonDataModel import (VTK_BIQUADRATIC_QUAD, VTK_HEXAHEDRON, VTK_POLYHEDRON,
                                           VTK_QUAD)
from vtkmodules.vtkFiltersSources import vtkCellTypeSource

SIDE = ticks(0, 1, 12)
DEPTHS = {"flat": [], "one cell thick": [[0, 0.1]], "deep": [ticks(0, 0.5, 6)]}


def from_the_inlet(x, top=0.75):
    return np.where((x[:, 0] > 0.5 + 1e-9) & (x[:, 1] < top),
                    0.5 + np.hypot(x[:, 0] - 0.5, top - x[:, 1]), x[:, 0])


def channel(depth, simplices=False, move=lambda x: x, **plates):
    plates = plates or {"plate": (0.5, SIDE[:10])}
    return multiblock(fluid=block(SIDE, SIDE, *depth, simplices=simplices, move=move),
                      inlet=block(0, SIDE, *depth, move=move),
                      **{name: block(*axes, *depth, move=move) for name, axes in plates.items()})


def solve(mesh, *names, **properties):
    return run(mesh, WallBlocks=["//inlet"], **{"Correction": "Sharp", **properties},
               ObstacleBlocks=[f"//{name}" for name in names or ["plate"]])


class Obstacles(Case):
    def test_a_plate_in_any_cells(self):
        turn = rotation(40, (1, 2, 3))
        for (name, depth), simplices in itertools.product(DEPTHS.items(), (False, True)):
            with self.subTest(name, simplices=simplices):
                mesh = channel(depth, simplices, lambda x: x @ turn)
                result = solve(mesh, ComputeCellDistance=1)
                self.assert_distance(result, lambda x: from_the_inlet(x @ turn.T),
                                     0.01 if depth else 1e-9)
                centres = corners_of(mesh.GetBlock(0)).mean(axis=1) @ turn.T
                self.assert_close(result.cells("Distance")[:len(centres)], from_the_inlet(centres),
                                  0.02)

    def test_every_scheme_goes_round(self):
        for scheme, depth in itertools.product(("Fitted", "Paper"), DEPTHS.values()):
            result = solve(channel(depth, True), Scheme=scheme, Correction="None")
            self.assertEqual(result.errors + result.warnings, [])
            self.assertGreater((result["Distance"] - from_the_inlet(result.x)).min(), -0.03)
            self.assertLess((result["Distance"] - 1.35 * from_the_inlet(result.x)).max(), 0.05)

    def test_by_ids_and_in_polyhedra(self):
        axes = SIDE, SIDE, [0, 0.1, 0.2]
        cells = boxes(VTK_HEXAHEDRON, *axes)
        inlet = facets(cells, on(0, 0))
        plate = facets(cells, lambda x: on(0, 0.5)(x) & (x[:, 1] < 0.76))
        for domain in (cells, boxes(VTK_POLYHEDRON, *axes)):
            self.assert_distance(sharp(tagged(domain, inlet, plate), WallIds=[1], ObstacleIds=[2]),
                                 from_the_inlet, 0.01)

    def test_a_plate_that_is_split_already(self):
        def side(place, centre):
            return abs(place[0] - 0.5) < 1e-9 and place[1] < 0.74 and centre[0] > 0.5
        mesh = channel([])
        mesh.SetBlock(0, grid(boxes(VTK_QUAD, SIDE, SIDE), side))
        result = solve(mesh)
        self.assertEqual(result.errors + result.warnings, [])
        is_off = abs(result.x[:, 0] - 0.5) > 1e-9
        self.assert_close(result["Distance"][is_off], from_the_inlet(result.x)[is_off])

    def test_a_plate_between_two_blocks(self):
        for depth in DEPTHS.values():
            mesh = multiblock(left=block(SIDE[:7], SIDE, *depth),
                              right=block(SIDE[6:], SIDE, *depth),
                              inlet=block(0, SIDE, *depth), plate=block(0.5, SIDE[:10], *depth))
            self.assert_distance(solve(mesh), from_the_inlet, 0.01)

    def test_plates_that_meet(self):
        """A T: the way leads along its roof, and back under it."""
        def exact(x):
            under = (x[:, 0] > 0.5 + 1e-9) & (x[:, 1] < 0.75 - 1e-9)
            return np.where(under, 0.75 + radius(x[:, :2] - 0.75), x[:, 0])
        for (name, depth), simplices in itertools.product(DEPTHS.items(), (False, True)):
            with self.subTest(name, simplices=simplices):
                mesh = channel(depth, simplices, stem=(0.5, SIDE[:10]), roof=(SIDE[3:10], 0.75))
                self.assert_distance(solve(mesh, "stem", "roof"), exact, 0.015 if depth else 1e-9)

    def test_a_plate_of_one_face(self):
        """No point lies within it, so there is none to split."""
        for (name, depth), simplices in itertools.product(DEPTHS.items(), (False, True)):
            with self.subTest(name, simplices=simplices):
                mesh = channel(depth, simplices, plate=(0.5, SIDE[6:8]))
                source = np.array([0.45, 6.5 / 12, 0])
                result = sharp(mesh, soup([[source]]), ObstacleBlocks=["//plate"],
                               ComputeCellDistance=1)
                x = corners_of(mesh.GetBlock(0)).mean(axis=1)
                behind = (x[:, 0] > 0.5) & (abs(x[:, 1] - source[1]) < 1 / 24) & (x[:, 2] < 0.08)
                x[:, 1] = source[1] + abs(x[:, 1] - source[1])
                self.assert_close(result.cells("Distance")[:len(x)][behind],
                                  round_a_plate(x, source, (0.5, 7 / 12))[behind], 0.5 / 12)

    def test_a_closed_obstacle_cuts_off_its_inside(self):
        mesh = multiblock(fluid=block(SIDE, SIDE, SIDE), inlet=block(0, SIDE, SIDE),
                          plate=soup(brick([0.25] * 3, [0.75] * 3, (6,) * 6)))
        result = solve(mesh)
        self.assert_one(result.warnings, "cannot reach", "NaN")
        self.assertTrue((np.isnan(result["Distance"]) == (abs(result.x - 0.5) < 0.2).all(1)).all())

    def test_it_is_no_wall_where_the_whole_boundary_is(self):
        for depth in ([], [SIDE]):
            mesh = multiblock(fluid=block(SIDE, SIDE, *depth),
                              plate=block(0.25, SIDE[2:11], *[axis[2:11] for axis in depth]))
            result = sharp(mesh, ObstacleBlocks=["//plate"])
            self.assertEqual(result.errors + result.warnings, [])
            middle = radius(result.x - (1 / 3, 0.5, 0.5 * len(depth))).argmin()
            self.assert_close(result["Distance"][middle], 0.5)

    def test_a_patch_with_no_role_is_named(self):
        for depth, simplices in itertools.product(([], [SIDE]), (False, True)):
            self.assert_one(run(channel(depth, simplices)).warnings, "'plate'", "Obstacle Blocks")

    def test_an_obstacle_must_be_faces_of_the_mesh(self):
        self.assert_refused(solve(channel([], plate=(0.52, SIDE))), "obstacles", "12 cells")
        self.assert_refused(solve(channel([]), "none"), "No obstacle", "//plate")

    def test_a_point_makes_all_of_a_curved_cell_an_obstacle(self):
        cells = vtkCellTypeSource()
        cells.SetCellType(VTK_BIQUADRATIC_QUAD)
        cells.SetBlocksDimensions(3, 3, 1)
        cells.Update()
        mesh = cells.GetOutput()
        x = coordinates(mesh)
        is_corner = radius(x - (3, 0, 0)) == 0
        add_array(mesh.GetPointData(), "BoundaryId", (x[:, 0] == 0) + 2 * is_corner)
        result = run(mesh, WallIds=[1], ObstacleIds=[2], ComputeCellDistance=1)
        self.assertEqual(np.flatnonzero(np.isnan(result.cells("Distance"))).tolist(), [2])


main()
