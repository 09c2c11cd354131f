"""A ParaView macro for the paper's view: isolines over the distance, and the error beside it.

Select a Hopf-Cole Distance filter and run it. Other tabs show phi and the residuals, and the first
cells on the wall. For y+, select the Calculator that makes it. The tabs follow the filter's
settings, and each filter has its own. ParaView copies a macro, so it is one file.
"""
import uuid
from dataclasses import dataclass
from typing import Any, Callable

import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

MANAGER = servermanager.vtkSMProxyManager
if (MANAGER.GetVersionMajor(), MANAGER.GetVersionMinor()) >= (6, 1):
    VIRIDIS, INFERNO, LABEL_FORMAT = "Viridis", "Inferno", "{:.3g}"
else:
    VIRIDIS, INFERNO, LABEL_FORMAT = "Viridis (matplotlib)", "Inferno (matplotlib)", "%.3g"
DIVERGING = "Cool to Warm"

# Annotations, which a state file keeps: what the macro made a proxy for, and for which source.
ROLE, OWNER = "HopfColeView", "HopfColeViewOwner"
ISOLINE_COUNT, SAMPLE_SIZE = 30, 50_000
ROUNDING = 1e-12  # of the largest distance
BLACK, GREY, WHITE = [0.0] * 3, [0.6] * 3, [1.0] * 3
VEIL = [1.0, 1.0, 1.0, 0.8]  # behind text
# A Programmable Filter puts NumPy's max and its like in __main__, which may be this file.
PROLOGUE = """
import builtins, numpy
from vtkmodules.util.numpy_support import vtk_to_numpy
for name in "abs all any bool divmod max min pow round sum".split():
    globals()[name] = getattr(builtins, name)"""
RESIDUALS_AS_TABLE = PROLOGUE + """
found = self.GetInputDataObject(0, 0).GetFieldData().GetArray("Residuals")
is_first = self.GetOutputInformation(0).Get(self.GetExecutive().UPDATE_PIECE_NUMBER()) == 0
residuals = vtk_to_numpy(found) if found and is_first else numpy.empty(0)
rows = numpy.flatnonzero(residuals > 0)
rows = rows.repeat(2) if len(rows) == 1 else rows  # ParaView refuses a line of one point
output.RowData.append(rows + 1.0, "Iteration")
output.RowData.append(residuals[rows], "Residual")
"""
# The title is computed in the pipeline, so it stays true where the macro no longer runs, as in a
# loaded state. `shown` names the array on show.
ERROR_TITLE = PROLOGUE + """
from vtkmodules.vtkCommonCore import vtkDoubleArray, vtkStringArray
from vtkmodules.vtkParallelCore import vtkCommunicator, vtkMultiProcessController

# For each array: its largest value or -1, and whether it is NaN where Distance is not.
own, found = vtkDoubleArray(), vtkDoubleArray()
blocks = list(inputs[0]) if inputs[0].IsA("vtkCompositeDataSet") else [inputs[0]]
for name in "Distance", "Error", "ViscousError":
    high, has_gaps = -1, False
    for arrays in (block.VTKObject.GetPointData() for block in blocks):
        if arrays.HasArray("Distance") and arrays.HasArray(name):
            values = vtk_to_numpy(arrays.GetArray(name))
            values = values[numpy.isfinite(vtk_to_numpy(arrays.GetArray("Distance")))]
            high = values[numpy.isfinite(values)].max(initial=high)
            has_gaps = has_gaps or numpy.isnan(values).any()
    own.InsertNextValue(high)
    own.InsertNextValue(float(has_gaps))
found.DeepCopy(own)
ranks = vtkMultiProcessController.GetGlobalController()
if ranks and ranks.GetNumberOfProcesses() > 1:
    ranks.AllReduce(own, found, vtkCommunicator.MAX_OP)
distance, _, error, has_gaps, viscous, viscous_gaps = vtk_to_numpy(found)

is_exact = 0 <= error <= rounding * distance
if error < 0:
    lines = ["There is no error to show.",
             "The filter failed." if distance < 0 else "Choose another Reference."]
elif not is_exact:
    lines = [f"Error of Distance: at most {error:.3g} here."]
else:
    lines = ["Distance is exact " + ("where it is not grey." if has_gaps and shown == "Error" else
                                     "where it has a reference." if has_gaps else "here.")]
if shown == "ViscousError" and viscous >= 0:
    lines += ["Shown in its place: the error of the", f"Hopf-Cole solution, at most {viscous:.3g}."]
if viscous_gaps if shown == "ViscousError" else has_gaps:
    lines += ["Grey: no reference is known."]

text = vtkStringArray()
text.SetName("Text")
if not ranks or ranks.GetLocalProcessId() == 0:  # only a table of one row is shown as text
    text.InsertNextValue(chr(10).join(lines))
output.VTKObject.AddColumn(text)
output.FieldData.append(numpy.array([float(is_exact)]), "IsExact")
output.FieldData.append(numpy.array([float(has_gaps or error < 0)]), "HasGaps")
"""


