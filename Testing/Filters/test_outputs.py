"""References, optional outputs, field data, and what needs no second solve."""
import tempfile
from pathlib import Path

import numpy as np
import support
from meshes import (add_array, boxes, facets, grid, id_list, moved, multiblock, on, tag_points,
                    tagged, to_box)
from paraview import simple
from support import coordinates, run, sharp, update
from vtkmodules import vtkCommonDataModel as vtk
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

TICKS = (0, 1, 2, 3, 4)
SQUARES = boxes(vtk.VTK_QUAD, TICKS, TICKS)
LEFT, RIGHT = facets(SQUARES, on(0, 0)), facets(SQUARES, on(0, 4))
OPTIONAL = ("Direction", "NearestWallId", "RelativeError")


class References(support.Case):
    def test_nearest_wall(self):
        result = run(tagged(SQUARES, LEFT, RIGHT), WallIds=[1, 2], Correction="None")
        exact = 2 - abs(result.x[:, 0] - 2)
        self.assert_close(result["ExactDistance"], exact)
        self.assert_close(result["Error"], abs(result["Distance"] - exact))
        self.assert_close(result["Phi"],
                          np.exp(-result["ViscousDistance"] / result.field("Viscosity")))
        self.assertEqual(result.field("Correction"), "None")
        self.assertIn(result.field("Solver"), ("MUMPS", "Iterative"))
        self.assertEqual(result.data.GetFieldData().GetArray("Residuals").GetNumberOfTuples(),
                         result.field("Iterations"))

    def test_expression_counts_shared_points_once(self):
        mesh = multiblock(near=grid(SQUARES[:4]), far=grid(SQUARES[4:]), wall=grid(LEFT))
        result = sharp(mesh, WallBlocks=["//wall"], Reference="Expression",
                       ReferenceExpression="x + x^2 + 0 * y * z", ComputeRelativeError=1)
        x = result.x[:, 0]
        self.assert_close(result["Error"], x * x)
        self.assert_close(result["RelativeError"], x / (1 + x))
        self.assert_close([result.field("ErrorMax"), result.field("ErrorMean")], [16, 6])

    def test_expression_without_a_value_somewhere(self):
        result = sharp(tagged(SQUARES, LEFT), WallIds=[1], Reference="Expression",
                       ReferenceExpression="sqrt(x - 1)^2")
        self.assertEqual(result.errors + result.warnings, [])
        self.assert_close(result["Error"], np.where(result.x[:, 0] < 1, np.nan, 1))
        self.assert_close(result.field("ErrorMean"), 1)

    def test_array(self):
        mesh = tagged(SQUARES, LEFT)
        add_array(mesh.GetPointData(), "Theirs", (coordinates(mesh)[:, 0] + 2).astype(np.float32))
        result = sharp(mesh, WallIds=[1], Reference="Array", ReferenceArray=["POINTS", "Theirs"])
        self.assert_close(result["Error"], 2)

    def test_none_leaves_no_error_of_an_earlier_run(self):
        result = run(run(grid(SQUARES)).proxy, Reference="None")
        self.assertTrue(result.has("Distance"))
        self.assertFalse(result.has("ExactDistance") or result.has("Error"))

    def test_curved_surface_has_no_nearest_wall(self):
        bent = moved(SQUARES, lambda x: x + np.outer(np.sin(x[:, 0]), (0, 0, 1)))
        result = run(grid(bent))
        self.assertTrue(result.has("Distance"))
        self.assertFalse(result.has("ExactDistance") or result.has("Error"))

    def test_references_that_cannot_be_had(self):
        mesh = grid(SQUARES)
        add_array(mesh.GetPointData(), "Velocity", coordinates(mesh))
        for text in ("sqrt(x", "radius - 1", "", "iHat * x"):
            self.assert_refused(run(mesh, Reference="Expression", ReferenceExpression=text),
                                f"'{text}' does not parse")
        for name, fault in (("Missing", "'Missing'"), ("Velocity", "3 components")):
            result = run(mesh, Reference="Array", ReferenceArray=["POINTS", name])
            self.assert_refused(result, fault)


