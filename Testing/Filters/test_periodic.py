"""Periodic meshes, against the wall's images and against tiled meshes."""
import itertools

import numpy as np
from meshes import boxes, facets, multiblock, on, tag_points, tagged
from shapes import ball, block, distance_to, over_an_edge, polar, radius, rotation, soup, ticks
from support import Case, coordinates, leaves, main, run, sharp
from vtkmodules.vtkCommonDataModel import VTK_QUAD

SIDE = ticks(0, 1, 8)
ROUTES = "Inside", "Straight"
SKEW = np.array([(1, 0, 0), (0.7, 0.8, 0), (0.3, -0.4, 1.1)])


def sides_of(axes, which, **options):
    """The patches at both ends of some axes, by name."""
    return {f"side{axis}{end}": block(*axes[:axis], axes[axis][-end], *axes[axis + 1:], **options)
            for axis in which for end in (0, 1)}


def selectors(patches):
    return [f"//{name}" for name in patches]


def shifted(corners, vectors, reach=2):
    steps = itertools.product(range(-reach, reach + 1), repeat=len(vectors))
    return np.concatenate([np.add(corners, np.dot(step, vectors)) for step in steps])


def turned(corners, angle, rise=0, reach=2):
    return np.concatenate([corners @ rotation(k * angle) + (0, 0, k * rise)
                           for k in range(-reach, reach + 1)])


def periods_of(result):
    result.proxy.UpdatePropertyInformation()
    return result.proxy.GetProperty("UsedPeriods").GetData()


def positions(places, x):
    """Where each of the places is among the points."""
    known = {tuple(place): k for k, place in enumerate(np.round(x, 7) + 0)}
    return np.array([known[tuple(place)] for place in np.round(places, 7) + 0])


