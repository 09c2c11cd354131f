"""The macro that gives the paper's view."""
import re
import runpy

import numpy as np
import user_files
from paraview import simple
from support import (FINDS_PLUGIN, MACRO, PLUGIN, PluginTest, coordinates, main, open_mesh,
                     point_array, read_picture, vtk_messages)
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


def title():
    source = simple.FindSource("Title")
    source.UpdatePipeline()
    return source.GetClientSideObject().GetOutputDataObject(0).GetColumn(0).GetValue(0)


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
            self.assertIn(word, title())

    def test_the_array_its_title_and_its_range_follow_the_filter(self):
        distance = simple.HopfColeDistance(Input=open_mesh("half_annulus"), WallIds=[1],
                                           Correction="Sharp")
        _, view = run_macro()
        self.assert_shows(view, distance, "ViscousError", "in its place", "Hopf-Cole")
        self.assertTrue(title().startswith("Distance is exact here."))
        distance.Correction = "Extrapolated"
        self.assert_shows(view, distance, "Error", "Error of Distance")
        distance.Viscosity = 0.3
        self.assert_shows(view, distance, "Error", "Error of Distance")
        distance.Correction = "Sharp"
        distance.Reference, distance.ReferenceExpression = "Expression", "y"
        self.assert_shows(view, distance, "Error", "Error of Distance")

    def test_a_loaded_state_keeps_no_old_number(self):
        simple.HopfColeDistance(Input=open_mesh("annulus"), WallIds=[1], Correction="Sharp",
                                registrationName="Saved")
        run_macro()
        simple.SaveState(str(self.folder / "state.pvsm"))
        simple.ResetSession()
        simple.LoadPlugin(PLUGIN)
        simple.LoadState(str(self.folder / "state.pvsm"))
        distance = simple.FindSource("Saved")
        distance.Viscosity, distance.Correction = 0.3, "Extrapolated"
        self.assertEqual(re.findall(r"at most (\S+\d)", title()),
                         [f"{point_array(distance, name).max():.3g}"
                          for name in ("Error", "ViscousError")])
        self.assertNotIn("exact", title())
        lines = simple.GetRepresentation(simple.FindSource("Isolines"),
                                         views_of("Distance and error")[0])
        self.assertEqual([lines.Visibility, *lines.DiffuseColor], [1, 0, 0, 0])
        self.assertGreater(len(coordinates(lines.Input)), 1000)

    def test_where_no_reference_is_known_is_grey_and_not_called_exact(self):
        simple.HopfColeDistance(Input=simple.Plane(XResolution=10, YResolution=10),
                                Correction="Sharp", Reference="Expression",
                                ReferenceExpression="0.5 - max(abs(x), abs(y)) + sqrt(x)^2 - x")
        _, view = run_macro()
        self.assertEqual(coloured(view).ColorArrayName[1], "Error")
        self.assertIn("no reference is known", title())
        self.assertNotIn("exact here", title())
        simple.SaveScreenshot(str(self.folder / "view.png"), view)
        picture = read_picture(self.folder / "view.png")
        self.assertEqual(list(picture[len(picture) // 2, picture.shape[1] // 3]), [153] * 3)

    def test_the_shadow_in_a_volume_is_not_called_exact(self):
        corner = simple.Calculator(Input=simple.FastUniformGrid(WholeExtent=[0, 9, 0, 9, 0, 3]),
                                   ResultArrayName="Zone",
                                   Function="9 * (min(coordsX, coordsY) > 3) + (coordsX > 8)")
        bend = simple.Threshold(Input=corner, Scalars=["POINTS", "Zone"], LowerThreshold=0,
                                UpperThreshold=1)
        simple.HopfColeDistance(Input=bend, BoundaryArray=["POINTS", "Zone"], WallIds=[1],
                                Correction="Sharp")
        self.assertEqual(coloured(run_macro()[1]).ColorArrayName[1], "Error")
        self.assertTrue(title().startswith("Distance is exact where it is not grey."), title())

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
        self.assertEqual(title(), "Distance is exact here.")
        distance.Reference = "None"
        self.assertIsNone(coloured(views[1]))
        self.assertIn("no error to show", title())
        distance.Route, distance.WallIds = "Inside", [77]
        with vtk_messages():
            self.assertEqual([coloured(view) for view in views], [None, None])
        distance.WallIds, distance.Correction, distance.Reference = [2], "None", "Nearest Wall"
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


class OtherArrays(PluginTest):
    def test_a_signed_distance_is_white_on_its_zero_line_and_has_no_phi(self):
        simple.HopfColeDistanceToSurface(
            Input=simple.FastUniformGrid(), Route="Straight", ComputeSignedDistance=1,
            Walls=simple.Sphere(Radius=4.5, ThetaResolution=40, PhiResolution=40))
        display = coloured(run_macro()[0])
        self.assertEqual(display.ColorArrayName[1], "SignedDistance")
        blue, white, red = np.reshape(display.LookupTable.RGBPoints, (3, 4))
        np.testing.assert_allclose([blue[0], white[0], red[0]], [-4.5, 0, 200**0.5 - 4.5], atol=0.1)
        self.assertTrue(blue[3] > blue[1] and red[1] > red[3] and white[1:].min() > 0.9)
        line = simple.FindSource("Zero line")
        np.testing.assert_allclose(np.linalg.norm(coordinates(line), axis=1), 4.5, atol=0.1)
        self.assertIsNone(simple.GetLayoutByName("Phi and residuals"))

    def test_the_first_cells_and_y_plus_of_a_case_one_cell_thick_can_be_seen(self):
        case = simple.OpenFOAMReader(FileName=str(user_files.foam_channel(self.folder)),
                                     MeshRegions=["internalMesh", "patch/walls"])
        distance = simple.HopfColeDistance(Input=case, WallBlocks=["//walls"],
                                           ComputeFirstCellDistance=1)
        run_macro()
        simple.Calculator(Input=distance, AttributeType="Cell Data", ResultArrayName="yPlus",
                          Function="510 * FirstCellDistance")
        run_macro()
        for tab, name, value in (("First cells", "FirstCellDistance", 1 / 510),
                                 ("yPlus", "yPlus", 1)):
            view, chart = views_of(tab)
            display = coloured(view)
            self.assertEqual(display.ColorArrayName[1], name)
            np.testing.assert_allclose(colour_range(display), [0, value], rtol=1e-5)
            self.assertEqual(list(chart.Representations[0].SeriesVisibility), [name])
            display.SetScalarBarVisibility(view, False)
            simple.SaveScreenshot(str(self.folder / "view.png"), view)
            is_drawn = read_picture(self.folder / "view.png").min(axis=2) < 200
            self.assertGreater(is_drawn.any(axis=0).mean(), 0.8)
            self.assertTrue(4 <= is_drawn.any(axis=1).sum() <= 10)


class Tabs(PluginTest):
    def test_the_cameras_are_linked(self):
        simple.HopfColeDistance(Input=open_mesh("annulus"), WallIds=[1])
        distance, error = run_macro()
        error.CameraParallelScale, error.CameraFocalPoint = 0.25, [1.5, 0, 0]
        simple.Render(error)
        self.assertEqual([distance.CameraParallelScale, *distance.CameraFocalPoint],
                         [0.25, 1.5, 0, 0])

    def test_a_render_of_the_front_tab_draws_nothing_behind_it(self):
        simple.HopfColeDistance(Input=open_mesh("annulus"), WallIds=[1])
        front, drawn = run_macro(), []
        for name, view in ("error", front[1]), ("phi", views_of("Phi and residuals")[0]):
            view.SMProxy.AddObserver("EndEvent", lambda *_, name=name: drawn.append(name))
        simple.Render(front[0])
        self.assertEqual(drawn, ["error"])

    def test_it_runs_as_part_of_a_script_and_leaves_pythons_max_alone(self):
        script = self.folder / "script.py"
        script.write_text("from paraview.simple import *\n"
                          "HopfColeDistance(Input=Plane(XResolution=9, YResolution=9))\n"
                          f"{MACRO.read_text()}\n"
                          "print('The larger is', max(1, 2))\n")
        self.assertIn("The larger is 2", self.run_pvpython(script, **FINDS_PLUGIN))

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
                    sorted(name for name, _ in simple.GetLayouts()))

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

    def test_a_second_filter_has_tabs_of_its_own(self):
        first = simple.HopfColeDistance(Input=open_mesh("annulus"), WallIds=[1])
        run_macro()
        second = simple.HopfColeDistance(Input=open_mesh("annulus"), WallIds=[2])
        run_macro()
        for tab, distance in ("Distance and error", first), ("Distance and error 2", second):
            self.assertEqual([coloured(view).Input for view in views_of(tab)], [distance] * 2)

    def test_another_source_is_refused(self):
        simple.Sphere()
        with self.assertRaisesRegex(RuntimeError, "Select a Hopf-Cole Distance"):
            run_macro()


if __name__ == "__main__":
    main()
