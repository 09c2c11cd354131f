"""Measures one method on one mesh, in a process of its own."""
import ctypes
import inspect
import multiprocessing
import re
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from methods import METHODS
from paraview import simple

REPEATS = 5
SECONDS_FOR_REPEATS = 10


@dataclass
class Figures:
    points: int
    seconds: float
    megabytes: float
    mean_error: float
    largest_error: float


def megabytes(key):
    return int(re.search(rf"{key}:\s*(\d+)", Path("/proc/self/status").read_text())[1]) * 1024e-6


def measure_here(plugin, folder, case, method):
    inspect.getargspec = inspect.getfullargspec  # ParaView 5.11.0 needs it for a plugin in Python
    simple.LoadPlugin(plugin, remote=False, ns=vars(simple))
    grid = case.load(folder)
    peaks, times = [], []
    while len(times) < REPEATS and sum(times) < SECONDS_FOR_REPEATS:
        call = METHODS[method](grid, folder)  # a new filter has no cache
        ctypes.CDLL(None).malloc_trim(0)  # or the method would reuse freed memory unseen
        Path("/proc/self/clear_refs").write_text("5")  # resets the peak
        before, start = megabytes("VmRSS"), time.perf_counter()
        distance = call()
        times.append(time.perf_counter() - start)
        peaks.append(megabytes("VmHWM") - before)
    error = case.error(distance, grid, folder)
    return Figures(len(distance), np.median(times), peaks[0], error.mean(), error.max())


def measure(plugin, folder, case, method):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(measure_here, plugin, folder, case, method).result()
