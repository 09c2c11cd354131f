"""Periods that are found from awkward sides, against the wall's images."""
import itertools

import numpy as np
from meshes import CUBE_FACES, multiblock
from shapes import alike, block, corners_of, distance_to, polar, rotation, soup, ticks
from support import Case, main, run, sharp
from vtkmodules.vtkCommonDataModel import VTK_HEXAHEDRON, VTK_QUAD

ROUTES = "Inside", "Straight"
SIDE = ticks(0, 1, 4)
SIDES = {"PeriodicBlocks": ["//low", "//high"]}


def sector(x):
    return polar(x * (1, 20, 1) + (2, 0, 0))


def screw(x):
    return sector(x) + np.outer(x[:, 1], (0, 0, 0.1))


def wavy(x):
    return x + np.outer(0.1 * np.sin(3 * x[:, 0] + 2 * x[:, 2]), (0, 1, 0))


def wavy_sector(x):
    return sector(wavy(x))


def stepped(steps):
    """The corners of the cells and of the sides of a passage with the period 1 along y. Each unit
    of its length along z is shifted by some quarters of that."""
    def is_fluid(x):
        start = np.array([*steps, np.inf])[np.floor(x[:, 2]).astype(int)] / 4
        return (x[:, 1] > start) & (x[:, 1] < start + 1)
    cells = corners_of(block(SIDE, ticks(0, 2, 8), ticks(0, len(steps), 4 * len(steps)),
                             keep=is_fluid))
    faces = cells[:, CUBE_FACES].reshape(-1, 4, 3)
    middles, inside = faces.mean(axis=1), np.repeat(cells.mean(axis=1), 6, axis=0)
    is_side = (~is_fluid(2 * middles - inside) & (middles[:, 0] % 1 > 0)
               & (middles[:, 2] % len(steps) > 0))
    is_low = is_fluid(2 * middles - inside + (0, 1, 0))
    return cells, faces[is_side & is_low], faces[is_side & ~is_low]


def joined(kind, corners, move, random):
    """Cells that share their points, in a random order."""
    x, nodes = np.unique(corners.reshape(-1, 3), return_inverse=True, axis=0)
    order = random.permutation(len(x))
    return alike(kind, move(x)[order],
                 random.permutation(np.argsort(order)[nodes].reshape(len(corners), -1)))


def passage(steps, move, seed=0, keep=lambda middles: middles[:, 0] > 0):
    cells, low, high = stepped(steps)
    random = np.random.default_rng(seed)
    low, high = (side[keep(side.mean(axis=1))] for side in (low, high))
    return {"fluid": joined(VTK_HEXAHEDRON, cells, move, random),
            **{name: joined(VTK_QUAD, side, move, random)
               for name, side in (("low", low), ("high", high), ("both", np.r_[low, high]))}}


def images(source, move):
    return move(source + np.outer(np.arange(-9, 10), (0, 1, 0)))[:, None]


class Finding(Case):
    def test_sides_with_steps(self):
        """The steps of one side fit each other, by a translation that is no period."""
        source = np.array([(0.9, 0.1, 0.4)])
        for steps, move, route, chosen in itertools.product(
                ((0, 2, 0), (0, 1, 2), (0, 2, 0, 2)), (np.array, sector), ROUTES,
                (["low", "high"], ["both"])):
            with self.subTest(steps=steps, move=move.__name__, route=route, chosen=chosen):
                parts = passage(steps, move)
                mesh = multiblock(**{name: parts[name] for name in ("fluid", *chosen)})
                result = sharp(mesh, soup([move(source)]), Route=route,
                               PeriodicBlocks=[f"//{name}" for name in chosen])
                self.assert_distance(result, lambda x: distance_to(images(source, move), x))

    def test_wherever_the_mesh_lies_and_however_it_is_numbered(self):
        source = np.array([(0.9, 0.1, 0.4)])
        for seed, (steps, shape) in enumerate(itertools.product(
                ((0,), (0, 2, 0)), (np.array, wavy, sector, wavy_sector, screw))):
            random = np.random.default_rng(seed)
            turn = rotation(random.uniform(0, 360), random.normal(size=3))
            scale = 10**random.uniform(-6, 6)
            for shift, route in itertools.product((0, 3e6 * random.normal(size=3)), ROUTES):
                def move(x):
                    return (shape(x) @ turn + shift) * scale
                with self.subTest(seed=seed, shift=shift, route=route):
                    mesh = multiblock(**passage(steps, move, seed))
                    result = sharp(mesh, soup([move(source)]), Route=route, **SIDES)
                    # The chords of a helix hide some points from the wall, by a hair.
                    tolerance = 5e-3 if shape is screw and route == "Inside" else 1e-6
                    self.assert_distance(result, lambda x: distance_to(images(source, move), x),
                                         tolerance * scale)

    def test_one_stepped_side_alone(self):
        mesh = multiblock(**passage((0, 2, 0), sector))
        self.assert_refused(run(mesh, PeriodicBlocks=["//low"]), "pair up")


