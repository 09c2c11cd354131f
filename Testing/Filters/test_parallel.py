"""Under `mpiexec pvbatch --symmetric`, the result is the serial one. The first two ranks hold the
mesh unless there are three: then the first is empty."""
import numpy as np
import support
from meshes import add_array, boxes, facets, grid, moved, multiblock, on, tagged, turned
from paraview import simple
from support import coordinates, run, update
from vtkmodules import vtkCommonDataModel as vtk
from vtkmodules.vtkParallelCore import vtkDummyController, vtkMultiProcessController

WORLD = vtkMultiProcessController.GetGlobalController()
RANK, COUNT = WORLD.GetLocalProcessId(), WORLD.GetNumberOfProcesses()
SHARE = RANK - (COUNT - 2)
SETTINGS = dict(Correction="Extrapolated", Tolerance=1e-10, Reference="Expression",
                ReferenceExpression="z + x / 9", ComputeDirection=1, ComputeNearestWallId=1,
                ComputeCellDistance=1)
TICKS = range(7)


def bend(x):
    return x + 0.2 * np.sin(x[:, [1, 2, 0]] + (1, 2, 3))


STRAIGHT = boxes(vtk.VTK_HEXAHEDRON, TICKS, TICKS, range(4))
DOMAIN = turned(moved(STRAIGHT, bend))
FLOOR = moved(facets(STRAIGHT, lambda x: on(2, 0)(x) & (x[:, 0] <= 4)), bend)


def own(cells, overlap=0):
    """This rank's cells, backwards, so that their numbering is not the serial one."""
    def holds(x):
        return (x < 3 + overlap) if SHARE == 0 else (SHARE == 1 and x > 3 - overlap)
    return [(kind, x) for kind, x in reversed(cells) if holds(x[:, 0].mean())]


def serial(mesh, walls=None, **properties):
    """A filter keeps the controller that was global when it was made."""
    inputs = [None if data is None else support.source(data) for data in (mesh, walls)]
    alone = vtkDummyController()
    vtkMultiProcessController.SetGlobalController(alone)
    proxy = support.create(*inputs)
    vtkMultiProcessController.SetGlobalController(WORLD)
    return update(proxy, **properties)


def positions(places, among):
    return np.array([np.argmin(np.linalg.norm(among - place, axis=1)) for place in places], int)


def cell_centres(data):
    return np.array([np.reshape(leaf.GetCell(cell).GetBounds(), (3, 2)).mean(axis=1)
                     for leaf in support.leaves(data) for cell in range(leaf.GetNumberOfCells())])