# Where to look

@dataclass(frozen=True)
class Box:
    low: np.ndarray
    high: np.ndarray

    @staticmethod
    def of(source: Any) -> "Box":
        bounds = np.array(source.GetDataInformation().GetBounds())
        return Box(bounds[::2], bounds[1::2])

    @property
    def centre(self) -> np.ndarray:
        return (self.low + self.high) / 2

    @property
    def sides(self) -> np.ndarray:
        return self.high - self.low

    def axes(self) -> list[int]:
        """The thinnest first. That is z, unless another side is clearly shorter."""
        return sorted((2, 1, 0), key=lambda axis: self.sides[axis] / (1.1 if axis == 2 else 1))


@dataclass(frozen=True)
class Focus:
    box: Box
    wall: np.ndarray
    # On a boundary-layer mesh, the least and the greatest distance that can be seen in the box.
    finest: float = 0
    reach: float = np.inf


def update(source: Any) -> Any:
    source.UpdatePipeline(simple.GetTimeKeeper().Time)
    return source


def value_range(source: Any, name: str, on: str = "POINTS") -> tuple[float, float] | None:
    """None if there is no such array, or it holds no number."""
    array = source.GetDataInformation().GetArrayInformation(name, servermanager.ASSOCIATIONS[on])
    low, high = array.GetComponentFiniteRange(0) if array else (1, 0)
    return (low, high) if low <= high else None


def sample(source: Any) -> tuple[np.ndarray, np.ndarray]:
    """Some of the points off the wall and their distances, the nearest first."""
    count = source.GetDataInformation().GetNumberOfPoints()
    some = servermanager.filters.MaskPoints(Input=source, OnRatio=count // SAMPLE_SIZE + 1,
                                            RandomSampling=count > SAMPLE_SIZE)
    servermanager.vtkSMPropertyHelper(some.SMProxy, "MaximumNumberOfPoints").Set(count)
    some.UpdateVTKObjects()
    merged = servermanager.filters.MergeBlocks(Input=some, MergePoints=0)
    points = servermanager.Fetch(update(merged))
    distances = vtk_to_numpy(points.GetPointData().GetArray("Distance"))
    off_wall = np.flatnonzero(np.isfinite(distances) & (distances > 0))
    order = off_wall[np.argsort(distances[off_wall])]
    if not len(order):
        raise RuntimeError("Every point is on the wall or cut off from it. Choose another wall.")
    return vtk_to_numpy(points.GetPoints().GetData())[order].astype(float), distances[order]


