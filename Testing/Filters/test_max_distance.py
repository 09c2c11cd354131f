"""A search that stops gives the clipped field, and nothing about the wall beyond it."""
import itertools

import numpy as np
from meshes import multiblock, on, tag_points
from shapes import ball, block, polar, shaken, soup, ticks
from support import Case, main, run

SIDE = ticks(0, 1, 16)
ASKED = dict(Scheme="Geometric", ComputeNearestWallPoint=1, ComputeNearestWallId=1,
             ComputeDirection=1, ComputeCellDistance=1)


class MaxDistance(Case):
    def assert_clipped(self, limit, mesh, walls=None, tolerance=1e-12, **properties):
        whole = run(mesh, walls, **ASKED, **properties)
        band = run(mesh, walls, **{**ASKED, "Scheme": "Fitted"}, MaxDistance=limit, **properties)
        self.assertEqual((band.errors, band.warnings), ([], whole.warnings))
        self.assertFalse(band.has("Phi"))
        self.assertGreater(np.nanmax(whole["Distance"]), limit)
        for read, read_whole in (band.__getitem__, whole.__getitem__), (band.cells, whole.cells):
            self.assert_close(read("Distance"), np.minimum(read_whole("Distance"), limit),
                              tolerance)
            is_beyond = ~(read("Distance") < limit)
            np.testing.assert_array_equal(np.isnan(read("NearestWallPoint")[:, 0]), is_beyond)
            np.testing.assert_array_equal(read("NearestWallId") == -1, is_beyond)
        self.assertTrue(np.isnan(band["Direction"][band["Distance"] == limit]).all())
        if whole.has("SignedDistance"):
            self.assert_close(band["SignedDistance"], whole["SignedDistance"].clip(-limit, limit),
                              tolerance)

    def test_round_a_plate(self):
        for depth, limit in itertools.product(([], [ticks(0, 0.25, 4)]), (0.01, 0.33, 0.83)):
            with self.subTest(depth=depth, limit=limit):
                mesh = multiblock(fluid=block(SIDE, SIDE, *depth), inlet=block(0, SIDE, *depth),
                                  plate=block(0.5, SIDE[:13], *depth))
                self.assert_clipped(limit, mesh, tolerance=1e-3 if depth else 1e-12,
                                    WallBlocks=["//inlet"], ObstacleBlocks=["//plate"])

    def test_on_a_curved_surface(self):
        tube = block(1, ticks(0, 360, 40), SIDE, move=polar)
        self.assert_clipped(0.41, tag_points(tube, lambda x: on(2, 0)(x) & (x[:, 0] > 0.9)),
                            WallIds=[1])

    def test_signs_of_closed_and_open_walls(self):
        mesh = block(SIDE, SIDE, SIDE, move=shaken(0.01))
        body = ball(0.35, (0.5, 0.5, 0.5))
        walls = soup(body), soup(body[5:]), block([-1, 2], [-1, 2], 0.47)
        for route, wall, limit in itertools.product(("Inside", "Straight"), walls, (0.001, 0.1)):
            self.assert_clipped(limit, mesh, wall, Route=route, ComputeSignedDistance=1)

    def test_a_labelled_region(self):
        mesh = tag_points(block(SIDE, SIDE, SIDE), lambda x: x[:, 0] < 0.51)
        self.assert_clipped(0.2, mesh, WallIds=[1], ComputeSignedDistance=1)

    def test_a_part_with_no_wall_stays_nan(self):
        mesh = block(SIDE, SIDE, keep=lambda x: abs(x[:, 0] - 0.7) > 0.05)
        self.assert_clipped(0.2, tag_points(mesh, on(0, 0)), WallIds=[1])

    def test_a_limit_that_makes_no_sense(self):
        for limit in (-1, np.inf, np.nan):
            self.assert_refused(run(block(SIDE, SIDE), MaxDistance=limit), "MaxDistance is",
                                "0 for no")

    def test_geometric_is_sharp_and_ignores_the_other_options(self):
        mesh = tag_points(block(SIDE, SIDE, keep=lambda x: x.max(axis=1) > 0.3), on(0, 0))
        lean = run(mesh, WallIds=[1], Scheme="Geometric", Correction="None", Viscosity=-1)
        self.assert_distance(lean, run(mesh, WallIds=[1], Correction="Sharp")["Distance"], 0)
        self.assertFalse(any(map(lean.has, ("Phi", "ViscousDistance", "ViscousError"))))


if __name__ == "__main__":
    main()
