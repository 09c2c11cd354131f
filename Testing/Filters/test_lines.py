"""The distance along a mesh of lines."""
import numpy as np
from meshes import add_array, multiblock, tag_points
from paraview import simple
from scipy.sparse import coo_matrix, csgraph
from scipy.spatial import Delaunay
from shapes import alike, ball, path, radius, soup
from support import Case, main, run, source, update
from vtkmodules.vtkCommonDataModel import VTK_LINE

STAIRS = np.array([(0, 0, 0), (3, 0, 0), (3, 4, 0), (3, 4, 12)], float)


def stairs():
    return alike(VTK_LINE, STAIRS, [[0, 1], [1, 2], [2, 3]])


def seeds(*places):
    return soup(np.array(places, float)[:, None])


class Lines(Case):
    def test_a_random_network_against_scipy(self):
        x = np.random.default_rng(5).uniform(size=(300, 3))
        ends = np.unique(np.sort(Delaunay(x[:, :2]).simplices[:, [[0, 1], [1, 2]]].reshape(-1, 2)),
                         axis=0)
        lengths = coo_matrix((radius(x[ends[:, 0]] - x[ends[:, 1]]), ends.T), (300, 300))
        exact, before, origin = csgraph.dijkstra(lengths, False, [0, 1, 2], True, min_only=True)
        mesh = alike(VTK_LINE, x, ends)
        add_array(mesh.GetPointData(), "BoundaryId", np.r_[1, 2, 3, [0] * 297].astype(np.int32))
        result = run(mesh, WallIds=[1, 2, 3], ComputeNearestWallId=1, ComputeDirection=1,
                     ComputeNearestWallPoint=1, WallArrays=["BoundaryId"])
        self.assert_distance(result, exact, 1e-12)
        self.assertFalse(result.has("Phi"))
        self.assert_close(result["NearestWallId"], origin + 1)
        self.assert_close(result["Wall_BoundaryId"], origin + 1)
        self.assert_close(result["NearestWallPoint"], x[origin])
        step = x[3:] - x[before[3:]]
        self.assert_close(result["Direction"][3:], step / radius(step)[:, None])

    def test_lines_are_joined_where_they_share_a_place(self):
        pieces = soup(path(STAIRS))
        blocks = multiblock(**{f"b{k}": soup([ends]) for k, ends in enumerate(path(STAIRS))})
        for mesh in (pieces, blocks):
            self.assert_distance(run(mesh, seeds(STAIRS[0])), [0, 3, 3, 7, 7, 19])

    def test_seeds_amid_a_line_and_cell_centres(self):
        result = run(stairs(), seeds((3.1, 1, 0)), ComputeCellDistance=1, ComputeNearestWallPoint=1)
        self.assert_distance(result, [4, 1, 3, 15])
        self.assert_close(result.cells("Distance"), [2.5, 1, 9])
        self.assert_close(result.cells("NearestWallPoint"), [[3, 1, 0]] * 3)
        self.assert_distance(run(stairs(), seeds((3, 1, 0)), MaxDistance=3.5), [3.5, 1, 3, 3.5])

    def test_free_ends_are_the_boundary(self):
        self.assert_distance(run(stairs()), [0, 3, 7, 0])
        polyline = run(simple.PolyLineSource(Points=STAIRS.ravel()), ComputeCellDistance=1)
        self.assert_close(polyline.cells("Distance"), [9.5])

    def test_lines_as_the_wall(self):
        mesh = stairs()
        add_array(mesh.GetCellData(), "BoundaryId", np.array([0, 4, 0], np.int32))
        result = run(mesh, WallIds=[4], ComputeCellDistance=1, ComputeNearestWallId=1)
        self.assert_distance(result, [3, 0, 0, 12])
        self.assert_close(result.cells("Distance"), [1.5, 0, 6])
        self.assert_close(result.cells("NearestWallId"), 4)

    def test_what_is_out_of_reach(self):
        apart = tag_points(soup(path(STAIRS)[[0, 2]]), lambda x: radius(x) == 0)
        result = run(apart, WallIds=[1])
        self.assert_one(result.warnings, "2 points cannot reach")
        self.assert_close(result["Distance"], [0, 3, np.nan, np.nan])
        self.assert_one(run(stairs(), seeds((0, 0, 0), (50, 0, 0))).warnings, "off the lines at 1")

    def test_a_start_amid_a_line_of_the_wall_has_arrived(self):
        distance = run(stairs(), alike(VTK_LINE, STAIRS[:2], [[0, 1]])).proxy
        starts = source(seeds((1, 0, 0), (3, 1, 0)))
        paths = update(simple.HopfColeShortestPaths(Input=distance, Starts=starts))
        self.assert_close(paths.cells("Length"), [0, 1])

    def test_paths_follow_the_lines(self):
        distance = run(stairs(), seeds((3, 1, 0))).proxy
        starts = source(seeds((3, 4, 2), (3, 0.5, 0), (1, 0, 0)))
        paths = update(simple.HopfColeShortestPaths(Input=distance, Starts=starts))
        self.assert_close(paths.cells("Length"), [5, 0.5, 3])
        self.assert_close(paths.x[:3], [(3, 4, 2), (3, 4, 0), (3, 1, 0)])

    def test_refusals(self):
        self.assert_refused(run(stairs(), seeds((50, 0, 0))), "off the lines", "Straight")
        self.assert_refused(run(stairs(), soup(ball(1, (0, 0, 0)))), "must be points", "Slice")
        self.assert_refused(run(stairs(), soup([STAIRS[[0, 3]]])), "must be points")
        self.assert_refused(run(soup(path(STAIRS[[0, 1, 2, 0]]))), "free ends", "Choose points")
        self.assert_refused(run(stairs(), ComputeSignedDistance=1), "no sign")
        self.assert_refused(run(stairs(), PeriodicTranslations=[3, 0, 0]), "no periods")


if __name__ == "__main__":
    main()
