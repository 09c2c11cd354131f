"""What a solve gives: arrays, which are made when first asked for, and a report in words."""
from __future__ import annotations

import ctypes
import warnings
from typing import Any, Callable, NamedTuple

import numpy as np

from ._blocks import Block, plain, points_of, split
from ._core import OUTPUTS, Core, Problem, Progress
from ._library import DistanceWarning, names_of


class Paths(NamedTuple):
    """One entry for each start. One that has no path gets no corners, and the length NaN."""

    corners: list[np.ndarray]
    lengths: np.ndarray
    warnings: list[str]


def array_property(name: str, kind: str = "point") -> Any:
    return property(lambda self: self.array(name, kind), doc=f"The {kind} array {name}.")


class Result:
    """The arrays run over the caller's points or cells; those of a composite, block after block.

    They are NaN where the wall cannot be reached. One that was not asked for raises AttributeError.

    Attributes:
        warnings: what was also issued as `DistanceWarning`.
        wall, periods, accuracy: in words, what was wall, how the mesh repeats, and how good the
            distance is.
        viscosity, correction, solver, iterations, residuals: of the Hopf-Cole solve, if any.
    """

    distance: np.ndarray = array_property("Distance")
    viscous_distance: np.ndarray = array_property("ViscousDistance")
    phi: np.ndarray = array_property("Phi")
    direction: np.ndarray = array_property("Direction")
    signed_distance: np.ndarray = array_property("SignedDistance")
    nearest_wall_id: np.ndarray = array_property("NearestWallId")
    nearest_wall_point: np.ndarray = array_property("NearestWallPoint")
    straight_distance: np.ndarray = array_property("StraightDistance")
    shortest_way: np.ndarray = array_property("ShortestWay")
    cell_distance: np.ndarray = array_property("Distance", "cell")
    first_cell_distance: np.ndarray = array_property("FirstCellDistance", "cell")

    def __init__(self, core: Core, mesh: list[Block], solved: list[Block], outputs: set[str],
                 wall: str, problem: Callable[[], Problem]):
        hcd, report = core.hcd, core.report
        self._core, self._mesh, self._solved, self._problem = core, mesh, solved, problem
        self._arrays = dict(core.arrays)
        facts = {"phi": report.has_phi, "straight": report.has_straight_distance}
        has = outputs | {fact for fact, holds in facts.items() if holds}
        self._names = {kind: [name for name, output in table.items() if has >= set(output.needs)]
                       for kind, table in OUTPUTS.items()}
        self.warnings: list[str] = texts_of(report)
        self.wall: str = wall
        self.periods: str = "; ".join(map(describe, report.periods[:report.period_count]))
        text = ctypes.create_string_buffer(1024)
        hcd.describe_accuracy(report, sum(getattr(hcd, f"OUTPUT_{name}") for name in outputs), text,
                              len(text))
        self.accuracy: str = text.value.decode()
        self.viscosity: float = report.viscosity
        self.correction: str = names_of("CORRECTION")[report.correction] * bool(report.correction)
        self.solver: str = names_of("SOLVER")[report.solver] * bool(report.solver)
        self.iterations: int = report.iterations
        self.residuals: np.ndarray = copy_of(report.residuals, report.iterations)

    def names(self, kind: str = "point") -> list[str]:
        """The arrays that there are on each "point" or "cell", by their names in ParaView."""
        return list(self._names[kind])

    def array(self, name: str, kind: str = "point") -> np.ndarray:
        """One of `names`. Each call gives the same array."""
        if name not in self.names(kind):
            raise AttributeError(f"This result has no {kind} array {name}, but only "
                                 f"{', '.join(self.names(kind)) or 'others'}. Ask for it with a "
                                 "compute_ option, or choose another scheme or route.")
        if (name, kind) not in self._arrays:
            output, core = OUTPUTS[kind][name], self._core
            values = output.empty(sum(block.count(kind) for block in self._solved))
            field = [getattr(core.hcd, output.field)] if output.field else []
            for block, part in enumerate(split(values, self._solved, kind)):
                core.call(f"result_get_{output.getter}", core.result, block, *field, part)
            self._keep(name, kind, values)
        return self._arrays[name, kind]

    def _keep(self, name: str, kind: str, values: np.ndarray) -> None:
        if numbers := self._solved[0].numbers:  # only the open part of an image was solved
            part, blank = values, {"f": np.nan, "b": False}.get(values.dtype.kind, -1)
            values = np.full((self._mesh[0].count(kind), *part.shape[1:]), blank, part.dtype)
            values[numbers[kind]] = part
        self._arrays[name, kind] = values
        self._names[kind] += [name] * (name not in self._names[kind])

    def split(self, values: np.ndarray, kind: str = "point") -> list[np.ndarray]:
        """Views of an array: one for each dataset of a composite, in its iterator's order."""
        return split(values, self._mesh, kind)

    def shortest_paths(self, starts: Any, progress: Progress | None = None) -> Paths:
        """The path to the wall from each of `starts`, which are rows of coordinates.

        The first call solves once more, and reads the mesh's arrays again. Later calls are quick.
        """
        core, starts = self._core, plain(points_of(starts), (np.float64,))
        found = ctypes.POINTER(core.hcd.paths)()
        with core.lock:
            core.tracer = core.tracer or core.solve(self._problem(), progress, "tracer",
                                                    "tracer_create")
            with core.watched(progress):
                core.call("tracer_trace", core.tracer, len(starts), starts, found)
            offsets = copy_of(found.contents.offsets, len(starts) + 1)
            corners = copy_of(found.contents.corners, 3 * offsets[-1]).reshape(-1, 3)
            paths = Paths(np.split(corners, offsets[1:])[:-1],
                          copy_of(found.contents.lengths, len(starts)), texts_of(found.contents))
        for text in paths.warnings:
            warnings.warn(text, DistanceWarning, stacklevel=2)
        return paths


def copy_of(values: Any, count: int) -> np.ndarray:
    return np.ctypeslib.as_array(values, (count,)).copy() if count else np.empty(0)


def texts_of(report: Any) -> list[str]:
    return [text.decode(errors="replace") for text in report.warnings[:report.warning_count]]


def describe(period: Any) -> str:
    def vector(values: Any) -> str:
        return "(" + ", ".join(f"{value + 0:g}" for value in values) + ")"

    parts = [f"rotation by {period.angle:g} degrees about {vector(period.axis)} through "
             f"{vector(period.centre)}"] * (period.angle != 0)
    return " with ".join(parts + [f"translation {vector(period.translation)}"]
                         * any(period.translation))
