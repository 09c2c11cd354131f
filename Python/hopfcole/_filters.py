"""ParaView's filters: they pass their properties to `distance`, and put its arrays on the input."""
from __future__ import annotations

import textwrap
import time
import warnings
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonCore import VTK_ID_TYPE, vtkOutputWindow, vtkPoints, vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkCellArray
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
from vtkmodules.vtkCommonMisc import vtkExprTkFunctionParser
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from ._blocks import Block, offsets_of
from ._choices import Choices, counted, listed, scalars
from ._datasets import arrays_of, blocks_of, coordinates, leaves, list_blocks
from ._distance import Cache, distance
from ._library import Cancelled, DistanceWarning, Error, InputError
from ._result import Result

LEDGER = "HopfColeArrays"  # lists the arrays of a run, so that a later one can remove them
NOT_SHOWN = {"StraightDistance", "ShortestWay", "IsOriginal"}
OWN_REFERENCES = {"Nearest Wall": "StraightDistance", "Shortest Way": "ShortestWay"}
SOLVER_NAMES = {"mumps": "MUMPS", "hypre": "hypre"}
LINE_WIDTH = 32  # the panel's box neither wraps nor scrolls
SECONDS_PER_REPORT = 0.05  # observers of progress may redraw a window


def tell(kind: str, text: str) -> None:
    getattr(vtkOutputWindow.GetInstance(), f"Display{kind}Text")(f"Hopf-Cole Distance: {text}\n")


def array_of(association: Any, name: str | None) -> tuple[str, str]:
    """ParaView's menu of arrays cannot be blank, so it has words for no array."""
    return ("cell" if int(association) == 1 else "point",
            name if name and name not in ("Automatic", "None") else "")


def vtk_array(name: str, values: Any) -> Any:
    """It shares the memory of a NumPy array."""
    if isinstance(values, (str, list)):
        array = vtkStringArray()
        for text in [values] if isinstance(values, str) else values:
            array.InsertNextValue(text)
    else:
        array = numpy_to_vtk(np.atleast_1d(values))
    array.SetName(name)
    return array


class Filter(VTKPythonAlgorithmBase):
    """The proxies of _panel.py set `settings`, and read `facts`, by their properties' names."""

    DEFAULTS: dict[str, Any] = {}

    def __init__(self) -> None:
        super().__init__(nInputPorts=2)
        self.settings = dict(self.DEFAULTS)
        self.facts: dict[str, Any] = {}
        self.reported = 0.0

    def FillInputPortInformation(self, port: int, info: Any) -> int:
        info.Append(self.INPUT_REQUIRED_DATA_TYPE(), "vtkDataSet")
        info.Append(self.INPUT_REQUIRED_DATA_TYPE(), "vtkCompositeDataSet")
        info.Set(self.INPUT_IS_OPTIONAL(), port)
        return 1

    def RequestUpdateExtent(self, request: Any, inputs: Any, outputs: Any) -> int:
        """The distance in a part of a grid depends on all of it."""
        for info in (port.GetInformationObject(0) for port in inputs):
            if info and info.Has(Pipeline.WHOLE_EXTENT()):
                info.Set(Pipeline.UPDATE_EXTENT(), info.Get(Pipeline.WHOLE_EXTENT()), 6)
        return 1

    def SetWallsConnection(self, second: Any) -> None:
        self.SetInputConnection(1, second)

    SetStartsConnection = SetWallsConnection

    def input(self, port: int) -> Any:
        return self.GetInputDataObject(port, 0) if self.GetNumberOfInputConnections(port) else None

    def progress(self, stage: str, fraction: float) -> bool:
        if time.monotonic() - self.reported > SECONDS_PER_REPORT:
            self.reported = time.monotonic()
            self.SetProgressText(stage)
            self.UpdateProgress(fraction)
        return not self.GetAbortExecute()

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        output = self.GetOutputData(outputs, 0)
        self.facts = {"Summary": "No distance was computed."}
        ranks = vtkMultiProcessController.GetGlobalController()
        try:
            if ranks and ranks.GetNumberOfProcesses() > 1:
                raise Error("The portable plugin runs on one rank. Start ParaView without MPI, or "
                            "load the compiled plugin, HopfColeDistance.so.")
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", DistanceWarning)
                for text in self.run(output):
                    tell("Warning", text)
        except (Cancelled, KeyboardInterrupt):
            # The pipeline then runs the filter again at the next update, and that run must go on.
            self.SetAbortExecute(0)
            self.SetAbortOutput(True)
            output.Initialize()
            tell("Warning", "The run was aborted, so the output is empty.")
        except (Error, MemoryError) as fault:
            output.Initialize()
            tell("Error", str(fault) or "Memory ran out. Delete other data, or use a coarser mesh.")
        return 1  # a 0 would make the executive bury the message under a dump of its request


class IdLister(Filter):
    """Lists on the server the ids that the panel offers. It never runs."""

    def SetArray(self, association: int, name: str | None, is_free: int) -> None:
        self.array, self.is_free = array_of(association, name), bool(is_free)

    def GetIds(self) -> list[int]:
        try:
            blocks = [] if self.input(0) is None else blocks_of(self.input(0), self.is_free)
            return Choices(blocks, [], self.array, True).ids_in(blocks)
        except Error:
            return []  # a run explains why


