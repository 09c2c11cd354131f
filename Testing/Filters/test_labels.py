"""Labelled regions as the wall: their sign and their ids. And no output changes another."""
import itertools

import numpy as np
from meshes import add_array, multiblock
from shapes import ball, block, corners_of, radius, rotation, shaken, soup, ticks
from support import Case, coordinates, main, run

ROUTES = "Inside", "Straight"


def labelled(mesh, association, label_at):
    """Gives the labels, and the properties that choose them."""
    on_cells = association == "CELLS"
    labels = label_at(corners_of(mesh).mean(axis=1) if on_cells else coordinates(mesh))
    add_array(mesh.GetCellData() if on_cells else mesh.GetPointData(), "label",
              labels.astype(np.int32))
    return labels, {"BoundaryArray": [association, "label"],
                    "WallIds": sorted(set(labels.astype(int).tolist()) - {0})}


def to_brick(x, low, high):
    beyond = np.maximum(np.subtract(low, x), np.subtract(x, high))
    return radius(np.maximum(beyond, 0)) + np.minimum(beyond.max(axis=1), 0)


class Labels(Case):
    def test_a_region_is_negative_by_the_distance_to_its_border(self):
        """It has two labels, and goes on where the mesh ends at y = 0."""
        low, high = (2, -99, 1), (8, 5, 7)
        for dimension, association, route, simplices in itertools.product(
                (2, 3), ("POINTS", "CELLS"), ROUTES, (False, True)):
            with self.subTest(dimension=dimension, association=association, route=route,
                              simplices=simplices):
                def level(x):
                    return to_brick(x[:, :dimension], low[:dimension], high[:dimension])
                mesh = block(*[range(10)] * dimension, simplices=simplices)
                _, choice = labelled(mesh, association,
                                     lambda x: (level(x) <= 0) * (1 + (x[:, 0] > 4)))
                result = run(mesh, Route=route, Correction="Sharp", ComputeSignedDistance=1,
                             **choice)
                self.assert_distance(result, np.maximum(level(result.x), 0))
                self.assert_close(result["SignedDistance"], level(result.x))

    def test_a_cavity_in_a_region_is_positive(self):
        for association in "POINTS", "CELLS":
            mesh = block(*[range(-8, 9)] * 3)
            _, choice = labelled(mesh, association, lambda x: abs(abs(x).max(axis=1) - 5) <= 2)
            result = run(mesh, Route="Straight", ComputeSignedDistance=1, **choice)
            self.assert_close(result["SignedDistance"], np.maximum(
                to_brick(result.x, -7, 7), -to_brick(result.x, -3, 3)))

    def test_points_of_the_boundary_make_no_region(self):
        """Some tetrahedra at the box's edges have all their points on the boundary."""
        mesh = block(*[range(-3, 4)] * 3, simplices=True)
        _, choice = labelled(mesh, "POINTS", lambda x: abs(x).max(axis=1) == 3)
        result = run(mesh, Correction="Sharp", ComputeSignedDistance=1, **choice)
        self.assert_close(result["SignedDistance"], to_brick(result.x, -3, 3))

    def test_the_id_is_that_of_a_nearest_labelled_point_or_cell(self):
        for seed, dimension, association, route in itertools.product(
                range(3), (2, 3), ("POINTS", "CELLS"), ROUTES):
            with self.subTest(seed=seed, dimension=dimension, association=association, route=route):
                seeds = np.random.default_rng(seed).uniform(2, 7, (5, 3))
                mesh = block(*[range(11)] * dimension)
                labels, choice = labelled(mesh, association, lambda x: (radius(x - 3) < 5) * (
                    1 + radius(x[:, None] - seeds).argmin(axis=1)))
                result = run(mesh, Route=route, ComputeNearestWallId=1, **choice)
                corners = corners_of(mesh) if association == "CELLS" else result.x[:, None]
                to = np.array([radius(result.x[:, None] - np.unique(
                    corners[labels == label].reshape(-1, 3), axis=0)).min(axis=1, initial=99)
                    for label in range(1, 6)])
                self.assert_close(to[result["NearestWallId"] - 1, range(len(result.x))],
                                  to.min(axis=0))

    def test_no_output_changes_another(self):
        side = ticks(0, 1, 6)

        def move(x):
            return shaken(0.03)(x) @ rotation(20, (1, 2, 3))
        floor = block(side, side, 0, move=lambda x: x @ rotation(20, (1, 2, 3)))
        halves = multiblock(a=block(side[:4], side, side), floor=block(side, side, 0),
                            b=block(side[3:], side, side, move=lambda x: x - 1e-8))
        scenes = {
            "a solid": (block(side, side, side), block(*[side[1:6]] * 3), {}),
            "a rounded wall": (block(side, side, side), block(side, side, 1e-8), {}),
            "a warped wall": (block(side, side, side, move=move), floor, {}),
            "a body": (block(side, side, side), soup(ball(0.3, (0.5, 0.5, 0.5), 8)), {}),
            "rounded blocks": (halves, None, {"WallBlocks": ["//floor"]}),
            "all the boundary": (block(side, side, side, move=move, simplices=True), None, {})}
        outputs = ("ComputeDirection", "ComputeNearestWallId", "ComputeSignedDistance",
                   "ComputeCellDistance", "ComputeFirstCellDistance")
        for (name, (mesh, wall, choice)), route in itertools.product(scenes.items(), ROUTES):
            full = run(mesh, wall, Route=route, **choice, **dict.fromkeys(outputs, 1))
            for output in (None,) + outputs[:4]:
                with self.subTest(name, route=route, output=output):
                    few = run(mesh, wall, Route=route, **choice, **({output: 1} if output else {}))
                    self.assert_close(few["Distance"], full["Distance"], 0)
                    if output == "ComputeCellDistance":
                        self.assert_close(few.cells("Distance"), full.cells("Distance"), 0)
                    elif output:
                        array = output[len("Compute"):]
                        self.assert_close(few[array], full[array], 0)


main()