class Translations(Case):
    def test_one_to_three_skew_periods(self):
        source = [[(0.1, 0.85, 0.2) @ SKEW]]
        for count, simplices in itertools.product((1, 2, 3), (False, True)):
            options = dict(move=lambda x: x @ SKEW, simplices=simplices)
            sides = sides_of([SIDE] * 3, range(count), **options)
            mesh = multiblock(fluid=block(SIDE, SIDE, SIDE, **options), **sides)
            for how in ({"PeriodicTranslations": list(SKEW[:count].ravel())},
                        {"PeriodicBlocks": selectors(sides)},
                        {"PeriodicBlocks": selectors(sides), "Route": "Straight"}):
                with self.subTest(count=count, simplices=simplices, how=how):
                    self.assert_distance(sharp(mesh, soup(source), **how),
                                         lambda x: distance_to(shifted(source, SKEW[:count]), x))

    def test_periods_that_are_far_from_square(self):
        vectors = np.array([(1, 0, 0), (3.4, 0.3, 0)])
        source = [[(0.1, 0.85) @ vectors]]
        for depth in ([], [[0, 0.1]]):
            mesh = block(SIDE, SIDE, *depth, move=lambda x: x @ np.r_[vectors, [(0, 0, 1)]])
            result = sharp(mesh, soup(source), PeriodicTranslations=list(vectors.ravel()))
            self.assert_distance(result, lambda x: distance_to(shifted(source, vectors, 12), x))

    def test_wavy_sides_in_single_precision(self):
        def wave(x):
            return x + np.outer(0.2 * np.sin(5 * x[:, 1]) + 0.1 * x[:, 2]**2, (1, 0, 0)) + 30
        options = dict(move=wave, precision=np.float32)
        sides, source = sides_of([SIDE] * 3, [0], **options), [[(30.25, 30.4, 30.5)]]
        mesh = multiblock(fluid=block(SIDE, SIDE, SIDE, **options), **sides)
        for how in ({"PeriodicTranslations": [1, 0, 0]}, {"PeriodicBlocks": selectors(sides)}):
            self.assert_distance(sharp(mesh, soup(source), **how),
                                 lambda x: distance_to(shifted(source, [(1, 0, 0)]), x), 1e-5)

    def test_the_whole_boundary_leaves_out_the_sides(self):
        for axes in ([SIDE] * 2, [SIDE] * 3, [SIDE[::8], SIDE, SIDE[::8]]):
            which = [0, 2][:len(axes) - 1]
            sides = sides_of(axes, which)
            mesh = multiblock(fluid=block(*axes), **sides)
            for how, route in itertools.product(
                    ({"PeriodicTranslations": list(np.eye(3)[which].ravel())},
                     {"PeriodicBlocks": selectors(sides)}), ("Inside", "Straight")):
                with self.subTest(axes=len(axes), how=how, route=route):
                    result = sharp(mesh, Route=route, **how)
                    self.assert_distance(result, lambda x: 0.5 - abs(x[:, 1] - 0.5))
                    count = 2 * np.prod([len(axes[k]) - 1 for k in which])
                    self.assertEqual(result.field("Wall"), f"whole boundary ({count} faces)")

    def test_sides_by_their_ids(self):
        cells = boxes(VTK_QUAD, SIDE, SIDE)
        plate = facets(cells, lambda x: on(0, 0.125)(x))
        left, right = facets(cells, on(0, 0)), facets(cells, on(0, 1))
        for mesh, ids in ((tagged(cells, plate, left, right), [2, 3]),
                          (tagged(cells, plate, left + right), [2])):
            result = sharp(mesh, WallIds=[1], PeriodicIds=ids)
            self.assert_distance(result,
                                 lambda x: np.minimum(abs(x[:, 0] - 0.125), 1.125 - x[:, 0]))
            self.assertRegex(periods_of(result), r"translation \(-?1, 0, 0\)")

    def test_two_pairs_of_sides_that_also_fit_crosswise(self):
        """Two blocks are staggered, so the top of one is nearest to the bottom of the other."""
        source = [[(0.1, 0.4, 0)]]
        for depth in ([], [[0, 0.1]]):
            halves = [SIDE[:3], SIDE + 0.375, *depth], [SIDE[2:5], SIDE, *depth]
            sides = {f"{name}_{k}": side for k, axes in enumerate(halves)
                     for name, side in sides_of(axes, [1]).items()}
            mesh = multiblock(left=block(*halves[0]), right=block(*halves[1]), **sides)
            result = run(mesh, soup(source), Route="Straight", PeriodicBlocks=selectors(sides))
            self.assertRegex(periods_of(result), r"^translation \(0, -?1, 0\)$")
            self.assert_one(result.warnings, "completed")  # by the step between the blocks
            self.assert_close(result["Distance"],
                              distance_to(shifted(source, [(0, 1, 0)]), result.x))

    def test_a_wall_that_winds_across_the_sides_of_a_flat_mesh(self):
        wall = [[(0.1, 0.2, 0), (4.3, 0.9, 0)]]
        self.assert_distance(sharp(block(SIDE, SIDE), soup(wall), PeriodicTranslations=[1, 0, 0]),
                             lambda x: distance_to(shifted(wall, [(1, 0, 0)], 6), x))

    def test_a_hexagonal_cell(self):
        """Its three translations lie in one plane."""
        corners = polar(np.c_[np.ones(6), 60 * np.arange(6), np.zeros(6)])
        lattice = [corners[0] + corners[1], corners[1] + corners[2]]
        source = [[(0.6, 0.3, 0)]]
        for depth, route in itertools.product(([], [[0, 0.1]]), ROUTES):
            moves = [lambda x, k=k: x @ np.array([corners[k], corners[k - 2], (0, 0, 1)])
                     for k in (0, 2, 4)]
            sides = {f"side{k}{end}": block(*axes, *depth, move=move)
                     for k, move in enumerate(moves)
                     for end, axes in enumerate(((1, SIDE), (SIDE, 1)))}
            mesh = multiblock(**{f"rhomb{k}": block(SIDE, SIDE, *depth, move=move)
                                 for k, move in enumerate(moves)}, **sides)
            with self.subTest(depth=depth, route=route):
                how = {"PeriodicBlocks": selectors(sides), "Route": route}
                self.assert_distance(sharp(mesh, soup(source), **how),
                                     lambda x: distance_to(shifted(source, lattice), x))
                if route == "Inside":
                    self.assert_distance(run(mesh, soup(source), **how),
                                         lambda x: distance_to(shifted(source, lattice), x), 0.04)

    def test_a_curved_surface(self):
        def roll(x):
            return polar(np.c_[1 + 0 * x[:, 0], 60 * x[:, 1], x[:, 0]])
        mesh = tag_points(block(SIDE, SIDE, move=roll), lambda x: radius(x - (1, 0, 0.125)) < 1e-9)
        flat = coordinates(block(SIDE, SIDE)) * (1, 16 * np.sin(np.radians(60 / 16)), 0)
        vectors = np.diag(flat[-1])[:2]
        self.assert_distance(sharp(mesh, WallIds=[1], PeriodicTranslations=[0, 0, 1],
                                   PeriodicAngle=60),
                             distance_to(shifted([[(0.125, 0, 0)]], vectors), flat), 2e-3)


