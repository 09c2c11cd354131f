"""Prints the tables for a solve across ranks, from runs of ranks_job.c with one thread a rank."""
import itertools
import os
import subprocess
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
WALLS = {"inner": "In sight", "inlet": "In shadow"}
ACROSS_FOR_EACH_RANK = 25
ACROSS_FOR_RATIOS = 60
SOLVERS = {"Automatic": 0, "Multigrid": 4}
REPEATS = 3
ENVIRONMENT = dict(
    os.environ, OMP_NUM_THREADS="1", OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1",
    OMPI_MCA_rmaps_base_oversubscribe="1", PRTE_MCA_rmaps_default_mapping_policy=":oversubscribe",
    OMPI_MCA_mpi_yield_when_idle="1", OMPI_MCA_btl="self,vader")


def compile_job(library_folder: Path, folder: Path) -> Path:
    job = folder / "ranks_job"
    subprocess.run(["mpicc", "-O2", Path(__file__).with_name("ranks_job.c"), "-o", job,
                    f"-I{ROOT}/Core/include", f"-L{library_folder}", "-lhcd_mpi", "-lm",
                    f"-Wl,-rpath,{library_folder}"], check=True)
    return job


def run(job: Path, across: int, wall: str, holders: int, idle: int = 0,
        solver: str = "Automatic") -> np.ndarray:
    """A row for each rank: seconds, peak megabytes, bytes sent, rounds and the solver's steps."""
    command = ["mpiexec", "-n", holders + idle, job, across, wall, holders, SOLVERS[solver]]
    text = subprocess.check_output(list(map(str, command)), env=ENVIRONMENT, text=True)
    return np.array(sorted(list(map(float, line.split())) for line in text.splitlines()))[:, 1:]


def points(across: int) -> int:
    return (across + 1)**2 * (4 * across + 1)


def print_growth(job: Path) -> None:
    print("\n| Wall | Ranks | Points | Peak MB | Of an empty rank | MB sent | Rounds | Steps | "
          "Multigrid's steps |\n" + "|---" * 9 + "|")
    for wall, title in WALLS.items():
        for count in (1, 2, 4, 8, 16):
            across = round(ACROSS_FOR_EACH_RANK * count**(1 / 3))
            _, megabytes, sent, rounds, steps = run(job, across, wall, count).max(axis=0)
            empty = run(job, across, wall, count, idle=1)[-1, 1]
            multigrid = f"{run(job, across, wall, count, solver='Multigrid')[0, -1]:.0f}"
            print(f"| {title if count == 1 else ''} | {count} | {points(across):,} | "
                  f"{megabytes:.0f} | {empty:.0f} | {sent / 1e6:.1f} | {rounds:.0f} | "
                  f"{steps:.0f} | {multigrid if count > 1 else ''} |", flush=True)


def print_ratios(job: Path) -> None:
    across = ACROSS_FOR_RATIOS
    print(f"\n| Wall, at {points(across):,} points | Solver | Peak MB on 1 rank | Largest of 8 | "
          "Ratio | Seconds on 1 rank | On 2 | Ratio |\n" + "|---" * 8 + "|")
    for (wall, title), solver in itertools.product(WALLS.items(), SOLVERS):
        one, two = np.median([[run(job, across, wall, count, solver=solver).max(axis=0)
                               for count in (1, 2)] for _ in range(REPEATS)], axis=0)
        eight = run(job, across, wall, 8, solver=solver).max(axis=0)
        print(f"| {title} | {solver} | {one[1]:.0f} | {eight[1]:.0f} | {eight[1] / one[1]:.2f} | "
              f"{one[0]:.2f} | {two[0]:.2f} | {one[0] / two[0]:.2f} |", flush=True)


def measure_ranks(_: object, folder: Path) -> None:
    """`folder` lies in the build tree."""
    subprocess.run(["cmake", "--build", folder.parent, "--target", "hcd_mpi"], check=True,
                   stdout=subprocess.DEVNULL)
    job = compile_job(next(folder.parent.glob("*/libhcd_mpi.so")).parent, folder)
    print_growth(job)
    print_ratios(job)