class Distance(Filter):
    def __init__(self) -> None:
        super().__init__()
        self.OutputType, self.cache = "vtkDataObject", Cache()
        self.result: Result | None = None

    def GetSolveCount(self) -> int:
        return self.cache.solve_count

    def RequestDataObject(self, request: Any, inputs: Any, outputs: Any) -> int:
        mesh, output = self.input(0), self.GetOutputData(outputs, 0)
        if mesh is not None and (output is None or output.GetClassName() != mesh.GetClassName()):
            outputs.GetInformationObject(0).Set(mesh.DATA_OBJECT(), mesh.NewInstance())
        return 1

    def run(self, output: Any) -> list[str]:
        mesh, settings, self.result = self.input(0), self.settings, None
        copy_blocks(mesh, output)
        targets = [entry[0] for entry in list_blocks(output, True)]
        if not any(data.GetNumberOfPoints() for data in targets):
            return []
        exact = given_reference(settings, mesh, targets)
        options = {name: value for name, value in settings.items()
                   if not name.startswith(("reference", "compute_relative_error"))}
        result = distance(mesh, walls=self.input(1), progress=self.progress, cache=self.cache,
                          compute_shortest_way=settings["reference"] == "Shortest Way", **options)

        arrays = {(kind, name): result.array(name, kind) for kind in ("point", "cell")
                  for name in result.names(kind) if name not in NOT_SHOWN}
        errors = errors_of(result, exact, settings)
        arrays.update({("point", name): values for name, values in errors.items()})
        error = errors.get("Error", np.empty(0))
        known = result.array("IsOriginal") & np.isfinite(error) if errors else np.empty(0, bool)
        fields: dict[str, Any] = {"Wall": result.wall, "Accuracy": result.accuracy}
        fields.update({"Periods": result.periods} if result.periods else {})
        solve = {"Viscosity": result.viscosity, "Iterations": np.int32(result.iterations),
                 "Residuals": result.residuals, "Correction": result.correction.title(),
                 "Solver": SOLVER_NAMES.get(result.solver, result.solver.title())}
        fields.update(solve if result.solver else {})
        fields.update(ErrorMax=error.max(where=known, initial=0) if known.any() else np.nan,
                      ErrorMean=error.mean(where=known) if known.any() else np.nan)
        self.facts = {**solve, **fields, "Iterations": result.iterations}
        self.facts["Summary"] = summary_of(self.facts, settings)
        self.result = result
        return result.warnings + write(output, targets, result, arrays, fields)


class ShortestPaths(Filter):
    def run(self, output: Any) -> list[str]:
        producer = self.GetInputAlgorithm(0, 0)
        while producer.IsA("vtkPVPostFilter"):  # ParaView puts one after each filter
            producer = producer.GetInputAlgorithm(0, 0)
        if not isinstance(producer, Distance):
            raise Error("The input is not a Hopf-Cole Distance filter, so its wall is unknown. "
                        "Choose that filter itself as the Input, with no other filter or file "
                        "between.")
        if producer.result is None:
            raise Error("Hopf-Cole Distance has failed, so there are no paths. Mend its error "
                        "first.")
        paths = producer.result.shortest_paths(all_points(self.input(1)), self.progress)
        sizes = np.array(list(map(len, paths.corners)), np.int64)
        found, points, lines = np.flatnonzero(sizes), vtkPoints(), vtkCellArray()
        points.SetData(numpy_to_vtk(np.concatenate([np.empty((0, 3)), *paths.corners])))
        lines.SetData(*(numpy_to_vtk(own, deep=True, array_type=VTK_ID_TYPE)
                        for own in (offsets_of(sizes[found]), np.arange(sizes.sum()))))
        output.SetPoints(points)
        output.SetLines(lines)
        output.GetCellData().AddArray(vtk_array("Length", paths.lengths[found]))
        output.GetCellData().AddArray(vtk_array("StartId", found))
        return paths.warnings


def all_points(root: Any) -> np.ndarray:
    return np.concatenate([np.empty((0, 3)), *(coordinates(data, {}) for data, _ in leaves(root)
                                               if data.GetNumberOfPoints())])


def copy_blocks(source: Any, target: Any) -> None:
    """The copy shares the arrays, but none of the datasets."""
    if not source.IsA("vtkCompositeDataSet"):
        return target.ShallowCopy(source)
    target.CopyStructure(source)
    target.GetFieldData().ShallowCopy(source.GetFieldData())
    for data, place in leaves(source):
        copy = data.NewInstance()
        copy.ShallowCopy(data)
        target.SetDataSet(place, copy)


