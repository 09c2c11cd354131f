"""Prints the tables of the docs, and draws their plot."""
import argparse
import functools
import math
import os
import subprocess
import sys
from pathlib import Path
from typing import Callable

import numpy as np
from across_ranks import measure_ranks
from images import TITLES, image_rows
from macro import MACRO_TITLES, macro_rows
from matplotlib.figure import Figure
from measure import Figures, measure
from mesh_wave import has_openfoam, measure_mesh_wave
from meshes import Case, WallOf
from paraview import simple
from paths import measure_paths, weigh_paths
from surfaces import Surface

ANNULUS = Case("annulus", 0.006)
HALF_ANNULUS = Case("half_annulus", 0.006)
SHELL = Case("shell", 0.05)
OWN_MODES = ["Defaults", "Extrapolated", "MUMPS"]
STRAIGHT = "Straight, on one core"
PAPER = "Paper, ν = 0.01"
MESH_WAVE = "OpenFOAM's meshWave"
PORTABLE = "The portable plugin"
PLUGIN_TURNS = 5
PEERS = {
    ANNULUS: ["ParaView's fast marching", "CGAL's heat method"],
    HALF_ANNULUS: [PAPER, "ParaView's fast marching", "CGAL's heat method"],
    SHELL: [STRAIGHT, "vtkImplicitPolyDataDistance", "CGAL's AABB tree", MESH_WAVE],
}
TENFOLD = [
    (Case("annulus", 0.019), ANNULUS),
    (Case("annulus", 0.0104), Case("annulus", 0.00328)),
    (Case("shell", 0.113), SHELL),
    (Case("layer", 1 / 47), Case("layer", 1 / 101)),
]
ACCURACY = [Case("annulus", 0.024), Case("annulus", 0.012), Case("half_annulus", 0.024),
            Case("half_annulus", 0.012), Case("shell", 0.16), Case("shell", 0.08),
            Case("sphere", 0.02), Case("layer", 1 / 47)]
SURFACE_METHODS = ["Defaults", "Shortest Way", "ParaView's fast marching", "CGAL's shortest path"]
SAMPLES = ["elephant", "fandisk", "lion", "turbine"]
SHADOWS = [Case("bend", 0.04), Case("pores", 1 / 57)]
SONER = [Case("annulus", 0.012), Case("half_annulus", 0.012), HALF_ANNULUS, Case("shell", 0.16),
         Case("bend", 0.1), Case("bend", 0.04)]
Measurer = Callable[..., Figures]


def print_row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def print_head(*titles):
    print()
    print_row(*titles)
    print("|" + "---|" * len(titles))


def title(case, figures):
    return f"{case.shape.replace('_', ' ').capitalize()}, {figures.points:,}"


def is_installed(method):
    return method != MESH_WAVE or has_openfoam()


def print_comparison(figures_of: Measurer, case: object, methods: list[str]) -> None:
    own = figures_of(case, "Defaults")
    for number, method in enumerate(methods):
        got = figures_of(case, method)
        errors = (got.mean_error, got.largest_error)
        print_row("" if number else title(case, got), method, f"{got.seconds:#.3g}",
                  f"{got.seconds / own.seconds:.1f}", f"{got.megabytes:.0f}",
                  *("unknown" if math.isnan(error) else f"{error:.1e}" for error in errors))


def print_comparison_head(error: str = "error") -> None:
    print_head("Mesh, points", "Method", "Seconds", "Times the defaults", "Peak MB",
               f"Mean {error}", f"Largest {error}")


def compare_with_peers(figures_of, folder):
    print_comparison_head()
    plot = Figure(figsize=(12, 4.4), layout="constrained")
    for panel, (case, peers) in zip(plot.subplots(1, len(PEERS)), PEERS.items()):
        methods = list(filter(is_installed, OWN_MODES + peers))
        print_comparison(figures_of, case, methods)
        for method in methods:
            got = figures_of(case, method)
            marker = "o" if method in (*OWN_MODES, STRAIGHT, PAPER) else "^"
            panel.loglog(got.seconds, got.mean_error, marker, markersize=9, label=method)
        panel.set(title=f"{title(case, got)} points", xlabel="seconds", ylabel="mean error")
        panel.margins(0.15)
        panel.grid(alpha=0.3)
        panel.legend(loc="upper center", bbox_to_anchor=(0.5, -0.18), ncols=2, frameon=False,
                     fontsize=8)
    plot.savefig(folder / "time-and-error.png", dpi=80)


def weigh_straight_route(figures_of: Measurer, _: Path) -> None:
    whole = figures_of(SHELL, STRAIGHT)
    wall = figures_of(WallOf(SHELL.shape, SHELL.size), STRAIGHT)
    each = 1e6 * (whole.megabytes - wall.megabytes) / (whole.points - wall.points)
    print_head("Mesh, points", "Peak MB", "For the wall alone", "Bytes a point beyond Distance")
    print_row(title(SHELL, whole), f"{whole.megabytes:.1f}", f"{wall.megabytes:.1f}",
              f"{each - np.float64().nbytes:.0f}")


def compare_on_surfaces(names: list[str], figures_of: Measurer, _: Path) -> None:
    print_comparison_head("relative error")
    for name in names:
        print_comparison(figures_of, Surface(name), SURFACE_METHODS)


def compare_paths(_: Measurer, folder: Path) -> None:
    print_head("Surface, points", "Method", "Seconds before the first path", "Milliseconds a path",
               "Mean / largest relative error")
    for name in "lion", "armadillo":
        for row in measure_paths(folder, name):
            print_row(*row)


