"""Bad meshes and bad settings get one message, and the next run works."""
import numpy as np
import support
from meshes import (CUBE, SQUARE, add_array, along, boxes, facets, grid, id_list, moved,
                    multiblock, on, tag_points, to_box)
from paraview import simple
from support import run, sharp, update
from vtkmodules import vtkCommonDataModel as vtk

TICKS = (0, 1, 2, 3, 4)
SQUARES = boxes(vtk.VTK_QUAD, TICKS, TICKS)


class Meshes(support.Case):
    def test_coordinate_that_is_not_finite(self):
        for value in (np.nan, np.inf):
            mesh = grid(SQUARES)
            mesh.GetPoints().SetPoint(3, 0, value, 0)
            self.assert_refused(run(mesh), "point 3 ")
            self.assert_refused(run(multiblock(good=grid(SQUARES), bad=mesh)),
                                "point 3 of block 'bad'")
            self.assert_refused(run(grid(SQUARES), mesh), "point 3 of block 'Walls'")

    def test_cell_that_names_a_missing_point(self):
        for point in (25, -1, 2**32 + 1):
            mesh = grid(SQUARES)
            proxy = support.create(mesh)
            mesh.InsertNextCell(vtk.VTK_QUAD, id_list([0, 1, 2, point]))
            self.assert_refused(update(proxy), "cell 16 ", f"point {point},")

    def test_polyhedron_with_damaged_faces(self):
        for position, value, fault in ((0, 99, "faces"), (1, -4, "faces"), (2, 99, "point 99")):
            mesh = grid(boxes(vtk.VTK_POLYHEDRON, (0, 1), (0, 1), (0, 1)))
            proxy = support.create(mesh)
            if hasattr(mesh, "GetPolyhedronFaces"):  # later VTKs list faces and their points apart
                lists = mesh.GetPolyhedronFaceLocations(), mesh.GetPolyhedronFaces()
                lists[fault != "faces"].GetConnectivityArray().SetValue(position, value)
            else:
                mesh.GetFaces().SetValue(position, value)
            self.assert_refused(update(proxy), "cell 0 ", fault)

    def test_cells_that_cannot_be_split(self):
        for kind, x, name in ((vtk.VTK_BEZIER_QUADRILATERAL, SQUARE, "vtkBezierQuadrilateral"),
                              (vtk.VTK_CONVEX_POINT_SET, CUBE, "vtkConvexPointSet"),
                              (vtk.VTK_HEXAHEDRON, CUBE[:7], "vtkHexahedron of 7"),
                              (vtk.VTK_LAGRANGE_HEXAHEDRON, CUBE[:7], "of 7 points"),
                              (99, SQUARE, "unknown type 99")):
            self.assert_refused(run(grid([(kind, x)])), "cell 0", name)

    def test_concave_polygon_of_too_many_points(self):
        angle = np.linspace(0, 2 * np.pi, 600, endpoint=False)
        star = (2 + np.cos(5 * angle)) * np.array([np.cos(angle), np.sin(angle), 0 * angle])
        self.assert_refused(run(grid([(vtk.VTK_POLYGON, star.T)])), "600 points", "Triangulate")

    def test_no_surface_or_volume(self):
        self.assert_refused(run(simple.PointSource()), "only points")
        mesh = grid(SQUARES)
        add_array(mesh.GetCellData(), "vtkGhostType",
                  np.full(16, vtk.vtkDataSetAttributes.HIDDENCELL, dtype=np.uint8))
        self.assert_refused(run(mesh), "hidden")

    def test_closed_surface_has_no_boundary_to_be_wall(self):
        self.assert_refused(run(simple.Sphere()), "boundary")

    def test_adaptive_mesh(self):
        self.assert_refused(run(simple.AMRGaussianPulseSource()), "vtkOverlappingAMR", "Resample")

    def test_grid_past_the_size_limit(self):
        for size, words in ((2000, "points, and the limit is 2147483647"),
                            (400, "tetrahedra, and the limit is 178956970")):
            image = vtk.vtkImageData()
            image.SetDimensions(size, size, size)
            self.assert_refused(run(image), words)

    def test_part_that_cannot_reach_the_wall(self):
        """The centre that is added to the polyhedron is no point of the user's."""
        cube = boxes(vtk.VTK_POLYHEDRON, (0, 1), (0, 1), (0, 1))
        mesh = tag_points(grid(cube + moved(cube, lambda x: x + 5)), on(0, 0))
        result = sharp(mesh, WallIds=[1])
        self.assert_one(result.warnings, "8 points")
        self.assert_close(result["Distance"], np.where(result.x < 2, result.x, np.nan)[:, 0])

    def test_flat_repeated_and_flipped_cells(self):
        odd = [SQUARES[5], (vtk.VTK_QUAD, SQUARES[6][1][::-1]),
               (vtk.VTK_QUAD, SQUARES[9][1][[0, 0, 1, 1]]), (vtk.VTK_POLYGON, SQUARE[:2])]
        self.assert_distance(sharp(grid(SQUARES + odd)), to_box(4, 4))

    def test_soup_of_unwelded_cells(self):
        for cells, size in ((boxes(vtk.VTK_TRIANGLE, TICKS, TICKS), (4, 4)),
                            (boxes(vtk.VTK_TETRA, TICKS, TICKS, TICKS), (4, 4, 4))):
            soup = grid(cells, side=lambda place, centre: tuple(centre))
            self.assert_distance(sharp(soup), to_box(*size))
            self.assert_distance(sharp(tag_points(soup, on(0, 0)), WallIds=[1]), along(0))

    def test_duplicate_point_is_not_passed_in_silence(self):
        mesh = grid(SQUARES,
                    side=lambda place, centre: (place == (2, 2, 0)).all() and centre[0] > 2)
        self.assert_one(run(mesh).warnings, "duplicate point", "Clean to Grid")


