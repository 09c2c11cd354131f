"""What the filter claims of its own error, beside the true one."""
import re

import numpy as np
from meshes import multiblock
from shapes import block, ticks
from support import Case, main, run, sharp

SIDE = ticks(0, 1, 12)
BEHIND_A_PLATE = {"WallBlocks": ["//inlet"], "ObstacleBlocks": ["//plate"]}


def channel(*depth):
    return multiblock(fluid=block(SIDE, SIDE, *depth), inlet=block(0, SIDE, *depth),
                      plate=block(0.5, SIDE[:10], *depth))


def from_the_inlet(x):
    return np.where((x[:, 0] > 0.5 + 1e-9) & (x[:, 1] < 0.75),
                    0.5 + np.hypot(x[:, 0] - 0.5, 0.75 - x[:, 1]), x[:, 0])


def claims(result):
    return [float(number) for number in re.findall(r"\d[\d.e+-]*", result.field("Accuracy"))]


class Accuracy(Case):
    def test_error_is_unknown_where_the_reference_is_the_marched_field(self):
        result = sharp(channel(SIDE[:7]), Reference="Shortest Way", **BEHIND_A_PLATE)
        x, error = result.x, result["Error"]
        self.assertTrue((error[x[:, 0] < 0.5] == 0).all())
        self.assertTrue(np.isnan(error[(x[:, 0] > 0.51) & (x[:, 1] < 0.74)]).all())
        self.assertTrue(np.isfinite(result["ViscousError"]).all())
        self.assertEqual(result.field("ErrorMax"), 0)

    def test_shadows_are_exact_on_triangles_and_approximate_in_a_volume(self):
        flat = sharp(channel(), **BEHIND_A_PLATE)
        self.assertEqual(flat.field("Accuracy"), "Exact at 100% of the points")
        deep = sharp(channel(SIDE[:7]), **BEHIND_A_PLATE)
        exact, error, approximate = claims(deep)
        hidden = 6 * 9 / 13**2  # and the plate's back, and some of the line that grazes its rim
        self.assert_close([approximate, exact], [100 * hidden + 3, 97 - 100 * hidden], 4)
        true_error = abs(deep["Distance"] - from_the_inlet(deep.x))
        self.assertLess(abs(np.log10(error / true_error[true_error > 1e-9].mean())), 1)

    def test_an_uncorrected_distance_tells_its_bias(self):
        result = run(channel(), Correction="None", **BEHIND_A_PLATE)
        true_error = abs(result["Distance"] - from_the_inlet(result.x))[:13**2]
        self.assert_close(claims(result)[1] / true_error[true_error > 0].mean(), 1, 0.5)

    def test_points_that_are_cut_off_are_counted(self):
        mesh = multiblock(near=block(SIDE, SIDE), far=block([5, 6], [0, 1]), wall=block(0, SIDE))
        self.assertIn("NaN at 4 points", sharp(mesh, WallBlocks=["//wall"]).field("Accuracy"))

    def test_first_cells_are_told_when_asked_for(self):
        skewed = multiblock(fluid=block([0, 0.02, 1], SIDE, move=lambda x: x * (1 + x[:, [1]])
                                        ** [1, 0, 0]), wall=block(0, SIDE))
        for route in "Inside", "Straight":
            result = run(skewed, WallBlocks=["//wall"], Route=route, ComputeFirstCellDistance=1)
            self.assert_close(claims(result)[-2:], [0.01 * (1 + 1 / 24), 0.01 * (2 - 1 / 24)], 1e-4)


if __name__ == "__main__":
    main()
