"""Every kind of plain dataset."""
import numpy as np
import support
from meshes import (add_array, along, boxes, grid, lattice, moved, on, structured, tag_points,
                    to_box)
from support import coordinates, sharp
from vtkmodules import vtkCommonDataModel as vtk
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkFiltersCore import vtkStripper
from vtkmodules.vtkFiltersGeometry import vtkGeometryFilter

TICKS = np.array([0, 0.5, 1.25, 2, 3])


def image(*dimensions, kind=vtk.vtkImageData):
    result = kind()
    result.SetDimensions(*dimensions)
    return result


def rectilinear(*ticks):
    result = vtk.vtkRectilinearGrid()
    result.SetDimensions([len(axis) for axis in ticks])
    for name, axis in zip("XYZ", ticks):
        getattr(result, f"Set{name}Coordinates")(numpy_to_vtk(np.array(axis, float), deep=True))
    return result


def through(algorithm, data):
    algorithm.SetInputData(data)
    algorithm.Update()
    return algorithm.GetOutput()


def ring(radii, heights, sectors=24):
    angles = np.linspace(0, 2 * np.pi, sectors + 1)
    r, angle, z = np.moveaxis(lattice(radii, angles, heights), -1, 0)
    return np.stack([r * np.cos(angle), r * np.sin(angle), z], axis=-1)


