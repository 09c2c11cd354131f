"""Blocks make one domain."""
import numpy as np
import support
from meshes import (add_array, along, boxes, facets, grid, lattice, moved, multiblock, on,
                    structured, tag_points, tagged, to_box, turned)
from support import coordinates, leaves, run, sharp
from vtkmodules import vtkCommonDataModel as vtk

TICKS = (0, 1, 2, 3, 4)


def halves(kind=vtk.VTK_HEXAHEDRON, others=(TICKS, TICKS)):
    return [boxes(kind, ticks, *others) for ticks in ((0, 1, 2), (2, 3, 4))]


def with_ids(mesh, number):
    ids = np.array(number(coordinates(mesh)), dtype=np.int64)
    mesh.GetPointData().SetGlobalIds(add_array(mesh.GetPointData(), "Ids", ids))
    return mesh


def by_place(x):
    return x @ (25, 5, 1)


def collection(**blocks):
    """As the Exodus reader gives it: each block's name in the assembly differs from its own."""
    result, assembly = vtk.vtkPartitionedDataSetCollection(), vtk.vtkDataAssembly()
    for number, (name, partitions) in enumerate(blocks.items()):
        result.SetPartitionedDataSet(number, vtk.vtkPartitionedDataSet())
        for position, partition in enumerate(partitions):
            result.SetPartition(number, position, partition)
        result.GetMetaData(number).Set(result.NAME(), name)
        assembly.AddDataSetIndex(assembly.AddNode(f"set_{name}"), number)
    result.SetDataAssembly(assembly)
    return result


def slit_sides(place, centre):
    """Keeps apart the two sides of y = 2, from x = 0 up to the tip at x = 3."""
    return place[1] == 2 and place[0] < 3 and centre[1] > 2


