"""Walls by ids and by the second input."""
import numpy as np
import support
from meshes import (add_array, along, boxes, facets, grid, lattice, moved, multiblock, on,
                    structured, tag_points, tagged, vtk_points)
from support import coordinates, sharp
from vtkmodules import vtkCommonDataModel as vtk

TICKS = (0, 1, 2, 3, 4)
SQUARES = boxes(vtk.VTK_QUAD, TICKS, TICKS)
CUBES = boxes(vtk.VTK_HEXAHEDRON, TICKS, TICKS, TICKS)
FLOOR, SIDE = facets(CUBES, on(2, 0)), facets(CUBES, on(0, 0))


class Ids(support.Case):
    def test_only_cells_of_a_lower_dimension_are_wall(self):
        for dtype in (np.int32, np.uint8, np.int64, np.float32, np.float64):
            mesh = tagged(CUBES, FLOOR, SIDE, name="tag", dtype=dtype)
            self.assert_distance(sharp(mesh, BoundaryArray=["CELLS", "tag"], WallIds=[1]), along(2))
        self.assert_distance(sharp(mesh, BoundaryArray=["CELLS", "tag"], WallIds=[1, 2]),
                             lambda x: np.minimum(x[:, 0], x[:, 2]))

    def test_usual_arrays_are_recognised(self):
        for name in ("CellEntityIds", "gmsh:physical", "su2:tag", "ModelFaceID", "BoundaryId"):
            self.assert_distance(sharp(tagged(CUBES, FLOOR, SIDE, name=name), WallIds=[2]),
                                 along(0))

    def test_line_and_vertex_inside_a_volume(self):
        line = [(vtk.VTK_POLY_LINE, np.array([(2, 2, z) for z in TICKS], dtype=float))]
        mesh = tagged(CUBES, line, [(vtk.VTK_VERTEX, np.array([(1.0, 1, 1)]))])
        self.assert_distance(sharp(mesh, WallIds=[1]), lambda x: np.hypot(*(x.T[:2] - 2)))
        self.assert_distance(sharp(mesh, WallIds=[2]), lambda x: np.linalg.norm(x - 1, axis=1))

    def test_tagged_points_take_in_edges_but_no_diagonals(self):
        """Two walls meet in a corner, and the faces at its ends have three tagged points."""
        for corner in ((0, 0), (0, 4), (4, 0), (4, 4)):
            mesh = tag_points(grid(CUBES), lambda x: (x[:, :2] == corner).any(axis=1))
            self.assert_distance(sharp(mesh, WallIds=[1]),
                                 lambda x: abs(x[:, :2] - corner).min(axis=1))

    def test_wall_cells_with_points_of_their_own(self):
        mesh = tagged(CUBES, FLOOR, side=lambda place, centre: centre[2] == 0)
        self.assertEqual(mesh.GetNumberOfPoints(), 150)
        self.assert_distance(sharp(mesh, WallIds=[1]), along(2))

    def test_other_faces_with_points_of_their_own(self):
        mesh = tagged(CUBES, FLOOR, SIDE, side=lambda place, centre: centre[0] == 0)
        for route in ("Inside", "Straight"):
            result = sharp(mesh, WallIds=[1], Route=route, ComputeCellDistance=1)
            self.assert_distance(result, along(2))
            self.assert_close(result.cells("Distance"),
                              [x[:, 2].mean() for _, x in CUBES + FLOOR + SIDE])

    def test_array_named_without_its_association(self):
        by_points = grid(CUBES)
        add_array(by_points.GetPointData(), "tag", 1 + (coordinates(by_points)[:, 2] > 0))
        for mesh in (tagged(CUBES, FLOOR, SIDE, name="tag"), by_points):
            for name in ("tag", ["CELLS", "tag"], ["POINTS", "tag"]):
                self.assert_distance(sharp(mesh, BoundaryArray=name, WallIds=[1]), along(2))

    def test_id_that_is_not_there(self):
        mesh = tagged(CUBES, FLOOR, SIDE)
        self.assert_refused(sharp(mesh, WallIds=[77]), "77", "CellEntityIds", "1, 2")
        self.assert_refused(sharp(mesh, BoundaryArray=["CELLS", "CellEntityIds"]), "1, 2")
        result = sharp(mesh, WallIds=[1, 77])
        self.assert_one(result.warnings, "77", "1, 2")
        self.assert_close(result["Distance"], result.x[:, 2])
        self.assert_refused(sharp(tagged(CUBES), WallIds=[7]), "No cell has the id 7", "present: 1")

    def test_array_that_cannot_hold_ids(self):
        mesh = grid(CUBES)
        add_array(mesh.GetPointData(), "Velocity", coordinates(mesh))
        self.assert_refused(sharp(mesh, WallIds=[1]), "Boundary Array", "su2:tag")
        self.assert_refused(sharp(mesh, BoundaryArray=["POINTS", "tag"], WallIds=[1]),
                            "'tag'", "Velocity")
        self.assert_refused(sharp(mesh, BoundaryArray=["POINTS", "Velocity"], WallIds=[1]),
                            "3 components")


