"""Redraws the figures of R. Abgrall, "Evaluating a distance function", and prints their numbers.

    pvpython Examples/paper_figures.py "$PWD/build/HopfColeDistance.so" FOLDER [--quick]

It needs Gmsh and Matplotlib. --quick takes coarse meshes, and a larger viscosity to suit them.
"""
import argparse
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.tri import Triangulation
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

DATA = Path(__file__).resolve().parent.parent / "data"
ISOLINES = 30


@dataclass
class Solution:
    mesh: Triangulation
    distance: np.ndarray
    residuals: np.ndarray


def triangulation(grid: Any) -> Triangulation:
    x, y, _ = vtk_to_numpy(grid.GetPoints().GetData()).T
    offsets = vtk_to_numpy(grid.GetCells().GetOffsetsArray())
    starts = offsets[:-1][np.diff(offsets) == 3]  # the other cells are the boundary's lines
    corners = vtk_to_numpy(grid.GetCells().GetConnectivityArray())
    return Triangulation(x, y, corners[starts[:, None] + np.arange(3)])


def make_mesh(geometry: str, size: float) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        path = f"{folder}/{geometry}.vtk"
        subprocess.run(["gmsh", f"{DATA}/{geometry}.geo", "-2", "-setnumber", "size", str(size),
                        "-v", "2", "-o", path], check=True)
        mesh = simple.OpenDataFile(path)
        mesh.UpdatePipeline()
    return mesh


def solve(mesh: Any, viscosity: float, scheme: str = "Paper", outer: str = "Soner") -> Solution:
    distance = simple.HopfColeDistance(Input=mesh, WallIds=[1], Scheme=scheme, Viscosity=viscosity,
                                       OuterCondition=outer, Reference="None")
    grid = simple.servermanager.Fetch(distance)
    return Solution(triangulation(grid),
                    vtk_to_numpy(grid.GetPointData().GetArray("Distance")).copy(),
                    vtk_to_numpy(grid.GetFieldData().GetArray("Residuals")).copy())


def exact_on_half_annulus(mesh: Triangulation) -> np.ndarray:
    radius = np.maximum(np.hypot(mesh.x, mesh.y), 1)
    around = np.sqrt(radius**2 - 1) + np.arctan2(abs(mesh.y), mesh.x) - np.arccos(1 / radius)
    return np.where(mesh.x >= 1, mesh.y, around)


def maps(titles: list[str], width: float, height: float) -> tuple[Figure, list[Any]]:
    figure = Figure(figsize=(width, height), layout="constrained")
    panels = [figure.add_subplot(1, len(titles), index + 1, title=title, aspect="equal")
              for index, title in enumerate(titles)]
    return figure, panels


def draw_field(panel: Any, mesh: Triangulation, values: np.ndarray, colours: str = "viridis",
               isolines: bool = True) -> None:
    levels = np.linspace(0, values.max(), ISOLINES + 2)
    filled = panel.tricontourf(mesh, values, levels, cmap=colours)
    panel.figure.colorbar(filled, ax=panel, shrink=0.8, ticks=levels[[0, -1]], format="%.4g")
    if isolines:
        panel.tricontour(mesh, values, levels[1:-1], colors="black", linewidths=0.4)


def annulus_figure(size: float) -> Figure:
    solution = solve(make_mesh("annulus", size), 0.1)
    error = abs(solution.distance - (np.hypot(solution.mesh.x, solution.mesh.y) - 1))
    print(f"annulus, {len(error)} points: largest distance {solution.distance.max():.4f}, "
          f"largest error {error.max():.4f}")
    figure, (left, right) = maps(["Distance, ν = 0.1", "Error"], 9, 3.7)
    draw_field(left, solution.mesh, solution.distance)
    draw_field(right, solution.mesh, error, "inferno", isolines=False)
    return figure


def airfoils_figure(size: float) -> Figure:
    solution = solve(make_mesh("airfoils", size), 0.1)
    print(f"airfoils, {len(solution.distance)} points: "
          f"largest distance {solution.distance.max():.4f}")
    figure, (left, right) = maps(["Distance, ν = 0.1", "The mesh, close up"], 9, 3.7)
    draw_field(left, solution.mesh, solution.distance)
    right.triplot(solution.mesh, color="black", linewidth=0.2)
    right.set(xlim=(-0.9, 0.9), ylim=(-0.7, 0.7))
    return figure


def half_annulus_figure(solution: Solution, viscosity: float) -> Figure:
    figure, (panel,) = maps([f"Distance, ν = {viscosity}"], 7, 3.4)
    draw_field(panel, solution.mesh, solution.distance)
    return figure


def convergence_figure(solutions: dict[str, list[Solution]]) -> Figure:
    figure = Figure(figsize=(9, 3.2), layout="constrained")
    for panel, (scheme, runs) in zip(figure.subplots(1, len(solutions), sharey=True),
                                     solutions.items()):
        for run in runs:
            points, iterations = len(run.distance), len(run.residuals)
            print(f"half annulus, {scheme}, {points} points: {iterations} iterations, largest "
                  f"distance {np.nanmax(run.distance):.4f}, {np.isnan(run.distance).sum()} NaN")
            panel.semilogy(range(1, iterations + 1), run.residuals, label=f"{points:,} points")
        panel.set(title=scheme, xlabel="Iteration")
        panel.legend()
    figure.axes[0].set_ylabel("Change of distance, in cell sizes")
    return figure


def conditions_figure(solutions: dict[str, Solution]) -> Figure:
    figure, panels = maps(list(solutions), 10, 3.1)
    for panel, (condition, solution) in zip(panels, solutions.items()):
        exact = exact_on_half_annulus(solution.mesh)
        error = abs(solution.distance - exact).max()
        print(f"half annulus, {condition}: largest error {error:.4f}")
        levels = np.linspace(0, exact.max(), ISOLINES + 2)
        panel.tricontourf(solution.mesh, exact, levels, cmap="Blues", alpha=0.35)
        for values, colour in (exact, "red"), (solution.distance, "black"):
            panel.tricontour(solution.mesh, values, levels[1:-1], colors=colour, linewidths=0.7)
        panel.legend([Line2D([], [], color="red"), Line2D([], [], color="black")],
                     ["Exact", "Computed"], loc="lower center", frameon=False)
    return figure


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("plugin", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--quick", action="store_true")
    options = parser.parse_args()
    simple.LoadPlugin(str(options.plugin.absolute()))

    # The full sizes give about the paper's 2,473, 9,657 and 151,713 points.
    sizes = [0.1, 0.05, 0.025] if options.quick else [0.049, 0.0242, 0.00602]
    viscosity = 0.05 if options.quick else 0.01
    meshes = [make_mesh("half_annulus", size) for size in sizes]
    runs = {scheme: [solve(mesh, viscosity, scheme) for mesh in meshes]
            for scheme in ("Paper", "Paper Lumped")}
    finest = runs["Paper"][-1]
    figures = {
        "annulus": annulus_figure(0.08 if options.quick else 0.024),
        "airfoils": airfoils_figure(0.14 if options.quick else 0.1),
        "half-annulus": half_annulus_figure(finest, viscosity),
        "convergence": convergence_figure(runs),
        "conditions": conditions_figure(
            {"Soner": finest, "Robin": solve(meshes[-1], viscosity, outer="Robin")}),
    }
    options.folder.mkdir(parents=True, exist_ok=True)
    for name, figure in figures.items():
        figure.savefig(options.folder / f"paper-{name}.png", dpi=90)


if __name__ == "__main__":
    main()
