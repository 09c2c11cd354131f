"""Walls that are no faces of the mesh: free ones, labelled cells, and ids on the second input."""
import itertools

import numpy as np
from meshes import add_array, multiblock
from paraview import simple
from shapes import (ball, block, brick, circle, corners_of, distance_to, path, polar,
                    radius, round_a_plate, shaken, soup, ticks)
from support import Case, coordinates, main, output_of, run, sharp, source
from vtkmodules.vtkCommonDataModel import vtkImageData

SIDE = ticks(0, 1, 12)
VOLUMES = [block(SIDE, SIDE, SIDE, move=shaken(0.015), simplices=split) for split in (False, True)]
SQUARE = block(ticks(0, 1, 24), ticks(0, 1, 24), move=shaken(0.008, 2), simplices=True)
WALLS = {"body": ball(0.3, (0.5, 0.45, 0.52), 8),
         "small body": ball(0.01, (0.53, 0.45, 0.52), 4),
         "curve": path([(0.1, 0.2, 0.1), (0.8, 0.3, 0.5), (0.4, 0.9, 0.7)]),
         "point": [[(0.31, 0.47, 0.77)]],
         "points": np.random.default_rng(1).random((20, 1, 3)),
         "sheet on the points": corners_of(block(SIDE[[0, -1]], 0, SIDE[[0, 5]], simplices=True)),
         "close sheets": brick((0.1, 0.1, 0.52), (0.9, 0.9, 0.53))}


def image(*counts, spacing=1.0):
    result = vtkImageData()
    result.SetDimensions([count + 1 for count in (*counts, 0)[:3]])
    result.SetSpacing([spacing] * 3)
    return result


def middles(mesh):
    return corners_of(mesh).mean(axis=1)