def near_wall(points: np.ndarray) -> Box:
    """The box round the first tenth of a sample."""
    nearest = points[:len(points) // 10 + 1]
    return Box(nearest.min(axis=0), nearest.max(axis=0))


def thin_axis(mesh: Any, points: np.ndarray) -> int:
    """The axis along which a mesh is flat or one cell thick, or else its thinnest."""
    box = Box.of(mesh)
    layers = np.round((points - box.low) / box.sides.max(), 6)
    return min(box.axes(), key=lambda axis: len(np.unique(layers[:, axis])) > 2)


def section_of(source: Any, owner: str) -> Any:
    """A slice of a volume, if possible one that meets the wall and shows the distance's rise."""
    whole = Box.of(source)
    if whole.sides.min() == 0 or source.GetDataInformation().DataSetTypeIsA("vtkPolyData"):
        return source
    points, distances = sample(source)
    # ParaView 5.11's triangulating cutter mixes up cell data, and so hides cells as ghosts.
    section = add_filter("Slice", "Section", owner, Input=source, Triangulatetheslice=0)
    first = thin_axis(source, points)
    axes = sorted(whole.axes(), key=lambda axis: axis != first)

    def cut(origin: np.ndarray, axis: int) -> int:
        """Moves the plane, and gives its merit from 0 to 3."""
        assign(section.SliceType, Origin=origin.tolist(), Normal=np.eye(3)[axis].tolist())
        sizes = update(servermanager.filters.CellSize(Input=section))
        if (value_range(sizes, "Area", "CELLS") or (0, 0))[1] <= 0:
            return 0
        low, high = value_range(section, "Distance") or (np.inf, 0)
        return 1 + int(low <= np.median(distances) / 4) + int(high - low > distances[-1] / 4)

    tried = []
    for origin in near_wall(points).centre, points[len(points) // 20]:
        for axis in axes:
            tried.append((cut(origin, axis), origin, axis))
            if tried[-1][0] == 3:
                return section
    if cut(*max(tried, key=lambda plane: plane[0])[1:]):
        return section
    simple.Delete(section)  # a curved surface
    return source


def focus_of(surface: Any) -> Focus:
    """The wall and a margin where a tenth of the points crowd round it; else everything."""
    points, distances = sample(surface)
    whole, wall = Box.of(surface), near_wall(points)
    if distances[len(distances) // 10] > distances[-1] / 50:
        return Focus(whole, wall.centre)
    margin = wall.sides.max() / 4
    box = Box(np.maximum(wall.low - margin, whole.low), np.minimum(wall.high + margin, whole.high))
    reach = min(3 * margin, distances[-1])
    return Focus(box, wall.centre, max(distances[0], reach / 300), reach)


def aspect_of(view: Any) -> float:
    return float(view.ViewSize[0] / view.ViewSize[1])


def frame(view: Any, focus: Focus, axis: int, depth: float, aspect: float) -> None:
    """Looks along `axis`, and leaves room for the title and the colour bar."""
    box = focus.box
    across, up = (other for other in range(3) if other != axis)
    half_height = max(0.76 * box.sides[up], 0.53 * box.sides[across] / aspect)
    centre = box.centre - 0.1 * half_height * np.eye(3)[up]
    backwards = np.eye(3)[axis] * (-1 if axis == 1 else 1)
    if (focus.wall - box.centre) @ backwards < -0.1 * box.sides.max():
        backwards = -backwards  # the wall is on the far side of a curved surface
    view.CameraParallelProjection, view.CameraParallelScale = 1, half_height
    view.CameraFocalPoint = view.CenterOfRotation = centre.tolist()
    view.CameraViewUp = np.eye(3)[up].tolist()
    view.CameraPosition = (centre + 2 * depth * backwards).tolist()


def frame_obliquely(view: Any, box: Box) -> None:
    diagonal = float(np.linalg.norm(box.sides))
    aspect = aspect_of(view)
    assign(view, CameraParallelProjection=1, CameraParallelScale=diagonal / min(2 * aspect, 1.7),
           CameraFocalPoint=box.centre.tolist(), CenterOfRotation=box.centre.tolist(),
           CameraPosition=(box.centre + diagonal * np.array([-1, 1, 2])).tolist(),
           CameraViewUp=[0, 1, 0])


# What to show

@dataclass(frozen=True)
class Map:
    array: str = ""
    low: float = 0
    high: float = 0
    preset: str = VIRIDIS
    is_log: bool = False
    on: str = "POINTS"

    def levels(self) -> list[float]:
        """On a linear scale they are multiples of one step, so a signed distance has its 0."""
        steps = np.arange(1, ISOLINE_COUNT + 1) / (ISOLINE_COUNT + 1)
        if self.is_log:
            return list(map(float, self.low * (self.high / self.low)**steps))
        step = (self.high - self.low) * steps[0]
        first = int(self.low / step) if self.low else 1
        return [float(step * (first + count)) for count in range(ISOLINE_COUNT) if step]

    def decades(self) -> list[float]:
        """Up to three powers of ten, clear of the ends of a logarithmic scale."""
        low, high = np.log10([self.low, self.high])
        clearance = (high - low) / 6
        powers = np.arange(np.ceil(low + clearance), high - clearance, np.ceil((high - low) / 4.5))
        return [10**float(power) for power in powers]


Sources = dict[str, Any]  # what a view shows, by role


def filter_above(source: Any) -> Any:
    """The Hopf-Cole filter that `source` is or comes from, if any."""
    while source is not None and not source.SMProxy.GetXMLName().startswith("HopfColeDistance"):
        inputs = source.SMProxy.GetProperty("Input") and source.GetProperty("Input")
        source = inputs[0] if inputs else None
    return source


def largest(source: Any, name: str, on: str = "POINTS") -> float:
    return (value_range(source, name, on) or (0, 0))[1]


def distance_map(shown: Sources, focus: Focus) -> Map:
    low, high = value_range(shown["surface"], "SignedDistance") or (0, 0)
    if low < high:
        return Map("SignedDistance", low if low < 0 else -high, high if high > 0 else -low,
                   DIVERGING)
    high = largest(shown["surface"], "Distance")
    low = min(focus.finest, high / 10)
    return Map("Distance", low, high, is_log=bool(low > 0)) if high else Map()


def error_map(shown: Sources, focus: Focus) -> Map:
    """That of Distance. If it is 0 throughout, that of the Hopf-Cole solution, or none."""
    surface, title = shown["surface"], shown.get("title")
    if not value_range(surface, "Error"):
        return Map()
    is_exact = title and largest(title, "IsExact", "FIELD")
    is_replaced = is_exact and not largest(title, "HasGaps", "FIELD")
    if is_replaced and not value_range(surface, "ViscousError"):
        return Map()  # the title says all
    name = "ViscousError" if is_replaced else "Error"
    high = max(largest(surface, name), ROUNDING * largest(surface, "Distance"))
    is_log = bool(focus.finest > 0 and (is_replaced or not is_exact))
    return Map(name, high / 1e3 if is_log else 0, high, INFERNO, is_log)


def phi_map(shown: Sources, focus: Focus) -> Map:
    """Far from the wall phi underflows, so the scale ends with what the view frames."""
    low, high = value_range(shown["surface"], "Phi") or (0, 0)
    viscosity = getattr(filter_above(shown["surface"]), "UsedViscosity", 0)
    low = max(low, np.exp(-focus.reach / viscosity) if viscosity else 0, 1e-300)
    return Map("Phi", min(low, high / 10), high, is_log=True) if high > 0 else Map()


def wall_array(source: Any) -> str:
    """FirstCellDistance, or what a Calculator has made of it on the cells, or else nothing."""
    if not value_range(source, "FirstCellDistance", "CELLS"):
        return ""
    name = source.ResultArrayName if source.SMProxy.GetXMLName() == "Calculator" else ""
    return name if name and value_range(source, name, "CELLS") else "FirstCellDistance"


def wall_map(shown: Sources, _: Focus) -> Map:
    name = wall_array(shown["surface"].Input)
    low, high = value_range(shown["surface"], name, "CELLS") or (0, 0)
    if high - low <= 1e-3 * abs(high):  # rounding must not look like a pattern
        low = min(0, 2 * low)
    return Map(name, low, high, is_log=bool(0 < 30 * low < high), on="CELLS")


# The views

Size = tuple[int, int] | None  # of a tab, in pixels; None leaves it to the GUI


def assign(proxy: Any, **properties: Any) -> None:
    for name, value in properties.items():
        setattr(proxy, name, value)


def made(proxy: Any, owner: str, role: str = "helper") -> Any:
    proxy.SMProxy.SetAnnotation(OWNER, owner)
    proxy.SMProxy.SetAnnotation(ROLE, role)
    return proxy


def add_filter(kind: str, name: str, owner: str, **properties: Any) -> Any:
    """Unlike simple's functions it selects nothing, so the GUI builds no panel for it."""
    controller = servermanager.ParaViewPipelineController()
    proxy = getattr(servermanager.filters, kind)(no_update=True)
    controller.PreInitializeProxy(proxy)
    assign(proxy, **properties)
    controller.PostInitializeProxy(proxy)
    servermanager.ProxyManager().RegisterProxy("sources", name, made(proxy, owner))
    return proxy


def add_table(name: str, owner: str, source: Any, script: str) -> Any:
    return add_filter("ProgrammableFilter", name, owner, Input=source,
                      OutputDataSetType="vtkTable", Script=script)


def colour(display: Any, view: Any, wanted: Map) -> None:
    # A colour map of its own leaves the user's other views alone.
    simple.ColorBy(display, (wanted.on, wanted.array), separate=True)
    colours = display.LookupTable
    colours.UseLogScale = 0
    colours.ApplyPreset(wanted.preset, True)
    colours.NanColor = GREY  # after the preset, which has a red or a green of its own
    colours.RescaleTransferFunction(wanted.low, wanted.high or 1)
    if wanted.preset == DIVERGING:  # the two sides may differ much in depth
        points = list(colours.RGBPoints)
        colours.RGBPoints = [*points[:4], 0, *[0.95] * 3, *points[-4:]]
    if wanted.is_log:
        colours.MapControlPointsToLogSpace()
        colours.UseLogScale = 1
    # ParaView can keep a plain scale up to date itself, so that holds in a loaded state too.
    is_plain = (not wanted.is_log and wanted.preset != DIVERGING and
                value_range(display.Input, wanted.array, wanted.on) == (wanted.low, wanted.high))
    colours.AutomaticRescaleRangeMode = "Update on 'Apply'" if is_plain else "Never"
    display.SetScalarBarVisibility(view, True)
    assign(simple.GetScalarBar(colours, view), Title=wanted.array, TitleColor=BLACK,
           LabelColor=BLACK, AutoOrient=0, Orientation="Horizontal", WindowLocation="Lower Center",
           ScalarBarLength=0.7, DrawBackground=1, BackgroundColor=VEIL,
           RangeLabelFormat=LABEL_FORMAT, UseCustomLabels=wanted.is_log,
           CustomLabels=wanted.decades() if wanted.is_log else [])


def title_script(shown: str) -> str:
    return f"shown, rounding = {shown!r}, {ROUNDING}{ERROR_TITLE}"


def paint(displays: dict[str, Any], view: Any, wanted: Map) -> None:
    if wanted.array:
        colour(displays["surface"], view, wanted)
    else:
        displays["surface"].ColorArrayName = ["POINTS", ""]
    simple.HideUnusedScalarBars(view)
    if "title" in displays:
        displays["title"].Input.Script = title_script(wanted.array)
    if "isolines" in displays:
        assign(displays["isolines"].Input, ContourBy=["POINTS", wanted.array or "Distance"],
               Isosurfaces=wanted.levels())
    if "zero line" in displays:
        displays["zero line"].Visibility = wanted.array == "SignedDistance"


def follow(view: Any, choose: Callable[[Sources, Focus], Map], focus: Focus) -> None:
    """Paints now, and before each render that would show another map. It keeps no proxy alive."""
    painted = None

    def before_render(caller: Any, _: str) -> None:
        nonlocal painted
        view = servermanager._getPyProxy(caller)
        displays = {shown.SMProxy.GetAnnotation(ROLE): shown for shown in view.Representations
                    if shown.SMProxy.HasAnnotation(ROLE)}
        if "surface" in displays:
            view.Update()
            wanted = choose({role: shown.Input for role, shown in displays.items()}, focus)
            if wanted != painted:
                painted = wanted
                paint(displays, view, wanted)
                view.Update()

    before_render(view.SMProxy, "")
    view.SMProxy.AddObserver("StartEvent", before_render)


def add_view(kind: str, owner: str) -> Any:
    return made(simple.CreateView(kind), owner)


def add_tab(name: str, owner: str, size: Size, *views: Any) -> Any:
    """Puts one or two finished views side by side. If one of their filters ran later, its progress
    bar could draw them for the first time from within that filter, which ends ParaView."""
    layout = made(servermanager.misc.ViewLayout(), owner)
    first = layout.SplitHorizontal(0, 0.5) if len(views) == 2 else 0
    for cell, view in enumerate(views, first):
        view.Update()
        layout.AssignView(cell, view)
    # Only now, since the GUI rebuilds and renders a tab at each change of its layout.
    taken = {other for other, _ in simple.GetLayouts()}
    names = (name if number == 1 else f"{name} {number}" for number in range(1, len(taken) + 2))
    servermanager.ProxyManager().RegisterProxy(
        "layouts", next(free for free in names if free not in taken), layout)
    if size:
        layout.SetSize(*size)
    return layout


def bring_to_front(view: Any) -> None:
    simple.SetActiveView(None)  # the GUI turns to a tab only if the active view changes
    simple.SetActiveView(view)


def show(source: Any, view: Any, role: str, kind: str, **properties: Any) -> Any:
    """To choose the `kind` of display itself, ParaView would first make one of every kind."""
    return made(simple.Show(source, view, kind, **properties), view.GetAnnotation(OWNER), role)


def show_map(surface: Any, view: Any) -> Any:
    assign(view, UseColorPaletteForBackground=0, Background=WHITE, OrientationAxesVisibility=0)
    # Lighting would falsify the colours.
    return show(surface, view, "surface", "GeometryRepresentation", Representation="Surface",
                AmbientColor=GREY, Ambient=1.0, Diffuse=0.0)


def show_chart(table: Any, chart: Any, x: str, y: str, rows: str, **properties: Any) -> Any:
    assign(chart, ShowLegend=0, **properties)
    return show(table, chart, "series", "XYChartRepresentation", AttributeType=rows,
                UseIndexForXAxis=0, XArrayName=x, SeriesVisibility=[y],
                SeriesColor=[y, "0.2", "0.3", "0.6"], SeriesMarkerStyle=[y, "4"],
                SeriesMarkerSize=[y, "6"])


def show_lines(surface: Any, view: Any, role: str, array: str, width: int) -> None:
    lines = add_filter("Contour", role.capitalize(), view.GetAnnotation(OWNER), Input=surface,
                       ContourBy=["POINTS", array], Isosurfaces=[0], ComputeScalars=0)
    # The usual display takes 15 times as long to make, for axes, glyphs and labels of selections.
    # Isolines cross the boundary's line cells in points.
    show(lines, view, role, "SurfaceRepresentation", ColorArrayName=["POINTS", ""],
         AmbientColor=BLACK, DiffuseColor=BLACK, PointSize=1, LineWidth=width)
    # Lines would dip into a curved surface, unless surfaces are drawn a pixel's slope further back.
    # That is a setting of the whole session. Tubes would do without, but vanish in ParaView 5.13.
    settings = simple.GetSettingsProxy("RenderViewSettings")
    slope, offset = settings.PolygonOffsetParameters
    settings.PolygonOffsetParameters = max(slope, 1), offset


def add_distance_tabs(source: Any, owner: str, size: Size) -> Any:
    surface = section_of(source, owner)
    focus, distance = focus_of(surface), filter_above(source)
    title = add_table("Title", owner, surface, title_script("Error"))
    if (distance and distance.Reference in ("Nearest Wall", "None")
            and largest(update(title), "HasGaps", "FIELD")):
        distance.Reference = "Shortest Way"  # it covers shadows and curved surfaces too
    update(title)

    left, right = add_view("RenderView", owner), add_view("RenderView", owner)
    show_lines(surface, left, "isolines", "Distance", 1)
    if value_range(surface, "SignedDistance"):
        show_lines(surface, left, "zero line", "SignedDistance", 4)
    show(title, right, "title", "TextSourceRepresentation", Color=BLACK, FontSize=15,
         ShowBorder="Always", BackgroundColor=VEIL, BorderThickness=0, Padding=4,
         WindowLocation="Upper Center", Justification="Center")
    maps, behind = [(left, distance_map), (right, error_map)], []
    if value_range(surface, "Phi"):
        phi, chart = behind = [add_view("RenderView", owner), add_view("XYChartView", owner)]
        show_chart(add_table("Residuals", owner, distance or source, RESIDUALS_AS_TABLE), chart,
                   "Iteration", "Residual", "Row Data", ChartTitle="Residuals", LeftAxisLogScale=1,
                   BottomAxisTitle="Iteration", LeftAxisTitle="Change of distance, in cell sizes")
        maps.append((phi, phi_map))
    for view, choose in maps:
        show_map(surface, view)
        follow(view, choose, focus)

    layout = add_tab("Distance and error", owner, size, left, right)
    if behind:
        add_tab("Phi and residuals", owner, size, *behind)
    bring_to_front(left)
    for view, _ in maps:
        frame(view, focus, focus.box.axes()[0], Box.of(surface).sides.max(), aspect_of(left))
    # A view renders all that are linked to it, even in a hidden tab. So phi stays out.
    simple.AddCameraLink(left, right, f"{ROLE} {owner}")
    return layout


def add_wall_tab(source: Any, owner: str, size: Size) -> Any:
    """The wall's faces alone. Those of a flat mesh, or of one a cell thick, make only a curve."""
    name, mesh = wall_array(source), filter_above(source) or source
    wall = add_filter("Threshold", "Wall faces", owner, Input=source, LowerThreshold=0,
                      UpperThreshold=1e300, Scalars=["CELLS", "FirstCellDistance"])
    box, counts = Box.of(update(wall)), wall.GetDataInformation()
    # A sheet of faces has at most about one point for each, and a strip has two.
    is_curve = (Box.of(mesh).sides.min() == 0
                or counts.GetNumberOfPoints() >= 1.9 * counts.GetNumberOfCells())
    view, charts = add_view("RenderView", owner), []
    display, focus = show_map(wall, view), Focus(box, box.centre)
    if is_curve:
        assign(display, Representation="Wireframe", LineWidth=6)  # a face seen edge-on is not drawn
        axis, charts = thin_axis(mesh, sample(mesh)[0]), [add_view("XYChartView", owner)]
        along = "XYZ"[max((other for other in range(3) if other != axis), key=box.sides.item)]
        merged = add_filter("MergeBlocks", "One wall", owner, Input=wall)
        series = show_chart(add_filter("CellCenters", "Face centres", owner, Input=merged),
                            charts[0], f"Points_{along}", name, "Point Data", LeftAxisTitle=name,
                            BottomAxisTitle=along.lower(),
                            LeftAxisLogScale=wall_map({"surface": wall}, focus).is_log)
        series.SeriesLineStyle = [name, "0"]
    else:
        assign(display, Ambient=0.5, Diffuse=0.5)  # some light, or it would show no shape
    follow(view, wall_map, focus)

    layout = add_tab("First cells" if name == "FirstCellDistance" else name, owner, size, view,
                     *charts)
    bring_to_front(view)
    if is_curve:
        frame(view, focus, axis, Box.of(mesh).sides.max(), aspect_of(view))
    else:
        frame_obliquely(view, box)
    return layout


def is_read(source: Any) -> bool:
    """Whether a filter in the pipeline takes `source` as an input."""
    readers = [source.GetConsumerProxy(index) for index in range(source.GetNumberOfConsumers())]
    return any(other.SMProxy in readers for other in simple.GetSources().values())


def remove_last_run(owner: str) -> None:
    """Also what a deleted source has left. What the user has built on, or added to, stays."""
    others = {source.SMProxy.GetAnnotation(OWNER) for source in simple.GetSources().values()
              if not source.SMProxy.HasAnnotation(ROLE)} - {owner, None}

    def is_old(proxy: Any) -> bool:
        return (proxy.SMProxy.HasAnnotation(ROLE)
                and proxy.SMProxy.GetAnnotation(OWNER) not in others)

    manager = servermanager.ProxyManager()
    for link in [manager.GetLinkName(number) for number in range(manager.GetNumberOfLinks())]:
        if link.startswith(f"{ROLE} ") and link.split()[1] not in others:
            manager.UnRegisterLink(link)
    for view in filter(is_old, simple.GetViews()):
        simple.Delete(view)
    for (name, _), layout in simple.GetLayouts().items():
        if is_old(layout) and not simple.GetViewsInLayout(layout):
            manager.UnRegisterProxy("layouts", name, layout)  # RemoveLayout remakes the last one
    for _, source in sorted(simple.GetSources().items(), key=lambda item: -int(item[0][1])):
        if is_old(source) and not is_read(source):
            simple.Delete(source)


def show_distance_and_error(source: Any, size: Size = None) -> Any:
    """Makes the tabs of `source`, and returns the layout of the one in front."""
    while source is not None and source.SMProxy.HasAnnotation(ROLE):
        source = getattr(source, "Input", None)
    if source is None or not value_range(update(source), "Distance"):
        raise RuntimeError("Select a Hopf-Cole Distance filter and apply it first.")
    owner = source.SMProxy.GetAnnotation(OWNER) or uuid.uuid4().hex
    source.SMProxy.SetAnnotation(OWNER, owner)
    remove_last_run(owner)
    simple._DisableFirstRenderCameraReset()  # as a trace does, or a script would lose the framing

    on_wall = wall_array(source)
    simple.SetActiveSource(None)  # or the GUI would build a panel for each display
    # One progress bar for all: the GUI repaints its window whenever one starts or ends.
    session = servermanager.ActiveConnection.Session
    session.PrepareProgress()
    try:
        if not on_wall or (on_wall == "FirstCellDistance" and largest(source, "Distance") > 0):
            layout = add_distance_tabs(source, owner, size)
        if on_wall:
            layout = add_wall_tab(source, owner, size)
    finally:
        session.CleanupPendingProgress()
        simple.SetActiveSource(source)
    return layout


if __name__ in ("__main__", "__vtkconsole__"):  # the second is the name of a macro
    show_distance_and_error(simple.GetActiveSource())
