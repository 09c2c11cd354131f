"""The macro that gives the paper's view."""
import runpy

import numpy as np
from paraview import simple
from support import MACRO, PluginTest, main, open_mesh, point_array


def run_macro():
    """Returns the arrays that colour what each new view shows."""
    runpy.run_path(str(MACRO), run_name="__vtkconsole__")
    views = simple.GetViewsInLayout(simple.GetLayoutByName("Distance and error"))
    return [[shown.ColorArrayName[1] for shown in view.Representations
             if hasattr(shown, "ColorArrayName") and shown.Visibility] for view in views]


class Macro(PluginTest):
    def test_isolines_lie_over_the_distance_with_the_error_beside(self):
        simple.HopfColeDistance(Input=open_mesh("annulus"), WallIds=[1])
        self.assertEqual(run_macro(), [["Distance", ""], ["Error"]])
        levels = np.unique(point_array(simple.FindSource("Isolines"), "Distance").round(6))
        np.testing.assert_allclose(levels, np.arange(1, 31) / 31, atol=0.02)

    def test_a_volume_is_cut_through_its_middle(self):
        simple.HopfColeDistance(Input=open_mesh("shell"), WallIds=[1])
        self.assertEqual(run_macro(), [["Distance", ""], ["Error"]])
        bounds = simple.FindSource("Isolines").GetDataInformation().GetBounds()
        np.testing.assert_allclose(bounds, [-2, 2, -2, 2, 0, 0], atol=0.1)

    def test_an_error_that_is_0_by_construction_is_explained(self):
        simple.HopfColeDistance(Input=open_mesh("annulus"), WallIds=[1], Correction="Sharp")
        run_macro()
        self.assertIn("this error is 0", simple.FindSource("Note").Text)

    def test_a_curved_surface_is_shown_whole_and_has_no_error(self):
        simple.HopfColeDistance(Input=simple.Sphere(EndPhi=90))
        self.assertEqual(run_macro(), [["Distance", ""]])
        self.assertIsNone(simple.FindSource("Section"))

    def test_another_source_is_refused(self):
        simple.Sphere()
        with self.assertRaisesRegex(RuntimeError, "Select a Hopf-Cole Distance"):
            run_macro()


if __name__ == "__main__":
    main()
