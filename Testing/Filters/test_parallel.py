"""Under `mpiexec pvbatch --symmetric`, the result is the serial one. Two ranks hold half the mesh
each. Of five, the first is empty. Testing/Ranks tries far more partitions, on the core alone."""
import re
import resource
import shutil
import tempfile
from pathlib import Path

import numpy as np
import support
from foam_case import write_decomposed
from meshes import add_array, boxes, facets, grid, moved, multiblock, on, tagged, to_box, turned
from paraview import simple
from support import coordinates, run, update
from vtkmodules import vtkCommonDataModel as vtk
from vtkmodules.vtkCommonCore import vtkUnsignedCharArray
from vtkmodules.vtkParallelCore import vtkDummyController, vtkMultiProcessController

WORLD = vtkMultiProcessController.GetGlobalController()
RANK, COUNT = WORLD.GetLocalProcessId(), WORLD.GetNumberOfProcesses()
BORDERS = {2: [-np.inf, 3, np.inf], 5: [-np.inf, -9, 1, 3, 5, np.inf]}[COUNT]
LOW, HIGH = BORDERS[RANK:RANK + 2]
IS_LAST = RANK == COUNT - 1
SETTINGS = dict(Correction="Extrapolated", Tolerance=1e-10, Reference="Expression",
                ReferenceExpression="z + x / 9", ComputeDirection=1, ComputeNearestWallId=1,
                ComputeCellDistance=1)
TICKS = range(7)


def bend(x):
    return x + 0.2 * np.sin(x[:, [1, 2, 0]] + (1, 2, 3))


STRAIGHT = boxes(vtk.VTK_HEXAHEDRON, TICKS, TICKS, range(4))
DOMAIN = turned(moved(STRAIGHT, bend))
FLOOR = moved(facets(STRAIGHT, lambda x: on(2, 0)(x) & (x[:, 0] <= 4)), bend)


def holds(x, overlap=0):
    return LOW - overlap < x < HIGH + overlap


def own(cells, overlap=0):
    """This rank's cells, backwards, so that their numbering is not the serial one."""
    return [(kind, x) for kind, x in reversed(cells) if holds(x[:, 0].mean(), overlap)]


def serial(mesh, walls=None, **properties):
    """A filter keeps the controller that was global when it was made."""
    inputs = [None if data is None else support.source(data) for data in (mesh, walls)]
    alone = vtkDummyController()
    vtkMultiProcessController.SetGlobalController(alone)
    proxy = support.create(*inputs)
    vtkMultiProcessController.SetGlobalController(WORLD)
    return update(proxy, **properties)


