"""Labelled images, which need no mesh, and labelled cells as obstacles on any mesh."""
import itertools

import numpy as np
from meshes import add_array, multiblock, vtk_points
from shapes import block, corners_of, radius, rotation
from support import Case, coordinates, create, main, run, update
from vtkmodules import vtkCommonDataModel as vtk

ALL = {"ComputeDirection": 1, "ComputeNearestWallId": 1, "ComputeSignedDistance": 1}
TURNED = rotation(35, (1, 2, 3))


def label(mesh, labels, association):
    add_array(mesh.GetCellData() if association == "CELLS" else mesh.GetPointData(), "label",
              labels.ravel())
    return mesh


def image(labels, association="POINTS", spacing=(1, 1, 1), direction=np.eye(3), first=0):
    """labels[z, y, x]"""
    result = vtk.vtkImageData()
    result.SetExtent(*[first + end * (size - 1 + (association == "CELLS" and size > 1))
                       for size in labels.shape[::-1] for end in (0, 1)])
    result.SetSpacing(*spacing)
    result.SetOrigin(first, 2 * first, 0)
    result.SetDirectionMatrix(*direction.ravel())
    return label(result, labels, association)


def as_grid(source):
    """The same points and cells, which take the general route."""
    result = vtk.vtkStructuredGrid()
    result.SetDimensions(source.GetDimensions())
    result.SetPoints(vtk_points(coordinates(source)))
    result.GetPointData().ShallowCopy(source.GetPointData())
    result.GetCellData().ShallowCopy(source.GetCellData())
    return result


def nodes_of(source):
    cells = map(source.GetCell, range(source.GetNumberOfCells()))
    return np.array([list(map(cell.GetPointId, range(cell.GetNumberOfPoints()))) for cell in cells])


def blobs(shape, seed):
    """Balls of the labels 1 to 3 that overlap and leave the image, and some lone voxels."""
    random = np.random.default_rng(seed)
    x = np.indices(shape).reshape(3, -1).T
    labels = (random.random(len(x)) < 0.01) * random.integers(1, 4, len(x))
    for number in 3, 2, 1:
        labels[radius(x - x[random.integers(len(x))]) < 3.6] = number
    return labels.reshape(shape).astype(np.uint8)


def choice(association, **ids):
    return {"BoundaryArray": ["CELLS" if association == "CELLS" else "POINTS", "label"], **ids}


