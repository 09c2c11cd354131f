"""Files that Gmsh itself writes. VTK's own shape functions judge the order of the nodes."""
import itertools
import re
import subprocess

import numpy as np
from support import Case, main, opened, points, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkGenericCell
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter

# A 2 x 1 x 2 box. Hexahedra and prisms stand on its floor, and pyramids and tetrahedra on those.
BOX = """
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0};
Point(4) = {2, 1, 0}; Point(5) = {1, 1, 0}; Point(6) = {0, 1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5};
Line(5) = {5, 6}; Line(6) = {6, 1}; Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 3, 4, -7}; Plane Surface(2) = {2};
Transfinite Curve{1:7} = 3; Transfinite Surface{1, 2}; Recombine Surface{1};
low[] = Extrude{0, 0, 1}{Surface{1, 2}; Layers{1}; Recombine;};
high[] = Extrude{0, 0, 1}{Surface{low[0], low[6]};};
Physical Surface("floor", 1) = {1, 2};
Physical Volume("layer", 1) = {low[1], low[7]};
Physical Volume("rest", 2) = {high[1], high[7]};
Physical Curve("edge", 1) = {1, -2};
Mesh.MeshSizeMin = 0.7;
"""

# Above order 2, Gmsh 4.13 fails on prisms, so hexahedra take their place, and on incomplete cells.
GMSH_VERSION = subprocess.getoutput("gmsh --version").split(".")
MAKES_ALL_ORDERS = (int(GMSH_VERSION[0]), int(GMSH_VERSION[1])) < (4, 13)
HIGH_BOX = BOX if MAKES_ALL_ORDERS else BOX + "Recombine Surface{2};\n"
PRISMS_AND_THEIR_FLOORS = {13, 73, 5, 69}

RING = """
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 2}; Disk(2) = {0, 0, 0, 1};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
inner[] = Curve In BoundingBox{-1.1, -1.1, -1, 1.1, 1.1, 1};
Physical Curve("wall", 1) = {inner[]};
Physical Curve("both sides", 2) = {Curve{:}};
Mesh.MeshSizeMax = 0.2;
"""
FLUID = 'Physical Surface("fluid", 1) = {3};\n'

LINEAR_TYPES = {(1, 1): 3, (2, 3): 5, (2, 4): 9, (3, 6): 10, (3, 8): 14, (3, 9): 13, (3, 12): 12}


def cells(block):
    return (block.GetCell(number) for number in range(block.GetNumberOfCells()))


def straight_places(cell):
    """Where VTK expects the nodes of a cell with these corners and straight sides."""
    linear = vtkGenericCell()
    linear.SetCellType(LINEAR_TYPES[cell.GetCellDimension(), max(cell.GetNumberOfEdges(), 1)])
    nodes, weights = points(cell), [0.0] * linear.GetNumberOfPoints()
    if cell.GetCellType() in (14, 27):  # the pyramids' parametric coordinates are not their places
        middles = [points(cell.GetEdge(edge))[:2].mean(axis=0) for edge in range(8)]
        return np.vstack([nodes[:5], middles])[:len(nodes)]
    places = []
    for place in np.reshape(cell.GetParametricCoords(), (-1, 3)):
        linear.InterpolateFunctions(place, weights)
        places.append(np.dot(weights, nodes[:len(weights)]))
    return places


def volumes(block):
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(block)
    sizes.Update()
    return vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray("Volume"))


def shapes(block):
    """The cells by their places, whatever their order and the nodes' numbers."""
    return sorted((cell.GetCellType(), (points(cell).round(9) + 0.0).tolist())
                  for cell in cells(block))


def from_the_inner_circle(x):
    return np.linalg.norm(x, axis=1) - 1


