"""OpenFOAM's meshWave, through checkMesh: what asking for wallDistance adds to a run."""
import os
import re
import shutil
import subprocess
import time

import numpy as np
from measure import Figures
from meshes import cells_of, points_of
from vtkmodules.vtkCommonDataModel import VTK_TETRA

SETTINGS = {
    "controlDict": "deltaT 1; writeControl timeStep; writeInterval 1; writeFormat binary;",
    "fvSchemes": "wallDist { method meshWave; } " + " ".join(
        f"{kind}Schemes {{}}" for kind in ("ddt", "grad", "div", "laplacian", "interpolation",
                                           "snGrad")),
    "fvSolution": "",
}


def has_openfoam():
    return bool(shutil.which("checkMesh") and shutil.which("gmshToFoam"))


def run(case_folder, *command):
    """Gives the seconds and the peak megabytes."""
    start = time.perf_counter()
    environment = {"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ}
    process = subprocess.run(["time", "--format=%M", *command], cwd=case_folder, env=environment,
                             capture_output=True, check=True)
    return time.perf_counter() - start, int(process.stderr.split()[-1]) * 1024e-6


def convert(folder, case):
    case_folder = folder / f"foam-{case.shape}-{case.size}"
    boundary = case_folder / "constant/polyMesh/boundary"
    if not boundary.exists():
        (case_folder / "system").mkdir(parents=True, exist_ok=True)
        for name, text in SETTINGS.items():
            header = f"FoamFile {{ version 2.0; format ascii; class dictionary; object {name}; }}"
            (case_folder / "system" / name).write_text(f"{header}\n{text}\n")
        run(case_folder, "gmshToFoam", case.meshed(folder, "msh"))
        boundary.write_text(re.sub(r"(wall\s*{\s*type\s*)patch", r"\1wall", boundary.read_text()))
    return case_folder


def measure_mesh_wave(folder, case):
    """Its error is taken at the cells' centres, and its memory is all of checkMesh's."""
    case_folder = convert(folder, case)
    pairs = [[run(case_folder, "checkMesh", "-noTopology", "-writeFields", f"({field})")
              for field in ("wallDistance", "cellVolume")] for _ in range(5)]
    (seconds, megabytes), (other_seconds, _) = np.median(pairs, axis=0)

    grid = case.load(folder)
    centres = points_of(grid)[cells_of(grid, VTK_TETRA)].mean(axis=1)
    field = next(case_folder.glob("*/wallDistance")).read_bytes()
    start = field.index(b"(", field.index(b"internalField")) + 1
    error = abs(np.frombuffer(field, float, len(centres), start) - case.exact(centres))
    return Figures(grid.GetNumberOfPoints(), seconds - other_seconds, megabytes, error.mean(),
                   error.max())