class WholeImages(Case):
    def assert_alike(self, source, **properties):
        fast, general = run(source, **properties), run(as_grid(source), **properties)
        self.assertEqual((fast.errors, fast.warnings), (general.errors, general.warnings))
        for kind in vtk.vtkDataObject.POINT, vtk.vtkDataObject.CELL, vtk.vtkDataObject.FIELD:
            fast_arrays, general_arrays = (
                sorted(map(arrays.GetArrayName, range(arrays.GetNumberOfArrays())))
                for arrays in (r.data.GetAttributesAsFieldData(kind) for r in (fast, general)))
            self.assertEqual(fast_arrays, general_arrays)
        for name in "Distance", "SignedDistance", "ExactDistance", "Error":
            if general.has(name):
                self.assert_close(fast[name], general[name])
        if properties.get("ComputeCellDistance"):
            self.assert_close(fast.cells("Distance"), general.cells("Distance"))
        for name in ("Wall", "Accuracy") if general.has("Distance") else ():
            self.assertEqual(fast.field(name), general.field(name))
        return fast

    def test_as_the_general_route_and_as_brute_force(self):
        shapes = (9, 12, 19), (1, 21, 18), (20, 1, 17), (19, 20, 1)
        methods = {"Route": "Straight"}, {"Scheme": "Geometric"}
        for seed, (shape, association, method) in enumerate(
                itertools.product(shapes, ("POINTS", "CELLS"), methods)):
            with self.subTest(shape=shape, association=association, **method):
                labels = blobs(shape, seed)
                source = image(labels, association, (0.7, -1.1, 2.3), TURNED, first=seed % 3)
                result = self.assert_alike(source, ComputeCellDistance=association == "CELLS",
                                           **choice(association, WallIds=[1, 2]), **ALL, **method)
                x = result.x
                corners = x[:, None] if association == "POINTS" else x[nodes_of(source)]
                to = np.array([radius(x[:, None] - corners[labels.ravel() == number].reshape(-1, 3))
                               .min(axis=1) for number in (1, 2)])
                self.assert_distance(result, to.min(axis=0))
                self.assert_close(to[result["NearestWallId"] - 1, range(len(x))], to.min(axis=0))
                ends = x - result["Distance"][:, None] * result["Direction"]
                on_wall = x[result["Distance"] == 0]
                self.assert_close(radius(ends[:, None] - on_wall).min(axis=1), 0)

    def test_the_nearest_wall_point_and_a_limit(self):
        labels = blobs((9, 12, 19), 1)
        source = image(labels, "CELLS", (0.7, 1.1, 2.3), TURNED)
        asked = {**choice("CELLS", WallIds=[1, 2]), **ALL, "ComputeNearestWallPoint": 1,
                 "ComputeCellDistance": 1}
        full, near = run(source, Route="Straight", **asked), self.assert_alike(
            source, MaxDistance=1.5, **asked)
        self.assert_close(near["SignedDistance"], full["SignedDistance"].clip(-1.5, 1.5))
        centres = full.x[nodes_of(source)].mean(axis=1)
        for x, of_full, of_near in (full.x, full.__getitem__, near.__getitem__), (
                centres, full.cells, near.cells):
            ends, is_near = of_full("NearestWallPoint"), of_full("Distance") <= 1.5
            self.assert_close(radius(x - ends), of_full("Distance"))
            steps = ends @ TURNED / (0.7, 1.1, 2.3)
            boxes = np.argwhere((labels == 1) | (labels == 2))[:, ::-1] + 0.5
            holds = abs(steps[:, None] - boxes).max(axis=2) < 0.5 + 1e-9
            ids = labels[(labels == 1) | (labels == 2)]
            self.assertTrue((holds & (ids == of_full("NearestWallId")[:, None])).any(axis=1).all())
            self.assert_close(of_near("Distance"), np.minimum(of_full("Distance"), 1.5))
            self.assert_close(of_near("NearestWallId"),
                              np.where(is_near, of_full("NearestWallId"), -1))
            self.assert_close(of_near("NearestWallPoint"), np.where(is_near[:, None], ends, np.nan))

    def test_what_the_transform_cannot_give(self):
        sheared = np.array([[1, 0.3, 0], [0, 1, 0], [0, 0, 1]])
        sheet = np.zeros((7, 7, 7), np.uint8)
        sheet[3] = 1
        for source, asked in (
                (image(blobs((7, 8, 9), 0), direction=sheared), {}),
                (image(blobs((7, 8, 9), 0)), {"ComputeCellDistance": 1}),
                (image(blobs((7, 8, 9), 0)), {"PeriodicTranslations": [8, 0, 0]}),
                (image(blobs((2, 8, 9), 0)), ALL), (image(sheet), ALL)):
            self.assert_alike(source, Route="Straight", **choice("POINTS", WallIds=[1]), **asked)

    def test_labels_of_every_type(self):
        labels = blobs((5, 9, 70), 2)
        asked = {"Route": "Straight", **choice("POINTS")}
        exact = run(image(labels), WallIds=[2], **asked)["Distance"]
        for kind in "i1 u1 i2 u2 i4 u4 i8 u8 f4 f8".split():
            with self.subTest(kind):
                shift = 0 if kind[0] == "u" else -3
                proxy = create(image((labels.astype(int) + shift).astype(kind)))
                self.assert_distance(update(proxy, WallIds=[2 + shift], **asked), exact)
                self.assertEqual(sorted(map(int, proxy.WallIds.Available)),
                                 list(range(shift, 4 + shift)))

    def test_a_reference_and_a_missing_id(self):
        source = image(blobs((7, 8, 9), 0))
        asked = {"Route": "Straight", **choice("POINTS")}
        result = self.assert_alike(source, WallIds=[1, 7], Reference="Expression",
                                   ReferenceExpression="x", **asked)
        self.assert_one(result.warnings, "No point has the id 7", "0, 1, 2, 3")
        self.assert_refused(run(source, WallIds=[7], **asked), "No point has the id 7")

    def test_one_too_large_for_the_solve_names_the_settings_that_serve(self):
        proxy = create(image(np.zeros((320, 320, 320), np.uint8), "CELLS"))
        self.assert_refused(update(proxy, **choice("CELLS", WallIds=[1])), "limit", "Geometric",
                            "Straight")


def plate(layers):
    """One voxel thick, on a diagonal, with a gap at its end. The wall is a voxel before it."""
    labels = np.zeros((layers, 24, 24), np.uint8)
    for i in range(4, 24):
        labels[:, 23 - i, i] = 1
    labels[:, 0, 16] = 2
    return labels