class Datasets(support.Case):
    def test_output_is_the_input_with_more_arrays(self):
        polygons = through(vtkGeometryFilter(), grid(boxes(vtk.VTK_TRIANGLE, TICKS, TICKS)))
        for mesh, dimension in (
            (image(4, 4, 4), 3), (image(4, 4, 1), 2),
            (rectilinear(TICKS, TICKS, TICKS), 3), (rectilinear(TICKS, TICKS, [0]), 2),
            (structured(lattice(TICKS, TICKS, TICKS)), 3),
            (structured(lattice(TICKS, TICKS, [0])), 2),
            (polygons, 2), (through(vtkStripper(), polygons), 2),
            (grid(boxes(vtk.VTK_TETRA, TICKS, TICKS, TICKS), precision=np.float32), 3),
        ):
            with self.subTest(kind=mesh.GetClassName(), dimension=dimension):
                add_array(mesh.GetPointData(), "Own", np.arange(mesh.GetNumberOfPoints()))
                result = sharp(mesh)
                self.assert_distance(result, to_box(*[3] * dimension))
                self.assertEqual(result.data.GetClassName(), mesh.GetClassName())
                self.assertEqual(result.data.GetNumberOfCells(), mesh.GetNumberOfCells())
                self.assertEqual(result.data.GetPointData().GetScalars().GetName(), "Distance")
                self.assert_close(result.x, coordinates(mesh), 0)
                self.assert_close(result["Own"], np.arange(len(result.x)), 0)
                self.assertFalse(mesh.GetPointData().HasArray("Distance"))

    def test_explicit_structured_grid(self):
        mesh, hexahedra = vtk.vtkExplicitStructuredGrid(), grid(
            moved(boxes(vtk.VTK_HEXAHEDRON, TICKS, TICKS, TICKS), lambda x: x[:, ::-1]))
        mesh.SetDimensions(5, 5, 5)
        mesh.SetPoints(hexahedra.GetPoints())
        mesh.SetCells(hexahedra.GetCells())
        self.assert_distance(sharp(mesh), to_box(3, 3, 3))

    def test_cells_stored_in_32_bits(self):
        mesh = grid(boxes(vtk.VTK_WEDGE, TICKS, TICKS, TICKS))
        self.assertTrue(mesh.GetCells().ConvertTo32BitStorage())
        self.assert_distance(sharp(mesh), to_box(3, 3, 3))

    def test_flat_mesh_in_any_plane(self):
        turn = np.linalg.qr(np.random.default_rng(1).normal(size=(3, 3)))[0]
        cells = moved(boxes(vtk.VTK_QUAD, TICKS, TICKS), lambda x: x @ turn + 5)
        for precision, tolerance in ((np.float64, 1e-9), (np.float32, 1e-5)):
            result = sharp(grid(cells, precision=precision))
            self.assert_distance(result, lambda x: to_box(3, 3)((x - 5) @ turn.T), tolerance)
            self.assertTrue(result.has("ExactDistance"))

    def test_turned_image_with_an_offset_extent(self):
        mesh = vtk.vtkImageData()
        mesh.SetExtent(2, 6, 0, 0, -3, 3)
        mesh.SetSpacing(0.5, 1, 1)
        mesh.SetDirectionMatrix(0, -1, 0, 1, 0, 0, 0, 0, 1)
        self.assert_distance(sharp(mesh), lambda x: to_box(2, 6)(x[:, 1:] - (1, -3)))

    def test_blanked_cells_are_outside_the_domain(self):
        for mesh in (image(7, 5, 1), image(7, 5, 1, kind=vtk.vtkUniformGrid),
                     structured(lattice(range(7), range(5), [0]))):
            hidden = np.arange(24) % 6 >= 4
            add_array(mesh.GetCellData(), "vtkGhostType",
                      (hidden * vtk.vtkDataSetAttributes.HIDDENCELL).astype(np.uint8))
            self.assert_distance(sharp(mesh),
                                 lambda x: np.where(x[:, 0] > 4, np.nan, to_box(4, 4)(x)))

    def test_a_blanked_point_hides_its_cells(self):
        mesh = structured(lattice(range(6), range(5), [0]))
        for row in range(5):
            mesh.BlankPoint(6 * row + 5)
        self.assert_distance(sharp(mesh), lambda x: np.where(x[:, 0] > 4, np.nan, to_box(4, 4)(x)))

    def test_ghost_cells_are_inside_the_domain(self):
        mesh = grid(boxes(vtk.VTK_QUAD, TICKS, TICKS))
        add_array(mesh.GetCellData(), "vtkGhostType", (np.arange(16) >= 12).astype(np.uint8))
        self.assert_distance(sharp(mesh), to_box(3, 3))

    def test_pieces_that_a_reader_has_appended_are_joined(self):
        cells = boxes(vtk.VTK_QUAD, range(5), range(5))
        self.assert_distance(sharp(grid(cells, lambda place, centre: centre[0] > 2)), to_box(4, 4))

    def test_copies_of_a_point_join_by_their_ghost_flag_or_id(self):
        cells = boxes(vtk.VTK_QUAD, range(5), range(5))
        for by_ids in (False, True):
            mesh = grid(cells, lambda place, centre: centre[0] > 2 and place[1] > 0)
            x = coordinates(mesh)
            if by_ids:
                ids = (5 * x[:, 0] + x[:, 1]).astype(np.int64)
                mesh.GetPointData().SetGlobalIds(add_array(mesh.GetPointData(), "Ids", ids))
            else:
                is_copy = (x[:, 0] == 2) & (np.arange(len(x)) >= 15)
                add_array(mesh.GetPointData(), "vtkGhostType", is_copy.astype(np.uint8))
            self.assert_distance(sharp(mesh), to_box(4, 4))

    def test_o_grid_has_no_wall_at_its_seam(self):
        for heights in ([0], [0, 2, 4]):
            result = sharp(structured(ring([1, 1.25, 1.5, 2, 3], heights)))
            r = np.hypot(*result.x.T[:2])
            inside = (r < 1.9) & (result.x[:, 2] == np.median(heights))
            self.assert_close(result["Distance"][inside], r[inside] - 1)

    def test_polar_grid_has_no_wall_at_its_pole(self):
        result = sharp(structured(ring([0, 0.5, 1], [0, 2, 4])))
        r = np.hypot(*result.x.T[:2])
        middle = result.x[:, 2] == 2
        self.assert_close(result["Distance"][middle], (1 - r[middle]) * np.cos(np.pi / 24))

    def test_seam_of_a_grid_stays_open_along_a_wall(self):
        """The seam is a fin from r = 1 to 2, tagged on one side only."""
        mesh = structured(ring([1, 1.5, 2, 2.5, 3], [0]))
        add_array(mesh.GetPointData(), "BoundaryId", (np.arange(125) < 3).astype(np.int32))
        result = sharp(mesh, WallIds=[1])
        near = result.x[:, 0] > 0.8
        exact = np.hypot(result.x[:, 0] - np.clip(result.x[:, 0], 1, 2), result.x[:, 1])
        outside = near & (np.hypot(*result.x.T[:2]) > 1.2)
        self.assert_close(result["Distance"][outside], exact[outside])

    def test_unused_points_are_nan_without_a_word(self):
        mesh = grid(boxes(vtk.VTK_QUAD, TICKS, TICKS))
        mesh.GetPoints().InsertNextPoint(9, 9, 9)
        self.assert_distance(sharp(tag_points(mesh, on(0, 0)), WallIds=[1]),
                             lambda x: np.where(x[:, 0] == 9, np.nan, along(0)(x)))

    def test_empty_input_gives_an_empty_output(self):
        for mesh in (vtk.vtkUnstructuredGrid(), vtk.vtkPolyData(), vtk.vtkImageData(),
                     vtk.vtkMultiBlockDataSet(), vtk.vtkPartitionedDataSetCollection()):
            result = sharp(mesh, WallIds=[1])
            self.assertEqual((result.errors, result.warnings, len(result.x)), ([], [], 0))
            self.assertEqual(result.data.GetClassName(), mesh.GetClassName())


support.main()
