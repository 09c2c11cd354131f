"""What a run gives: its arrays, a report in words, and paths on request."""
from __future__ import annotations

import ctypes
import warnings
from typing import Any, NamedTuple

import numpy as np

from ._arrays import KINDS, plain, points_of
from ._core import Core, Progress
from ._library import DistanceWarning, in_c, load


class Paths(NamedTuple):
    """One entry for each start. One that has no path gets no corners, and the length NaN."""

    corners: list[np.ndarray]
    lengths: np.ndarray
    warnings: list[str]


def array_property(name: str, kind: str = "point") -> Any:
    return property(lambda self: self.array(name, kind), doc=f"The {kind} array {name}.")


def copy_of(values: Any, count: int) -> np.ndarray:
    return np.ctypeslib.as_array(values, (count,)).copy() if count else np.empty(0)


def texts_of(count: int, texts: Any) -> list[str]:
    return [text.decode(errors="replace") for text in texts[:count]] if count else []


class Result:
    """The arrays run over the caller's points or cells; those of a composite, block after block.

    They are NaN where the wall cannot be reached. One that was not asked for raises AttributeError.

    Attributes:
        warnings: what was also issued as `DistanceWarning`.
        wall, periods, accuracy, summary: in words, what was wall, how the mesh repeats, how good
            the distance is, and all of it in short.
        viscosity, correction, solver, iterations, residuals: of the Hopf-Cole solve, if any.
        error_max, error_mean: against the reference, or NaN.
    """

    distance: np.ndarray = array_property("Distance")
    viscous_distance: np.ndarray = array_property("ViscousDistance")
    phi: np.ndarray = array_property("Phi")
    direction: np.ndarray = array_property("Direction")
    signed_distance: np.ndarray = array_property("SignedDistance")
    nearest_wall_id: np.ndarray = array_property("NearestWallId")
    nearest_wall_point: np.ndarray = array_property("NearestWallPoint")
    exact_distance: np.ndarray = array_property("ExactDistance")
    error: np.ndarray = array_property("Error")
    cell_distance: np.ndarray = array_property("Distance", "cell")
    first_cell_distance: np.ndarray = array_property("FirstCellDistance", "cell")

    def __init__(self, case: dict[str, Any], mesh: list[dict], has_wall_faces: bool):
        self._starts = {kind: np.cumsum([0] + [own[f"{kind}_count"] for own in mesh])
                        for kind in KINDS[:2]}
        self._arrays: dict[str, dict[str, Any]] = {kind: {} for kind in KINDS}
        self._case, self._has_wall_faces = case, has_wall_faces
        self._tracer: tuple[Core, Any] | None = None

    def _add_array(self, dataset: int, given: Any, place: Any) -> None:
        """The hcd_add_array of a run. Of the patches, only the wall's faces get an array."""
        array, hcd = given.contents, load()
        name, kind = array.name.decode(), KINDS[array.association]
        arrays, starts = self._arrays[kind], self._starts.get(kind, [0, array.count])
        if name == "FirstCellDistance" and self._has_wall_faces and dataset == 1:
            del arrays[name]
            starts, dataset = [0, array.count], 0
        if array.components == 0:
            arrays[name] = texts_of(array.text_count, array.texts)
        elif dataset < len(starts) - 1:
            if name not in arrays:
                dtype = {hcd.DOUBLE: "f8", hcd.INT32: "i4", hcd.INT64: "i8"}[array.values.type]
                shape = (starts[-1], array.components)[:1 + (array.components > 1)]
                arrays[name] = self.distance if array.values.data else np.empty(shape, dtype)
            place[0] = arrays[name][starts[max(dataset, 0)]:].ctypes.data

    def _take_report(self, report: Any) -> None:
        solve = report.solve.contents
        self.warnings: list[str] = texts_of(solve.warning_count, solve.warnings)
        self.wall, self.periods, self.accuracy, self.summary, self.correction, self.solver = \
            texts_of(6, [report.wall, report.periods, report.accuracy, report.summary,
                         report.correction, report.solver])
        self.viscosity: float = solve.viscosity
        self.iterations: int = solve.iterations
        self.residuals: np.ndarray = copy_of(solve.residuals, solve.iterations)
        self.error_max: float = report.error_max
        self.error_mean: float = report.error_mean

    def names(self, kind: str = "point") -> list[str]:
        """The arrays that there are on each "point" or "cell", by their names in ParaView."""
        return list(self._arrays[kind])

    def array(self, name: str, kind: str = "point") -> np.ndarray:
        """One of `names`."""
        if name not in self._arrays[kind]:
            raise AttributeError(f"This result has no {kind} array {name}, but only "
                                 f"{', '.join(self.names(kind)) or 'others'}. Ask for it with a "
                                 "compute_ option, or choose another scheme, route or reference.")
        return self._arrays[kind][name]

    def split(self, values: np.ndarray, kind: str = "point") -> list[np.ndarray]:
        """Views of an array: one for each dataset of a composite, in its iterator's order."""
        return np.split(values, self._starts[kind][1:-1])

    def shortest_paths(self, starts: Any, progress: Progress | None = None) -> Paths:
        """The path to the wall from each of `starts`, which are rows of coordinates.

        The first call solves once more, and reads the mesh's arrays again. Later calls are quick.
        """
        starts, found = plain(points_of(starts), ("f8",)), ctypes.POINTER(load().paths)()
        if not self._tracer:
            core, stated = Core(), in_c(load().case, self._case)
            tracer = core.make("tracer", "case_create_tracer", stated, progress=progress)
            self._tracer = core, tracer
        core, tracer = self._tracer
        with core.lock:
            places = in_c(ctypes.POINTER(ctypes.c_double), starts)
            core.call("tracer_trace", tracer, len(starts), places, found, progress=progress)
            own = found.contents
            offsets = copy_of(own.offsets, len(starts) + 1)
            corners = copy_of(own.corners, 3 * offsets[-1]).reshape(-1, 3)
            paths = Paths(np.split(corners, offsets[1:])[:-1], copy_of(own.lengths, len(starts)),
                          texts_of(own.warning_count, own.warnings))
        for text in paths.warnings:
            warnings.warn(text, DistanceWarning, stacklevel=2)
        return paths