class Welding(support.Case):
    def test_blocks_of_different_types(self):
        image = vtk.vtkImageData()
        image.SetExtent(3, 4, 0, 4, 0, 4)
        mesh = multiblock(
            first=grid(turned(boxes(vtk.VTK_WEDGE, (0, 1), TICKS, TICKS))), nothing=None,
            nested=multiblock(second=structured(lattice((3, 2, 1), TICKS, TICKS)), third=image))
        result = sharp(mesh)
        self.assert_distance(result, to_box(4, 4, 4))
        self.assertTrue(result.data.GetBlock(2).GetBlock(1).IsA("vtkImageData"))
        self.assertEqual(result.data.GetMetaData(2).Get(mesh.NAME()), "nested")
        self.assertFalse(any(leaf.GetPointData().HasArray("Distance") for leaf in leaves(mesh)))

    def test_blocks_of_different_precision(self):
        left, right = (moved(half, lambda x: 0.1 * x + 0.3) for half in halves())
        result = sharp(multiblock(left=grid(left), right=grid(right, precision=np.float32)))
        self.assert_distance(result, lambda x: to_box(0.4, 0.4, 0.4)(x - 0.3), 1e-6)

    def test_overlapping_blocks(self):
        left, right = (grid(turned(boxes(vtk.VTK_POLYHEDRON, ticks, TICKS, TICKS)))
                       for ticks in ((0, 1, 2, 3), (1, 2, 3, 4)))
        self.assert_distance(sharp(multiblock(left=left, right=right)), to_box(4, 4, 4))

    def test_blocks_that_cut_their_common_faces_differently(self):
        left, right = halves(vtk.VTK_TETRA)
        for other in (moved(right, lambda x: x * (1, -1, 1) + (0, 4, 0)), halves()[1]):
            for flip in ((1, 1, 1), (1, -1, 1)):
                blocks = [tag_points(grid(moved(cells, lambda x: (x - 2) * flip + 2)), on(0, 0))
                          for cells in (left, other)]
                mesh = multiblock(left=blocks[0], right=blocks[1])
                self.assert_distance(sharp(mesh), to_box(4, 4, 4))
                self.assert_distance(sharp(mesh, WallIds=[1]), along(0))
                self.assert_distance(run(mesh, WallIds=[1], Correction="None"), along(0), 1e-3)
                floor = grid(facets(sum(halves(), []), on(2, 0)))
                self.assert_distance(sharp(mesh, floor), along(2))

    def test_any_partition_gives_the_result_of_one_grid(self):
        """Cells go to blocks at random, some to two, round a baffle of zero thickness."""
        def is_baffle(x):
            return on(0, 2)(x) & (abs(x[:, 1:] - 2) <= 1).all(axis=1)

        def sides(place, centre):
            return (place == 2).all() and centre[0] > 2

        random = np.random.default_rng(7)
        cubes = sum(halves(), [])
        walls = grid(facets(cubes, is_baffle) + facets(cubes, on(2, 0)))
        settings = dict(Correction="None", Solver="MUMPS")
        for kind in (vtk.VTK_HEXAHEDRON, vtk.VTK_TETRA, vtk.VTK_PYRAMID, vtk.VTK_POLYHEDRON):
            cells = sum(halves(kind), [])
            whole = run(grid(cells, sides), walls, **settings)
            exact = dict(zip(map(tuple, whole.x), whole["Distance"]))
            for overlap in (0, 0.3, 1):
                owners = np.eye(3)[random.integers(3, size=len(cells))]
                holds = owners + (random.random(owners.shape) < overlap)
                mesh = multiblock(**{
                    name: grid(turned([cell for cell, held in zip(cells, own) if held]), sides)
                    for name, own in zip("abc", holds.T)})
                with self.subTest(kind=kind, overlap=overlap):
                    self.assert_distance(run(mesh, walls, **settings),
                                         lambda x: [exact[tuple(place)] for place in x], 1e-6)

    def test_finer_neighbour_gets_a_warning(self):
        for depth in ([0], (0, 1, 2)):
            for parts in (2, 3):
                coarse = structured(lattice((0, 1, 2), TICKS, depth))
                fine = structured(lattice((2, 3, 4), np.linspace(0, 4, 4 * parts + 1), depth))
                result = sharp(multiblock(coarse=coarse, fine=fine))
                self.assert_one(result.warnings, "hanging nodes")

    def test_partitions(self):
        partitions = vtk.vtkPartitionedDataSet()
        for number, half in enumerate(halves()):
            partitions.SetPartition(number, grid(half))
        self.assert_distance(sharp(partitions), to_box(4, 4, 4))

    def test_global_ids_join_blocks_and_keep_them_apart(self):
        left, right = map(grid, halves())
        mesh = multiblock(left=with_ids(left, by_place), right=with_ids(right, by_place))
        self.assert_distance(sharp(mesh), to_box(4, 4, 4))
        with_ids(right, lambda x: by_place(x) + 1000)
        result = sharp(mesh)
        self.assert_one(result.warnings, "25 duplicate points")
        self.assert_close(result["Distance"], to_box(2, 4, 4)(result.x % (2, 5, 5)))

    def test_ids_that_restart_in_each_block_are_not_trusted(self):
        left, right = (with_ids(grid(half), lambda x: range(len(x))) for half in halves())
        self.assert_distance(sharp(multiblock(left=left, right=right)), to_box(4, 4, 4))

    def test_boundary_layer_is_not_welded(self):
        heights = 1 + np.append(0, np.geomspace(1e-7, 1, 12))
        left, right = (tag_points(structured(lattice(ticks, heights, (0, 1))), on(1, 1))
                       for ticks in ((0, 1, 2), (2, 3, 4)))
        result = sharp(multiblock(left=left, right=right), WallIds=[1])
        self.assert_distance(result, lambda x: x[:, 1] - 1, 1e-12)

    def test_slit_that_a_block_border_crosses(self):
        """From the wall below, the way to the slit's upper side leads round its tip."""
        blocks = [grid(half, slit_sides) for half in halves(vtk.VTK_QUAD, [TICKS])]
        result = sharp(multiblock(left=tag_points(blocks[0], on(1, 0)),
                                  right=tag_points(blocks[1], on(1, 0))), WallIds=[1])
        for x in (0, 1, 2):
            sides = np.unique(result["Distance"][(result.x == (x, 2, 0)).all(axis=1)].round(9))
            self.assert_close(sides, [2, 5 - x])

    def test_wall_between_two_blocks_is_wall_for_both(self):
        left, right = halves(others=(TICKS, (0, 1, 2)))
        baffle = facets(left, lambda x: on(0, 2)(x) & (x[:, 1] <= 2))

        def exact(x):
            return np.hypot(x[:, 0] - 2, np.maximum(x[:, 1] - 2, 0))

        by_ids = multiblock(left=tagged(left, baffle), right=grid(right))
        self.assert_distance(sharp(by_ids, WallIds=[1]), exact)
        by_block = multiblock(left=grid(left), right=grid(right), baffle=grid(baffle))
        result = sharp(by_block, WallBlocks=["//baffle"], ComputeDirection=1)
        self.assert_distance(result, exact)
        # Each side keeps its own points, so each has its own direction.
        for block, outwards in zip(leaves(result.data), (-1, 1)):
            point = block.FindPoint((2, 1, 1))
            self.assert_close(block.GetPointData().GetArray("Direction").GetTuple(point),
                              (outwards, 0, 0), 1e-6)

    def test_chord_across_a_corner_is_no_wall(self):
        corner = np.array([(0, 0, 0), (1, 0, 0), (0, 1, 0)], dtype=float)
        rest = np.array([(1, 0, 0), (1, 1, 0), (0, 1, 0)], dtype=float)
        blocks = [tag_points(grid([(vtk.VTK_TRIANGLE, x)]), lambda x: x[:, 0] * x[:, 1] == 0)
                  for x in (corner, rest)]
        self.assert_distance(sharp(multiblock(corner=blocks[0], rest=blocks[1]), WallIds=[1]),
                             lambda x: x[:, 0] * x[:, 1])


