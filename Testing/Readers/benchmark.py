"""Times the readers on a ball of tetrahedra, beside ParaView's own reader of the same mesh as text.

Run it as: HCD_PLUGIN=path/to/HopfColeDistance.so pvpython Testing/Readers/benchmark.py
"""
import ctypes
import re
import subprocess
import tempfile
import time
from pathlib import Path

from support import simple

BALL = """SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, 1};
Physical Surface("wall") = {1}; Physical Volume("fluid") = {1};
Mesh.Algorithm3D = 10; Mesh.Optimize = 0;
"""
FORMS = {"ParaView's .vtk, text": ("vtk", "vtk"), "MSH 4.1, text": ("msh", "msh41"),
         "MSH 4.1, binary": ("msh", "msh41", "-bin"), "MSH 2.2, text": ("msh", "msh22"),
         "MSH 2.2, binary": ("msh", "msh22", "-bin"), "SU2": ("su2", "su2")}


def gmsh(*arguments: object) -> None:
    subprocess.run(["gmsh", "-v", "1", *map(str, arguments)], check=True)


def megabytes(field: str) -> float:
    return int(re.findall(field + r":\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


def measure(path: Path) -> tuple[float, float]:
    """The processor's seconds and the peak memory, each for a million cells."""
    reader = simple.OpenDataFile(str(path))
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")  # forgets the peak so far
    before, start = megabytes("VmRSS"), time.process_time()
    reader.UpdatePipeline()
    seconds, peak = time.process_time() - start, megabytes("VmHWM") - before
    millions = reader.GetDataInformation().GetNumberOfCells() / 1e6
    simple.Delete(reader)
    return seconds / millions, peak / millions


def main(folder: Path) -> None:
    (folder / "ball.geo").write_text(BALL)
    for size in 0.04, 0.025, 0.016:
        gmsh(folder / "ball.geo", "-3", "-clmax", size, "-bin", "-o", folder / "ball.msh")
        cells = simple.OpenDataFile(str(folder / "ball.msh"))
        cells.UpdatePipeline()
        print(f"{cells.GetDataInformation().GetNumberOfCells()} cells; for each million:")
        simple.Delete(cells)
        reference = None
        for name, (extension, *flags) in FORMS.items():
            path = folder / f"form.{extension}"
            gmsh(folder / "ball.msh", "-save", "-o", path, "-format", *flags)
            seconds, peak = min(measure(path) for _ in range(3))
            reference = reference or seconds
            print(f"  {name:22} {seconds:5.2f} s ({seconds / reference:.2f}x) {peak:4.0f} MB")


with tempfile.TemporaryDirectory() as scratch:
    main(Path(scratch))
