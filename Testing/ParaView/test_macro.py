"""The macro that gives the paper's view."""
import runpy

import numpy as np
from paraview import simple
from support import (MACRO, PluginTest, coordinates, main, open_mesh, point_array, read_picture,
                     vtk_messages)
from vtkmodules.util.numpy_support import vtk_to_numpy


def views_of(tab):
    layout = simple.GetLayoutByName(tab)
    return sorted(simple.GetViewsInLayout(layout), key=layout.GetViewLocation)


def run_macro():
    """Returns the views of the distance and the error."""
    runpy.run_path(str(MACRO), run_name="__vtkconsole__")
    return views_of("Distance and error")


def coloured(view):
    """The display that a render shows in colour, if any."""
    simple.Render(view)
    return next((shown for shown in view.Representations
                 if hasattr(shown, "ColorArrayName") and shown.ColorArrayName[1]), None)


def colour_range(display):
    return display.LookupTable.RGBPoints[0], display.LookupTable.RGBPoints[-4]


def isoline_levels():
    return np.array(simple.FindSource("Isolines").Isosurfaces)


def boundary_layer():
    """Rings from a first height of 1e-5 on the unit circle to a radius of about 100."""
    rings = simple.Calculator(
        Input=simple.Plane(XResolution=80, YResolution=60), CoordinateResults=1,
        Function="(1 + 1e-5 * (10^(7 * (coordsY + 0.5)) - 1))"
                 " * (cos(6 * coordsX) * iHat + sin(6 * coordsX) * jHat)")
    tagged = simple.Calculator(Input=rings, ResultArrayName="Tag",
                               Function="if(mag(coords) < 1.000001, 1, 0)")
    return simple.HopfColeDistance(Input=tagged, BoundaryArray=["POINTS", "Tag"], WallIds=[1])


class Errors(PluginTest):
    def assert_shows(self, view, distance, name, *words):
        display, values = coloured(view), point_array(distance, name)
        self.assertEqual(display.ColorArrayName[1], name)
        self.assertGreater(values.max(), 1e-3)  # and so none is NaN
        np.testing.assert_allclose(colour_range(display), [0, values.max()], rtol=1e-6)
        for word in f"{values.max():.3g}", *words:
            self.assertIn(word, simple.FindSource("Title").Text)

    def test_the_array_its_title_and_its_range_follow_the_filter(self):
        distance = simple.HopfColeDistance(Input=open_mesh("half_annulus"), WallIds=[1],
                                           Correction="Sharp")
        _, view = run_macro()
        self.assert_shows(view, distance, "ViscousError", "uncorrected", "Shortest Way")
        distance.Correction = "Extrapolated"
        self.assert_shows(view, distance, "Error", "Extrapolated")
        distance.Viscosity = 0.3
        self.assert_shows(view, distance, "Error", "Extrapolated")
        distance.Correction = "Sharp"
        distance.Reference, distance.ReferenceExpression = "Expression", "y"
        self.assert_shows(view, distance, "Error", "Sharp", "Expression")

    def test_a_curved_surface_is_shown_whole_with_its_error(self):
        distance = simple.HopfColeDistance(Input=simple.Sphere(EndPhi=90), Correction="Sharp")
        self.assert_shows(run_macro()[1], distance, "ViscousError")
        self.assertIsNone(simple.FindSource("Section"))

    def test_a_mesh_one_cell_thick_has_an_error(self):
        layer = simple.Calculator(Input=simple.FastUniformGrid(WholeExtent=[0, 20, 0, 20, 0, 1]),
                                  ResultArrayName="Steps", Function="max(coordsX, coordsY)")
        distance = simple.HopfColeDistance(Input=layer, BoundaryArray=["POINTS", "Steps"],
                                           WallIds=[0, 1, 2], Correction="Sharp")
        display = coloured(run_macro()[1])
        self.assertEqual(display.ColorArrayName[1], "ViscousError")
        largest = point_array(distance, "ViscousError").max()
        self.assertGreater(largest, 0.1)
        self.assertAlmostEqual(colour_range(display)[1], largest, 3)

    def test_no_stale_map_outlives_its_array(self):
        distance = simple.HopfColeDistance(Input=open_mesh("annulus"), WallIds=[1])
        views = run_macro()
        distance.Route = "Straight"
        with vtk_messages() as messages:
            simple.RenderAllViews()
        self.assertFalse(messages.GetOutput())
        self.assertIsNone(coloured(views[1]))
        self.assertIn("no error to show", simple.FindSource("Title").Text)
        distance.Route, distance.WallIds = "Inside", [77]
        with vtk_messages():
            self.assertEqual([coloured(view) for view in views], [None, None])
        distance.WallIds, distance.Correction = [2], "None"
        self.assert_shows(views[1], distance, "Error")