class Optional(support.Case):
    def test_off_by_default(self):
        result = run(grid(SQUARES))
        self.assertEqual([name for name in OPTIONAL if result.has(name)], [])
        self.assertFalse(result.data.GetCellData().HasArray("Distance"))

    def test_direction_and_nearest_id(self):
        result = sharp(tagged(SQUARES, LEFT, RIGHT), WallIds=[1, 2], ComputeDirection=1,
                       ComputeNearestWallId=1)
        for side, wall, sign in ((result.x[:, 0] < 2, 1, 1), (result.x[:, 0] > 2, 2, -1)):
            self.assertEqual(set(result["NearestWallId"][side]), {wall})
            self.assert_close(result["Direction"][side] - (sign, 0, 0), 0, 1e-6)

    def test_cell_distance_is_no_mean_of_the_points(self):
        """One cell spans the channel, so the distance is 0 at all points."""
        for kind, depth in ((vtk.VTK_QUAD, []), (vtk.VTK_HEXAHEDRON, [(0, 1)]),
                            (vtk.VTK_POLYHEDRON, [(0, 1)])):
            result = run(grid(boxes(kind, TICKS, (0, 0.5), *depth)), ComputeCellDistance=1)
            self.assert_close(result["Distance"], 0)
            self.assert_close(result.cells("Distance"), [0.25] * 4)

    def test_cell_distance_is_at_the_centroid(self):
        trapezium = np.array([(0, 0, 0), (3, 0, 0), (3, 1, 0), (0, 2, 0)], dtype=float)
        result = run(tag_points(grid([(vtk.VTK_QUAD, trapezium)]), on(0, 0)), WallIds=[1],
                     ComputeCellDistance=1)
        self.assert_close(result.cells("Distance"), [4 / 3])

    def test_cell_distance_on_patches(self):
        floor = facets(SQUARES, on(1, 0))
        mesh = multiblock(floor=grid(floor), inside=grid(SQUARES), wall=grid(LEFT))
        result = run(mesh, WallBlocks=["//wall"], ComputeCellDistance=1)
        self.assert_close(result.cells("Distance"),
                          [x[:, 0].mean() for _, x in floor + SQUARES + LEFT])


class InputArrays(support.Case):
    def test_those_that_are_replaced_are_named(self):
        mesh = grid(SQUARES)
        for name in ("Phi", "Direction"):
            add_array(mesh.GetPointData(), name, np.full(25, 7.0))
        add_array(mesh.GetCellData(), "Distance", np.full(16, 7.0))
        add_array(mesh.GetFieldData(), "Viscosity", [7.0])
        result = run(mesh)
        self.assert_one(result.warnings, ": field array 'Viscosity', point array 'Phi'.", "Rename")
        self.assert_one(run(multiblock(inside=mesh), ComputeCellDistance=1).warnings,
                        ": cell array 'Distance', point array 'Phi'.")
        self.assertEqual(run(mesh, Route="Straight").warnings, [])

    def test_a_second_filter_drops_the_first_one_s_arrays_and_no_others(self):
        mesh = grid(SQUARES)
        add_array(mesh.GetPointData(), "Direction", np.full(25, 7.0))
        for data in (mesh, multiblock(inside=mesh)):
            first = run(data, ComputeNearestWallId=1, ComputeCellDistance=1)
            second = run(first.proxy, Route="Straight")
            self.assertEqual(second.errors + second.warnings, [])
            self.assertFalse(second.has("Phi") or second.has("NearestWallId"))
            self.assertFalse(second.data.GetFieldData().HasArray("Viscosity"))
            self.assert_close(second["Direction"], 7)

    def test_results_without_their_field_data(self):
        for has_direction in (0, 1):
            bare = vtk.vtkUnstructuredGrid()
            bare.DeepCopy(run(grid(SQUARES), ComputeDirection=has_direction).data)
            bare.GetFieldData().Initialize()
            result = run(bare, Route="Straight")
            self.assertFalse(result.has("Phi") or result.has("Direction"))
            self.assertEqual([": point array 'Direction'." in text for text in result.warnings],
                             [True] * has_direction)