class Shadows(Case):
    """A plate hides the wall, and the short path leads across the sides."""

    @staticmethod
    def passage(tiles, dimension, simplices, bend=lambda x: x):
        across = ticks(-(tiles // 2), tiles // 2 + 1, 12 * tiles)
        axes = [ticks(0, 2, 24), across, ticks(0, 0.25, 3)][:dimension]

        def is_fluid(x):
            return (abs(x[:, 0] - 1) > 0.17) | (x[:, 1] % 1 > 0.92)

        def is_wall(x):
            return abs(x[:, 1] % 1 - 0.25) < 0.09
        return multiblock(fluid=block(*axes, keep=is_fluid, simplices=simplices, move=bend),
                          wall=block(0, *axes[1:], keep=is_wall, simplices=simplices, move=bend))

    def compare(self, dimension, simplices, bend, tolerance, periods, **properties):
        one, three = (self.passage(tiles, dimension, simplices, bend) for tiles in (1, 3))
        results = [run(mesh, WallBlocks=["//wall"], Viscosity=0.1, ComputeDirection=1,
                       ComputeCellDistance=1, **more, **properties)
                   for mesh, more in ((one, periods), (three, {}))]
        self.assertEqual(results[0].errors + results[0].warnings, [])
        self.assert_close(results[0]["Distance"],
                          results[1]["Distance"][positions(results[0].x, results[1].x)], tolerance)
        return results[0]

    def test_as_in_a_tiled_mesh(self):
        for dimension, simplices in itertools.product((2, 3), (False, True)):
            with self.subTest(dimension=dimension, simplices=simplices):
                self.compare(dimension, simplices, lambda x: x, 1e-9 if dimension == 2 else 0.01,
                             {"PeriodicTranslations": [0, 1, 0]}, Correction="Sharp")

    def test_as_in_a_tiled_sector(self):
        def bend(x):
            return polar(x * (1, 25, 1) + (1, 0, 0))
        for dimension in (2, 3):
            with self.subTest(dimension=dimension):
                self.compare(dimension, True, bend, 1e-9 if dimension == 2 else 0.01,
                             {"PeriodicAngle": 25}, Correction="Sharp")

    def test_partners_are_equal_in_every_field(self):
        for dimension, scheme in itertools.product((2, 3), ("Fitted", "Paper", "Paper Lumped")):
            with self.subTest(dimension=dimension, scheme=scheme):
                result = self.compare(dimension, True, lambda x: x,
                                      0.02 if scheme == "Fitted" else 1 / 12,
                                      {"PeriodicTranslations": [0, 1, 0]}, Scheme=scheme,
                                      Reference="Shortest Way", ComputeNearestWallId=1)
                x = result.x[:leaves(result.data)[0].GetNumberOfPoints()]
                low = np.flatnonzero((x[:, 1] == 0) & (abs(x[:, 0] - 1) > 0.16))
                high = positions(x[low] + (0, 1, 0), x)
                for name in ("Distance", "ViscousDistance", "Phi", "Direction", "ExactDistance",
                             "NearestWallId"):
                    self.assert_close(result[name][low], result[name][high], 0)

    def test_sides_whose_points_differ(self):
        def slide(x):
            bulge = 0.1 * np.sin(np.pi * x[:, 0] / 2)**2 * (x[:, 0] - 1) * (abs(x[:, 0] - 1) > 0.2)
            return x + np.outer(bulge * np.clip(x[:, 1], 0, 1), (1, 0, 0))
        for dimension in (2, 3):
            with self.subTest(dimension=dimension):
                axes = [ticks(0, 2, 24), ticks(0, 1, 12), ticks(0, 0.25, 3)][:dimension]
                sides = sides_of(axes, [1], move=slide)
                mesh = multiblock(fluid=block(*axes, move=slide), **sides,
                                  plate=block(1, axes[1][:10], *axes[2:]))
                source = np.array([0.5, 0.1, 0])
                result = run(mesh, soup([[source]]), ObstacleBlocks=["//plate"],
                             PeriodicBlocks=selectors(sides), Correction="Sharp")
                x = result.x
                behind = x[:, 0] > 1.01
                exact = np.min([over_an_edge(x, source + (0, k, 0), (1, end + k))
                                for k in (-1, 0, 1) for end in (0, -0.25)], axis=0)
                for k, j in itertools.product((-1, 0, 1, 2), (-1, 0, 1)):
                    image = source + (0, k, 0)
                    height = image[1] + (x[:, 1] - image[1]) * 0.5 / np.maximum(x[:, 0] - 0.5, 0.1)
                    exact = np.where(height % 1 >= 0.75, np.minimum(exact, radius(x - image)),
                                     exact)
                self.assertEqual(result.errors + result.warnings, [])
                self.assert_close(result["Distance"][behind], exact[behind], 0.02)


class Rotations(Case):
    def check(self, axes, angle, move=polar, rise=0, place=lambda x: x,
              tolerance=1e-9, which=(1,), precision=np.float64, **given):
        """The wall is a point close to the outer radius, which all see that lie near its image."""
        options = dict(move=lambda x: place(move(x)), precision=precision)
        sides = sides_of(axes, which, **options)
        mesh = multiblock(fluid=block(*axes, **options), **sides)
        source = move(np.array([(0.95 * axes[0][-1], 0.15 * angle, 0.4 * (len(axes) - 2))]))
        images = turned(source, angle, rise, min(int(180 / angle), 5))
        if 2 in which:
            images = shifted(images, [(0, 0, 1)])
        for how, route in itertools.product(("given", "found"), ROUTES):
            with self.subTest(angle=angle, how=how, route=route, dimension=len(axes)):
                periods = ({"PeriodicBlocks": selectors(sides)} if how == "found"
                           else {"PeriodicAngle": angle, **given})
                self.assert_distance(sharp(mesh, soup([place(source)]), Route=route, **periods),
                                     lambda x: distance_to(place(images)[:, None], x), tolerance)

    def test_angles_small_and_large(self):
        for angle, count in ((0.5, 2), (2, 2), (5, 1), (37, 8)):
            self.check([ticks(1, 2, 8), ticks(0, angle, count), SIDE], angle)
            self.check([ticks(1, 2, 8), ticks(0, angle, count)], angle)

    def test_sectors_that_touch_the_axis(self):
        for angle in (5, 50, 90, 120, 180):
            self.check([SIDE, ticks(0, angle, 12), SIDE], angle)
            self.check([SIDE, ticks(0, angle, 12)], angle)

    def test_twisted_sides_about_any_axis(self):
        def twist(x):
            return polar(x + np.outer(15 * x[:, 2]**2 + 10 * x[:, 0], (0, 1, 0)))
        turn, centre = rotation(70, (1, 2, 3)), np.array([3, -2, 5])
        for precision, tolerance in ((np.float64, 1e-9), (np.float32, 1e-5)):
            self.check([ticks(1, 2, 8), ticks(0, 23, 8), SIDE], 23, twist, precision=precision,
                       place=lambda x: x @ turn + centre, tolerance=tolerance,
                       PeriodicAxis=list(turn[2]), PeriodicCenter=list(centre))

    def test_with_a_translation_along_the_axis(self):
        turn = rotation(70, (1, 2, 3))
        self.check([ticks(1, 2, 8), ticks(0, 37, 8), SIDE], 37, which=(1, 2), tolerance=1e-5,
                   place=lambda x: x @ turn + 3, precision=np.float32, PeriodicCenter=[3, 3, 3],
                   PeriodicAxis=list(turn[2]), PeriodicTranslations=list(turn[2]))

    def test_a_screw(self):
        def climb(x):
            return polar(x) + np.outer(x[:, 1] / 300, (0, 0, 1))
        self.check([ticks(1, 2, 8), ticks(0, 30, 8), SIDE], 30, climb, 0.1, tolerance=5e-3,
                   PeriodicTranslations=[0, 0, 0.1])

    def test_curved_sides_whose_points_differ(self):
        def twist(x):
            height = x[:, 2] + 0.06 * np.sin(np.pi * x[:, 2]) * x[:, 1] / 30
            return polar(np.c_[x[:, 0], x[:, 1] + 25 * height**2, height])
        self.check([ticks(1, 2, 8), ticks(0, 30, 8), ticks(0, 1, 12)], 30, twist, tolerance=2e-3)

    def test_directions_turn_with_the_sides(self):
        axes = [ticks(1, 2, 8), ticks(0, 40, 8), SIDE]
        result = run(block(*axes, move=polar), soup(ball(0.12, (1.5, 0.2, 0.5), 6)),
                     PeriodicAngle=40, ComputeDirection=1)
        low = np.flatnonzero(result.x[:, 1] == 0)
        high = positions(result.x[low] @ rotation(40), result.x)
        self.assert_close(result["Direction"][low] @ rotation(40), result["Direction"][high])


class Faults(Case):
    def test_transforms_that_fit_no_side(self):
        mesh, wall = block(SIDE, SIDE, SIDE), soup([[(0.3, 0.3, 0.3)]])
        for words, how in (("maps no face", {"PeriodicTranslations": [0, 1.3, 0]}),
                           ("maps no face", {"PeriodicTranslations": [0, 0.5, 0]}),
                           ("maps no face", {"PeriodicTranslations": [1, 0, 0, 0, 1000, 0]}),
                           ("maps no face", {"PeriodicAngle": 30}),
                           ("not independent", {"PeriodicTranslations": [1, 0, 0, -1, 0, 0]}),
                           ("three", {"PeriodicTranslations": [1, 0]}),
                           ("along its axis", {"PeriodicAngle": 90,
                                               "PeriodicTranslations": [1, 0, 0]}),
                           ("axis", {"PeriodicAngle": 90, "PeriodicAxis": [0, 0, 0]})):
            for route in ROUTES:
                with self.subTest(how, route=route):
                    self.assert_refused(run(mesh, wall, Route=route, **how), "eriodic", words)

    def test_a_transform_that_fits_only_the_wall_or_other_sides(self):
        for axes, route in itertools.product(([SIDE] * 2, [SIDE] * 3), ROUTES):
            sides = sides_of(axes, [0, 1])
            mesh = multiblock(fluid=block(*axes), **sides)
            for how in ({"WallBlocks": ["//side00"]},
                        {"PeriodicBlocks": ["//side10", "//side11"]}):
                with self.subTest(how, dimension=len(axes), route=route):
                    self.assert_refused(run(mesh, Route=route, PeriodicTranslations=[1, 0, 0],
                                            **how), "periodic", "maps no face")

    def test_straight_takes_them_as_given_where_no_boundary_can_tell(self):
        source, body = [[(0.3, 0.3, 0.3)]], ball(0.4, (1.5, 0, 0), 6)
        for mesh in (soup(body), soup(body[:20]), soup(body[:, :2]), soup(body[:, :1])):
            self.assert_distance(
                run(mesh, soup(source), Route="Straight", PeriodicTranslations=[1.3, 0, 0]),
                lambda x: distance_to(shifted(source, [(1.3, 0, 0)]), x))

    def test_transforms_that_are_a_little_off(self):
        sector = block(SIDE, ticks(0, 30, 8), SIDE, move=polar)
        for route in ROUTES:
            result = run(block(SIDE, SIDE), soup([[(0.3, 0.3, 0)]]), Route=route,
                         PeriodicTranslations=[1.01, 0, 0])
            self.assert_one(result.warnings, "misses the opposite side")
            for angle in (29, 36):
                result = run(sector, soup([[(0.5, 0.1, 0.5)]]), Route=route, PeriodicAngle=angle)
                self.assert_one(result.errors + result.warnings, "eriodic")

    def test_sides_that_do_not_pair_up(self):
        sides = sides_of([SIDE, 2 * SIDE], [0, 1])
        mesh, wall = multiblock(fluid=block(SIDE, 2 * SIDE), **sides), soup([[(0.3, 0.3, 0)]])
        for chosen in (["//side00"], ["//side00", "//side10"]):
            self.assert_refused(run(mesh, wall, PeriodicBlocks=chosen), "periodic", "pair up")
        self.assert_refused(run(mesh, wall, PeriodicBlocks=["//none"]), "No periodic side")
        result = run(mesh, wall, PeriodicBlocks=selectors(sides), PeriodicTranslations=[1, 0, 0])
        self.assert_one(result.warnings, "16 facets")


main()
