"""Labelled images, beside SciPy, edt and scikit-fmm where a Python has them."""
import os
import subprocess
import sys
from pathlib import Path
from typing import Iterator

import numpy as np
from image_job import OBSTACLE, OPEN, WALL

PYTHONS = [sys.executable, *filter(None, [os.environ.get("HCD_PEER_PYTHON")])]
OWN = {"filter": "This filter", "known": "The same, on a known input"}
NAMES = {**OWN, "scipy.ndimage": "SciPy", "edt": "edt", "skfmm": "scikit-fmm"}
TITLES = ("Image", "Method", "Seconds", "CPU seconds", "Bytes a voxel", "Mean error",
          "Largest error")
Scene = tuple[np.ndarray, int, np.ndarray]  # the labels, and the exact distance at every n-th voxel


def with_brute_force(is_wall: np.ndarray) -> Scene:
    is_buried = np.ones_like(is_wall)
    for axis in range(3):
        is_buried &= np.roll(is_wall, 1, axis) & np.roll(is_wall, -1, axis)
    skin, stride = np.argwhere(is_wall & ~is_buried).astype(float), is_wall.size // 101
    squares = (skin**2).sum(axis=1)
    samples = np.column_stack(np.unravel_index(range(0, is_wall.size, stride), is_wall.shape))
    exact = np.sqrt([(squares - 2 * (skin @ x)).min() + x @ x for x in samples])
    return is_wall.astype(np.uint8), stride, exact * ~is_wall.ravel()[::stride]


def grains() -> Scene:
    is_wall = np.zeros((256,) * 3, bool)
    ball = ((np.indices((17,) * 3) - 8)**2).sum(axis=0) <= 64
    for z, y, x in np.random.default_rng(1).integers(0, 240, (1000, 3)):
        is_wall[z:z + 17, y:y + 17, x:x + 17] |= ball
    return with_brute_force(is_wall)


def ellipsoid() -> Scene:
    z, y, x = np.ogrid[-256:256, -256:256, -256:256]
    return with_brute_force((z / 100)**2 + (y / 140)**2 < 1 - (x / 180)**2)


def bent_channel() -> Scene:
    """A U, from the end of one leg. The path turns at (40, 88) and at (88, 88)."""
    z, y, x = np.indices((64, 128, 128)) + 0.5
    is_open = ((abs(z - 32) < 24) & (abs(y - 64) < 56) & (abs(x - 64) < 56)
               & ((abs(x - 64) > 24) | (y > 88)))
    labels = np.where(is_open, np.where((y < 9) & (x < 40), WALL, OPEN), OBSTACLE)
    exact = np.select([x < 40, y > 88], [y - 9, 79 + np.hypot(x - 40, y - 88)],
                      127 + np.hypot(x - 88, y - 88))
    return labels.astype(np.uint8), 1, np.where(labels == OPEN, exact, np.nan).ravel()


SCENES = [("Grains, 256³", grains, ["known", "scipy.ndimage", "edt"]),
          ("Ellipsoid, 512³", ellipsoid, ["known", "edt"]),
          ("U-shaped mask, 128 × 128 × 64", bent_channel, ["skfmm"])]


def pythons_with(module: str) -> list[str]:
    return [python for python in PYTHONS if module in OWN or subprocess.run(
        [python, "-c", f"import {module}"], capture_output=True).returncode == 0]


def image_rows(plugin: str, folder: Path) -> Iterator[list[str]]:
    files = folder / "labels.npy", folder / "distance.npy"
    for title, make, peers in SCENES:
        labels, stride, exact = make()
        np.save(files[0], labels)
        for method in "filter", *peers:
            for python in pythons_with(method)[:1]:
                printed = subprocess.check_output(
                    [python, "-B", Path(__file__).with_name("image_job.py"), method, *files,
                     str(stride), plugin], text=True)
                seconds, cpu_seconds, megabytes = map(float, printed.split()[-3:])
                error = abs(np.load(files[1]) - exact)[~np.isnan(exact)]
                yield [title * (method == "filter"), NAMES[method], f"{seconds:.2f}",
                       f"{cpu_seconds:.2f}", f"{1e6 * megabytes / labels.size:.1f}",
                       f"{error.mean():.1e}", f"{error.max():.1e}"]
    for file in files:
        file.unlink()
