"""Hopf-Cole Shortest Paths, against closed forms."""
import itertools
import tempfile

import numpy as np
from meshes import add_array, multiblock, on, tag_points
from paraview import simple
from shapes import (ball, block, circle, corners_of, distance_to, over_an_edge, path, polar, radius,
                    round_a_plate, shaken, soup, ticks)
from support import Case, create, main, run, source, update
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkImageData

SIDE = ticks(0, 1, 16)
DEPTHS = {"flat": [], "one cell thick": [[0, 0.1]], "deep": [ticks(0, 0.5, 8)]}


def points(x):
    return soup(np.reshape(x, (-1, 1, 3)))


def scattered(low, high, count=200):
    return np.random.default_rng(1).uniform(low, high, (count, 3))


def round_the_bend(x):
    """To the inlet at 0 degrees, from (radius, degrees) in the shadow of the unit circle."""
    r, degrees, _ = x.T
    return np.sqrt(r * r - 1) + np.radians(degrees) - np.arccos(1 / r)


def to_nearest_seed(x, seeds, strips=24):
    """On the unrolled cylinder, which repeats after its strips."""
    around = abs(x[:, :1] - seeds[:, 0])
    return np.hypot(np.minimum(around, strips * STRIP - around), x[:, 1:2] - seeds[:, 1]).min(1)


def trace(distance, starts):
    return update(simple.HopfColeShortestPaths(Input=distance.proxy, Starts=source(points(starts))))


def lines_of(result):
    return np.split(result.x, vtk_to_numpy(result.data.GetLines().GetOffsetsArray())[1:-1])


def places_on(result):
    return np.concatenate([np.linspace(x[:-1], x[1:], 20).reshape(-1, 3) for x in lines_of(result)])


def solves(proxy):
    proxy.UpdatePropertyInformation()
    return proxy.GetProperty("SolveCount").GetData()


def with_plate(depth, **options):
    return multiblock(fluid=block(SIDE, SIDE, *depth, **options), inlet=block(0, SIDE, *depth),
                      plate=block(0.5, SIDE[:13], *depth))


def rolled(x):
    """Takes the plane onto a cylinder of radius 1, which a whole turn of 24 strips closes."""
    return polar(np.c_[1 + 0 * x[:, 0], 15 * x[:, 0], x[:, 1]])


STRIP = 2 * np.sin(np.radians(7.5))


def on_strips(x):
    """The same for places within the strips, from the unrolled surface's own coordinates."""
    whole, share = np.divmod(x[:, :1] / STRIP, 1)
    return (1 - share) * rolled(np.c_[whole, x[:, 1]]) + share * rolled(np.c_[whole + 1, x[:, 1]])


class PathCase(Case):
    def assert_paths(self, distance, starts, exact, tolerance=1e-7):
        result = trace(distance, starts)
        self.assertEqual(distance.errors + result.errors + result.warnings, [])
        self.assertEqual(list(result.cells("StartId")), list(range(len(starts))))
        lines = lines_of(result)
        self.assert_close([x[0] for x in lines], starts)
        self.assert_close([radius(np.diff(x, axis=0)).sum() for x in lines], result.cells("Length"))
        np.testing.assert_allclose(result.cells("Length"), exact, rtol=tolerance, atol=1e-12)
        return result