class InVolumes(Case):
    def test_exact_in_sight(self):
        for (name, wall), mesh in itertools.product(WALLS.items(), VOLUMES):
            with self.subTest(name):
                self.assert_distance(sharp(mesh, soup(wall)), lambda x: distance_to(wall, x))

    def test_hopf_cole_fields(self):
        """Round a ball of radius a, the viscous distance is too long by nu log(r / a). On a mesh,
        the least wall acts as a ball of a quarter of a cell or more."""
        excess = 0.1 * np.log(np.sqrt(3) / (SIDE[1] / 4))
        for (name, wall), mesh, scheme in itertools.product(
                WALLS.items(), (VOLUMES[1],), ("Fitted", "Paper", "Paper Lumped")):
            with self.subTest(name, scheme=scheme):
                result = run(mesh, soup(wall), Scheme=scheme, Reference="Shortest Way",
                             Viscosity=0 if scheme == "Fitted" else 0.1)
                exact = distance_to(wall, result.x)
                self.assert_distance(result, exact, 0.04 if scheme == "Fitted" else excess)
                self.assert_close(result["ExactDistance"], exact)
                self.assert_close(result["ViscousError"], abs(result["ViscousDistance"] - exact))
                self.assertTrue(1e-3 < result["ViscousError"].max() < excess)
                self.assertTrue(((result["Phi"] > 0) & (result["Phi"] <= 1)).all())

    def test_cell_centres(self):
        for name, wall in WALLS.items():
            with self.subTest(name):
                result = run(VOLUMES[1], soup(wall), ComputeCellDistance=1)
                self.assert_close(result.cells("Distance"), distance_to(wall, middles(VOLUMES[1])))

    def test_a_wall_that_leaves_the_mesh(self):
        """Only what lies inside counts, give or take a cell."""
        whole = [[(-5, -9, 5.4), (-5, 9, 5.4), (5, 0, -4.6)]]
        inside = corners_of(block([0, 0.4], [0, 1], simplices=True,
                                  move=lambda x: x + np.outer(0.4 - x[:, 0], (0, 0, 1))))
        for mesh in VOLUMES:
            self.assert_distance(sharp(mesh, soup(whole)), lambda x: distance_to(inside, x), 1 / 12)

    def test_a_nearer_wall_beyond_a_gap_does_not_count(self):
        mesh = block(SIDE, SIDE, SIDE[:4], keep=lambda x: (x[:, 0] < 0.25) | (x[:, 1] < 0.25))
        inner = [(0.1, 0.1, 0.1)]
        result = sharp(mesh, soup([inner, [(0.6, 0.6, 0.1)]]))
        self.assert_one(result.warnings, "(0.6, 0.6, 0.1)")
        self.assert_close(result["Distance"], radius(result.x - inner), 0.02)

    def test_behind_an_obstacle(self):
        """The point is close to the plate, which is thinner than a cell or has no thickness."""
        for start, simplices in itertools.product((0.2, 0.48), (False, True)):
            with self.subTest(start=start, simplices=simplices):
                point = np.array([start, 0.2, 0.4])
                mesh = multiblock(fluid=block(SIDE, SIDE, SIDE, simplices=simplices),
                                  plate=block(0.5, SIDE[:9], SIDE))
                result = sharp(mesh, soup([[point]]), ObstacleBlocks=["//plate"])
                self.assert_distance(result, lambda x: round_a_plate(x, point, (0.5, 2 / 3)), 0.03)

    def test_parts_of_the_mesh_that_the_wall_is_not_in(self):
        mesh = block(SIDE, SIDE, SIDE, keep=lambda x: abs(x[:, 0] - 0.5) > 0.1)
        result = run(mesh, soup([[(0.2, 0.5, 0.5)]]))
        self.assert_one(result.warnings, "NaN")
        self.assertTrue((np.isnan(result["Distance"]) == (result.x[:, 0] > 0.5)).all())

    def test_the_surface_that_a_boundary_layer_was_made_from(self):
        """It is finer or coarser than the wall's faces, and many first cells away from them."""
        heights = 1 + np.r_[0, np.geomspace(1e-6, 1, 20)]
        for sense, count, correction in itertools.product((1, -1), (17, 200),
                                                          ("Sharp", "Automatic")):
            with self.subTest(sense=sense, count=count, correction=correction):
                mesh = block(heights**sense, ticks(0, 90, 12), ticks(0, 1, 4), move=polar)
                cad = block(1, ticks(-20, 110, count), [-1, 2], move=polar, simplices=True)
                self.assert_distance(run(mesh, cad, Correction=correction),
                                     lambda x: distance_to(corners_of(cad), x),
                                     3e-3 if correction == "Sharp" else 0.01)

    def test_a_plane_just_outside_a_boundary_layer(self):
        mesh = block(SIDE, SIDE, np.r_[0, np.geomspace(1e-6, 1, 20)])
        for depth in (1e-7, 1e-3, 0.05):
            self.assert_distance(run(mesh, block([-1, 2], [-1, 2], -depth)),
                                 lambda x: x[:, 2] + depth, 1e-6)

    def test_a_contour_and_a_point_source(self):
        for mesh in (image(12, 12, 12, spacing=0.1), image(24, 24, spacing=0.05)):
            add_array(mesh.GetPointData(), "level", radius(coordinates(mesh) - (0.6, 0.6, 0.1))**2)
            contour = simple.Contour(Input=source(mesh), ContourBy="level", Isosurfaces=[0.25])
            result = sharp(mesh, contour)
            self.assert_distance(result, lambda x: distance_to(corners_of(output_of(contour)), x),
                                 1e-7)
            point = simple.PointSource(Center=[0.33, 0.41, 0], NumberOfPoints=1, Radius=0)
            self.assert_distance(run(mesh, point), lambda x: radius(x - (0.33, 0.41, 0)), 0.03)

    def test_a_wall_in_another_unit_or_place(self):
        for wall in (1000 * WALLS["body"], WALLS["body"] + 2, [[(0.5, 0.5, 1.3)]]):
            for mesh in (VOLUMES[0], SQUARE):
                self.assert_refused(run(mesh, soup(wall)), "unit", "Straight")
        ring = block(ticks(1, 2, 8), ticks(0, 360, 48), SIDE, move=polar)
        self.assert_refused(run(ring, soup(ball(0.2, (0, 0, 0.5)))), "unit", "Straight")


