"""A ParaView macro for the paper's view: isolines over the distance, and the error beside it.

Select a Hopf-Cole Distance filter and run it.
"""
from typing import Any

from paraview import simple

ISOLINE_COUNT = 30
BLACK, WHITE = [0.0, 0.0, 0.0], [1.0, 1.0, 1.0]


def measure(source: Any) -> tuple[list[float], list[float]]:
    """The centre and the sides of the bounding box."""
    bounds = source.GetDataInformation().GetBounds()
    ends = list(zip(bounds[::2], bounds[1::2]))
    return [(low + high) / 2 for low, high in ends], [high - low for low, high in ends]


def thinnest_axis(sides: list[float]) -> int:
    """z, unless another side is clearly shorter."""
    return 2 if sides[2] <= 1.1 * min(sides) else sides.index(min(sides))


def surface_of(source: Any) -> Any:
    """A slice through the middle of a volume; any other mesh as it is."""
    centre, sides = measure(source)
    axis = thinnest_axis(sides)
    if sides[axis] == 0:
        return source
    section = simple.Slice(Input=source, registrationName="Section")
    section.SliceType.Origin = centre
    section.SliceType.Normal = [float(other == axis) for other in range(3)]
    sizes = simple.CellSize(Input=section)
    sizes.UpdatePipeline()
    has_area = "Area" in sizes.CellData.keys() and sizes.CellData["Area"].GetRange()[1] > 0
    simple.Delete(sizes)
    if has_area:
        return section
    simple.Delete(section)
    return source


def show_array(surface: Any, name: str, preset: str, view: Any) -> None:
    display = simple.Show(surface, view)
    display.Ambient, display.Diffuse = 1.0, 0.0  # lighting would falsify the colours
    simple.ColorBy(display, ("POINTS", name))
    colours = simple.GetColorTransferFunction(name)
    colours.ApplyPreset(preset, True)
    colours.NanColor = [0.8, 0.8, 0.8]
    display.RescaleTransferFunctionToDataRange(False, True)
    display.SetScalarBarVisibility(view, True)
    bar = simple.GetScalarBar(colours, view)
    bar.AutoOrient, bar.Orientation, bar.WindowLocation = 0, "Horizontal", "Lower Center"
    bar.ScalarBarLength, bar.RangeLabelFormat = 0.6, "%.3g"
    bar.TitleColor = bar.LabelColor = BLACK


def show_isolines(surface: Any, view: Any) -> None:
    largest = surface.PointData["Distance"].GetRange()[1]
    levels = [largest * line / (ISOLINE_COUNT + 1) for line in range(1, ISOLINE_COUNT + 1)]
    isolines = simple.Contour(Input=surface, ContourBy=["POINTS", "Distance"], Isosurfaces=levels,
                              registrationName="Isolines")
    display = simple.Show(isolines, view)
    display.ColorArrayName = ["POINTS", ""]
    display.AmbientColor = display.DiffuseColor = BLACK
    display.PointSize = 1  # isolines cross the boundary's line cells in points


def explain_zero_error(source: Any, view: Any) -> None:
    """An error map that is 0 by construction must not pass for evidence."""
    settings = getattr(source, "UsedCorrection", None), getattr(source, "Reference", None)
    if settings == ("Sharp", "Nearest Wall"):
        note = simple.Text(registrationName="Note", Text=(
            "Sharp uses the nearest wall itself, so this error is 0.\n"
            "Choose another reference or correction to judge it."))
        simple.Show(note, view, Color=BLACK, FontSize=14, WindowLocation="Upper Center")
        simple.GetColorTransferFunction("Error").RescaleTransferFunction(0, 1)


def face(surface: Any, view: Any) -> None:
    """Looks along the thinnest axis, and leaves room for the colour bar below."""
    centre, sides = measure(surface)
    axis = thinnest_axis(sides)
    across, up = (other for other in range(3) if other != axis)
    aspect = view.ViewSize[0] / view.ViewSize[1]
    half_height = max(0.72 * sides[up], 0.53 * sides[across] / aspect)
    centre[up] -= 0.13 * half_height
    view.CameraParallelProjection, view.CameraParallelScale = 1, half_height
    view.CameraFocalPoint = view.CenterOfRotation = centre
    view.CameraViewUp = [float(other == up) for other in range(3)]
    centre[axis] += (-2 if axis == 1 else 2) * max(sides)
    view.CameraPosition = centre


def add_view(layout: Any, cell: int) -> Any:
    view = simple.CreateView("RenderView", UseColorPaletteForBackground=0, Background=WHITE,
                             OrientationAxesVisibility=0)
    simple.AssignViewToLayout(view, layout, cell)
    return view


def show_distance_and_error(source: Any, size: tuple[int, int] | None = None) -> Any:
    """Returns a new layout with the two views, or with one if there is no `Error`."""
    if source is not None:
        source.UpdatePipeline()
    if source is None or "Distance" not in source.PointData.keys():
        raise RuntimeError("Select a Hopf-Cole Distance filter and apply it first.")
    surface = surface_of(source)
    layout = simple.CreateLayout("Distance and error")
    views = [add_view(layout, 0)]
    show_array(surface, "Distance", "Viridis (matplotlib)", views[0])
    show_isolines(surface, views[0])
    if "Error" in source.PointData.keys():
        views.append(add_view(layout, layout.SplitHorizontal(0, 0.5) + 1))
        show_array(surface, "Error", "Inferno (matplotlib)", views[1])
        explain_zero_error(source, views[1])
    if size:
        layout.SetSize(*size)
    for view in views:
        simple.Render(view)  # the first render resets the camera
        face(surface, view)
    simple.SetActiveSource(source)
    return layout


if __name__ in ("__main__", "__vtkconsole__"):  # the second is the name of a macro
    show_distance_and_error(simple.GetActiveSource())