class SidesInPart(Case):
    def test_they_are_completed(self):
        source = np.array([(0.9, 0.1, 2.4)])
        for keep, move, route in itertools.product(
                (lambda x: x[:, 2] < 0.5, lambda x: (x[:, 0] + x[:, 2]) % 0.75 < 0.3,
                 lambda x: x[:, 2] < 0.3 + 0.5 * x[:, 1]), (np.array, wavy_sector), ROUTES):
            with self.subTest(move=move.__name__, route=route):
                parts = passage((0, 2, 0), move, keep=keep)
                result = sharp(multiblock(**parts), soup([move(source)]), Route=route, **SIDES)
                self.assert_one(result.errors + result.warnings, "completed")
                self.assert_close(result["Distance"], distance_to(images(source, move), result.x))

    @staticmethod
    def channel(**more):
        return multiblock(fluid=block(SIDE, SIDE), low=block(SIDE[:3], 0), high=block(SIDE[:3], 1),
                          **more)

    def test_what_completes_them_is_no_wall(self):
        for route in ROUTES:
            result = sharp(self.channel(), Route=route, **SIDES)
            self.assert_close(result["Distance"], 0.5 - abs(result.x[:, 0] - 0.5))
            self.assertEqual(result.field("Wall"), "whole boundary (8 faces)")

    def test_a_plate_that_is_a_patch_stays_wall(self):
        mesh = self.channel(under=block(SIDE[2:], 0), over=block(SIDE[2:], 1))
        walls = [[(0, 0, 0), (0, 1, 0)], [(1, 0, 0), (1, 1, 0)],
                 [(0.5, 0, 0), (1, 0, 0)], [(0.5, 1, 0), (1, 1, 0)]]
        for route in ROUTES:
            self.assert_distance(sharp(mesh, Route=route, **SIDES), lambda x: distance_to(walls, x))

    def test_a_thin_blade_stays_wall(self):
        def thicken(x):
            return x + np.outer(0.02 * np.maximum(x[:, 0] - 0.5, 0) * (1 - x[:, 1]), (0, 1, 0))
        mesh = multiblock(fluid=block(SIDE, SIDE, move=thicken), low=block(SIDE[:3], 0),
                          high=block(SIDE[:3], 1))
        for route in ROUTES:
            result = sharp(mesh, Route=route, **SIDES)
            self.assertEqual(result.warnings, [])
            self.assert_close(result["Distance"][(result.x == (0.75, 1, 0)).all(axis=1)], [0])


class BladeRows(Case):
    @staticmethod
    def rows(pitch, move):
        return multiblock(**{
            name + part: block(SIDE, across * span, SIDE + start, move=move)
            for name, span, start in (("stator", 1, 0), ("rotor", pitch, 1))
            for part, across in (("", SIDE), ("_low", 0), ("_high", 1))})

    def test_a_period_that_fits_one_row(self):
        for pitch, move, route in itertools.product((0.75, 36 / 37, 1.5), (np.array, sector),
                                                    ROUTES):
            wall = soup([move(np.array([(0.5, 0.5, 0.5)]))])
            given = {"PeriodicAngle": 20} if move is sector else {"PeriodicTranslations": [0, 1, 0]}
            for how in given, {"PeriodicBlocks": ["//stator_low", "//stator_high"]}:
                with self.subTest(how, pitch=pitch, route=route):
                    result = sharp(self.rows(pitch, move), wall, Route=route, **how)
                    self.assert_one([text for text in result.warnings if "transform" in text],
                                    "fits one part of the mesh and not another")

    def test_a_period_that_is_shifted_along_the_sides(self):
        for route in ROUTES:
            result = sharp(block(SIDE, SIDE, SIDE), soup([[(0.4, 0.4, 0.4)]]), Route=route,
                           PeriodicTranslations=[1, 0.25, 0])
            self.assert_one(result.warnings, "only part of two flat sides")

    def test_the_sides_of_both_rows(self):
        chosen = ["//stator_low", "//stator_high", "//rotor_low", "//rotor_high"]
        source = np.array([(0.9, 0.1, 0.9)])
        for move in np.array, sector:
            unlike, like = (run(self.rows(pitch, move), soup([move(source)]), Route="Straight",
                                PeriodicBlocks=chosen) for pitch in (0.75, 1))
            self.assert_refused(unlike, "two pitches", "Repeat the passages")
            self.assert_distance(like, lambda x: distance_to(images(source, move), x))


main()