class InSpace(PathCase):
    def test_round_a_plate(self):
        for (name, depth), simplices in itertools.product(DEPTHS.items(), (False, True)):
            with self.subTest(name, simplices=simplices):
                x = scattered(0, (1, 1, depth[0][-1] if depth else 0))
                is_hidden = (x[:, 0] > 0.5) & (x[:, 1] < 0.75)
                exact = np.where(is_hidden, 0.5 + radius(x[:, :2] - (0.5, 0.75)), x[:, 0])
                distance = run(with_plate(depth, simplices=simplices), WallBlocks=["//inlet"],
                               ObstacleBlocks=["//plate"])
                result = self.assert_paths(distance, x, exact, 1e-3 if depth else 1e-7)
                self.assertEqual([len(line) for line in lines_of(result)], list(2 + is_hidden))

    def test_at_a_slant_over_an_edge_to_a_free_point(self):
        wall, x = (0.13, 0.21, 0.07), scattered(0, (1, 1, 0.5))
        distance = run(with_plate(DEPTHS["deep"]), points(wall), ObstacleBlocks=["//plate"])
        self.assert_paths(distance, x, round_a_plate(x, wall, (0.5, 0.75)), 1e-3)

    def test_round_a_bend(self):
        for depth in [], [ticks(0, 1, 8)]:
            mesh = block(ticks(1, 2, 8), ticks(0, 180, 60), *depth, move=polar, simplices=True)
            tag_points(mesh, lambda x: on(1, 0)(x) & (x[:, 0] > 0))
            x = scattered((1.01, 70, 0), (1.99, 179, len(depth)))
            distance = run(mesh, BoundaryArray=["POINTS", "BoundaryId"], WallIds=[1])
            result = self.assert_paths(distance, polar(x), round_the_bend(x), 3e-3)
            self.assertGreater(radius(places_on(result)[:, :2]).min(), np.cos(np.radians(1.501)))

    def test_close_to_an_irregular_bend(self):
        """Corners on the edges of a curved boundary must not lock each other in a kink."""
        mesh = block(ticks(0, 1, 4), ticks(0, 1, 16), ticks(0, 1, 8), simplices=True,
                     move=lambda x: polar(shaken(0.02)(x) * (0.5, 90, 1) + (1, 0, 0)))
        tag_points(mesh, on(1, 0))
        x = scattered((1.005, 30, 0), (1.06, 89, 1), 3000)
        distance = run(mesh, BoundaryArray=["POINTS", "BoundaryId"], WallIds=[1])
        self.assert_paths(distance, polar(x), round_the_bend(x), 5e-3)

    def test_a_ridge_behind_a_pillar(self):
        for depth in [], [ticks(0, 0.5, 8)]:
            mesh = block(SIDE, SIDE, *depth, simplices=True,
                         keep=lambda x: (abs(x[:, :2] - 0.5) > 0.125).any(axis=1))
            x = scattered((0.63, 0.38, 0), (1, 0.62, 0.5 * len(depth)))
            x[:20, 1] = 0.5
            distance = run(multiblock(fluid=mesh, inlet=block(0, SIDE, *depth)),
                           WallBlocks=["//inlet"])
            exact = 0.625 + np.hypot(x[:, 0] - 0.625, 0.125 - abs(x[:, 1] - 0.5))
            self.assert_paths(distance, x, exact, 5e-3)

    def test_the_straight_route_is_one_segment(self):
        wall, x = ball(0.2, (0.3, 0.3, 0.2)), scattered(-1, 2, 50)
        distance = run(with_plate(DEPTHS["deep"]), soup(wall), Route="Straight")
        self.assertEqual(len(self.assert_paths(distance, x, distance_to(wall, x)).x), 2 * len(x))

    def test_unbroken_across_a_periodic_side(self):
        """The path leaves at x = 1, and goes round the plate's image to the wall's."""
        for depth in [], [ticks(0, 0.5, 8)]:
            mesh = multiblock(fluid=block(SIDE, SIDE, *depth), plate=block(0.125, SIDE[:7], *depth))
            wall = np.array([0.2, 0.1, 0.1 * len(depth)])
            x = scattered((0.9, 0, 0), (1, 0.3, 0.3 * len(depth)), 50)
            distance = run(mesh, points(wall), ObstacleBlocks=["//plate"],
                           PeriodicTranslations=[1, 0, 0])
            exact = over_an_edge(x, wall + (1, 0, 0), (1.125, 0.375))
            result = self.assert_paths(distance, x, exact, 1e-3 if depth else 1e-7)
            self.assert_close([line[-1] for line in lines_of(result)], [wall + (1, 0, 0)] * len(x))
            self.assertEqual(len(result.x), 3 * len(x))


class InImages(PathCase):
    def test_to_a_labelled_voxel_and_round_a_mask(self):
        image = vtkImageData()
        image.SetDimensions(13, 13, 5)
        labels = np.zeros((5, 13, 13), np.uint8)
        labels[2, 1, 1], labels[:, :8, 6] = 1, 2
        add_array(image.GetPointData(), "Labels", labels.ravel())
        x, wall = scattered((8, 0, 0), (12, 6, 4), 20), np.array([1, 1, 2])
        ids = dict(BoundaryArray=["POINTS", "Labels"], WallIds=[1])
        self.assert_paths(run(image, **ids), x, radius(x - wall))
        around = np.hypot(4, 7) + 2 + radius(x[:, :2] - (7, 8))
        self.assert_paths(run(image, **ids, ObstacleIds=[2]), x, np.hypot(around, x[:, 2] - 2),
                          5e-3)