def write(output: Any, targets: list[Any], result: Result, arrays: dict, fields: dict) -> list[str]:
    """Removes an earlier run's arrays, adds this one's, and warns of the input's that are lost."""
    owners = [("field", output.GetFieldData(), fields)]
    for kind in ("point", "cell"):
        parts = {name: result.split(values, kind) for (own, name), values in arrays.items()
                 if own == kind}
        owners += [(kind, data.GetPointData() if kind == "point" else data.GetCellData(),
                    {name: views[number] for name, views in parts.items()})
                   for number, data in enumerate(targets)]
    ledger = output.GetFieldData().GetAbstractArray(LEDGER)
    earlier = set(map(ledger.GetValue, range(ledger.GetNumberOfValues()))) if ledger else set()
    added, lost = set(), set()
    for kind, owner, new in owners:
        for name in arrays_of(owner):
            if f"{kind} array '{name}'" in earlier:
                owner.RemoveArray(name)
            elif name in new:
                lost.add(f"{kind} array '{name}'")
        for name, values in new.items():
            owner.AddArray(vtk_array(name, values))
            added.add(f"{kind} array '{name}'")
        if kind == "point":
            owner.SetActiveScalars("Distance")
    output.GetFieldData().AddArray(vtk_array(LEDGER, sorted(added)))
    return ["The filter's results have these names, so the input's own are replaced or left out: "
            f"{listed(sorted(lost))}. To keep them, apply Rename Arrays first."] * bool(lost)


def given_reference(settings: dict[str, Any], root: Any, mesh: list[Any]) -> np.ndarray | None:
    """The user's own exact distance, from an array or an expression."""
    if settings["reference"] == "Array":
        name = settings["reference_array"][1]
        parts = [scalars(Block({"point_count": data.GetNumberOfPoints()}, arrays={
            "point": arrays_of(data.GetPointData())}), "point", name) for data in mesh]
        if all(part is None for part in parts):
            raise InputError(f"The mesh has no point array '{name}'. Choose another Reference "
                             "Array.")
        return np.concatenate([np.full(data.GetNumberOfPoints(), np.nan) if part is None else part
                               for data, part in zip(mesh, parts)], dtype=float)
    if settings["reference"] != "Expression":
        return None
    parser, expression = vtkExprTkFunctionParser(), settings["reference_expression"]
    for event in ("ErrorEvent", "WarningEvent"):  # the user gets one message, from the filter
        parser.AddObserver(event, lambda *_: None)
    parser.ReplaceInvalidValuesOn()
    parser.SetReplacementValue(np.nan)

    def value_at(place: Any) -> float:
        for axis, value in zip("xyz", place):
            parser.SetScalarVariableValue(axis, value)
        return parser.GetScalarResult()

    for axis in "xyz":
        parser.SetScalarVariableValue(axis, 0)
    parser.SetFunction(expression)
    if not expression or not parser.IsScalarResult():
        raise InputError(f"The Reference Expression '{expression}' does not parse. Write a number "
                         "in terms of x, y and z, such as sqrt(x^2 + y^2) - 1.")
    return np.array(list(map(value_at, all_points(root))))


def errors_of(result: Result, exact: np.ndarray | None, settings: dict) -> dict[str, np.ndarray]:
    own = OWN_REFERENCES.get(settings["reference"])
    exact = result.array(own) if own and own in result.names() else exact
    if exact is None:
        return {}
    errors = {"ExactDistance": exact, "Error": result.distance - exact}
    np.abs(errors["Error"], out=errors["Error"])
    if own == "ShortestWay" and result._core.report.is_marched:  # it is then the distance itself
        is_known = ~np.isnan(result.straight_distance) | (result.distance == 0)
        errors["Error"] = np.where(is_known, 0.0, np.nan)
    if "ViscousDistance" in result.names():
        errors["ViscousError"] = abs(result.viscous_distance - exact)
    if settings["compute_relative_error"]:
        # On the wall the reference is 0, or its rounding noise, and the ratio would mean nothing.
        is_on_wall = (result.distance == 0) & ~np.isnan(errors["Error"])
        with np.errstate(all="ignore"):
            errors["RelativeError"] = np.where(is_on_wall, 0, errors["Error"] / abs(exact))
    return errors


def summary_of(facts: dict[str, Any], settings: dict[str, Any]) -> str:
    wall, end = facts["Wall"], facts["Wall"].rfind("), ", 0, 3 * LINE_WIDTH // 2 + 3)
    lines = [wall if len(wall) <= 2 * LINE_WIDTH or end < 0 else wall[:end] + ") and more",
             facts.get("Periods", ""), *facts["Accuracy"].splitlines()]
    # An error that is 0 by construction must not pass for evidence.
    is_void = facts["Correction"] in ("Sharp", "") and settings["reference"] in OWN_REFERENCES
    if not np.isnan(facts["ErrorMax"]) and not is_void:
        lines.append(f"Error max {facts['ErrorMax']:.3g}, mean {facts['ErrorMean']:.3g}")
    if settings["route"] == "Straight":
        lines.append("Route Straight")
    elif facts["Solver"]:
        lines += [f"Correction {facts['Correction']}", f"Viscosity {facts['Viscosity']:.3g}",
                  f"{facts['Solver']}, {counted(facts['Iterations'], 'iteration')}"]
    return "\n".join(part for line in lines for part in textwrap.wrap(
        line, LINE_WIDTH, break_long_words=False, break_on_hyphens=False))
