"""Measures one method on one image. It needs only NumPy and that method, so any Python may run it.

    image_job.py METHOD LABELS.npy DISTANCE.npy STRIDE PLUGIN
"""
import ctypes
import importlib
import re
import sys
import time
from pathlib import Path
from typing import Callable

import numpy as np

OPEN, WALL, OBSTACLE = 0, 1, 2
Call = Callable[[], np.ndarray]


def hopf_cole(labels: np.ndarray, plugin: str, is_input_known: bool) -> Call:
    """The time includes the making of the filter. A mask has its labels on the cells."""
    from paraview import simple
    from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
    from vtkmodules.vtkCommonDataModel import vtkImageData
    simple.LoadPlugin(plugin, remote=False, ns=vars(simple))
    is_mask = int(labels.max() == OBSTACLE)
    image, array = vtkImageData(), numpy_to_vtk(labels.ravel())
    image.SetDimensions(*(size + is_mask for size in labels.shape[::-1]))
    array.SetName("label")
    image.GetAttributes(is_mask).AddArray(array)
    source = simple.TrivialProducer()
    source.GetClientSideObject().SetOutput(image)
    source.UpdatePipeline()
    if is_input_known:
        source.GetDataInformation()

    def call() -> np.ndarray:
        proxy = simple.HopfColeDistance(
            Input=source, BoundaryArray=["CELLS" if is_mask else "POINTS", "label"], WallIds=[WALL],
            ObstacleIds=[OBSTACLE] * is_mask, ComputeCellDistance=is_mask, Scheme="Geometric",
            Reference="None")
        proxy.UpdatePipeline()
        output = proxy.GetClientSideObject().GetOutputDataObject(0)
        return vtk_to_numpy(output.GetAttributes(is_mask).GetArray("Distance"))

    return call


def peer(name: str, labels: np.ndarray) -> Call:
    module, is_measured = importlib.import_module(name), labels != WALL
    if name == "skfmm":
        level = np.ma.MaskedArray(is_measured - 0.5, labels == OBSTACLE)
        return lambda: module.distance(level).filled(np.nan)
    transform = module.edt if name == "edt" else module.distance_transform_edt
    return lambda: transform(is_measured)


def megabytes(key: str) -> float:
    status = Path("/proc/self/status").read_text()
    return int(re.findall(rf"{key}:\s*(\d+)", status)[0]) * 1024e-6


def main(method: str, source: str, target: str, stride: str, plugin: str) -> None:
    labels = np.load(source)
    is_own = method in ("filter", "known")
    call = hopf_cole(labels, plugin, method == "known") if is_own else peer(method, labels)
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before, start, cpu_start = megabytes("VmRSS"), time.perf_counter(), time.process_time()
    distance = call()
    print(time.perf_counter() - start, time.process_time() - cpu_start, megabytes("VmHWM") - before)
    np.save(target, distance.ravel()[::int(stride)])


if __name__ == "__main__":
    main(*sys.argv[1:])