class SavedByGmsh(Case):
    def check_box(self, mesh, types):
        self.assertEqual(list(mesh.blocks), ["layer", "rest", "floor", "edge"])
        found = set()
        for block in mesh.blocks.values():
            for cell in cells(block):
                found.add(cell.GetCellType())
                np.testing.assert_allclose(points(cell), straight_places(cell), atol=1e-7)
        self.assertEqual(found, types)
        for name in "layer", "rest":
            self.assertGreater(volumes(mesh.blocks[name]).min(), 0)
            self.assertAlmostEqual(volumes(mesh.blocks[name]).sum(), 2, 6)
        self.assert_distance(mesh, lambda x: x[:, 2], WallBlocks=["//floor"])
        # With the whole boundary as wall, a crack between two cells would be wall too.
        self.assert_distance(mesh, lambda x: np.minimum(x, (2, 1, 2) - x).min(axis=1), 1e-7)

    def test_every_shape_and_order(self):
        linear, lagrange = {3, 5, 9, 10, 12, 13, 14}, {68, 69, 70, 71, 72, 73, 10, 14}
        for order, is_incomplete, types in [
                (1, 0, linear), (2, 0, {21, 22, 28, 24, 72, 73, 10, 14}), (3, 0, lagrange),
                (4, 0, lagrange), (2, 1, set(range(21, 28))), (3, 1, linear), (4, 1, linear)]:
            with self.subTest(order=order, is_incomplete=is_incomplete):
                if order > 2 and not MAKES_ALL_ORDERS:
                    if is_incomplete:
                        continue
                    types = types - PRISMS_AND_THEIR_FLOORS
                mesh = opened(self.saved_by_gmsh(HIGH_BOX if order > 2 else BOX, ElementOrder=order,
                                                 SecondOrderIncomplete=is_incomplete))
                self.assertEqual(["SecondOrderIncomplete" in text for text in mesh.messages],
                                 [True] if is_incomplete and order > 2 else [])
                self.check_box(mesh, types)

    def test_every_form_of_file_gives_one_mesh(self):
        wanted = None
        extras = [], ["-save_parametric"], ["-part", "3", "-part_ghosts"]
        for version, is_binary, flags in itertools.product(("msh41", "msh22"), (0, 1), extras):
            with self.subTest(version=version, is_binary=is_binary, flags=flags):
                mesh = opened(self.saved_by_gmsh(HIGH_BOX, "a.MSH", "-format", version, *flags,
                                                 Binary=is_binary, ElementOrder=3))
                found = {name: shapes(block) for name, block in mesh.blocks.items()}
                wanted = wanted or found
                self.assertEqual((mesh.messages, len(found)), ([], 4))
                self.assertTrue(found == wanted)

    def test_its_su2_file_is_the_same_mesh(self):
        native = opened(self.saved_by_gmsh(RING + FLUID)).blocks
        su2 = opened(self.saved_by_gmsh(RING + FLUID, "a.su2")).blocks
        for name, su2_name in ("fluid", "cells"), ("wall", "wall"), ("both sides", "both_sides"):
            self.assertEqual(shapes(native[name]), shapes(su2[su2_name]))
        self.assert_distance(opened(self.saved_by_gmsh(BOX, "b.su2")), lambda x: x[:, 2],
                             WallBlocks=["//floor"])

    def test_its_su2_file_with_no_boundary_group_has_the_cells(self):
        model = re.sub("Physical Curve.*", "", RING) + FLUID
        path = self.saved_by_gmsh(model, "a.su2")
        self.assertNotIn("NMARK", path.read_text())
        su2 = opened(path)
        self.assertEqual(list(su2.blocks), ["cells"])
        self.assertEqual(shapes(su2.blocks["cells"]),
                         shapes(opened(self.saved_by_gmsh(model)).blocks["fluid"]))
        self.assertIn("no markers", "".join(su2.messages))

    def test_cells_in_two_groups_or_in_none(self):
        twice = RING + FLUID + 'Physical Surface("again", 2) = {3};\n'
        for model, options, domain in [(twice, dict(MshFileVersion=2.2), ["fluid", "again"]),
                                       (twice, {}, ["fluid", "again"]),
                                       (RING, dict(SaveAll=1), ["ungrouped_surfaces"])]:
            with self.subTest(domain=domain, options=options):
                mesh = opened(self.saved_by_gmsh(model, ElementOrder=2, **options))
                self.assertEqual(list(mesh.blocks)[:len(domain) + 2],
                                 domain + ["wall", "both sides"])
                self.assert_distance(mesh, from_the_inner_circle, 2e-3, WallBlocks=["//wall"])
                self.assert_distance(mesh, from_the_inner_circle, 2e-3, WallIds=[1])

    def test_a_file_with_no_groups_has_a_block_for_each_curve(self):
        mesh = opened(self.saved_by_gmsh(RING + "Delete Physicals;\n", ElementOrder=2))
        surfaces, *curves, corners = mesh.blocks
        self.assertEqual((surfaces, len(curves), corners),
                         ("ungrouped_surfaces", 2, "ungrouped_points"))
        inner = min(curves, key=lambda name: mesh.blocks[name].GetLength())
        self.assert_distance(mesh, from_the_inner_circle, 2e-3, WallBlocks=["//" + inner])


main()