class OnSurfaces(PathCase):
    def cylinder(self, strips=24, rows=10):
        return block(np.arange(strips + 1.0), ticks(0, 2, rows), move=rolled, simplices=True)

    def test_helices_to_a_free_point(self):
        wall, x = np.array([[0.1, 0.33, 0]]), scattered(0, (24 * STRIP, 2, 0))
        exact = to_nearest_seed(x, wall)
        mesh = self.cylinder()
        result = self.assert_paths(run(mesh, points(on_strips(wall))), on_strips(x), exact)
        self.assertLess(distance_to(corners_of(mesh), places_on(result)[::13]).max(), 1e-9)

    def test_among_crowded_ridges(self):
        """A seed may be nearest to a start, and to no corner of its triangle."""
        places = scattered(0, (24 * STRIP, 2, 0), 3500)
        wall, x = places[:500], places[500:]
        self.assert_paths(run(self.cylinder(rows=60), points(on_strips(wall))), on_strips(x),
                          to_nearest_seed(x, wall), 5e-3)

    def test_amid_slivers(self):
        """A seed's wave may cross a hundred slivers, and reach none of their corners."""
        mesh = self.cylinder(rows=100)
        wall = scattered(0, (24 * STRIP, 1, 0), 200)
        x = scattered((0, 1, 0), (24 * STRIP, 2, 0), 3000)
        self.assert_paths(run(mesh, points(on_strips(wall))), on_strips(x),
                          to_nearest_seed(x, wall), 5e-3)

    def test_the_end_slides_along_a_free_curve(self):
        wall = path([(k * STRIP, 0.2 + 0.03 * (k - 8) ** 2, 0) for k in range(3, 14)])
        x = scattered((3 * STRIP, 0, 0), (13 * STRIP, 2, 0))
        laid = on_strips(wall.reshape(-1, 3)).reshape(wall.shape)
        self.assert_paths(run(self.cylinder(), soup(laid)), on_strips(x), distance_to(wall, x),
                          5e-3)

    def test_a_periodic_sector(self):
        wall, x = np.array([[0.1, 0.33, 0]]), scattered(0, (6 * STRIP, 2, 0))
        exact = to_nearest_seed(x, wall, strips=6)
        self.assert_paths(run(self.cylinder(6), points(on_strips(wall)), PeriodicAngle=90),
                          on_strips(x), exact)

    def test_a_flat_mesh_with_a_free_circle(self):
        wall, x = circle(0.1, (0.2, 0.2, 0)), scattered(0, (1, 1, 0))
        mesh = block(SIDE, SIDE, simplices=True, move=shaken(0.02, 2))
        self.assert_paths(run(mesh, soup(wall)), x, distance_to(wall, x))

    def test_through_the_edge_of_three_sheets(self):
        mesh = multiblock(floor=block(SIDE, SIDE, 0), fin=block(0.5, SIDE, SIDE))
        x = scattered((0.5, 0, 0), (0.5, 1, 1))
        for side in 0.2, 0.8:
            self.assert_paths(run(mesh, points((side, 0.4, 0))), x,
                              np.hypot(x[:, 2] + 0.3, x[:, 1] - 0.4))


class InThePipeline(PathCase):
    def setUp(self):
        self.distance = run(with_plate([]), WallBlocks=["//inlet"], ObstacleBlocks=["//plate"])

    def test_starts_without_a_path(self):
        for depth in [], [[0, 0.1]]:
            mesh = multiblock(fluid=block(SIDE, SIDE, *depth), island=block(SIDE + 2, SIDE, *depth),
                              inlet=block(0, SIDE, *depth))
            result = trace(run(mesh, WallBlocks=["//inlet"]),
                           [(1.03, 0.5, 0), (0.3, 0.5, 0), (2.5, 0.5, 0), (0, 0.2, 0),
                            (0.3, 0.5, 1), (np.nan, 0, 0), (1e200, 0, 0)])
            self.assertEqual(list(result.cells("StartId")), [1, 3])
            self.assert_close(result.cells("Length"), [0.3, 0])
            self.assert_one(result.warnings[:1], "4 of 7", "number 0", "off the mesh")
            self.assert_one(result.warnings[1:], "1 of 7", "number 2", "no path leads")

    def test_it_solves_for_a_new_wall_and_not_for_a_new_start(self):
        start = simple.PointSource(Center=[0.9, 0.45, 0])
        paths = simple.HopfColeShortestPaths(Input=self.distance.proxy, Starts=start)
        self.assert_close(update(paths).cells("Length"), [1], 1e-6)
        start.Center = [0.3, 0.45, 0]
        self.distance.proxy.ComputeRelativeError = 1
        self.assert_close(update(paths).cells("Length"), [0.3], 1e-6)
        self.assertEqual(solves(paths), 1)
        self.distance.proxy.ObstacleBlocks = []
        self.distance.proxy.WallBlocks = ["//plate"]
        self.assert_close(update(paths).cells("Length"), [0.2], 1e-6)
        paths.Input = create(block(SIDE, SIDE), points((0.3, 0, 0)))
        self.assert_close(update(paths).cells("Length"), [0.45], 1e-6)
        self.assertEqual(solves(paths), 3)

    def test_another_input_is_refused(self):
        for other in simple.Sphere(), simple.Calculator(Input=self.distance.proxy):
            self.assert_refused(update(simple.HopfColeShortestPaths(Input=other)),
                                "Choose that filter itself")

    def test_a_failed_distance_is_named(self):
        paths = simple.HopfColeShortestPaths(Input=self.distance.proxy)
        update(paths)
        update(self.distance.proxy, WallBlocks=["//nothing"])
        self.assert_refused(update(paths), "Mend its error")

    def test_a_state_file(self):
        simple.ResetSession()
        distance = simple.HopfColeDistance(Input=simple.Plane(XResolution=4, YResolution=4))
        simple.HopfColeShortestPaths(Input=distance, registrationName="a").Starts.Center = 0.4, 0, 0
        simple.HopfColeShortestPathsFromSource(Input=distance, registrationName="b",
                                               Starts=simple.PointSource(Center=[0, 0.2, 0]))
        with tempfile.NamedTemporaryFile(suffix=".pvsm") as state:
            simple.SaveState(state.name)
            simple.ResetSession()
            simple.LoadState(state.name)
        for name, length in ("a", 0.1), ("b", 0.3):
            self.assert_close(update(simple.FindSource(name)).cells("Length"), [length], 1e-6)


if __name__ == "__main__":
    main()
