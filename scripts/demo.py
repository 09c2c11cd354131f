"""The part of scripts/demo that runs in pvpython. That script documents the options."""
import argparse
import sys
from pathlib import Path
from typing import Any

from demo_meshes import list_patches, open_mesh
from HopfColeView import largest, show_distance_and_error, value_range
from paraview import simple
from vtkmodules.vtkCommonCore import vtkLogger

HALF_ANNULUS = Path(__file__).resolve().parent.parent / "data" / "half_annulus.vtk"
HALF_ANNULUS_DISTANCE = ("if(x >= 1, y, sqrt(max(x^2 + y^2 - 1, 0)) + atan2(abs(y), x)"
                         " - acos(min(1 / sqrt(x^2 + y^2), 1)))")


def integers(text: str) -> list[int]:
    return [int(word) for word in text.split(",")]


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/demo", add_help=False)
    parser.add_argument("meshes", nargs="*", type=Path, metavar="MESH")
    parser.add_argument("--wall", type=lambda text: text.split(","), action="extend", default=[],
                        metavar="NAME,...")
    parser.add_argument("--wall-ids", type=integers, action="extend", default=[], metavar="ID,...")
    parser.add_argument("--array", metavar="NAME")
    parser.add_argument("--exact", metavar="EXPRESSION")
    parser.add_argument("--correction", default="Automatic", metavar="NAME",
                        choices=["Automatic", "None", "Extrapolated", "Sharp"])
    parser.add_argument("--output", type=Path, default=Path(), metavar="FOLDER")
    options = parser.parse_intermixed_args()
    if not options.meshes:
        options.meshes = [HALF_ANNULUS]
        if not options.wall_ids and not options.wall:
            options.wall_ids = [1]
            options.exact = options.exact or HALF_ANNULUS_DISTANCE
    return options


def choose_wall(distance: Any, options: argparse.Namespace) -> None:
    mesh = distance.Input
    if options.array:
        if options.array not in mesh.CellData.keys() + mesh.PointData.keys():
            raise RuntimeError(f"it has no array '{options.array}'.")
        on_cells = options.array in mesh.CellData.keys()
        distance.BoundaryArray = ["CELLS" if on_cells else "POINTS", options.array]
    patches = list_patches(mesh)
    choices = [f"--wall takes {', '.join(patches)}."] if patches else []
    if distance.WallIds.Available:
        choices.append(f"--wall-ids takes {', '.join(distance.WallIds.Available)}.")
    offer = " ".join(choices) or "The mesh has no named patches and no ids."
    for name in options.wall:
        if name not in patches:
            raise RuntimeError(f"it has no patch named '{name}'. {offer}")
    if not options.wall and not options.wall_ids:
        print(f"  No wall was given, so the whole boundary is wall. {offer}", flush=True)
    distance.WallBlocks = [selector for name in options.wall for selector in patches[name]]
    distance.WallIds = options.wall_ids


def compute_distance(mesh: Any, options: argparse.Namespace) -> Any:
    distance = simple.HopfColeDistance(Input=mesh, Correction=options.correction,
                                       Reference="Expression" if options.exact else "Shortest Way",
                                       ReferenceExpression=options.exact or "")
    choose_wall(distance, options)
    distance.UpdatePipeline()
    found = value_range(distance, "Distance")
    if not found:
        raise RuntimeError("no distance was computed. The message above says why.")
    if found[1] == 0:
        raise RuntimeError("every point is on the wall or cut off from it. Choose another --wall.")
    return distance


def print_results(distance: Any, exact: str | None) -> None:
    print(f"  wall: {distance.UsedWall}")
    print(f"  viscosity {distance.UsedViscosity:.3g}, correction {distance.UsedCorrection}, "
          f"{distance.Iterations} iterations")
    print(f"  largest distance {largest(distance, 'Distance'):.6g}")
    reference = "the exact distance" if exact else "the shortest path"
    if not value_range(distance, "Error"):
        print(f"  {reference} is not a number at any point, so no error was measured")
        return
    if exact or distance.UsedCorrection != "Sharp":  # which is the shortest path itself
        print(f"  error against {reference}: "
              f"max {distance.ErrorMax:.3g}, mean {distance.ErrorMean:.3g}")
    print(f"  error of the uncorrected Hopf-Cole solution against {reference}: "
          f"max {largest(distance, 'ViscousError'):.3g}")


def save_results(distance: Any, stem: Path) -> None:
    composite = distance.GetDataInformation().IsCompositeDataSet()
    grid = (simple.MergeBlocks(Input=distance, MergePoints=0) if composite
            else simple.AppendDatasets(Input=distance))
    # Debian's ParaView may not read the default mode back: see docs/install.md.
    simple.SaveData(f"{stem}.vtu", grid, DataMode="Binary")
    simple.SaveScreenshot(f"{stem}.png", show_distance_and_error(distance, size=(1200, 520)))
    print(f"  wrote {stem}.vtu and {stem}.png")


def main() -> None:
    options = parse_options()
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_WARNING)  # Slice reports each run
    options.output.mkdir(parents=True, exist_ok=True)
    for path in options.meshes:
        try:
            mesh = open_mesh(path)
            print(f"{path}: {mesh.GetDataInformation().GetNumberOfPoints()} points", flush=True)
            distance = compute_distance(mesh, options)
        except RuntimeError as failure:
            sys.exit(f"{path}: {failure}")
        print_results(distance, options.exact)
        save_results(distance, options.output / f"{path.stem}-distance")


if __name__ == "__main__":
    main()
