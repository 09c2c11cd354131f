"""The package hopfcole, against distances that are known in closed form."""
import concurrent.futures
import os
import re
import signal
import tracemalloc
import unittest
import warnings
from pathlib import Path

import hopfcole
import meshes
import numpy as np
from numpy.testing import assert_allclose
from vtkmodules.vtkCommonDataModel import VTK_HEXAHEDRON, VTK_TETRA

ROOT = Path(__file__).resolve().parents[2]


def square(count=9):
    """Points of two coordinates, quads, and the edges at x = 0."""
    number = np.arange(count**2).reshape(count, count)
    corners = [number[:-1, :-1], number[1:, :-1], number[1:, 1:], number[:-1, 1:]]
    return (meshes.lattice(*[np.linspace(0, 1, count)] * 2).reshape(-1, 2),
            np.stack(corners, axis=-1).reshape(-1, 4), np.c_[number[0, :-1], number[0, 1:]])


class Package(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("error", hopfcole.DistanceWarning)
        self.x, self.quads, self.edges = square()

    def test_each_way_to_give_cells_and_a_wall(self):
        x, quads = self.x, self.quads
        halves = np.vstack([quads[:20, :3], quads[:20, [0, 2, 3]]])
        for points, cells in [(x, quads), (x.astype("f4"), quads.astype("u2")),
                              (np.asfortranarray(np.c_[x, 0 * x[:, 0]]), {"quad": quads.tolist()}),
                              (x, {"triangle": halves, "polygon": quads[20:]})]:
            for wall in [dict(wall=self.edges), dict(wall=np.arange(9)), dict(wall=x[:, 0] == 0),
                         dict(walls=([(0, -1), (0, 2)], [[0, 1]]))]:
                with self.subTest(cells=type(cells), wall=wall):
                    result = hopfcole.distance(points, cells, correction="sharp", **wall)
                    assert_allclose(result.distance, x[:, 0], atol=1e-12)

    def test_tetrahedra_take_their_whole_boundary(self):
        corners = np.array([x for _, x in meshes.boxes(VTK_TETRA, *[np.linspace(0, 1, 5)] * 3)])
        x, cells = np.unique(corners.reshape(-1, 3), axis=0, return_inverse=True)
        result = hopfcole.distance(x, cells.reshape(-1, 4), correction="sharp")
        assert_allclose(result.distance, meshes.to_box(1, 1, 1)(x), atol=1e-12)
        self.assertEqual(result.wall, "whole boundary (192 faces)")

    def test_outputs_obstacles_and_periods(self):
        x = self.x
        result = hopfcole.distance(x, self.quads, wall=self.edges, compute_direction=True,
                                   compute_cell_distance=True, compute_first_cell_distance=True,
                                   correction="sharp")
        assert_allclose(result.first_cell_distance, np.full(8, 1 / 16))
        assert_allclose(result.direction, np.tile([1, 0, 0], (81, 1)), atol=1e-9)
        assert_allclose(result.cell_distance, x[self.quads, 0].mean(axis=1))
        assert_allclose(-result.viscosity * np.log(result.phi), result.viscous_distance, atol=1e-12)
        with self.assertRaisesRegex(AttributeError, "compute_"):
            result.signed_distance
        behind = hopfcole.distance(x, self.quads, wall=self.edges, obstacle=self.edges[:4] + 36)
        assert_allclose(behind.distance[72], 0.5 + np.hypot(0.5, 0.5))
        repeated = hopfcole.distance(x, self.quads, wall=[13], periodic_translations=[1, 0, 0])
        assert_allclose(repeated.distance[67], 0.25)
        self.assertEqual(repeated.periods, "translation (1, 0, 0)")

    def test_a_reference_gives_the_error(self):
        result = hopfcole.distance(self.x, self.quads, wall=self.edges, correction="none",
                                   reference="nearest wall")
        assert_allclose(result.exact_distance, self.x[:, 0], atol=1e-12)
        assert_allclose(result.error, abs(result.distance - self.x[:, 0]), atol=1e-12)
        self.assertEqual(result.error_max, result.error.max())

    def test_the_walls_values_a_band_and_paths(self):
        x, height = self.x, self.x[:, 1]
        result = hopfcole.distance(x, self.quads, wall=self.edges, compute_nearest_wall_point=True,
                                   wall_arrays={"y": height, "face": np.arange(8)},
                                   compute_cell_distance=True)
        assert_allclose(result.nearest_wall_point, np.outer(height, [0, 1, 0]), atol=1e-12)
        assert_allclose(result.array("Wall_y"), height, atol=1e-12)
        self.assertEqual(result.array("Wall_face", "cell").tolist(), list(range(8)) * 8)
        band = hopfcole.distance(x, self.quads, wall=self.edges, max_distance=0.3)
        assert_allclose(band.distance, np.minimum(x[:, 0], 0.3), atol=1e-12)
        behind = hopfcole.distance(x, self.quads, wall=self.edges, obstacle=self.edges[:4] + 36)
        with self.assertWarns(hopfcole.DistanceWarning):
            paths = behind.shortest_paths([(5, 5), (0.8, 0.1)])
        assert_allclose(paths.lengths, [np.nan, 1])
        self.assertEqual(paths.corners[0].shape, (0, 3))
        assert_allclose(paths.corners[1][[0, -1]], [(0.8, 0.1, 0), (0, 0.5, 0)], atol=1e-9)

    def test_a_composite_gives_its_blocks_in_order(self):
        cubes = meshes.boxes(VTK_HEXAHEDRON, *[np.linspace(0, 1, 3)] * 3)
        fluid = meshes.grid(cubes)
        case = meshes.multiblock(floor=meshes.grid(meshes.facets(cubes, meshes.on(2, 0))), a=fluid)
        result = hopfcole.distance(case, wall_blocks=["//floor"], correction="sharp")
        on_floor, in_fluid = result.split(result.distance)
        assert_allclose(on_floor, np.zeros(9))
        assert_allclose(in_fluid, [fluid.GetPoint(point)[2] for point in range(27)])

    def test_bad_input_is_an_exception_with_the_cure(self):
        x, quads = self.x, self.quads
        for words, arguments, options in [
                ("names point 81", (x, quads + 1), {}),
                ("names point 4294967296", (x, quads + 2**32), {}),
                ("two or three numbers", (x.T, quads), {}),
                ("row of point numbers", (x, quads * 1.0), {}),
                ("'quad': cells", (np.c_[x, x[:, 0]**2], quads), {}),
                ("Give linear cells", (x, {"quad8": quads}), {}),
                ("Give linear cells", (x, {"triangle": quads}), {}),
                ("`wall` is empty", (x, quads), dict(wall=[])),
                ("one of: fitted, paper", (x, quads), dict(scheme="fast")),
                ("no Boundary Array", (x, quads), dict(wall_ids=[1])),
                ("32 bits", (x, quads), dict(wall_ids=[2**32 + 1])),
                ("is empty", (x[:0], quads[:0]), {})]:
            with self.subTest(words), self.assertRaisesRegex(hopfcole.InputError, words):
                hopfcole.distance(*arguments, **options)

    def test_warnings_are_warnings(self):
        with self.assertWarnsRegex(hopfcole.DistanceWarning, "81 points") as caught:
            result = hopfcole.distance(np.vstack([self.x, self.x + 2]),
                                       np.vstack([self.quads, self.quads + 81]), wall=self.edges)
        self.assertEqual((caught.filename, result.warnings), (__file__, [str(caught.warning)]))
        self.assertTrue(np.isnan(result.distance[81:]).all())

    def test_a_solve_stops_at_ctrl_c_at_an_exception_and_when_asked(self):
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
        for kind, answer in [(KeyboardInterrupt, lambda: os.kill(os.getpid(), signal.SIGINT)),
                             (ZeroDivisionError, lambda: 1 / 0),
                             (hopfcole.Cancelled, lambda: False)]:
            shares = []
            with self.subTest(kind), self.assertRaises(kind):
                hopfcole.distance(self.x, self.quads,
                                  progress=lambda _, share: shares.append(share) or answer())
            self.assertLess(max(shares), 0.5)
            self.assertIs(signal.getsignal(signal.SIGINT), signal.default_int_handler)

    def test_threads_solve_at_once(self):
        with concurrent.futures.ThreadPoolExecutor(3) as pool:
            results = pool.map(lambda scale: hopfcole.distance(
                scale * self.x, self.quads, wall=self.edges, correction="sharp"), [1, 2, 3])
        assert_allclose([result.distance.max() for result in results], [1, 2, 3])

    def test_the_cache_sees_a_change_in_place(self):
        cache, x = hopfcole.Cache(), np.c_[self.x, 0 * self.x[:, 0]]
        for scale, count in [(1, 1), (1, 1), (2, 2)]:
            x *= scale
            result = hopfcole.distance(x, {"quad": self.quads}, wall=self.edges, cache=cache)
            assert_allclose([result.distance.max(), cache.solve_count], [scale, count], 1e-3)

    def test_the_mesh_is_not_copied(self):
        x, quads, edges = square(200)
        x = np.c_[x, 0 * x[:, 0]].astype(np.float32)
        hopfcole.distance(self.x, self.quads)  # loads the library
        tracemalloc.start()
        result = hopfcole.distance(x, {"quad": quads}, wall=edges, route="straight")
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        self.assertLess(peak, result.distance.nbytes + x.nbytes / 4)

    def test_the_manual(self):
        page = (ROOT / "docs/python.md").read_text()
        blocks = re.findall(r"^```py\n(.*?)^```", page, re.M | re.S)
        self.assertTrue(blocks)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(ROOT)
        exec("\n".join(blocks), {})


if __name__ == "__main__":
    unittest.main()
