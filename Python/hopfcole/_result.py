"""What a solve gives: arrays, which are made when first asked for, and a report in words."""
from __future__ import annotations

import ctypes
from typing import Any, NamedTuple

import numpy as np

from ._blocks import Block, offsets_of
from ._core import Core
from ._library import names_of


class Output(NamedTuple):
    """One array of the core. It exists if all that it `needs` was asked for, or came about."""

    getter: str
    field: str = ""
    needs: tuple[str, ...] = ()
    width: int = 1
    type: type = np.float64


OUTPUTS = {
    "point": {
        "Distance": Output("field", "FIELD_DISTANCE"),
        "ViscousDistance": Output("field", "FIELD_VISCOUS_DISTANCE", ("phi",)),
        "Phi": Output("field", "FIELD_PHI", ("phi",)),
        "Direction": Output("field", "FIELD_DIRECTION", ("DIRECTION",), 3),
        "SignedDistance": Output("field", "FIELD_SIGNED_DISTANCE", ("SIGNED_DISTANCE",)),
        "NearestWallId": Output("labels", "", ("LABELS",), 1, np.int32),
        "StraightDistance": Output("field", "FIELD_STRAIGHT_DISTANCE", ("straight",)),
        "ShortestWay": Output("field", "FIELD_SHORTEST_WAY", ("SHORTEST_WAY",)),
        "IsOriginal": Output("originals", "", (), 1, np.bool_)},
    "cell": {
        "Distance": Output("cell_field", "CELL_DISTANCE", ("CELL_DISTANCE",)),
        "FirstCellDistance": Output("cell_field", "CELL_FIRST_DISTANCE", ("FIRST_CELL_DISTANCE",))}}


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
    straight_distance: np.ndarray = array_property("StraightDistance")
    shortest_way: np.ndarray = array_property("ShortestWay")
    cell_distance: np.ndarray = array_property("Distance", "cell")
    first_cell_distance: np.ndarray = array_property("FirstCellDistance", "cell")

    def __init__(self, core: Core, mesh: list[Block], outputs: set[str], wall: str):
        hcd, report = core.hcd, core.report
        self._core, self._arrays = core, dict[tuple[str, str], np.ndarray]()
        self._starts = {kind: offsets_of(np.array([block.count(kind) for block in mesh]))
                        for kind in OUTPUTS}
        facts = {"phi": report.has_phi, "straight": report.has_straight_distance}
        self._has = outputs | {fact for fact, holds in facts.items() if holds}
        self.warnings: list[str] = [text.decode(errors="replace")
                                    for text in report.warnings[:report.warning_count]]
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
        self.residuals: np.ndarray = np.array(report.residuals[:report.iterations])

    def names(self, kind: str = "point") -> list[str]:
        """The arrays that there are on each "point" or "cell", by their names in ParaView."""
        return [name for name, output in OUTPUTS[kind].items() if self._has >= set(output.needs)]

    def array(self, name: str, kind: str = "point") -> np.ndarray:
        """One of `names`. Each call gives the same array."""
        if name not in self.names(kind):
            raise AttributeError(f"This result has no {kind} array {name}, but only "
                                 f"{', '.join(self.names(kind)) or 'others'}. Ask for it with a "
                                 "compute_ option, or choose another scheme or route.")
        if (name, kind) not in self._arrays:
            output, core, count = OUTPUTS[kind][name], self._core, self._starts[kind][-1]
            shape = (count, output.width) if output.width > 1 else (count,)
            values: np.ndarray = np.empty(shape, output.type)
            field = [getattr(core.hcd, output.field)] if output.field else []
            for block, part in enumerate(self.split(values, kind)):
                core.call(f"result_get_{output.getter}", core.result, block, *field, part)
            self._arrays[name, kind] = values
        return self._arrays[name, kind]

    def split(self, values: np.ndarray, kind: str = "point") -> list[np.ndarray]:
        """Views of an array: one for each dataset of a composite, in its iterator's order."""
        return np.split(values, self._starts[kind][1:-1])


def describe(period: Any) -> str:
    def vector(values: Any) -> str:
        return "(" + ", ".join(f"{value + 0:g}" for value in values) + ")"

    parts = [f"rotation by {period.angle:g} degrees about {vector(period.axis)} through "
             f"{vector(period.centre)}"] * (period.angle != 0)
    return " with ".join(parts + [f"translation {vector(period.translation)}"]
                         * any(period.translation))