class OnSurfaces(Case):
    def test_in_a_flat_mesh(self):
        for wall in (circle(0.3, (0.5, 0.45, 0)), [[(0.31, 0.47, 0)]],
                     path([(0.1, 0.1, 0), (0.9, 0.6, 0)])):
            for scheme in ("Fitted", "Paper"):
                result = run(SQUARE, soup(wall), Scheme=scheme, ComputeCellDistance=1,
                             Reference="Shortest Way", Viscosity=0.05)
                self.assert_distance(result, lambda x: distance_to(wall, x), 0.15)
                self.assert_close(result["ExactDistance"], distance_to(wall, result.x))
                self.assert_close(result.cells("Distance"), distance_to(wall, middles(SQUARE)))

    def test_on_a_curved_surface(self):
        """The cylinder unrolls, and the wall lies on the true one, off the faces."""
        def roll(x):
            return polar(np.c_[1 + 0 * x[:, 0], np.degrees(x[:, 0]), x[:, 1]])
        axes = ticks(0, 2, 40), ticks(0, 1, 20)
        mesh, flat = (block(*axes, simplices=True, move=move) for move in (roll, lambda x: x))
        for wall in (np.array([[(0.53, 0.41, 0)]]), circle(0.3, (1.1, 0.5, 0))):
            bent = roll(wall.reshape(-1, 3)).reshape(wall.shape)
            result = run(mesh, soup(bent), ComputeCellDistance=1)
            self.assert_distance(result, distance_to(wall, coordinates(flat)), 2e-3)
            self.assert_close(result.cells("Distance"), distance_to(wall, middles(flat)), 0.01)


class ByIds(Case):
    def test_labelled_voxels(self):
        for mesh in (image(10, 8, 6), image(10, 8)):
            counts = np.maximum(np.array(mesh.GetDimensions()) - 1, 1)
            k, j, i = np.indices(counts[::-1]).reshape(3, -1)
            labels = 1 * ((i < 3) & (j < 4)) + 2 * ((i == 6) & (j == 6) & (k == 0))
            add_array(mesh.GetCellData(), "label", labels.astype(np.uint8))
            x = coordinates(mesh)
            to_each = [radius(x - np.clip(x, *box))
                       for box in (((0, 0, 0), (3, 4, 6)), ((6, 6, 0), (7, 7, 1)))]
            for route in ("Inside", "Straight"):
                with self.subTest(route=route, counts=counts):
                    result = sharp(mesh, BoundaryArray="label", WallIds=[1, 2], Route=route,
                                   ComputeCellDistance=1, ComputeNearestWallId=1)
                    self.assert_distance(result, np.minimum(*to_each))
                    self.assertTrue(((result.cells("Distance") == 0) == (labels > 0)).all())
                    is_clear = to_each[0] != to_each[1]
                    self.assert_close(result["NearestWallId"][is_clear],
                                      1 + (to_each[1] < to_each[0])[is_clear])
            self.assert_refused(run(mesh, BoundaryArray="label", WallIds=[7]), "7", "0, 1, 2")
            self.assert_close(run(mesh, BoundaryArray="label", WallIds=[0, 1, 2])["Distance"], 0)

    def test_labels_on_the_points_of_an_image(self):
        mesh = image(10, 8, 6)
        x = coordinates(mesh)
        box = (2, 2, 2), (5, 4, 4)
        add_array(mesh.GetPointData(), "label", (np.clip(x, *box) == x).all(axis=1) * 3)
        for route in ("Inside", "Straight"):
            result = sharp(mesh, BoundaryArray="label", WallIds=[3], Route=route,
                           ComputeCellDistance=1)
            self.assert_distance(result, radius(x - np.clip(x, *box)))
            centres = np.indices((6, 8, 10)).reshape(3, -1).T[:, ::-1] + 0.5
            exact = radius(centres - np.clip(centres, *box))
            self.assert_close(result.cells("Distance")[exact > 0], exact[exact > 0])

    def test_ids_on_the_second_input(self):
        mesh = block(SIDE, SIDE, SIDE, simplices=True)
        add_array(mesh.GetCellData(), "ModelFaceID", np.ones(mesh.GetNumberOfCells(), np.int32))
        corners = np.r_[brick((0, 0, 0), (1, 1, 1), (12,) * 6), ball(0.1, (0.5, 0.5, 0.7), 5)]
        skin, ids = soup(corners), np.minimum(np.arange(len(corners)) // 288 + 1, 7)
        add_array(skin.GetCellData(), "ModelFaceID", ids.astype(np.int32))
        for route, array in itertools.product(("Inside", "Straight"),
                                              ({}, {"BoundaryArray": "ModelFaceID"})):
            result = sharp(mesh, skin, WallIds=[1, 7], Route=route, **array)
            self.assert_distance(result,
                                 lambda x: np.minimum(x[:, 2], distance_to(corners[ids == 7], x)))
            self.assertEqual(result.field("Wall"),
                             "ModelFaceID 1 (288 faces), ModelFaceID 7 (30 faces)")
        self.assert_refused(run(mesh, skin, WallIds=[9]), "9", "1, 2, 3, 4, 5, 6, 7")


main()
