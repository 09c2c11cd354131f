"""Every kind of cell. With the whole boundary as wall, two neighbours that split a face in two ways
leave a false wall inside, so the distance to a box tests that they agree."""
import numpy as np
import support
from meshes import (CUBE, CUBE_FACES, add_array, along, boxes, facets, grid, moved, on, tag_points,
                    tagged, to_box, turned, vtk_points)
from support import sharp
from vtkmodules import vtkCommonDataModel as vtk

TICKS = (0, 1, 2, 3)
FLAT = (vtk.VTK_TRIANGLE, vtk.VTK_QUAD, vtk.VTK_POLYGON, vtk.VTK_PIXEL, vtk.VTK_TRIANGLE_STRIP)


def filled(kind):
    return boxes(kind, *[TICKS] * (2 if kind in FLAT else 3))


def blank_cell(kind, count=None):
    generic = vtk.vtkGenericCell()
    generic.SetCellType(kind)
    cell = generic.GetRepresentativeCell()
    count = count or cell.GetNumberOfPoints()
    cell.GetPoints().DeepCopy(vtk_points(np.zeros((count, 3))))
    cell.GetPointIds().SetNumberOfIds(count)
    for node in range(count):
        cell.GetPointIds().SetId(node, node)
    return cell


def quadratic(cells, kind):
    """Adds nodes amid the edges, then the faces, then the cell, wherever `kind` has them."""
    cell, corners = blank_cell(kind), len(cells[0][1])
    weights = np.full((cell.GetNumberOfPoints(), corners), 1 / corners)
    weights[:corners] = np.eye(corners)
    for count, part in ((cell.GetNumberOfFaces(), cell.GetFace),
                        (cell.GetNumberOfEdges(), cell.GetEdge)):
        for number in range(count):
            nodes = [part(number).GetPointId(k) for k in range(part(number).GetNumberOfPoints())]
            weights[[n for n in nodes if n >= corners]] = np.mean(
                [weights[n] for n in nodes if n < corners], axis=0)
    return [(kind, weights @ x) for _, x in cells]


def lagrange(cells, kind, count, degrees=None):
    """Puts each node where the linear cell maps its parametric coordinates."""
    cell, linear = blank_cell(kind, count), blank_cell(cells[0][0])
    if degrees:
        cell.SetOrder(*degrees)
    cell.Initialize()
    weights = np.zeros((count, linear.GetNumberOfPoints()))
    for place, row in zip(np.reshape(cell.GetParametricCoords(), (-1, 3)), weights):
        linear.InterpolateFunctions(place, row)
    return [(kind, weights @ x) for _, x in cells]