class Reuse(support.Case):
    def solves(self, proxy, time=None, **properties):
        """Updates, and tells from the progress texts whether that took a solve."""
        stages, algorithm = [], proxy.GetClientSideObject()
        observer = algorithm.AddObserver(
            "ProgressEvent", lambda *_: stages.append(algorithm.GetProgressText()))
        self.result = update(proxy, time, **properties)
        algorithm.RemoveObserver(observer)
        self.assertIn("Reading the mesh", stages)
        return "Splitting the cells" in stages

    def test_time_series(self):
        with tempfile.TemporaryDirectory() as folder:
            names = [str(Path(folder) / f"step{step}.vtu") for step in range(3)]
            for step, (name, stretch) in enumerate(zip(names, (1, 1, 2))):
                mesh = tagged(*(moved(cells, lambda x: stretch * x) for cells in (SQUARES, LEFT)))
                add_array(mesh.GetPointData(), "Step", np.full(25, step))
                writer = vtkXMLUnstructuredGridWriter()
                writer.SetInputData(mesh)
                writer.SetDataModeToBinary()
                writer.SetFileName(name)
                writer.Write()
            proxy = support.create(simple.XMLUnstructuredGridReader(FileName=names))
            proxy.WallIds, proxy.Correction = [1], "Sharp"
            for step, is_new in enumerate((True, False, True)):
                self.assertEqual(self.solves(proxy, step), is_new)
                self.assert_close(self.result["Step"], step)
                self.assert_distance(self.result, lambda x: x[:, 0])

    def test_only_the_mesh_the_wall_and_the_method_take_a_solve(self):
        proxy = support.create(tagged(SQUARES, LEFT, RIGHT))
        self.assertTrue(self.solves(proxy, WallIds=[1], Reference="None"))
        self.assertFalse(self.solves(proxy, Reference="Expression", ReferenceExpression="y"))
        self.assert_close(self.result["ExactDistance"], self.result.x[:, 1])
        self.assertFalse(self.solves(proxy, Reference="Nearest Wall", ComputeRelativeError=1))
        self.assert_close(self.result["ExactDistance"], self.result.x[:, 0])
        for name, value in (("WallIds", [2]), ("Viscosity", 0.7), ("Correction", "None"),
                            ("Scheme", "Paper Lumped"), ("OuterCondition", "Robin"),
                            ("Solver", "MUMPS"), ("Tolerance", 1e-3), ("MaxIterations", 99),
                            ("ComputeDirection", 1), ("ComputeNearestWallId", 1),
                            ("ComputeCellDistance", 1)):
            self.assertTrue(self.solves(proxy, **{name: value}), name)
        self.assertFalse(self.solves(proxy, ComputeDirection=0, ComputeCellDistance=0))
        self.assertFalse(self.result.has("Direction"))

    def test_other_number_of_empty_or_hidden_cells(self):
        def mesh(extra, hides):
            result = grid(SQUARES + SQUARES[:extra * hides])
            if hides:
                add_array(result.GetCellData(), "vtkGhostType", np.array(
                    [0] * 16 + [vtk.vtkDataSetAttributes.HIDDENCELL] * extra, dtype=np.uint8))
            for _ in range(0 if hides else extra):
                result.InsertNextCell(vtk.VTK_EMPTY_CELL, id_list([]))
            return result

        centres = to_box(4, 4)(np.array([x.mean(axis=0) for _, x in SQUARES]))
        for hides in (False, True):
            proxy = support.create(mesh(1, hides))
            for extra in (1, 16, 2):
                self.assertTrue(self.solves(proxy, Input=support.source(mesh(extra, hides)),
                                            ComputeCellDistance=1))
                self.assert_close(self.result.cells("Distance"), [*centres] + [np.nan] * extra)

    def test_warnings_come_again(self):
        proxy = support.create(tagged(SQUARES + moved(SQUARES[:1], lambda x: x + (9, 0, 0)), LEFT))
        for reference, is_new in (("None", True), ("Nearest Wall", False)):
            self.assertEqual(self.solves(proxy, WallIds=[1], Reference=reference), is_new)
            self.assert_one(self.result.warnings, "4 points")


support.main()