def weigh_paths_against_distance(_: Measurer, folder: Path) -> None:
    print_head("Mesh, points", "Seconds for the distance", "For 1,000 paths from vertices",
               "From inside cells")
    for case in [*map(Surface, [*SAMPLES, "armadillo"]), Surface("armadillo", is_tenfold=True),
                 Case("bend", 0.1), Case("bend", 0.04)]:
        print_row(*weigh_paths(folder, case))


def compare_in_shadows(figures_of: Measurer, _: Path) -> None:
    print_comparison_head()
    for case in SHADOWS:
        print_comparison(figures_of, case, ["Defaults", "Extrapolated"])


def compare_plugins(figures_of: Measurer, _: Path) -> None:
    """They take turns, since the machine's speed drifts by more than they differ."""
    print_head("Mesh, points", "Times the compiled plugin's time", "Peak MB, compiled",
               "Peak MB, portable")
    for case in (TENFOLD[1][1], TENFOLD[3][1]):
        turns = [(figures_of(case, "Defaults", turn), figures_of(case, PORTABLE, turn))
                 for turn in range(PLUGIN_TURNS)]
        ratios = [portable.seconds / compiled.seconds for compiled, portable in turns]
        print_row(title(case, turns[0][0]),
                  f"{np.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})",
                  *(f"{got.megabytes:.0f}" for got in turns[0]))


def grow_tenfold(pairs, figures_of, _):
    print_head("Mesh, points", "Seconds", "Peak MB", "Grown to", "Seconds", "Peak MB",
               "Times the points, time, memory")
    for cases in pairs:
        small, large = (figures_of(case, "Defaults") for case in cases)
        growth = (large.points / small.points, large.seconds / small.seconds,
                  large.megabytes / small.megabytes)
        print_row(title(cases[0], small), f"{small.seconds:.2f}", f"{small.megabytes:.0f}",
                  f"{large.points:,}", f"{large.seconds:.2f}", f"{large.megabytes:.0f}",
                  ", ".join(f"{ratio:.1f}" for ratio in growth))


def compare_corrections(figures_of, _):
    corrections = ["None", "Extrapolated", "Sharp"]
    print_head("Mesh, points", *corrections)
    for case in ACCURACY:
        results = [figures_of(case, correction) for correction in corrections]
        print_row(title(case, results[0]),
                  *(f"{got.mean_error:.1e} / {got.largest_error:.1e}" for got in results))


def weigh_soner_loop(figures_of: Measurer, _: Path) -> None:
    print_head("Mesh, points", "Seconds for one solve", "With the loop", "Ratio",
               "Peak MB for one solve", "With the loop")
    for case in SONER:
        once, loop = figures_of(case, "Paper, Robin"), figures_of(case, "Paper, Soner")
        print_row(title(case, once), f"{once.seconds:.2f}", f"{loop.seconds:.2f}",
                  f"{loop.seconds / once.seconds:.1f}", f"{once.megabytes:.0f}",
                  f"{loop.megabytes:.0f}")


def compare_on_images(plugin: str, folder: Path) -> None:
    print_head(*TITLES)
    for row in image_rows(plugin, folder):
        print_row(*row)


def time_macro(plugin: str, _: Path) -> None:
    print_head(*MACRO_TITLES)
    for row in macro_rows(plugin):
        print_row(*row)


def compare_cell_centres(plugin: str, _: Path) -> None:
    """The tests that mesh with OpenFOAM print their errors."""
    tests = Path(__file__).parents[1] / "ParaView/test_openfoam.py"
    if has_openfoam():
        subprocess.run([sys.executable, tests], env={**os.environ, "HCD_PLUGIN": plugin},
                       check=True)


TABLES = {
    "peers": compare_with_peers,
    "straight": weigh_straight_route,
    "scaling": functools.partial(grow_tenfold, TENFOLD),
    "accuracy": compare_corrections,
    "soner": weigh_soner_loop,
    "surface": functools.partial(compare_on_surfaces, ["armadillo"]),
    "small-surfaces": functools.partial(compare_on_surfaces, SAMPLES),
    "surface-scaling": functools.partial(
        grow_tenfold, [(Surface("armadillo"), Surface("armadillo", is_tenfold=True))]),
    "paths": compare_paths,
    "path-cost": weigh_paths_against_distance,
    "shadows": compare_in_shadows,
    "portable": compare_plugins,
    "ranks": measure_ranks,
}
# These load the plugin in processes of their own.
SEPARATE_TABLES = {"images": compare_on_images, "centres": compare_cell_centres,
                   "macro": time_macro}
NAMES = [*TABLES, *SEPARATE_TABLES]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plugin")
    parser.add_argument("folder", type=Path, help="keeps the meshes, and gets the plot")
    parser.add_argument("tables", nargs="*", help=f"any of {', '.join(NAMES)}; all by default")
    arguments = parser.parse_args()
    if set(arguments.tables) - set(NAMES):
        parser.error(f"the tables are {', '.join(NAMES)}")
    folder = arguments.folder.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    simple.LoadPlugin(arguments.plugin, remote=False, ns=vars(simple))

    @functools.cache
    def figures_of(case, method, _turn=0):
        if method == MESH_WAVE:
            return measure_mesh_wave(folder, case)
        if method == PORTABLE:
            return measure(str(folder / "portable/HopfColeDistance.py"), folder, case, "Defaults")
        return measure(arguments.plugin, folder, case, method)

    for table in arguments.tables or NAMES:
        if table in SEPARATE_TABLES:
            SEPARATE_TABLES[table](arguments.plugin, folder)
        else:
            TABLES[table](figures_of, folder)


if __name__ == "__main__":
    main()