class Masks(Case):
    ASKED = {"ComputeCellDistance": 1, **choice("CELLS", WallIds=[2], ObstacleIds=[1])}

    def test_no_path_leaks_through_a_diagonal_plate(self):
        exact = np.hypot(12, 18) + 2 + np.hypot(18.5, 12.5)
        for layers, scheme in itertools.product((1, 3), ("Fitted", "Geometric")):
            with self.subTest(layers=layers, scheme=scheme):
                labels = plate(layers)
                result = run(image(labels, "CELLS"), Scheme=scheme, **self.ASKED)
                self.assertEqual(result.errors + result.warnings, [])
                cells = result.cells("Distance").reshape(labels.shape)
                np.testing.assert_array_equal(np.isnan(cells), labels == 1)
                self.assert_close(cells[:, 7, 23], exact, 0.3 if layers > 1 else 1e-5)

    def test_a_wall_that_touches_the_plate_stays_on_its_side(self):
        for layers in 1, 3:
            labels = plate(layers)
            labels[:, 0, 16], labels[:, 3, 19] = 0, 2
            cells = run(image(labels, "CELLS"), Scheme="Geometric", **self.ASKED).cells("Distance")
            z, y, x = np.indices(labels.shape).reshape(3, -1)
            self.assertGreater(cells[(x + y > 23) & (x > 15)].min(), 30)

    def test_on_simplices_and_blocks(self):
        """The obstacle is a bar from one side. The wall is x = 0, as faces with an id."""
        def labelled(mesh):
            x = corners_of(mesh).mean(axis=1)
            is_bar = (abs(x[:, 0] - 5) < 1) & (x[:, 1] < 6)
            return label(mesh, 5 * is_bar.astype(np.int32), "CELLS")
        for heights, simplices in itertools.product(([], [range(3)]), (False, True)):
            with self.subTest(heights=heights, simplices=simplices):
                halves = {name: labelled(block(x, range(9), *heights, simplices=simplices))
                          for name, x in (("a", range(6)), ("b", range(5, 11)))}
                inlet = block(0, range(9), *heights)
                label(inlet, np.ones(inlet.GetNumberOfCells(), np.int32), "CELLS")
                result = run(multiblock(**halves, inlet=inlet), Scheme="Geometric",
                             **choice("CELLS", WallIds=[1], ObstacleIds=[5]))
                x, y, _ = result.x.T
                exact = np.where((x <= 4) | (y >= 6), x, 6 + np.hypot(x - 6, y - 6))
                self.assert_distance(result, np.where((x == 5) & (y < 6), np.nan, exact),
                                     0.2 if heights else 1e-9)

    def test_the_open_part_gives_what_the_whole_grid_does(self):
        for association, shape in itertools.product(("POINTS", "CELLS"),
                                                    ((12, 13, 14), (1, 15, 16))):
            with self.subTest(association=association, shape=shape):
                labels = np.zeros(shape, np.uint8)
                is_open = labels[max(shape[0] - 5, 0):]
                is_open[:, 1:5, 1:12] = is_open[:, 1:12, 8:12] = 1
                is_open[:, 1:5, 1:3] = 2
                labels[0, -1, 0] = 3
                source = image(labels, association, (0.7, 1.1, 2.3), TURNED, first=2)
                asked = {**choice(association, WallIds=[2], ObstacleIds=[0, 3]), **ALL,
                         "ComputeCellDistance": 1}
                part, whole = run(source, **asked), run(as_grid(source), **asked)
                self.assertEqual(part.errors + part.warnings + whole.errors + whole.warnings, [])
                self.assertTrue(part.data.IsA("vtkImageData"))
                self.assertEqual(part.field("Wall"), whole.field("Wall"))
                for name in "Distance", "SignedDistance", "Phi", "NearestWallId":
                    self.assert_close(part[name], whole[name], 1e-4)
                self.assert_close(part.cells("Distance"), whole.cells("Distance"), 1e-4)

    def test_a_passage_one_point_wide_is_told_of(self):
        labels = np.zeros((1, 5, 12), np.uint8)
        labels[0, 2], labels[0, :, :3], labels[0, :, 0] = 1, 1, 2
        result = run(image(labels), **choice("POINTS", WallIds=[2], ObstacleIds=[0]))
        self.assert_one(result.warnings, "too thin at 9 of its open points")

    def test_the_straight_route_goes_through(self):
        source = image(plate(3), "CELLS")
        free = run(source, Route="Straight", **{**self.ASKED, "ObstacleIds": []})
        for mesh in source, as_grid(source):
            result = run(mesh, Route="Straight", **self.ASKED)
            self.assert_distance(result, free["Distance"])
            self.assert_close(result.cells("Distance"), free.cells("Distance"))

    def test_nothing_open(self):
        source = image(np.ones((3, 3, 3), np.uint8), "CELLS")
        for mesh in source, as_grid(source):
            self.assert_refused(run(mesh, **choice("CELLS", ObstacleIds=[1])), "Every cell")


main()
