"""The proxies, as the panel and a script see them."""
import math
import re
from xml.etree import ElementTree

import numpy as np
from paraview import simple
from support import (ROOT, PluginTest, assert_distance_to_unit_circle, main, open_mesh, point_array,
                     radii, vtk_messages)


class Walls(PluginTest):
    def test_nothing_is_ticked_at_first_so_the_whole_boundary_is_wall(self):
        distance = simple.HopfColeDistance(Input=open_mesh("annulus"))
        self.assertEqual(list(distance.WallIds), [])
        radius = radii(distance)
        np.testing.assert_allclose(point_array(distance, "Distance"),
                                   np.minimum(radius - 1, 2 - radius), atol=0.04)

    def test_the_list_holds_the_boundary_ids_and_not_the_domain_id(self):
        distance = simple.HopfColeDistance(Input=open_mesh("annulus"))
        self.assertEqual(distance.WallIds.Available, ["1", "2"])
        self.assertEqual(distance.ObstacleIds.Available, ["1", "2", "3"])  # the domain's too

    def test_the_list_follows_the_array(self):
        tagged = simple.Calculator(Input=open_mesh("annulus"), ResultArrayName="Side",
                                   Function="if(mag(coords) < 1.001, 7, 9)")
        distance = simple.HopfColeDistance(Input=tagged, BoundaryArray=["POINTS", "Side"])
        self.assertEqual(distance.WallIds.Available, ["7", "9"])
        distance.WallIds = [7]
        assert_distance_to_unit_circle(distance)

    def test_the_list_follows_the_input(self):
        part = simple.Threshold(Input=open_mesh("annulus"), Scalars=["CELLS", "CellEntityIds"],
                                LowerThreshold=1, UpperThreshold=3)
        distance = simple.HopfColeDistance(Input=part)
        part.LowerThreshold = 2
        part.UpdatePipeline()
        self.assertEqual(distance.WallIds.Available, ["2"])

    def test_the_second_input_offers_its_arrays_and_ids(self):
        mesh = open_mesh("annulus")
        circles = simple.Threshold(Input=mesh, Scalars=["CELLS", "CellEntityIds"],
                                   LowerThreshold=1, UpperThreshold=2)
        walls = simple.Calculator(Input=circles, AttributeType="Cell Data", ResultArrayName="Part",
                                  Function="CellEntityIds + 10")
        distance = simple.HopfColeDistanceToSurface(Input=mesh, Walls=walls,
                                                    BoundaryArray=["CELLS", "Part"])
        arrays = distance.GetProperty("BoundaryArray").GetDomain("array_list")
        self.assertIn("Part", [arrays.GetString(i) for i in range(arrays.GetNumberOfStrings())])
        self.assertEqual(distance.WallIds.Available, ["11", "12"])
        distance.WallIds = [11]
        assert_distance_to_unit_circle(distance)

    def test_an_absent_id_reaches_the_filter_which_names_it(self):
        distance = simple.HopfColeDistance(Input=open_mesh("annulus"), WallIds=[1])
        distance.UpdatePipeline()
        distance.WallIds = [77]
        with vtk_messages() as messages:
            distance.UpdatePipeline()
        self.assertRegex(messages.GetOutput(), r"\b77\b")
        self.assertNotIn("Distance", distance.PointData.keys())
        self.assertEqual(distance.Summary, "No distance was computed.")

    def test_a_block_or_a_second_input_is_a_wall(self):
        mesh = open_mesh("annulus")
        circle = simple.Threshold(Input=mesh, Scalars=["CELLS", "CellEntityIds"],
                                  LowerThreshold=1, UpperThreshold=1)
        assert_distance_to_unit_circle(simple.HopfColeDistanceToSurface(Input=mesh, Walls=circle))
        blocks = simple.GroupDatasets(Input=[mesh, circle], BlockNames=["fluid", "circle"])
        by_block = simple.HopfColeDistance(Input=blocks, WallBlocks=["//circle"])
        assert_distance_to_unit_circle(simple.MergeBlocks(Input=by_block))


