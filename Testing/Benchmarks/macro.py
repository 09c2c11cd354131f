"""The macro's time beside that of ParaView's own views, in pvpython and in the GUI."""
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Iterator

import numpy as np

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
JOB = HERE / "macro_job.py"
OWN_DISPLAY = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1280x800x24 -noreset"]
OPTIONS = ["--no-mpi", "--disable-registry"]
PROGRAMS = {"pvpython": ["pvpython", *OPTIONS, str(JOB)],
            "The GUI": ["paraview", *OPTIONS, f"--script={JOB}", "--exit"]}
RUNS = 3
MACRO_TITLES = ["Program", "Seconds for one view", "For the bare views", "For the macro",
                "Times one view", "Times the bare views"]


def seconds_in(command: list[str], plugin: str) -> list[float]:
    task = {"plugin": str(Path(plugin).resolve()), "mesh": str(ROOT / "data/airfoils.vtk"),
            "macro": str(ROOT / "Plugin/Macros/HopfColeView.py")}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "task.json").write_text(json.dumps(task))
        subprocess.run([*OWN_DISPLAY, *command], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        return list(json.loads(Path(folder, "seconds.json").read_text()))


def macro_rows(plugin: str) -> Iterator[list[str]]:
    """Each ratio is taken within one process."""
    for name, command in PROGRAMS.items():
        view, bare, macro = np.transpose([seconds_in(command, plugin) for _ in range(RUNS)])
        yield [name, *(f"{np.median(runs):.1f}"
                       for runs in (view, bare, macro, macro / view, macro / bare))]
