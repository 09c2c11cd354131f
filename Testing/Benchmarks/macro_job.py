"""Runs in pvpython or the GUI, and writes the CPU seconds of one view, bare views and the macro.

It imports no NumPy, so the macro pays for that as it does for a user.
"""
import json
import runpy
import time
from pathlib import Path
from typing import Any, Callable

from paraview import simple

TASK = json.loads(Path("task.json").read_text())


def bare_tab(distance: Any, *kinds: str) -> None:
    """A chart stays empty."""
    layout = simple.CreateLayout()
    first = layout.SplitHorizontal(0, 0.5) if len(kinds) == 2 else 0
    for cell, kind in enumerate(kinds, first):
        view = simple.CreateView(kind)
        simple.AssignViewToLayout(view, layout, cell)
        if kind == "RenderView":
            simple.Show(distance, view)


def bare_views(distance: Any) -> None:
    simple.SetActiveSource(None)  # or the GUI would build a panel for each display
    bare_tab(distance, "RenderView", "XYChartView")
    bare_tab(distance, "RenderView", "RenderView")
    simple.SetActiveSource(distance)


def seconds_to_draw(add_views: Callable[[], object]) -> float:
    """Includes a render of each new view. It then removes them, as they would slow the GUI."""
    views, layouts = simple.GetViews(), simple.GetLayouts()
    start = time.process_time()
    add_views()
    added = [view for view in simple.GetViews() if view not in views]
    for view in added:
        simple.Render(view)
    seconds = time.process_time() - start
    for view in added:
        simple.Delete(view)
    for key, layout in simple.GetLayouts().items():
        if key not in layouts:
            simple.RemoveLayout(layout)
    return seconds


def main() -> None:
    simple.LoadPlugin(TASK["plugin"], ns=vars(simple))
    distance = simple.HopfColeDistance(Input=simple.OpenDataFile(TASK["mesh"]), WallIds=[1])
    # What Apply has done before anyone clicks the macro.
    view = simple.GetActiveViewOrCreate("RenderView")
    simple.Show(distance, view).SetScalarBarVisibility(view, True)
    simple.Render(view)
    Path("seconds.json").write_text(json.dumps([
        seconds_to_draw(lambda: bare_tab(distance, "RenderView")),
        seconds_to_draw(lambda: bare_views(distance)),
        seconds_to_draw(lambda: runpy.run_path(TASK["macro"], run_name="__vtkconsole__"))]))


main()