class Ids(support.Case):
    FLOOR = facets(SQUARES, on(1, 0))

    def test_one_id_on_groups_of_two_dimensions(self):
        mesh = grid(SQUARES + self.FLOOR + [(vtk.VTK_VERTEX, np.array([(4.0, 4, 0)]))])
        ids = add_array(mesh.GetCellData(), "gmsh:physical", np.ones(21, dtype=np.int32))
        result = sharp(mesh, WallIds=[1])
        self.assert_one(result.warnings, "1 (points, lines)", "id of its own")
        self.assert_close(result["Distance"],
                          np.minimum(result.x[:, 1], np.hypot(*(result.x.T[:2] - 4))))
        ids.SetValue(20, 2)  # the domain still has the wall's id
        self.assert_distance(sharp(mesh, WallIds=[1]), along(1))
        self.assertEqual(sharp(mesh, WallIds=[1, 2]).warnings, [])

    def test_label_too_large_to_be_chosen(self):
        for dtype, label in ((np.uint32, 2**31), (np.int64, -2**31 - 1), (np.float64, 10**10)):
            mesh = grid(SQUARES + self.FLOOR + facets(SQUARES, on(1, 4)))
            add_array(mesh.GetCellData(), "tag", np.array([1] * 20 + [label] * 4, dtype=dtype))
            array = {"BoundaryArray": ["CELLS", "tag"]}
            self.assert_refused(run(mesh, **array), "too large", str(label), "renumber")
            result = sharp(mesh, **array, WallIds=[1])
            self.assert_one(result.warnings, "too large", str(label))
            self.assert_close(result["Distance"], result.x[:, 1])
        mesh.GetCellData().GetArray("tag").Fill(2**31 - 1)
        self.assertEqual(sharp(mesh, **array, WallIds=[2**31 - 1]).warnings, [])


class Settings(support.Case):
    def test_the_next_run_works_after_each_refusal(self):
        proxy = support.create(tag_points(grid(SQUARES), on(0, 0)))
        proxy.WallIds, proxy.Correction = [1], "Sharp"
        for name, bad, good in (("Viscosity", -1, 0), ("Viscosity", np.nan, 0),
                                ("Tolerance", -1, 1e-4), ("MaxIterations", -1, 2000)):
            with self.subTest(name=name, value=bad):
                result = update(proxy, **{name: bad})
                self.assertEqual((len(result.errors), len(result.x)), (1, 0))
                self.assertIn(name[-9:].lower(), result.errors[0].lower())
                self.assert_distance(update(proxy, **{name: good}), along(0))

    def test_loop_that_stops_short_warns(self):
        mesh = tag_points(grid(SQUARES), on(0, 0))
        result = run(mesh, WallIds=[1], Scheme="Paper Lumped", Viscosity=1, MaxIterations=1)
        self.assert_one(result.warnings, "teration")
        self.assertEqual(result.field("Iterations"), 1)


support.main()