class Isolines(PluginTest):
    def test_they_are_evenly_spaced_and_follow_the_wall(self):
        distance = simple.HopfColeDistance(Input=open_mesh("annulus"), WallIds=[1])
        view, _ = run_macro()
        self.assertEqual(coloured(view).ColorArrayName[1], "Distance")
        np.testing.assert_allclose(isoline_levels(), np.arange(1, 31) / 31, atol=0.02)
        distance.WallIds = [1, 2]
        simple.Render(view)
        np.testing.assert_allclose(isoline_levels(), np.arange(1, 31) / 62, atol=0.04)

    def test_a_boundary_layer_is_framed_and_graded(self):
        boundary_layer()
        view, _ = run_macro()
        self.assertTrue(1 < view.CameraParallelScale < 5, view.CameraParallelScale)
        levels = isoline_levels()
        self.assertLess(levels[0], 0.02)
        self.assertGreater(levels[-1], 50)
        np.testing.assert_allclose(levels[1:] / levels[:-1], levels[1] / levels[0])

    def test_a_volume_is_cut_through_its_middle(self):
        simple.HopfColeDistance(Input=open_mesh("shell"), WallIds=[1])
        run_macro()
        bounds = simple.FindSource("Isolines").GetDataInformation().GetBounds()
        np.testing.assert_allclose(bounds, [-2, 2, -2, 2, 0, 0], atol=0.15)

    def test_a_slab_is_cut_across_its_wall_and_not_along_it(self):
        slab = simple.Calculator(Input=simple.FastUniformGrid(WholeExtent=[0, 9, 0, 9, 0, 4]),
                                 ResultArrayName="Height", Function="coordsZ")
        simple.HopfColeDistance(Input=slab, BoundaryArray=["POINTS", "Height"], WallIds=[0])
        run_macro()
        self.assertEqual(np.ptp(coordinates(simple.FindSource("Section"))[:, 2]), 4)

    def test_a_curved_surface_does_not_hide_them(self):
        simple.HopfColeDistance(Input=simple.Sphere(EndPhi=50, ThetaResolution=30))
        view, _ = run_macro()
        view.CameraPosition, view.UseFXAA = [0, 0, 5], 0

        def black():
            simple.SaveScreenshot(str(self.folder / "view.png"), view)
            return read_picture(self.folder / "view.png").max(axis=2) < 30

        display = coloured(view)
        display.SetScalarBarVisibility(view, False)
        on_surface = black()
        display.Visibility = 0
        alone = black()
        self.assertGreater(alone.sum(), 1000)
        self.assertGreater(on_surface[alone].mean(), 0.97)


class Tabs(PluginTest):
    def test_the_cameras_are_linked(self):
        simple.HopfColeDistance(Input=open_mesh("annulus"), WallIds=[1])
        distance, error = run_macro()
        error.CameraParallelScale, error.CameraFocalPoint = 0.25, [1.5, 0, 0]
        simple.Render(error)
        for view in distance, views_of("Phi and residuals")[0]:
            self.assertEqual([view.CameraParallelScale, *view.CameraFocalPoint], [0.25, 1.5, 0, 0])

    def test_phi_has_a_log_scale_and_the_chart_has_the_residuals(self):
        distance = simple.HopfColeDistance(Input=open_mesh("annulus"), WallIds=[1], Viscosity=0.1,
                                           Solver="Iterative")
        run_macro()
        phi, chart = views_of("Phi and residuals")
        self.assertTrue(coloured(phi).LookupTable.UseLogScale)
        np.testing.assert_allclose(np.log(colour_range(coloured(phi))), [-10, 0], atol=0.5)
        for distance.Tolerance in 1e-3, 1e-9:
            simple.Render(chart)
            table = simple.servermanager.Fetch(chart.Representations[0].Input)
            residuals = vtk_to_numpy(table.GetColumnByName("Residual"))
            self.assertEqual(len(residuals), distance.Iterations)
            self.assertLess(residuals[-1], distance.Tolerance)
        distance.Solver = "MUMPS"
        with vtk_messages() as messages:
            simple.Render(chart)
        self.assertFalse(messages.GetOutput())

    def test_a_second_run_adds_nothing_and_keeps_what_the_user_built(self):
        def inventory():
            return (sorted(name for name, _ in simple.GetSources()), len(simple.GetViews()),
                    sorted(simple.GetLayouts()))

        simple.HopfColeDistance(Input=open_mesh("shell"), WallIds=[1])
        run_macro()
        first = inventory()
        simple.SetActiveSource(simple.FindSource("Isolines"))
        run_macro()
        self.assertEqual(inventory(), first)

        distance = simple.GetActiveSource()
        own = simple.ExtractEdges(Input=simple.FindSource("Section"))
        simple.SetActiveSource(distance)
        run_macro()
        self.assertIn(own.Input, simple.GetSources().values())

    def test_another_source_is_refused(self):
        simple.Sphere()
        with self.assertRaisesRegex(RuntimeError, "Select a Hopf-Cole Distance"):
            run_macro()


if __name__ == "__main__":
    main()
