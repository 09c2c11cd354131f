"""SignedDistance, for walls as they come."""
import itertools

import numpy as np
from meshes import add_array, multiblock, vtk_points
from shapes import (alike, ball, block, brick, circle, distance_to, path, polar, radius, rotation,
                    shaken, soup, ticks)
from support import Case, coordinates, main, run
from vtkmodules.vtkCommonDataModel import VTK_TRIANGLE, vtkCellArray, vtkPolyData
from vtkmodules.vtkFiltersCore import vtkContourFilter

SIDE = ticks(0, 1, 16)
VOLUME = block(SIDE, SIDE, SIDE, move=shaken(0.01))
SQUARE = block(ticks(0, 1, 40), ticks(0, 1, 40), move=shaken(0.005, 2), simplices=True)
MIDDLE = np.array([0.5, 0.5, 0.5])


def flipped(corners, share=0.5):
    is_flipped = np.random.default_rng(1).random(len(corners)) < share
    return np.where(is_flipped[:, None, None], corners[:, ::-1], corners)


def to_ball(size, centre=MIDDLE):
    return lambda x: radius(x - centre) - size


def to_brick(low, high):
    return lambda x: np.maximum(np.subtract(low, x), np.subtract(x, high)).max(axis=1)


class Signs(Case):
    def assert_signs(self, wall, level, margin=0.015, mesh=VOLUME, **properties):
        """`level` is negative inside. Within `margin` of the wall, its facets decide."""
        result = run(mesh, wall if hasattr(wall, "IsA") else soup(wall), ComputeSignedDistance=1,
                     **{"Route": "Straight", **properties})
        self.assertEqual(result.errors + result.warnings, [])
        self.assert_close(abs(result["SignedDistance"]), result["Distance"], 0)
        self.assert_agree(result, level(result.x), margin)

    def assert_agree(self, result, exact, margin):
        differs = (result["SignedDistance"] < 0) != (exact < 0)
        self.assertGreater((exact < -margin).sum(), 0)
        self.assertEqual(differs[abs(exact) > margin].sum(), 0)

    def test_any_winding_of_a_closed_body(self):
        for share in (0, 0.5, 1):
            for route in ("Inside", "Straight"):
                with self.subTest(share=share, route=route):
                    self.assert_signs(flipped(ball(0.4, MIDDLE), share), to_ball(0.4), Route=route)

    def test_holes_and_repeats(self):
        body = ball(0.4, MIDDLE, 24)
        body = body[np.random.default_rng(2).random(len(body)) > 0.03]
        self.assert_signs(flipped(np.r_[body, body[::3]]), to_ball(0.4))

    def test_many_holes_in_a_body_that_is_inside_out(self):
        body = ball(0.4, MIDDLE, 24)
        self.assert_signs(body[np.random.default_rng(2).random(len(body)) > 0.1, ::-1],
                          to_ball(0.4), 0.03)

    def test_a_coarse_body_that_lacks_a_triangle(self):
        self.assert_signs(brick([0.2] * 3, [0.8] * 3)[1:, ::-1], to_brick([0.2] * 3, [0.8] * 3))

    def test_no_two_triangles_share_a_point(self):
        body = ball(0.4, MIDDLE)
        body += np.random.default_rng(2).uniform(-1e-6, 1e-6, body.shape)
        for share in (0.5, 1):
            with self.subTest(share=share):
                self.assert_signs(flipped(body, share), to_ball(0.4))

    def test_repeats_that_differ_by_rounding(self):
        body = ball(0.4, MIDDLE)
        self.assert_signs(np.r_[body, body[::2, ::-1] + 1e-7], to_ball(0.4))

    def test_patches_that_meet_at_t_junctions(self):
        body = brick([0.2] * 3, [0.8] * 3, (2, 3, 5, 7, 1, 4))
        self.assert_signs(flipped(body), to_brick([0.2] * 3, [0.8] * 3))

    def test_curved_patches_with_gaps_between_them(self):
        fine, coarse = ball(0.4, MIDDLE, 25), ball(0.4, MIDDLE, 13)
        halves = fine[fine[..., 2].mean(axis=1) > 0.5], coarse[coarse[..., 2].mean(axis=1) < 0.5]
        for step in (1, -1):
            with self.subTest(step=step):
                self.assert_signs(np.r_[halves[0][:, ::-1], halves[1][:, ::step]], to_ball(0.4),
                                  0.025)

    def test_a_hollow_body_with_a_core(self):
        body = np.concatenate([ball(size, MIDDLE) for size in (0.45, 0.3, 0.15)])
        self.assert_signs(flipped(body), lambda x: np.minimum(
            abs(radius(x - MIDDLE) - 0.375) - 0.075, to_ball(0.15)(x)))

    def test_bodies_that_overlap(self):
        a, b = MIDDLE - (0.15, 0, 0), MIDDLE + (0.15, 0.02, 0)
        self.assert_signs(np.r_[ball(0.3, a), ball(0.3, b)[:, ::-1]],
                          lambda x: np.minimum(to_ball(0.3, a)(x), to_ball(0.3, b)(x)))

    def test_bodies_that_share_a_face_or_an_edge(self):
        first = [0.1, 0.1, 0.1], [0.53, 0.53, 0.9]
        for second in (([0.53, 0.1, 0.1], [0.9, 0.53, 0.9]), ([0.53, 0.53, 0.1], [0.9, 0.9, 0.9])):
            for share, count in ((0, 1), (0.5, 1), (1, 1), (0.5, 3)):
                with self.subTest(second=second, share=share, count=count):
                    self.assert_signs(
                        np.r_[brick(*first), flipped(brick(*second, [count] * 6), share)],
                        lambda x: np.minimum(to_brick(*first)(x), to_brick(*second)(x)), 1e-3)

    def test_a_body_with_a_fin(self):
        box = [0.1, 0.1, 0.1], [0.53, 0.53, 0.9]
        fin = np.array([[[0.53, 0.53, 0.1], [0.53, 0.53, 0.9], [0.95, 0.95, 0.5]]])
        result = run(VOLUME, soup(np.r_[brick(*box)[:, ::-1], fin]), ComputeSignedDistance=1)
        level = to_brick(*box)(result.x)
        is_clear = distance_to(fin, result.x) > result["Distance"] + 1e-9
        self.assertEqual(((result["SignedDistance"] < 0) != (level < 0))[is_clear].sum(), 0)

    def test_a_fin_with_two_sides_encloses_nothing(self):
        """As in the boundary of a mesh with baffles. These roof a space beside the body."""
        box = [0.1, 0.1, 0.1], [0.53, 0.53, 0.9]
        tent = brick([0.53, 0.1, 0.1], [0.9, 0.53, 0.9])
        tent = tent[tent[..., 0].max(axis=1) > 0.6]
        walls = np.r_[brick(*box), tent, tent[:, ::-1]]
        x, nodes = np.unique(walls.reshape(-1, 3), axis=0, return_inverse=True)
        for wall in walls, alike(VTK_TRIANGLE, x, nodes.reshape(-1, 3)):
            self.assert_signs(wall, to_brick(*box), 1e-3)
        self.assert_signs(np.r_[brick(*box), brick(*box)[:, ::-1]], to_brick(*box), 1e-3)

    def test_a_thin_body(self):
        box = [0.1, 0.1, 0.495], [0.9, 0.9, 0.505]
        self.assert_signs(brick(*box)[:, ::-1], to_brick(*box), 1e-6)

    def test_a_body_far_from_the_origin_in_single_precision(self):
        mesh = block(SIDE, SIDE, SIDE, move=lambda x: x + 1000)
        self.assert_signs(soup(flipped(ball(0.4, MIDDLE + 1000)), np.float32),
                          to_ball(0.4, MIDDLE + 1000), mesh=mesh)

    def test_an_open_sheet_follows_its_normals(self):
        def roof(x):
            return np.c_[x[:, :2], 0.9 - 2 * abs(x[:, 0] - 0.5)]
        sheet = block(ticks(-1, 2, 6), ticks(-1, 2, 5), move=roof)
        self.assert_signs(sheet, lambda x: x[:, 2] - roof(x)[:, 2], 1e-6)
        lidless = brick([0.2] * 3, (0.8, 0.8, 2))[np.r_[0:2, 4:12]]
        self.assert_signs(lidless[:, ::-1] * (1, 1, 0.5) + (0, 0, 0.1),
                          lambda x: -to_brick([0.2] * 3, (0.8, 0.8, 2))(x))
        bowl = ball(0.6, (0.5, 0.5, 1), 17)
        bowl = bowl[bowl[..., 2].mean(axis=1) < 1]
        self.assert_signs(bowl, to_ball(0.6, (0.5, 0.5, 1)), 0.02)
        self.assert_signs(bowl[:, ::-1], lambda x: -to_ball(0.6, (0.5, 0.5, 1))(x), 0.02)

    def test_a_loose_panel_beside_a_body_makes_nothing_negative(self):
        body = ball(0.2, MIDDLE)
        for height in 0.5, 0.85:  # through the body, and above it
            panel = [[(0.1, 0.1, height), (1.3, 0.1, height), (0.1, 1.3, height)]]
            result = run(VOLUME, soup(np.r_[body, panel] + 1e-3), ComputeSignedDistance=1)
            self.assert_one(result.warnings, "open pieces", "assembly")
            level = to_ball(0.2)(result.x)
            self.assert_agree(result, level, 0.01)

    def test_loose_panels_that_surround_a_space(self):
        box = [0.1] * 3, [0.6] * 3
        sides = brick(*box).reshape(6, 6, 3)
        sides += 0.1 * (sides.mean(axis=1, keepdims=True) - sides)
        result = run(VOLUME, soup(np.r_[sides.reshape(-1, 3, 3), ball(0.15, (0.8, 0.8, 0.8))]),
                     ComputeSignedDistance=1, Route="Straight")
        level = np.minimum(to_brick(*box)(result.x), to_ball(0.15, (0.8, 0.8, 0.8))(result.x))
        self.assert_agree(result, level, 0.04)

    def test_a_strip(self):
        strip, cells = vtkPolyData(), vtkCellArray()
        strip.SetPoints(vtk_points([(-1, -1, 0.4), (2, -1, 0.4), (-1, 2, 0.4), (4, 4, 0.4)]))
        cells.InsertNextCell(4, range(4))
        strip.SetStrips(cells)
        self.assert_signs(strip, lambda x: x[:, 2] - 0.4, 0)

    def test_long_thin_triangles(self):
        rim = circle(0.3, MIDDLE, 500)
        low, high = rim - (0, 0, 0.3), rim + (0, 0, 0.3)
        axis = np.broadcast_to(MIDDLE, (500, 1, 3))
        body = np.concatenate([np.concatenate(corners, axis=1) for corners in (
            (low, high[:, 1:]), (low[:, :1], high[:, ::-1]), (low, axis - (0, 0, 0.3)),
            (high, axis + (0, 0, 0.3)))])
        for first in 0, 3:  # watertight, and with a slit
            self.assert_signs(body[first:], lambda x: np.maximum(
                radius(x[:, :2] - 0.5) - 0.3, abs(x[:, 2] - 0.5) - 0.3), 2e-3)
        tube = block([0.3], ticks(0, 360, 2000), [0, 1], move=lambda x: polar(x) + (0.5, 0.5, 0))
        signed = run(VOLUME, tube, ComputeSignedDistance=1, Route="Straight")["SignedDistance"]
        is_inside = radius(coordinates(VOLUME)[:, :2] - 0.5) < 0.3
        self.assertEqual(len(set((signed < 0) == is_inside)), 1)

    def assert_parted(self, mesh, level, **properties):
        """The contour of `level` parts the mesh. Gives the signs."""
        values = level(coordinates(mesh))
        add_array(mesh.GetPointData(), "level", values)
        contour = vtkContourFilter()
        contour.SetInputData(mesh)
        contour.SetInputArrayToProcess(0, 0, 0, 0, "level")
        contour.SetValue(0, 0)
        contour.Update()
        result = run(mesh, contour.GetOutput(), ComputeSignedDistance=1, **properties)
        self.assertEqual(result.errors, [])
        is_clear = result["Distance"] > 1e-6
        agrees = ((result["SignedDistance"] < 0) == (values < 0))[is_clear]
        self.assertEqual(min(agrees.sum(), (~agrees).sum()), 0)

    def test_vessels_that_leave_the_mesh(self):
        def vessels(x):
            bend = 0.1 * np.sin(6 * x[:, 1])
            return np.minimum(np.hypot(x[:, 0] - 0.27 - bend, x[:, 2] * (x[:, 2] - 0.5) * 2),
                              np.hypot(x[:, 0] - 0.78 + bend, x[:, 2] / 2)) - 0.11
        for dimension, route in itertools.product((2, 3), ("Inside", "Straight")):
            with self.subTest(dimension=dimension, route=route):
                self.assert_parted(block(*[SIDE] * dimension), vessels, Route=route)

    def test_random_contours_in_a_mesh_with_a_slot(self):
        for seed in range(24):
            with self.subTest(seed=seed):
                random, dimension = np.random.default_rng(seed), 2 + seed % 2
                waves, phases = random.normal(0, 5, (3, 4)), random.uniform(0, 7, 4)
                mesh = block(*[ticks(0, 1, 12)] * dimension, move=shaken(0.01, dimension),
                             keep=lambda x: (abs(x[:, 0] - 0.5) > 0.1) | (x[:, 1] < 0.3),
                             simplices=seed % 4 > 1)
                self.assert_parted(mesh, lambda x: np.sin(x @ waves + phases).sum(axis=1),
                                   Route="Straight")

    def test_no_motion_scale_or_order_changes_a_sign(self):
        body, bowl = ball(0.3, MIDDLE), ball(0.7, (0.5, 0.5, 1.1))
        walls = {"leaky": flipped(body[np.random.default_rng(2).random(len(body)) > 0.1]),
                 "open": bowl[bowl[..., 2].mean(axis=1) < 1.1],
                 "assembly": np.r_[body, bowl[bowl[..., 2].mean(axis=1) < 0.6]]}

        def signs(wall, move):
            mesh = block(SIDE, SIDE, SIDE, move=lambda x: move(shaken(0.01)(x)))
            return run(mesh, soup(move(wall)), ComputeSignedDistance=1,
                       Route="Straight")["SignedDistance"] < 0
        for (name, wall), seed in itertools.product(walls.items(), range(3)):
            with self.subTest(name, seed=seed):
                random = np.random.default_rng(seed)
                turn, shift = rotation(77, random.normal(size=3)), random.normal(0, 1e6, 3)
                moved = signs(np.roll(random.permutation(wall), seed, axis=1),
                              lambda x: 1e-3**seed * (x @ turn + shift))
                self.assertGreater(moved.sum(), 0)
                self.assertEqual((moved != signs(wall, lambda x: x)).sum(), 0)

    def test_curves_in_a_flat_mesh(self):
        centre = (0.5, 0.5, 0)
        ring = flipped(np.r_[circle(0.4, centre), circle(0.2, centre)])
        for route in ("Inside", "Straight"):
            self.assert_signs(ring, lambda x: abs(radius(x - centre) - 0.3) - 0.1, 2e-3, SQUARE,
                              Route=route)
        self.assert_signs(circle(0.4, centre)[1:, ::-1], to_ball(0.4, centre), 2e-3, SQUARE)
        self.assert_signs(path([(0.3, -1, 0), (0.3, 2, 0)]), lambda x: x[:, 0] - 0.3, 0, SQUARE)

    def test_a_curve_with_cracks(self):
        ring = circle(0.4, (0.5, 0.5, 0))
        ring[..., :2] += np.random.default_rng(2).uniform(-1e-6, 1e-6, (len(ring), 2, 2))
        self.assert_signs(flipped(ring), to_ball(0.4, (0.5, 0.5, 0)), 2e-3, SQUARE)

    def test_a_curve_in_a_tilted_mesh(self):
        turn = rotation(50, (1, 2, 3))
        mesh = block(SIDE, SIDE, move=lambda x: x @ turn, precision=np.float32)
        self.assert_signs(soup(circle(0.4, (0.5, 0.5, 0)) @ turn, np.float32),
                          to_ball(0.4, (0.5, 0.5, 0) @ turn), 2e-3, mesh, Route="Inside")

    def test_a_body_through_a_flat_mesh(self):
        self.assert_signs(ball(0.4, (0.5, 0.5, 0.1))[:, ::-1], to_ball(0.4, (0.5, 0.5, 0.1)),
                          mesh=SQUARE, Route="Inside")

    def test_a_body_across_periodic_sides(self):
        centre = np.array([0.9, 0.5, 0.5])
        self.assert_signs(ball(0.3, centre), lambda x: np.minimum(
            to_ball(0.3, centre)(x), to_ball(0.3, centre - (1, 0, 0))(x)),
            mesh=block(SIDE, SIDE, SIDE), Route="Inside", PeriodicTranslations=[1, 0, 0])

    def test_periodic_images_that_overlap(self):
        centre = np.array([0.7, 0.5, 0.5])
        self.assert_signs(ball(0.6, centre, 24), lambda x: np.minimum(
            to_ball(0.6, centre)(x), to_ball(0.6, centre - (1, 0, 0))(x)),
            PeriodicTranslations=[1, 0, 0])

    def test_the_meshs_own_walls(self):
        whole = run(VOLUME, ComputeSignedDistance=1)
        self.assert_close(whole["SignedDistance"], -whole["Distance"])
        hole = [0.25] * 3, [0.75] * 3
        mesh = multiblock(fluid=block(SIDE, SIDE, SIDE, keep=lambda x: to_brick(*hole)(x) > 0),
                          body=soup(flipped(brick(*hole, (8,) * 6))))
        outside = run(mesh, WallBlocks=["//body"], ComputeSignedDistance=1)
        self.assert_close(outside["SignedDistance"], outside["Distance"])

    def test_walls_with_no_sides_are_refused(self):
        def twist(x):
            half, size = np.pi * x[:, 0], 0.3 + x[:, 1] * np.cos(np.pi * x[:, 0])
            return np.round(np.c_[size * np.cos(2 * half), size * np.sin(2 * half),
                                  x[:, 1] * np.sin(half)] + 0.5, 9)
        curved = block(SIDE, SIDE, move=lambda x: x + np.outer(x[:, 0]**2, (0, 0, 0.01)))
        for mesh, wall, word in (
                (VOLUME, soup([[MIDDLE]]), "points"),
                (VOLUME, soup(circle(0.3, MIDDLE)), "curves in a volume"),
                (curved, soup(circle(0.3, (0.5, 0.5, 0))), "curves in space"),
                (VOLUME, block(ticks(0, 1, 20), [-0.1, 0.1], move=twist), "Moebius")):
            with self.subTest(word):
                self.assert_refused(run(mesh, wall, ComputeSignedDistance=1), "two sides", word)


main()
