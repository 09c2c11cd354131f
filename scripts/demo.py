"""The part of scripts/demo that runs in pvpython. That script documents the options."""
import argparse
import math
import subprocess
import sys
from pathlib import Path
from typing import Any

from HopfColeView import show_distance_and_error
from paraview import simple

HALF_ANNULUS = Path(__file__).resolve().parent.parent / "data" / "half_annulus.vtk"
HALF_ANNULUS_DISTANCE = ("if(x >= 1, y, sqrt(max(x^2 + y^2 - 1, 0)) + atan2(abs(y), x)"
                         " - acos(min(1 / sqrt(x^2 + y^2), 1)))")


def integers(text: str) -> list[int]:
    return [int(word) for word in text.split(",")]


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/demo", add_help=False)
    parser.add_argument("meshes", nargs="*", type=Path, metavar="MESH")
    parser.add_argument("--wall-ids", type=integers, action="extend", default=[], metavar="ID,...")
    parser.add_argument("--array", metavar="NAME")
    parser.add_argument("--exact", metavar="EXPRESSION")
    parser.add_argument("--correction", default="Automatic", metavar="NAME",
                        choices=["Automatic", "None", "Extrapolated", "Sharp"])
    parser.add_argument("--output", type=Path, default=Path(), metavar="FOLDER")
    options = parser.parse_intermixed_args()
    if not options.meshes:
        options.meshes = [HALF_ANNULUS]
        if not options.wall_ids:
            options.wall_ids = [1]
            options.exact = options.exact or HALF_ANNULUS_DISTANCE
    return options


def open_mesh(path: Path, output: Path) -> Any:
    if not path.exists():
        sys.exit(f"{path}: there is no such file.")
    readable = path
    if path.suffix == ".msh":
        readable = output / f"{path.stem}-mesh.vtk"
        if subprocess.run(["gmsh", path, "-save", "-v", "1", "-o", readable]).returncode:
            sys.exit(f"{path}: Gmsh cannot read it. Save the mesh as .vtk or .vtu.")
    try:
        mesh = simple.OpenDataFile(str(readable))
    except RuntimeError:
        sys.exit(f"{path}: ParaView cannot read it. Save the mesh as .vtk or .vtu.")
    mesh.UpdatePipeline()
    if mesh.GetDataInformation().GetNumberOfCells() == 0:
        sys.exit(f"{path}: no cells could be read from it.")
    return mesh


def compute_distance(mesh: Any, options: argparse.Namespace) -> Any:
    distance = simple.HopfColeDistance(Input=mesh, WallIds=options.wall_ids,
                                       Correction=options.correction)
    if options.array:
        on_cells = options.array in mesh.CellData.keys()
        distance.BoundaryArray = ["CELLS" if on_cells else "POINTS", options.array]
    if options.exact:
        distance.Reference = "Expression"
        distance.ReferenceExpression = options.exact
    distance.UpdatePipeline()
    return distance


def print_results(distance: Any, exact: str | None) -> None:
    correction = distance.UsedCorrection
    print(f"  viscosity {distance.UsedViscosity:.3g}, correction {correction}, "
          f"{distance.Iterations} iterations")
    print(f"  largest distance {distance.PointData['Distance'].GetRange()[1]:.6g}")
    if "Error" not in distance.PointData.keys() or math.isnan(distance.ErrorMax):
        print("  there is no reference to measure an error against: give --exact")
        return
    print(f"  error against {'the exact distance' if exact else 'the straight line to the wall'}: "
          f"max {distance.ErrorMax:.3g}, mean {distance.ErrorMean:.3g}")
    if correction == "Sharp" and not exact:
        print("  Sharp uses that line itself, so this error proves nothing: "
              "give --exact or --correction Extrapolated")


def save_results(distance: Any, stem: Path) -> None:
    composite = distance.GetDataInformation().IsCompositeDataSet()
    grid = (simple.MergeBlocks(Input=distance, MergePoints=0) if composite
            else simple.AppendDatasets(Input=distance))
    # Debian's ParaView may not read the default mode back: see docs/install.md.
    simple.SaveData(f"{stem}.vtu", grid, DataMode="Binary")
    simple.SaveScreenshot(f"{stem}.png", show_distance_and_error(distance, size=(1200, 480)))
    print(f"  wrote {stem}.vtu and {stem}.png")


def main() -> None:
    options = parse_options()
    options.output.mkdir(parents=True, exist_ok=True)
    for path in options.meshes:
        mesh = open_mesh(path, options.output)
        print(f"{path}: {mesh.GetDataInformation().GetNumberOfPoints()} points", flush=True)
        distance = compute_distance(mesh, options)
        if "Distance" not in distance.PointData.keys():
            sys.exit(f"{path}: no distance was computed. The message above says why.")
        print_results(distance, options.exact)
        save_results(distance, options.output / f"{path.stem}-distance")


if __name__ == "__main__":
    main()