class Blocks(support.Case):
    def setUp(self):
        left, right = halves()
        self.domain = left + right
        self.partitions = [grid(left), grid(right)]
        self.floor, self.side = (grid(facets(self.domain, on(axis, 0))) for axis in (2, 0))

    def test_patches_get_the_arrays_too(self):
        mesh = multiblock(inside=grid(self.domain),
                          boundary=multiblock(floor=self.floor, side=self.side))
        self.assert_distance(sharp(mesh, WallBlocks=["//floor"]), along(2))
        self.assert_distance(sharp(mesh, WallBlocks=["/Root/boundary/side"]), along(0))
        result = sharp(mesh, WallBlocks=["//boundary"], ComputeNearestWallId=1)
        x = result.x
        self.assert_distance(result, np.minimum(x[:, 0], x[:, 2]))
        self.assertEqual(set(result["NearestWallId"][x[:, 2] < x[:, 0]]), {3})
        self.assertEqual(set(result["NearestWallId"][x[:, 2] > x[:, 0]]), {4})

    def test_only_the_points_of_a_patch_s_cells_are_wall(self):
        for shares_points in (True, False):
            zone, patch = grid(self.domain), vtk.vtkUnstructuredGrid()
            patch.DeepCopy(grid(self.domain + facets(self.domain, on(2, 0))))
            add_array(patch.GetCellData(), "vtkGhostType", np.where(
                np.arange(patch.GetNumberOfCells()) < len(self.domain),
                vtk.vtkDataSetAttributes.HIDDENCELL, 0).astype(np.uint8))
            if shares_points:
                patch.SetPoints(zone.GetPoints())
            result = sharp(multiblock(zone=zone, floor=patch), WallBlocks=["//floor"])
            self.assert_distance(result, along(2))

    def test_collection_by_hierarchy_or_assembly(self):
        mesh = collection(solid=self.partitions, floor=[self.floor], side=[self.side], empty=[])
        for selector in ("//side", "//set_side"):
            result = sharp(mesh, WallBlocks=[selector], ComputeNearestWallId=1)
            self.assert_distance(result, along(0))
            self.assertEqual(set(result["NearestWallId"]), {2})
        self.assertEqual(result.data.GetDataAssembly().GetNodeName(1), "set_solid")

    def test_pieces_share_the_label_of_their_block(self):
        def pieces(*parts):
            result = vtk.vtkMultiPieceDataSet()
            for number, part in enumerate(parts):
                result.SetPiece(number, part)
            return result

        floor = facets(self.domain, on(2, 0))
        mesh = multiblock(inside=pieces(*self.partitions, None), side=self.side,
                          floor=pieces(grid(floor[:8]), grid(floor[8:])))
        result = sharp(mesh, WallBlocks=["//floor"], ComputeNearestWallId=1)
        self.assert_distance(result, along(2))
        self.assertEqual(set(result["NearestWallId"]), {6})

    def test_node_sets(self):
        places = coordinates(self.floor)
        bare = vtk.vtkUnstructuredGrid()
        bare.SetPoints(self.floor.GetPoints())
        for nodes in (grid([(vtk.VTK_VERTEX, [place]) for place in places]), bare):
            result = sharp(collection(solid=self.partitions, nodes=[nodes]),
                           WallBlocks=["//nodes"], ComputeCellDistance=1)
            self.assert_distance(result, along(2))
            # The centres are nearer to the faces among the nodes than to any node.
            self.assert_close(result.cells("Distance")[:len(self.domain)],
                              [x[:, 2].mean() for _, x in self.domain])

    def test_plain_selectors_choose_what_xpath_does(self):
        mesh = multiblock(inside=grid(self.domain), a=multiblock(patch=self.floor),
                          b=multiblock(patch=self.side))
        for selector in ("//patch", "/Root/*/patch", "//a | //b", "/Root", "//Root"):
            self.assert_distance(sharp(mesh, WallBlocks=[selector]),
                                 lambda x: np.minimum(x[:, 0], x[:, 2]))
        for selector in ("/Root/b/patch", "//b/patch", "/Root//b", "/Root/a/../b"):
            self.assert_distance(sharp(mesh, WallBlocks=[selector, selector]), along(0))
        self.assert_refused(sharp(mesh, WallBlocks=["/Root/patch"]), "/Root/patch")

    def test_a_thousand_ticked_blocks(self):
        strip = boxes(vtk.VTK_QUAD, range(1001), (0, 1))
        patches = {f"w{i}": grid([(vtk.VTK_LINE, x[:2])]) for i, (_, x) in enumerate(strip)}
        result = sharp(multiblock(inside=grid(strip), **patches),
                       WallBlocks=[f"//{name}" for name in patches], ComputeCellDistance=1)
        self.assert_distance(result, along(1))
        self.assert_close(result.cells("Distance")[:1000], 0.5)

    def test_openfoam_case_with_no_patch_loaded(self):
        case = multiblock(internalMesh=grid(self.domain))
        self.assert_one(sharp(case).warnings, "no patch loaded", "Mesh Regions", "Wall Blocks")
        self.assert_refused(sharp(case, WallBlocks=["//floor"]), "no patch loaded", "Mesh Regions")
        self.assert_distance(sharp(case, self.floor), along(2))
        loaded = multiblock(internalMesh=grid(self.domain), floor=self.floor)
        self.assertEqual(sharp(loaded).warnings, [])

    def test_missing_block(self):
        mesh = multiblock(inside=grid(self.domain), floor=self.floor)
        for selector in ("//roof", "//inside", "//["):
            self.assert_refused(sharp(mesh, WallBlocks=[selector]), selector, "//floor", "ticked")
        result = sharp(mesh, WallBlocks=["//floor", "//roof"])
        self.assert_one(result.warnings, "//roof")
        self.assert_close(result["Distance"], result.x[:, 2])
        self.assert_refused(sharp(grid(self.domain), WallBlocks=["//floor"]), "//floor")


support.main()