class Cells(support.Case):
    def assert_fills_box(self, cells, dimension=3, size=3):
        self.assert_distance(sharp(grid(cells)), to_box(*[size] * dimension))

    def test_uneven_quads_give_one_result_however_they_are_turned(self):
        def bend(x):
            return x + 0.3 * np.sin(x[..., [1, 0, 2]] + 0.4 * x) * [1, 1, 0]

        cells = moved(boxes(vtk.VTK_QUAD, range(9), range(9)), bend)
        upright, tilted = (
            support.run(grid(moved(cells, turn)), Correction="Extrapolated")["Distance"]
            for turn in (lambda x: x, lambda x: x[..., [2, 1, 0]] * [1, -1, 1]))
        self.assert_close(np.sort(tilted), np.sort(upright), 1e-4)

    def test_linear(self):
        for kind in FLAT + (vtk.VTK_TETRA, vtk.VTK_PYRAMID, vtk.VTK_WEDGE, vtk.VTK_HEXAHEDRON,
                            vtk.VTK_VOXEL, vtk.VTK_POLYHEDRON):
            with self.subTest(kind=kind):
                self.assert_fills_box(turned(filled(kind)), 2 if kind in FLAT else 3)

    def test_quadratic(self):
        kinds = {
            vtk.VTK_TRIANGLE: (vtk.VTK_QUADRATIC_TRIANGLE, vtk.VTK_BIQUADRATIC_TRIANGLE),
            vtk.VTK_QUAD: (vtk.VTK_QUADRATIC_QUAD, vtk.VTK_BIQUADRATIC_QUAD,
                           vtk.VTK_QUADRATIC_LINEAR_QUAD),
            vtk.VTK_TETRA: (vtk.VTK_QUADRATIC_TETRA,),
            vtk.VTK_PYRAMID: (vtk.VTK_QUADRATIC_PYRAMID, vtk.VTK_TRIQUADRATIC_PYRAMID),
            vtk.VTK_WEDGE: (vtk.VTK_QUADRATIC_WEDGE, vtk.VTK_BIQUADRATIC_QUADRATIC_WEDGE,
                            vtk.VTK_QUADRATIC_LINEAR_WEDGE),
            vtk.VTK_HEXAHEDRON: (vtk.VTK_QUADRATIC_HEXAHEDRON, vtk.VTK_TRIQUADRATIC_HEXAHEDRON,
                                 vtk.VTK_BIQUADRATIC_QUADRATIC_HEXAHEDRON),
        }
        lopsided = (vtk.VTK_QUADRATIC_LINEAR_QUAD, vtk.VTK_BIQUADRATIC_QUADRATIC_HEXAHEDRON)
        for linear, kind in ((linear, kind) for linear in kinds for kind in kinds[linear]):
            with self.subTest(kind=kind):
                cells = filled(linear) if kind in lopsided else turned(filled(linear))
                self.assert_fills_box(quadratic(cells, kind), 2 if linear in FLAT else 3)

    def test_quadratic_polygons(self):
        cells = quadratic(turned(filled(vtk.VTK_QUAD)), vtk.VTK_QUADRATIC_QUAD)
        self.assert_fills_box([(vtk.VTK_QUADRATIC_POLYGON, x) for _, x in cells], 2)

    def test_lagrange(self):
        for linear, kind, count, degrees in (
            (vtk.VTK_TRIANGLE, vtk.VTK_LAGRANGE_TRIANGLE, 7, None),
            (vtk.VTK_TRIANGLE, vtk.VTK_LAGRANGE_TRIANGLE, 21, None),
            (vtk.VTK_QUAD, vtk.VTK_LAGRANGE_QUADRILATERAL, 25, (4, 4)),
            (vtk.VTK_TETRA, vtk.VTK_LAGRANGE_TETRAHEDRON, 15, None),
            (vtk.VTK_TETRA, vtk.VTK_LAGRANGE_TETRAHEDRON, 56, None),
            (vtk.VTK_WEDGE, vtk.VTK_LAGRANGE_WEDGE, 21, (2, 2, 2, 21)),
            (vtk.VTK_WEDGE, vtk.VTK_LAGRANGE_WEDGE, 75, (4, 4, 4, 75)),
            (vtk.VTK_HEXAHEDRON, vtk.VTK_LAGRANGE_HEXAHEDRON, 64, (3, 3, 3)),
        ):
            with self.subTest(kind=kind, count=count):
                dimension = 2 if linear in FLAT else 3
                cells = turned(boxes(linear, *[(0, 1, 2)] * dimension))
                self.assert_fills_box(lagrange(cells, kind, count, degrees), dimension, 2)

    def test_lagrange_with_a_degree_for_each_axis(self):
        cells = lagrange(filled(vtk.VTK_HEXAHEDRON), vtk.VTK_LAGRANGE_HEXAHEDRON, 24, (3, 1, 2))
        mesh = grid(cells)
        degrees = add_array(mesh.GetCellData(), "Degrees", [(3.0, 1.0, 2.0)] * len(cells))
        mesh.GetCellData().SetHigherOrderDegrees(degrees)
        self.assert_distance(sharp(mesh), to_box(3, 3, 3))

    def test_mixed_solids(self):
        kinds = (vtk.VTK_HEXAHEDRON, vtk.VTK_WEDGE, vtk.VTK_PYRAMID, vtk.VTK_POLYHEDRON,
                 vtk.VTK_VOXEL)
        cells = [cell for x, kind in enumerate(kinds)
                 for cell in boxes(kind, (x, x + 1), TICKS, TICKS)]
        self.assert_distance(sharp(grid(turned(cells))), to_box(5, 3, 3))

    def test_mixed_quadratic_solids(self):
        kinds = ((vtk.VTK_HEXAHEDRON, vtk.VTK_QUADRATIC_HEXAHEDRON),
                 (vtk.VTK_WEDGE, vtk.VTK_QUADRATIC_WEDGE),
                 (vtk.VTK_PYRAMID, vtk.VTK_QUADRATIC_PYRAMID))
        self.assert_fills_box([cell for x, (linear, kind) in enumerate(kinds) for cell in
                               quadratic(turned(boxes(linear, (x, x + 1), TICKS, TICKS)), kind)])

    def test_prisms_of_five_and_six_sides(self):
        left = np.array([(0, 0, 0), (1, 0, 0), (1.5, 1, 0), (1, 2, 0), (0, 2, 0)])
        right = np.array([(1, 0, 0), (2, 0, 0), (2, 1, 0), (2, 2, 0), (1, 2, 0), (1.5, 1, 0)])
        self.assert_fills_box([
            (kind, np.vstack([base + (0, 0, z), base + (0, 0, z + 1)])) for z in (0, 1)
            for kind, base in ((vtk.VTK_PENTAGONAL_PRISM, left), (vtk.VTK_HEXAGONAL_PRISM, right))
        ], size=2)

    def test_polyhedra_with_hanging_nodes(self):
        """The middle box is refined, as by OpenFOAM, so its neighbours' faces gain its points."""
        halves = (1, 1.5, 2)
        fine = boxes(vtk.VTK_HEXAHEDRON, halves, halves, halves)

        def is_fine(x):
            return ((x >= 1) & (x <= 2)).all()

        def refined(face):
            if is_fine(face):
                return [x for _, x in facets(fine, lambda y: (abs(y - face.mean(axis=0))
                                                              <= np.ptp(face, axis=0) / 2))]
            return [np.array([place for edge in zip(face, np.roll(face, -1, axis=0)) for place in
                              [edge[0], np.mean(edge, axis=0)][:1 + is_fine(np.array(edge))]])]

        coarse = [(kind, [part for face in faces for part in refined(face)])
                  for kind, faces in filled(vtk.VTK_POLYHEDRON) if not is_fine(np.array(faces))]
        self.assertEqual({len(face) for _, faces in coarse for face in faces}, {4, 5})
        self.assert_fills_box(coarse + fine)

    def test_polyhedra_with_bent_edges(self):
        """Snapping bends an edge at its hanging node. Only one face there may cut off that corner,
        be the cells polyhedra or, as OpenFOAM's reader gives them, pyramids and tetrahedra."""
        def bent(face):
            places = []
            for start, end in zip(face, np.roll(face, -1, axis=0)):
                places.append(start)
                if np.allclose((start + end) / 2, (1.5, 1, 1)):
                    places.append(np.array((1.5, 0.6, 0.6)))
            return np.array(places)

        def cut(faces):
            for face in faces:
                if len(face) == 5:
                    face = np.roll(face, 1 - np.argmin(abs(face[:, 0] - 1.5)), axis=0)
                    face = face if face[0, 0] < face[2, 0] else face[[2, 1, 0, 4, 3]]
                    yield vtk.VTK_TETRA, face[[0, 3, 4]]
                yield vtk.VTK_PYRAMID, face[:4]

        boxed = filled(vtk.VTK_POLYHEDRON)
        self.assert_fills_box([(kind, [bent(face) for face in faces]) for kind, faces in boxed])
        self.assert_fills_box([(kind, np.vstack([base, np.mean(faces, axis=(0, 1)) - 0.25]))
                               for _, faces in boxed for kind, base in cut(map(bent, faces))])

    def test_concave_polygon_is_not_cut_across_its_notch(self):
        outline = np.array([(0, 0, 0), (3, 0, 0), (3, 3, 0), (2, 3, 0), (2, 1, 0), (1, 1, 0),
                            (1, 3, 0), (0, 3, 0)], dtype=float)
        mesh = tag_points(grid([(vtk.VTK_POLYGON, outline)]), lambda x: (x == (1, 3, 0)).all(1))
        self.assert_close(sharp(mesh, WallIds=[1])["Distance"][3:], [5, 3, 2, 0, 1])

    def test_hexahedra_with_concave_faces(self):
        def dent(x):
            return np.where((x[:, :2] == (1, 1)).all(axis=1)[:, None], x + (0.7, 0.7, 0), x)

        self.assert_fills_box(moved(turned(filled(vtk.VTK_HEXAHEDRON)), dent))

    def test_hexahedra_collapsed_to_wedges(self):
        self.assert_fills_box(turned([(vtk.VTK_HEXAHEDRON, x[[0, 1, 2, 2, 3, 4, 5, 5]])
                                      for _, x in filled(vtk.VTK_WEDGE)]))

    def test_six_point_polygon_is_a_quadratic_wall_triangle(self):
        floor = quadratic(filled(vtk.VTK_TRIANGLE), vtk.VTK_QUADRATIC_TRIANGLE)
        domain = quadratic(filled(vtk.VTK_TETRA), vtk.VTK_QUADRATIC_TETRA)
        mesh = tagged(domain, [(vtk.VTK_POLYGON, x) for _, x in floor])
        result = sharp(mesh, WallIds=[1], ComputeCellDistance=1)
        self.assert_distance(result, along(2))
        self.assert_close(result.cells("Distance")[:len(domain)],
                          [x[:4, 2].mean() for _, x in domain])

    def test_wall_faces_are_cut_as_the_domain_s(self):
        """The faces are warped, so a wall cut along the other diagonals would be another wall."""
        def warp(x):
            return x + np.outer((x[:, 0] + x[:, 1]) % 2 * 0.2, (0, 0, 1))

        domain = filled(vtk.VTK_HEXAHEDRON)
        floor = moved(facets(domain, on(2, 0)), warp)
        mesh = grid(moved(domain, warp))
        expected = sharp(tag_points(mesh, lambda x: x[:, 2] < 0.5), WallIds=[1])["Distance"]
        for seed in (1, 2):
            quads = turned(floor, seed)
            triangles = [(vtk.VTK_TRIANGLE, x[nodes]) for _, x in quads
                         for nodes in ([0, 1, 2], [0, 2, 3])]
            for wall in (quads, triangles):
                self.assert_distance(sharp(mesh, grid(wall)), expected)

    def test_a_single_cell(self):
        for cell in ((vtk.VTK_HEXAHEDRON, CUBE),
                     (vtk.VTK_POLYHEDRON, [CUBE[list(face)] for face in CUBE_FACES])):
            self.assert_distance(sharp(tag_points(grid([cell]), on(0, 0)), WallIds=[1]), along(0))


support.main()
