"""A ParaView macro for the paper's view: isolines over the distance, and the error beside it.

Select a Hopf-Cole Distance filter and run it. A second tab shows phi and the residuals. Both follow
the filter's settings, and another run updates them. ParaView copies a macro, so it is one file.
"""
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

TAB, SECOND_TAB = "Distance and error", "Phi and residuals"
ROLE = "HopfColeView"  # the annotation that marks what the macro made
ISOLINE_COUNT, SAMPLE_SIZE = 30, 50_000
ROUNDING = 1e-12  # of the largest distance
BLACK, GREY, WHITE = [0.0] * 3, [0.8] * 3, [1.0] * 3
VEIL = [1.0, 1.0, 1.0, 0.8]  # behind text
RESIDUALS_AS_TABLE = """
import numpy
from vtkmodules.util.numpy_support import vtk_to_numpy
found = self.GetInputDataObject(0, 0).GetFieldData().GetArray("Residuals")
is_first = self.GetOutputInformation(0).Get(self.GetExecutive().UPDATE_PIECE_NUMBER()) == 0
residuals = vtk_to_numpy(found) if found and is_first else numpy.empty(0)
rows = numpy.flatnonzero(residuals > 0)
rows = rows.repeat(2) if len(rows) == 1 else rows  # ParaView refuses a line of one point
output.RowData.append(rows + 1.0, "Iteration")
output.RowData.append(residuals[rows], "Residual")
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


def value_range(source: Any, name: str) -> tuple[float, float] | None:
    """None if there is no such point array, or it holds no number."""
    array = source.GetDataInformation().GetPointDataInformation().GetArrayInformation(name)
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
    merged.UpdatePipeline()
    points = servermanager.Fetch(merged)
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


def section_of(source: Any) -> Any:
    """A slice of a volume, if possible one that meets the wall and shows the distance's rise."""
    whole = Box.of(source)
    if whole.sides.min() == 0 or source.GetDataInformation().DataSetTypeIsA("vtkPolyData"):
        return source
    points, distances = sample(source)
    # ParaView 5.11's triangulating cutter mixes up cell data, and so hides cells as ghosts.
    section = made(simple.Slice(Input=source, Triangulatetheslice=0, registrationName="Section"))

    def merit(plane: tuple[np.ndarray, np.ndarray]) -> int:
        section.SliceType.Origin, section.SliceType.Normal = (part.tolist() for part in plane)
        sizes = servermanager.filters.CellSize(Input=section)
        sizes.UpdatePipeline()
        if "Area" not in sizes.CellData.keys() or sizes.CellData["Area"].GetRange()[1] <= 0:
            return 0
        low, high = value_range(section, "Distance") or (np.inf, 0)
        return 1 + int(low <= np.median(distances) / 4) + int(high - low > distances[-1] / 4)

    origins = near_wall(points).centre, points[len(points) // 20]
    planes = [(origin, np.eye(3)[axis]) for origin in origins for axis in whole.axes()]
    if merit(max(planes, key=merit)):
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


def frame(view: Any, focus: Focus, depth: float) -> None:
    """Looks along the thinnest axis, and leaves room for the title and the colour bar."""
    box, axis = focus.box, focus.box.axes()[0]
    across, up = (other for other in range(3) if other != axis)
    aspect = view.ViewSize[0] / view.ViewSize[1]
    half_height = max(0.76 * box.sides[up], 0.53 * box.sides[across] / aspect)
    centre = box.centre - 0.1 * half_height * np.eye(3)[up]
    backwards = np.eye(3)[axis] * (-1 if axis == 1 else 1)
    if (focus.wall - box.centre) @ backwards < -0.1 * box.sides.max():
        backwards = -backwards  # the wall is on the far side of a curved surface
    view.CameraParallelProjection, view.CameraParallelScale = 1, half_height
    view.CameraFocalPoint = view.CenterOfRotation = centre.tolist()
    view.CameraViewUp = np.eye(3)[up].tolist()
    view.CameraPosition = (centre + 2 * depth * backwards).tolist()


# What to show

@dataclass(frozen=True)
class Map:
    array: str = ""
    low: float = 0  # above 0, it makes the scale logarithmic
    high: float = 0
    preset: str = VIRIDIS
    title: str = ""

    def levels(self) -> list[float]:
        steps = np.arange(1, ISOLINE_COUNT + 1) / (ISOLINE_COUNT + 1)
        levels = self.low * (self.high / self.low)**steps if self.low else self.high * steps
        return list(map(float, levels)) if self.high else []

    def decades(self) -> list[float]:
        """Up to three powers of ten, clear of the ends of a logarithmic scale."""
        low, high = np.log10([self.low, self.high])
        clearance = (high - low) / 6
        powers = np.arange(np.ceil(low + clearance), high - clearance, np.ceil((high - low) / 4.5))
        return [10**float(power) for power in powers]


def filter_above(source: Any) -> Any:
    """The Hopf-Cole filter that `source` is or comes from, if any."""
    while source is not None and not source.SMProxy.GetXMLName().startswith("HopfColeDistance"):
        inputs = source.SMProxy.GetProperty("Input") and source.GetProperty("Input")
        source = inputs[0] if inputs else None
    return source


def largest(surface: Any, name: str) -> float:
    return (value_range(surface, name) or (0, 0))[1]


def distance_map(surface: Any, focus: Focus) -> Map:
    high = largest(surface, "Distance")
    return Map("Distance", min(focus.finest, high / 10), high) if high else Map()


def error_map(surface: Any, focus: Focus) -> Map:
    """An error that is 0 by construction must not pass for evidence."""
    distance = filter_above(surface)
    reference = distance.GetProperty("Reference").GetData() if distance else "ExactDistance"
    correction = distance.UsedCorrection if distance else "Sharp"
    name, subject = "Error", f"Distance ({correction or 'Straight'})"
    if reference not in ("Expression", "Array") and correction in ("Sharp", ""):
        name, subject = "ViscousError", "the uncorrected Hopf-Cole solution"
    if not value_range(surface, name):
        cure = "Choose another Reference." if largest(surface, "Distance") else "The filter failed."
        return Map(title=f"There is no error to show.\n{cure}")
    high, rounding = largest(surface, name), ROUNDING * largest(surface, "Distance")
    size = f"at most {high:.3g} here" if high > rounding else "only rounding here"
    high = max(high, rounding)
    return Map(name, high / 1e3 if focus.finest else 0, high, INFERNO,
               f"Error of {subject}\nagainst {reference}: {size}")


def phi_map(surface: Any, focus: Focus) -> Map:
    """Far from the wall phi underflows, so the scale ends with what the view frames."""
    low, high = value_range(surface, "Phi") or (0, 0)
    viscosity = getattr(filter_above(surface), "UsedViscosity", 0)
    low = max(low, np.exp(-focus.reach / viscosity) if viscosity else 0, 1e-300)
    return Map("Phi", min(low, high / 10), high) if high else Map()


# The views

def made(proxy: Any, role: str = "helper") -> Any:
    proxy.SMProxy.SetAnnotation(ROLE, role)
    return proxy


def colour(display: Any, view: Any, wanted: Map) -> None:
    # A colour map of its own leaves the user's other views alone.
    simple.ColorBy(display, ("POINTS", wanted.array), separate=True)
    colours = display.LookupTable
    colours.AutomaticRescaleRangeMode, colours.NanColor, colours.UseLogScale = "Never", GREY, 0
    colours.ApplyPreset(wanted.preset, True)
    colours.RescaleTransferFunction(wanted.low, wanted.high or 1)
    if wanted.low:
        colours.MapControlPointsToLogSpace()
        colours.UseLogScale = 1
    display.SetScalarBarVisibility(view, True)
    simple.SetProperties(
        simple.GetScalarBar(colours, view), Title=wanted.array, TitleColor=BLACK, LabelColor=BLACK,
        AutoOrient=0, Orientation="Horizontal", WindowLocation="Lower Center", ScalarBarLength=0.7,
        DrawBackground=1, BackgroundColor=VEIL, RangeLabelFormat=LABEL_FORMAT,
        UseCustomLabels=bool(wanted.low), CustomLabels=wanted.decades() if wanted.low else [])


def paint(displays: dict[str, Any], view: Any, wanted: Map) -> None:
    if wanted.array:
        colour(displays["surface"], view, wanted)
    else:
        displays["surface"].ColorArrayName = ["POINTS", ""]
    simple.HideUnusedScalarBars(view)
    if "title" in displays:
        displays["title"].Input.Text = wanted.title
    if "isolines" in displays:
        displays["isolines"].Input.Isosurfaces = wanted.levels()


def follow(view: Any, choose: Callable[[Any, Focus], Map], focus: Focus) -> None:
    """Repaints before each render that would show another map. It keeps no proxy alive."""
    painted = None

    def before_render(caller: Any, _: str) -> None:
        nonlocal painted
        view = servermanager._getPyProxy(caller)
        displays = {shown.SMProxy.GetAnnotation(ROLE): shown for shown in view.Representations}
        if "surface" in displays:
            view.Update()
            wanted = choose(displays["surface"].Input, focus)
            if wanted != painted:
                painted = wanted
                paint(displays, view, wanted)

    view.SMProxy.AddObserver("StartEvent", before_render)


def add_map(surface: Any, layout: Any, cell: int) -> Any:
    view = made(simple.CreateView("RenderView", UseColorPaletteForBackground=0, Background=WHITE,
                                  OrientationAxesVisibility=0))
    simple.AssignViewToLayout(view, layout, cell)
    display = made(simple.Show(surface, view), "surface")
    display.Representation, display.AmbientColor = "Surface", GREY
    display.Ambient, display.Diffuse = 1.0, 0.0  # lighting would falsify the colours
    return view


def add_title(view: Any) -> None:
    title = made(simple.Text(registrationName="Title"))
    made(simple.Show(title, view, Color=BLACK, FontSize=15, ShowBorder="Always",
                     BackgroundColor=VEIL, BorderThickness=0, Padding=4,
                     WindowLocation="Upper Center", Justification="Center"), "title")


def add_isolines(surface: Any, view: Any) -> None:
    isolines = made(simple.Contour(Input=surface, ContourBy=["POINTS", "Distance"],
                                   registrationName="Isolines"))
    display = made(simple.Show(isolines, view), "isolines")
    display.ColorArrayName = ["POINTS", ""]
    display.AmbientColor = display.DiffuseColor = BLACK
    display.PointSize = 1  # isolines cross the boundary's line cells in points
    # Lines would dip into a curved surface, unless surfaces are drawn a pixel's slope further back.
    # That is a setting of the whole session. Tubes would do without, but vanish in ParaView 5.13.
    settings = simple.GetSettingsProxy("RenderViewSettings")
    slope, offset = settings.PolygonOffsetParameters
    settings.PolygonOffsetParameters = max(slope, 1), offset


def add_residuals(source: Any, layout: Any, cell: int) -> None:
    table = made(simple.ProgrammableFilter(Input=source, OutputDataSetType="vtkTable",
                                           Script=RESIDUALS_AS_TABLE, registrationName="Residuals"))
    chart = made(simple.CreateView("XYChartView", ChartTitle="Residuals", ShowLegend=0,
                                   BottomAxisTitle="Iteration", LeftAxisLogScale=1,
                                   LeftAxisTitle="Change of distance, in cell sizes"))
    simple.AssignViewToLayout(chart, layout, cell)
    simple.Show(table, chart, AttributeType="Row Data", UseIndexForXAxis=0, XArrayName="Iteration",
                SeriesVisibility=["Residual"], SeriesMarkerStyle=["Residual", "4"],
                SeriesMarkerSize=["Residual", "6"])


def remove_last_run() -> None:
    """Its tabs stay, and so does a helper that the user has built on."""
    for name in "Error", "Phi":
        servermanager.ProxyManager().UnRegisterLink(f"{ROLE} {name}")
    for view in simple.GetViews():
        if view.SMProxy.HasAnnotation(ROLE):
            simple.Delete(view)
    for _, source in sorted(simple.GetSources().items(), key=lambda item: -int(item[0][1])):
        if source.SMProxy.HasAnnotation(ROLE) and not is_read(source):
            simple.Delete(source)


def is_read(source: Any) -> bool:
    """Whether a filter in the pipeline takes `source` as an input."""
    readers = [source.GetConsumerProxy(index) for index in range(source.GetNumberOfConsumers())]
    return any(other.SMProxy in readers for other in simple.GetSources().values())


def empty_tab(name: str) -> tuple[Any, int]:
    """The layout of that name, and the left of two free cells in it."""
    layout = simple.GetLayoutByName(name)
    if layout is None or simple.GetViewsInLayout(layout):
        layout = simple.CreateLayout(name)
    layout.Reset()
    return layout, layout.SplitHorizontal(0, 0.5)


def show_distance_and_error(source: Any, size: tuple[int, int] | None = None) -> Any:
    """Makes the two tabs, and returns the first one's layout."""
    while source is not None and source.SMProxy.HasAnnotation(ROLE):
        source = getattr(source, "Input", None)
    distance = filter_above(source)
    if distance and distance.Reference in ("Nearest Wall", "None"):
        distance.Reference = "Shortest Way"  # it covers shadows and curved surfaces too
    if source is not None:
        source.UpdatePipeline()
    if source is None or not value_range(source, "Distance"):
        raise RuntimeError("Select a Hopf-Cole Distance filter and apply it first.")
    remove_last_run()

    surface = section_of(source)
    focus = focus_of(surface)
    (layout, left), (second, second_left) = empty_tab(TAB), empty_tab(SECOND_TAB)
    views = {"Distance": add_map(surface, layout, left),
             "Error": add_map(surface, layout, left + 1),
             "Phi": add_map(surface, second, second_left)}
    add_isolines(surface, views["Distance"])
    add_title(views["Error"])
    add_residuals(distance or source, second, second_left + 1)
    simple.SetActiveView(views["Distance"])
    if size:
        layout.SetSize(*size)
        second.SetSize(*size)
    for view, choose in zip(views.values(), (distance_map, error_map, phi_map)):
        follow(view, choose, focus)
        simple.Render(view)  # the first render resets the camera
    for name in "Error", "Phi":
        simple.AddCameraLink(views["Distance"], views[name], f"{ROLE} {name}")
    frame(views["Distance"], focus, Box.of(surface).sides.max())
    simple.Render(views["Distance"])
    simple.SetActiveSource(source)
    return layout


if __name__ in ("__main__", "__vtkconsole__"):  # the second is the name of a macro
    show_distance_and_error(simple.GetActiveSource())