def from_first(text):
    letters = vtkUnsignedCharArray()
    for letter in text.encode():
        letters.InsertNextValue(letter)
    WORLD.Broadcast(letters, 0)
    return bytes(memoryview(letters)).decode()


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

    def assert_said_once(self, result, messages, *words):
        self.assertEqual((len(result.errors + result.warnings), len(result.x)), (int(RANK == 0), 0))
        if RANK == 0:
            self.assert_one(messages, *words)

    def test_ranks_hold_different_pieces(self):
        self.assertEqual(len(own(DOMAIN)), {2: [54, 54], 5: [0, 18, 36, 36, 18]}[COUNT][RANK])

    def test_ids_with_and_without_ghosts(self):
        whole = serial(tagged(DOMAIN, FLOOR), WallIds=[1], **SETTINGS)
        for overlap in (0, 1, 9):
            part = tagged(own(DOMAIN, overlap), own(FLOOR, overlap))
            self.assert_same(run(part, WallIds=[1], **SETTINGS), whole)

    def test_ghost_cells_with_points_of_their_own(self):
        """ParaView's ghost generator gives some such cells where there are no global ids."""
        inner = grid(own(DOMAIN))
        layer = [cell for cell in own(DOMAIN, 1) if not holds(cell[1][:, 0].mean())]
        part = grid(own(DOMAIN) + layer, side=lambda place, centre: holds(centre[0]))
        is_ghost = np.arange(part.GetNumberOfPoints()) >= inner.GetNumberOfPoints()
        add_array(part.GetPointData(), "vtkGhostType", is_ghost.astype(np.uint8))
        self.assert_same(run(part, **SETTINGS), serial(grid(DOMAIN), **SETTINGS))

    def test_the_wall_s_values_in_a_band(self):
        def painted(mesh):
            add_array(mesh.GetPointData(), "place", coordinates(mesh))
            return mesh
        asked = dict(WallIds=[1], WallArrays=["place"], MaxDistance=2.5, ComputeCellDistance=1)
        whole = serial(painted(tagged(DOMAIN, FLOOR)), ComputeNearestWallPoint=1, **asked)
        part = run(painted(tagged(own(DOMAIN), own(FLOOR))), **asked)
        self.assertEqual(part.errors + part.warnings, [])
        if len(part.x) > 0:
            points = positions(part.x, whole.x)
            self.assert_close(part["Distance"], whole["Distance"][points], 1e-7)
            self.assert_close(part["Wall_place"], whole["NearestWallPoint"][points], 1e-7)

    def test_lines(self):
        lines = [(vtk.VTK_LINE,
                  np.array([[k, k % 2, 0], [k + 1, 1 - k % 2, 0.0]])) for k in range(6)]
        part = run(grid(own(lines)))
        self.assertEqual(part.errors + part.warnings, [])
        if len(part.x) > 0:
            self.assert_close(part["Distance"], 2**0.5 * (3 - abs(part.x[:, 0] - 3)))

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

    def test_decomposed_openfoam_case(self):
        """Of its three processors, a rank may read two, or none."""
        folder = tempfile.mkdtemp() if RANK == 0 else ""
        floor = facets(STRAIGHT, lambda x: on(2, 0)(x) & (x[:, 0] <= 3))
        if RANK == 0:
            self.addCleanup(shutil.rmtree, folder)
            parts = [[cell for cell in STRAIGHT if cell[1][:, :2].mean() // 2 == part]
                     for part in range(3)]
            write_decomposed(Path(folder), parts, floor)
        reader = simple.OpenFOAMReader(FileName=f"{from_first(folder)}/case.foam",
                                       CaseType="Decomposed Case")
        reader.UpdatePipelineInformation()
        reader.MeshRegions = ["internalMesh", "patch/floor", "patch/rest"]
        for wall, exact in ((["//floor"], lambda x: np.hypot(np.maximum(x[:, 0] - 3, 0), x[:, 2])),
                            ([], to_box(6, 6, 3))):
            result = run(reader, WallBlocks=wall, Correction="Sharp")
            self.assertEqual(result.errors + result.warnings, [])
            self.assertEqual(len(result.x) > 0, RANK < 3)
            if RANK < 3:
                self.assert_distance(result, exact)
        WORLD.Barrier()

    def test_the_summary_says_when_it_gathers(self):
        solid, flat = (support.source(grid(own(cells)))
                       for cells in (DOMAIN, boxes(vtk.VTK_QUAD, TICKS, TICKS)))
        for mesh, properties, words in (
            (solid, {}, "solved across"),
            (flat, dict(Route="Straight"), "solved across"),
            (flat, {}, "gathered on one of"),
            (solid, dict(Solver="MUMPS"), "gathered on one of"),
            (solid, dict(Scheme=2, Viscosity=1), "gathered on one of"),
        ):
            proxy = run(mesh, **properties).proxy
            proxy.UpdatePropertyInformation()
            self.assertEqual(proxy.UsedRanks, f"{words} {COUNT} ranks")

    def test_the_mean_error_counts_each_point_once(self):
        x = coordinates(grid(STRAIGHT))
        for route in ("Inside", "Straight"):
            result = run(grid(own(STRAIGHT, 1)), Correction="Sharp", Route=route,
                         Reference="Expression", ReferenceExpression="-x * x")
            self.assert_close(result.field("ErrorMean"), np.mean(to_box(6, 6, 3)(x) + x[:, 0]**2))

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
            if 3 in (LOW, HIGH):
                at_border = (result.x == (3, 2, 0)).all(axis=1)
                self.assert_close(np.sort(result["Distance"][at_border]), [2, 4])

    def test_change_on_one_rank_solves_again(self):
        mesh = tagged(own(DOMAIN), own(FLOOR))
        proxy = run(mesh, WallIds=[1], **SETTINGS).proxy
        if LOW >= 3:
            add_array(mesh.GetCellData(), "CellEntityIds", np.zeros(mesh.GetNumberOfCells()))
        near = [(kind, x) for kind, x in FLOOR if x[:, 0].mean() < 3]
        far = [(kind, x) for kind, x in FLOOR if x[:, 0].mean() > 3]
        self.assert_same(update(proxy, ComputeRelativeError=1),
                         serial(tagged(DOMAIN, near, far), WallIds=[1], **SETTINGS))

    def test_paths_are_refused_once(self):
        distance = run(tagged(own(DOMAIN), own(FLOOR)), WallIds=[1]).proxy
        result = update(simple.HopfColeShortestPaths(Input=distance))
        self.assert_said_once(result, result.errors, "several ranks", "one rank")

    def test_a_fault_on_any_rank_stops_all(self):
        damaged = grid(own(DOMAIN))
        if IS_LAST:
            damaged.GetPoints().SetPoint(3, np.nan, 0, 0)
        lacking = grid(own(DOMAIN))
        if not IS_LAST:
            add_array(lacking.GetPointData(), "Theirs", coordinates(lacking)[:, 0])
        good = tagged(own(DOMAIN), own(FLOOR))
        for mesh, properties, words in (
            (damaged, {}, (f"rank {COUNT - 1}", "point 3 ")),
            (lacking, dict(Reference="Array", ReferenceArray=["POINTS", "Theirs"]), ("Theirs",)),
            (good, dict(WallIds=[77]), ("77", "present: 1.")),
            (good, dict(Viscosity=-1), ("iscosity",)),
            (good, dict(WallIds=[1], MaxDistance=1 + RANK), ("ranks differ",)),
            (good, dict(WallIds=[1] + [2] * IS_LAST), ("ranks differ",)),
        ):
            result = run(mesh, **properties)
            self.assert_said_once(result, result.errors, *words)

    def test_an_abort_on_one_rank_stops_all(self):
        for stage, properties in (("Reading the mesh", {}), ("Solving", {}),
                                  ("Solving", dict(Solver="MUMPS")),
                                  ("Finding the nearest wall", dict(Route="Straight"))):
            proxy = support.create(grid(own(DOMAIN)))
            core = proxy.GetClientSideObject()
            aborts = RANK == 0 if "Solver" in properties else IS_LAST
            observer = core.AddObserver("ProgressEvent", lambda *_: core.SetAbortExecute(
                core.GetProgressText() == stage and aborts))
            result = update(proxy, **properties)
            self.assert_said_once(result, result.warnings, "bort")
            core.RemoveObserver(observer)
            result = update(proxy, ComputeDirection=1)
            self.assertEqual(result.errors + result.warnings, [])
            self.assertEqual(len(result.x), grid(own(DOMAIN)).GetNumberOfPoints())

    def test_a_lack_of_memory_on_one_rank_stops_all(self):
        """The image's points take 200 MB. They fail in the filter, or else the core fails."""
        image = vtk.vtkImageData()
        image.SetOrigin(10 * RANK, 0, 0)
        image.SetDimensions([203 if IS_LAST else 3] * 3)
        limits = resource.getrlimit(resource.RLIMIT_AS)
        for spare in (100e6, 300e6):
            proxy = support.create(image)
            used = int(re.search(r"VmSize:\s*(\d+)", Path("/proc/self/status").read_text())[1])
            if IS_LAST:
                resource.setrlimit(resource.RLIMIT_AS, (int(1024 * used + spare), limits[1]))
            try:
                result = update(proxy)
            finally:
                resource.setrlimit(resource.RLIMIT_AS, limits)
            self.assert_said_once(result, result.errors, f"On rank {COUNT - 1}", "emory")


support.main()
