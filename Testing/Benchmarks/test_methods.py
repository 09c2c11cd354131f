"""Every method that the benchmark times gives a distance, so that the comparison is fair."""
import os
import tempfile
import unittest
from pathlib import Path

from measure import measure_here
from meshes import Case, points_of
from methods import METHODS
from paraview import simple


class MethodsTest(unittest.TestCase):
    def test_each_is_within_a_cell_of_the_exact_distance(self):
        trials = [(Case("annulus", 0.1), "ParaView's fast marching"),
                  (Case("half_annulus", 0.1), "Defaults"), (Case("sphere", 0.1), "Extrapolated"),
                  (Case("shell", 0.3), "vtkImplicitPolyDataDistance"),
                  (Case("layer", 0.1), "Sharp"), (Case("bend", 0.25), "Sharp")]
        with tempfile.TemporaryDirectory() as folder:
            for case, method in trials:
                with self.subTest(method):
                    figures = measure_here(os.environ["HCD_PLUGIN"], Path(folder), case, method)
                    self.assertLess(figures.largest_error, case.size)

    def test_the_pores_are_joined_and_mostly_in_shadow(self):
        simple.LoadPlugin(os.environ["HCD_PLUGIN"], remote=False, ns=vars(simple))
        grid = Case("pores", 1 / 33).load(None)
        detour = METHODS["Sharp"](grid, None)() - points_of(grid)[:, 0]
        self.assertGreater(detour.min(), -1e-9)
        self.assertGreater((detour > 1e-9).mean(), 0.5)


if __name__ == "__main__":
    unittest.main()
