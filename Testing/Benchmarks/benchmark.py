"""Prints the tables of docs/performance.md and docs/method.md, and draws their plot."""
import argparse
import functools
from pathlib import Path

from matplotlib.figure import Figure
from measure import measure
from mesh_wave import has_openfoam, measure_mesh_wave
from meshes import Case
from methods import has_cgal

ANNULUS = Case("annulus", 0.006)
HALF_ANNULUS = Case("half_annulus", 0.006)
SHELL = Case("shell", 0.05)
OWN_MODES = ["Defaults", "Sharp", "MUMPS"]
MESH_WAVE = "OpenFOAM's meshWave"
PEERS = {
    ANNULUS: ["ParaView's fast marching", "CGAL's heat method"],
    HALF_ANNULUS: ["Paper, ν = 0.01", "ParaView's fast marching", "CGAL's heat method"],
    SHELL: ["vtkImplicitPolyDataDistance", "CGAL's AABB tree", MESH_WAVE],
}
TENFOLD = [
    (Case("annulus", 0.0104), Case("annulus", 0.00328)),
    (Case("shell", 0.0618), Case("shell", 0.0279)),
    (Case("layer", 1 / 47), Case("layer", 1 / 101)),
]
ACCURACY = [Case("annulus", 0.024), Case("annulus", 0.012), Case("half_annulus", 0.024),
            Case("half_annulus", 0.012), Case("shell", 0.16), Case("shell", 0.08),
            Case("sphere", 0.02), Case("layer", 1 / 47)]


def print_row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def print_head(*titles):
    print()
    print_row(*titles)
    print("|" + "---|" * len(titles))


def title(case, figures):
    return f"{case.shape.replace('_', ' ').capitalize()}, {figures.points:,}"


def is_installed(method):
    return has_cgal() if "CGAL" in method else has_openfoam() if method == MESH_WAVE else True


def compare_with_peers(figures_of, folder):
    print_head("Mesh, points", "Method", "Seconds", "Times the defaults", "Peak MB", "Mean error",
               "Largest error")
    plot = Figure(figsize=(12, 4.4), layout="constrained")
    for panel, (case, peers) in zip(plot.subplots(1, len(PEERS)), PEERS.items()):
        own = figures_of(case, "Defaults")
        for number, method in enumerate(filter(is_installed, OWN_MODES + peers)):
            got = figures_of(case, method)
            print_row("" if number else title(case, got), method, f"{got.seconds:.2f}",
                      f"{got.seconds / own.seconds:.1f}", f"{got.megabytes:.0f}",
                      f"{got.mean_error:.1e}", f"{got.largest_error:.1e}")
            panel.loglog(got.seconds, got.mean_error, "o" if method in OWN_MODES else "^",
                         markersize=9, label=method)
        panel.set(title=f"{title(case, own)} points", xlabel="seconds", ylabel="mean error")
        panel.margins(0.15)
        panel.grid(alpha=0.3)
        panel.legend(loc="upper center", bbox_to_anchor=(0.5, -0.18), ncols=2, frameon=False,
                     fontsize=8)
    plot.savefig(folder / "time-and-error.png", dpi=80)


def grow_tenfold(figures_of, _):
    print_head("Mesh, points", "Seconds", "Peak MB", "Grown to", "Seconds", "Peak MB",
               "Times the points, time, memory")
    for cases in TENFOLD:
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


TABLES = {"peers": compare_with_peers, "scaling": grow_tenfold, "accuracy": compare_corrections}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plugin")
    parser.add_argument("folder", type=Path, help="keeps the meshes, and gets the plot")
    parser.add_argument("tables", nargs="*", help=f"any of {', '.join(TABLES)}; all by default")
    arguments = parser.parse_args()
    if set(arguments.tables) - set(TABLES):
        parser.error(f"the tables are {', '.join(TABLES)}")
    folder = arguments.folder.resolve()
    folder.mkdir(parents=True, exist_ok=True)

    @functools.cache
    def figures_of(case, method):
        if method == MESH_WAVE:
            return measure_mesh_wave(folder, case)
        return measure(arguments.plugin, folder, case, method)

    for table in arguments.tables or TABLES:
        TABLES[table](figures_of, folder)


if __name__ == "__main__":
    main()