class SecondInput(support.Case):
    def test_cells_bare_points_and_composites(self):
        bare = vtk.vtkPolyData()
        bare.SetPoints(vtk_points(coordinates(grid(FLOOR))))
        for walls in (grid(FLOOR), bare, structured(lattice(TICKS, TICKS, [0])),
                      multiblock(near=grid(FLOOR[:5]), far=grid(FLOOR[5:]))):
            self.assert_distance(sharp(grid(CUBES), walls), along(2))

    def test_grids_of_different_extents(self):
        mesh, walls = vtk.vtkImageData(), vtk.vtkImageData()
        mesh.SetDimensions(5, 5, 5)
        walls.SetDimensions(5, 1, 5)
        self.assert_distance(sharp(mesh, walls), along(1))

    def test_selected_cells_of_the_domain(self):
        walls = grid(boxes(vtk.VTK_HEXAHEDRON, (0, 1), TICKS, TICKS))
        self.assert_distance(sharp(grid(CUBES), walls), lambda x: np.maximum(x[:, 0] - 1, 0))

    def test_adds_to_the_ids(self):
        self.assert_distance(sharp(tagged(CUBES, FLOOR), grid(SIDE), WallIds=[1]),
                             lambda x: np.minimum(x[:, 0], x[:, 2]))

    def test_rounded_wall_finds_the_foot_of_a_boundary_layer(self):
        """Rounding moves the wall's points by more than the first cells' height."""
        turn = np.array([(0.8, 0.6, 0), (-0.6, 0.8, 0), (0, 0, 1)])
        heights = np.append(0, np.geomspace(1e-7, 1, 20))
        layer = boxes(vtk.VTK_QUAD, np.linspace(0, np.pi, 30), heights)
        mesh, wall = (moved(cells, lambda x: x @ turn + np.e)
                      for cells in (layer, facets(layer, on(1, 0))))
        result = sharp(grid(mesh), grid(wall, precision=np.float32))
        self.assert_distance(result, lambda x: ((x - np.e) @ turn.T)[:, 1], 1e-12)

    def test_both_sides_of_a_wall_of_zero_thickness(self):
        mesh = grid(SQUARES, lambda place, centre: place[1] == 2 and 0 < place[0] < 4
                    and centre[1] > 2)
        self.assertEqual(mesh.GetNumberOfPoints(), 28)
        lines = grid(facets(SQUARES, on(1, 2)))
        points = grid([(vtk.VTK_VERTEX, [place]) for place in coordinates(lines)])
        for walls in (lines, points):
            result = sharp(mesh, walls, ComputeCellDistance=1)
            self.assert_distance(result, lambda x: abs(x[:, 1] - 2))
            self.assert_close(result.cells("Distance"),
                              [abs(x[:, 1].mean() - 2) for _, x in SQUARES])

    def test_wall_off_the_mesh(self):
        far = moved(FLOOR, lambda x: x + 100)
        self.assert_refused(sharp(grid(CUBES), grid(far)), "off the mesh", "(100, ", "Straight")
        blocks = multiblock(cubes=grid(CUBES), far=grid(far))
        self.assert_refused(sharp(blocks, WallBlocks=["//far"]),
                            "off the mesh", "25 of its 25", "Walls input")
        result = sharp(grid(CUBES), grid(FLOOR + moved(FLOOR[:1], lambda x: x - 9)))
        self.assert_one(result.warnings, "off the mesh", "left out")
        self.assert_close(result["Distance"], result.x[:, 2])

    def test_empty_or_swapped(self):
        self.assert_refused(sharp(grid(CUBES), vtk.vtkPolyData()), "Walls input is empty")
        self.assert_refused(sharp(grid(FLOOR), grid(CUBES)), "Swap")


support.main()