class Results(PluginTest):
    def test_results_are_those_of_the_last_run(self):
        distance = simple.HopfColeDistance(Input=open_mesh("annulus"), WallIds=[1])
        for viscosity, correction in (0.1, "None"), (0.2, "Extrapolated"):
            distance.Viscosity, distance.Correction = viscosity, correction
            error = point_array(distance, "Error")
            self.assertEqual((distance.UsedViscosity, distance.UsedCorrection),
                             (viscosity, correction))
            self.assertAlmostEqual(distance.ErrorMax, np.nanmax(error))
            self.assertRegex(distance.Summary, rf"Correction {correction}\nViscosity {viscosity}")
            self.assertRegex(distance.Summary, rf"Error max {np.nanmax(error):.3g}")

    def test_the_wall_comes_first_in_the_summary_and_in_the_panel(self):
        distance = simple.HopfColeDistance(Input=open_mesh("annulus"))
        distance.UpdatePipeline()
        self.assertRegex(distance.UsedWall, r"^whole boundary \(\d+ ")
        self.assertEqual(distance.Summary.splitlines()[0], distance.UsedWall)
        proxy = ElementTree.parse(ROOT / "xml" / "HopfColeDistance.xml").find("ProxyGroup/*")
        shown = [node.get("name") for node in proxy if node.tag.endswith("VectorProperty")]
        self.assertEqual(shown[0], "Summary")

    def test_the_summary_has_the_periods_and_no_method_for_a_straight_route(self):
        distance = simple.HopfColeDistanceToSurface(
            Input=open_mesh("half_annulus"), Walls=simple.PointSource(Center=[1.5, 0.2, 0]),
            PeriodicAngle=180, Route="Straight")
        distance.UpdatePipeline()
        self.assertIn("180", distance.UsedPeriods)
        self.assertIn(distance.UsedPeriods, distance.Summary.replace("\n", " "))
        self.assertLessEqual(max(map(len, distance.Summary.splitlines())), 32)
        self.assertIn("Straight", distance.Summary)
        self.assertNotIn("Viscosity", distance.Summary)

    def test_the_summary_leaves_out_an_error_that_is_0_by_construction(self):
        distance = simple.HopfColeDistance(Input=open_mesh("annulus"), Correction="Sharp")
        distance.UpdatePipeline()
        self.assertNotIn("Error max", distance.Summary)
        self.assertEqual(distance.Summary.splitlines()[1], "Exact at 100% of the points")
        distance.Reference = "None"
        distance.UpdatePipeline()
        self.assertTrue(math.isnan(distance.ErrorMax))
        self.assertNotIn("rror", distance.Summary)

    def test_a_wall_of_many_parts_leaves_room_in_the_summary(self):
        tagged = simple.Calculator(Input=open_mesh("annulus"), ResultArrayName="Sector",
                                   Function="if(mag(coords) < 1.001, 6 + floor(5 * coordsX), -1)")
        distance = simple.HopfColeDistance(Input=tagged, BoundaryArray=["POINTS", "Sector"],
                                           WallIds=list(range(1, 11)))
        distance.UpdatePipeline()
        self.assertEqual(distance.UsedWall.count("Sector"), 10)
        self.assertRegex(" ".join(distance.Summary.splitlines()[:2]), r"^Sector 1 .* and more$")

    def test_nan_is_grey_by_default_in_the_filters_arrays_alone(self):
        simple.HopfColeDistance(Input=open_mesh("annulus")).UpdatePipeline()
        for name, is_grey in ("Error", True), ("FirstCellDistance", True), ("Pressure", False):
            colour = simple.GetColorTransferFunction(name).NanColor
            self.assertEqual(len(set(colour)) == 1, is_grey, name)


class Definitions(PluginTest):
    def test_every_property_has_help_and_its_name_in_python_and_the_reference(self):
        mesh = open_mesh("annulus")
        names = simple.HopfColeDistanceToSurface(Input=mesh, Walls=mesh).ListProperties()
        page = (ROOT / "docs" / "reference.md").read_text()
        xml = ElementTree.parse(ROOT / "xml" / "HopfColeDistance.xml")
        properties = [node for node in xml.iter() if re.fullmatch(r"\w+Property", node.tag)]
        self.assertCountEqual({node.get("name") for node in properties}, names)
        for node in (node for node in properties if not node.get("is_internal")):
            self.assertTrue(node.findtext("Documentation", "").strip(), node.get("name"))
            self.assertIn(f"`{node.get('name')}`", page)

    def test_quick_search_has_the_usual_words_to_go_by(self):
        """ParaView 5.13 searches the short help."""
        for name in "HopfColeDistance", "HopfColeDistanceToSurface":
            proxy = simple.servermanager.ProxyManager().GetPrototypeProxy("filters", name)
            self.assertRegex(proxy.GetDocumentation().GetShortHelp(), "(?i)wall distance.*geodesic")

    def test_the_defaults_are_those_of_the_class(self):
        distance = simple.HopfColeDistance(Input=open_mesh("annulus"))
        untouched = distance.GetClientSideObject().NewInstance()
        # The class has no Python wrapper here, but it prints its settings.
        settings = re.compile(r"(?:Scheme|Viscosity|Correction|OuterCondition|Solver|Tolerance"
                              r"|MaxIterations|Reference|Compute\w+): .*")
        expected = settings.findall(str(untouched))
        self.assertGreaterEqual(len(expected), 8)
        self.assertEqual(settings.findall(str(distance.GetClientSideObject())), expected)


if __name__ == "__main__":
    main()