class Parallel(support.Case):
    def assert_same(self, part, whole):
        self.assertEqual(part.errors + part.warnings + whole.errors + whole.warnings, [])
        for name in ("Viscosity", "ErrorMax", "ErrorMean"):
            self.assert_close(part.field(name), whole.field(name), 1e-7)
        if len(part.x) == 0:
            return
        points = positions(part.x, whole.x)
        for name in ("Distance", "ViscousDistance", "Error", "Direction", "NearestWallId"):
            self.assert_close(part[name], whole[name][points], 1e-7)
        cells = positions(cell_centres(part.data), cell_centres(whole.data))
        self.assert_close(part.cells("Distance"), whole.cells("Distance")[cells], 1e-7)

    def test_ranks_hold_different_pieces(self):
        self.assertIn(COUNT, (2, 3))
        self.assertEqual(len(own(DOMAIN)), len(DOMAIN) // 2 if SHARE >= 0 else 0)

    def test_ids_with_and_without_ghosts(self):
        whole = serial(tagged(DOMAIN, FLOOR), WallIds=[1], **SETTINGS)
        for overlap in (0, 1, 9):
            part = tagged(own(DOMAIN, overlap), own(FLOOR, overlap))
            self.assert_same(run(part, WallIds=[1], **SETTINGS), whole)

    def test_ghost_cells_with_points_of_their_own(self):
        """ParaView's ghost generator gives some such cells where there are no global ids."""
        inner = grid(own(DOMAIN))
        layer = [cell for cell in own(DOMAIN, 1) if (cell[1][:, 0].mean() < 3) != (SHARE == 0)]
        part = grid(own(DOMAIN) + layer,
                    side=lambda place, centre: (centre[0] < 3) != (SHARE == 0))
        is_ghost = np.arange(part.GetNumberOfPoints()) >= inner.GetNumberOfPoints()
        add_array(part.GetPointData(), "vtkGhostType", is_ghost.astype(np.uint8))
        self.assert_same(run(part, **SETTINGS), serial(grid(DOMAIN), **SETTINGS))

    def test_whole_boundary(self):
        self.assert_same(run(grid(own(DOMAIN)), **SETTINGS), serial(grid(DOMAIN), **SETTINGS))

    def test_wall_on_one_rank_only(self):
        floor = grid(FLOOR if RANK == 0 else [])
        self.assert_same(run(grid(own(DOMAIN)), floor, **SETTINGS),
                         serial(grid(DOMAIN), grid(FLOOR), **SETTINGS))
        part = multiblock(inside=grid(own(DOMAIN)), floor=floor if RANK == 0 else None)
        whole = multiblock(inside=grid(DOMAIN), floor=grid(FLOOR))
        self.assert_same(run(part, WallBlocks=["//floor"], **SETTINGS),
                         serial(whole, WallBlocks=["//floor"], **SETTINGS))

    def test_paraview_s_own_partition_and_ghosts(self):
        whole = serial(tagged(DOMAIN, FLOOR), WallIds=[1], **SETTINGS)
        spread = simple.D3(Input=support.source(tagged(DOMAIN, FLOOR) if RANK == 0 else tagged([])))
        ghosts = simple.GhostCellsGenerator(Input=spread, BuildIfRequired=0)
        for part in (spread, ghosts):
            result = run(part, WallIds=[1], **SETTINGS)
            self.assertLess(len(result.x), len(whole.x))
            self.assert_same(result, whole)

    def test_image_split_by_extents(self):
        result = run(simple.Wavelet(WholeExtent=[0, 8, 0, 8, 0, 8]), Correction="Sharp")
        self.assertLess(len(result.x), 9**3)
        self.assert_distance(result, lambda x: np.minimum(x, 8 - x).min(axis=1))

    def test_slit_across_the_border_stays_open(self):
        def sides(place, centre):
            return place[1] == 2 and place[0] < 5 and centre[1] > 2

        squares = boxes(vtk.VTK_QUAD, TICKS, range(5))
        floor = facets(squares, on(1, 0))
        for overlap in (0, 1):
            part = tagged(own(squares, overlap), own(floor, overlap), side=sides)
            result = run(part, WallIds=[1], Correction="Sharp")
            if SHARE >= 0:
                at_border = (result.x == (3, 2, 0)).all(axis=1)
                self.assert_close(np.sort(result["Distance"][at_border]), [2, 4])

    def test_change_on_one_rank_solves_again(self):
        mesh = tagged(own(DOMAIN), own(FLOOR))
        proxy = run(mesh, WallIds=[1], **SETTINGS).proxy
        if SHARE == 1:
            add_array(mesh.GetCellData(), "CellEntityIds", np.zeros(mesh.GetNumberOfCells()))
        near = [(kind, x) for kind, x in FLOOR if x[:, 0].mean() < 3]
        far = [(kind, x) for kind, x in FLOOR if x[:, 0].mean() > 3]
        self.assert_same(update(proxy, ComputeRelativeError=1),
                         serial(tagged(DOMAIN, near, far), WallIds=[1], **SETTINGS))

    def test_a_fault_on_any_rank_stops_all(self):
        damaged = grid(own(DOMAIN))
        if SHARE == 1:
            damaged.GetPoints().SetPoint(3, np.nan, 0, 0)
        lacking = grid(own(DOMAIN))
        if SHARE == 0:
            add_array(lacking.GetPointData(), "Theirs", coordinates(lacking)[:, 0])
        good = tagged(own(DOMAIN), own(FLOOR))
        for mesh, properties, words in (
            (damaged, {}, (f"rank {COUNT - 1}", "point 3 ")),
            (lacking, dict(Reference="Array", ReferenceArray=["POINTS", "Theirs"]), ("Theirs",)),
            (good, dict(WallIds=[77]), ("77", "present: 1.")),
            (good, dict(Viscosity=-1), ("iscosity",)),
        ):
            result = run(mesh, **properties)
            self.assertEqual((len(result.errors), len(result.x)), (int(RANK == 0), 0))
            if RANK == 0:
                self.assert_one(result.errors, *words)


support.main()
