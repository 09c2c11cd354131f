"""The Straight route, which needs no connected cells."""
import numpy as np
from meshes import multiblock, tag_points, vtk_points
from shapes import ball, block, circle, corners_of, distance_to, path, polar, soup, ticks
from support import Case, leaves, main, run
from vtkmodules import vtkCommonDataModel as vtk

SIDE = ticks(0, 1, 6)
BODY = ball(0.3, (1.2, 0.4, 0.5), 6)


def straight(mesh, walls=None, **properties):
    return run(mesh, walls, Route="Straight", **properties)


def cloud(x):
    result = vtk.vtkPolyData()
    result.SetPoints(vtk_points(x))
    return result


def two_levels():
    amr = vtk.vtkOverlappingAMR()
    amr.Initialize(2, [1, 1])
    amr.SetOrigin((0, 0, 0))
    amr.SetGridDescription(vtk.VTK_XYZ_GRID)
    for level, (origin, spacing) in enumerate(((0, 0.25), (0.25, 0.125))):
        grid = vtk.vtkUniformGrid()
        grid.SetOrigin([origin] * 3)
        grid.SetSpacing([spacing] * 3)
        grid.SetDimensions(5, 5, 5)
        amr.SetSpacing(level, [spacing] * 3)
        amr.SetAMRBox(level, 0, vtk.vtkAMRBox([2 * level] * 3, [2 * level + 3] * 3))
        amr.SetDataSet(level, 0, grid)
    vtk.vtkAMRUtilities.BlankCells(amr)
    return amr


class Straight(Case):
    def test_any_dataset(self):
        scattered = np.random.default_rng(1).random((50, 3))
        for name, mesh in dict(
                bare=cloud(scattered), vertices=soup(scattered[:, None]), one=cloud(scattered[:1]),
                lines=soup(path(scattered)), surface=soup(ball(1, 0, 6)), amr=two_levels(),
                mixed=multiblock(a=block(SIDE, SIDE, SIDE), b=cloud(scattered + 2),
                                 c=block(SIDE + 0.3, SIDE, SIDE))).items():
            with self.subTest(name):
                result = straight(mesh, soup(BODY), ComputeDirection=1, ComputeCellDistance=1,
                                  Reference="Shortest Way")
                self.assert_distance(result, lambda x: distance_to(BODY, x))
                feet = result.x - result["Distance"][:, None] * result["Direction"]
                self.assert_close(distance_to(BODY, feet), 0)
                self.assertFalse(result.has("Phi") or result.has("ViscousDistance"))

    def test_the_inside_route_offers_it(self):
        sliding = multiblock(a=block(SIDE, SIDE), b=block(SIDE + 1, ticks(0, 1, 5)))
        for mesh in (cloud(BODY[:, 0]), soup(circle(1, 0)), two_levels(), sliding):
            result = run(mesh)
            self.assert_one(result.errors + result.warnings, "Straight")

    def test_cell_centres(self):
        for mesh in (block(SIDE, SIDE, SIDE), block(SIDE, SIDE), block(SIDE),
                     soup(BODY[:, :1] + 1)):
            self.assert_close(straight(mesh, soup(BODY), ComputeCellDistance=1).cells("Distance"),
                              distance_to(BODY, corners_of(mesh).mean(axis=1)))

    def test_the_whole_boundary(self):
        for axes in ([SIDE] * 2, [SIDE] * 3):
            for simplices in (False, True):
                halves = multiblock(a=block(*axes, simplices=simplices),
                                    b=block(SIDE + 1, *axes[1:], simplices=simplices))
                size = np.array([2, 1, 1])[:len(axes)]
                self.assert_distance(straight(halves), lambda x: np.minimum(
                    x[:, :len(axes)], size - x[:, :len(axes)]).min(axis=1))

    def test_the_whole_boundary_of_amr_is_not_guessed(self):
        """The skin of a finer level lies inside the coarser one."""
        self.assert_refused(straight(two_levels()), "Choose", "wall")

    def test_tagged_points_span_their_faces(self):
        fan = block(SIDE, SIDE, SIDE, move=lambda x: x + np.outer(0.37 * x[:, 2], (1, 0, 0)))
        floor = corners_of(block([0, 1], [0, 1], simplices=True))
        self.assert_distance(straight(tag_points(fan, lambda x: x[:, 2] == 0), WallIds=[1]),
                             lambda x: distance_to(floor, x))
        x = np.random.default_rng(1).random((50, 3))
        for mesh in (cloud(x), soup(x[:, None]), soup(x.reshape(-1, 2, 3))):
            self.assert_distance(straight(tag_points(mesh, lambda x: x[:, 0] < 0.2), WallIds=[1]),
                                 distance_to(x[x[:, 0] < 0.2, None], x))

    def test_through_obstacles_and_across_overset_grids(self):
        wall = block(0.3, ticks(0, 360, 24), [0, 1], move=polar, simplices=True)
        mesh = multiblock(body=block([0.3, 0.4, 0.6], ticks(0, 360, 24), [0, 1], move=polar),
                          background=block(SIDE, SIDE, SIDE), plate=block(0.5, SIDE, SIDE),
                          wall=wall)
        result = straight(mesh, WallBlocks=["//wall"], ObstacleBlocks=["//plate"],
                          ComputeFirstCellDistance=1)
        self.assert_distance(result, lambda x: distance_to(corners_of(wall), x))
        first = leaves(result.data)[3].GetCellData().GetArray("FirstCellDistance").GetRange()
        self.assert_close(first, 0.05, 2e-3)

    def test_from_one_sheet_to_another(self):
        mesh = multiblock(near=soup(ball(0.5, 0, 6)), far=soup(BODY))
        self.assert_distance(straight(mesh, WallBlocks=["//far"]), lambda x: distance_to(BODY, x))

    def test_a_volume_as_the_wall(self):
        result = straight(block(SIDE + 2, SIDE), block(SIDE, SIDE, SIDE - 0.5))
        self.assert_distance(result, lambda x: x[:, 0] - 1)

    def test_no_wall(self):
        self.assert_refused(straight(cloud(BODY[:, 0])), "Choose a wall")
        self.assert_refused(straight(soup(BODY), cloud(np.zeros((0, 3)))), "empty")


main()
