"""ParaView's filters: they pass their properties to `distance`, and put its arrays on the input."""
from __future__ import annotations

import contextlib
import ctypes
import time
import warnings
from typing import Any, Callable

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonCore import VTK_ID_TYPE, vtkOutputWindow, vtkPoints, vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkCellArray
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
from vtkmodules.vtkCommonMisc import vtkExprTkFunctionParser
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from ._arrays import KINDS
from ._core import Core
from ._datasets import datasets_of, leaves, list_blocks, points_in
from ._distance import Cache, distance, reader_of
from ._library import Cancelled, DistanceWarning, Error, InputError, constant, in_c
from ._result import Result

LEAST_SHARED = 100_000  # VTK slows down with each array that it shares, so small ones are copied
SECONDS_PER_REPORT = 0.05  # observers of progress may redraw a window


def tell(kind: str, text: str) -> None:
    getattr(vtkOutputWindow.GetInstance(), f"Display{kind}Text")(f"Hopf-Cole Distance: {text}\n")


def array_of(association: Any, name: str | None) -> tuple[str, str]:
    """ParaView's menu of arrays cannot be blank, so it has words for no array."""
    return ("cell" if int(association) == 1 else "point",
            name if name and name not in ("Automatic", "None") else "")


def vtk_array(name: str, values: Any) -> Any:
    """It shares the memory of a large NumPy array."""
    if isinstance(values, list):
        array = vtkStringArray()
        for text in values:
            array.InsertNextValue(text)
    else:
        array = numpy_to_vtk(values, deep=values.size < LEAST_SHARED)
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
        self.facts = {"summary": "No distance was computed."}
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

    def SetArray(self, association: int, name: str | None, port: str, role: str) -> None:
        self.array, self.is_free, self.role = array_of(association, name), port == "Walls", role

    def GetIds(self) -> list[int]:
        core, count = Core(), ctypes.c_int()
        ids = (ctypes.c_int32 * core.hcd.MOST_IDS)()
        case = {"size": ctypes.sizeof(core.hcd.case), "id_array": self.array[1],
                "id_association": KINDS.index(self.array[0])}
        with contextlib.suppress(Error):  # a run explains why
            found = [] if self.input(0) is None else datasets_of(self.input(0), reader_of(case))
            case["datasets"] = [{**dataset, "is_free": self.is_free} for dataset in found]
            core.call("case_list_ids", core.context, in_c(core.hcd.case, case),
                      constant("ROLE", self.role), ids, count)
        return ids[:count.value]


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
        mesh, options, self.result = self.input(0), dict(self.settings), None
        copy_blocks(mesh, output)
        targets = [entry[0] for entry in list_blocks(output, True)]
        if not any(data.GetNumberOfPoints() for data in targets):
            return []
        formula = options.pop("reference_expression")
        value_at = parse(formula) if options["reference"] == "Expression" else None

        def owner(dataset: int, kind: int) -> Any:
            return (output if dataset < 0 else targets[dataset]).GetAttributesAsFieldData(kind)

        def evaluate(dataset: int, values: Any) -> None:
            for point in range(targets[dataset].GetNumberOfPoints()):
                values[point] = value_at and value_at(targets[dataset].GetPoint(point))

        self.cache._hooks = {"evaluate_reference": evaluate, "remove_array": lambda dataset, array:
                             owner(dataset, array[0].association).RemoveArray(array[0].name)}
        options["reference_array"] = options["reference_array"][1]
        result = distance(mesh, walls=self.input(1), progress=self.progress, cache=self.cache,
                          **options)
        for number, kind in enumerate(KINDS):
            for name in result.names(kind):
                values = result.array(name, kind)
                for dataset, part in [(-1, values)] if kind == "field" else \
                        enumerate(result.split(values, kind)):
                    owner(dataset, number).AddArray(vtk_array(name, part))
        for data in targets:
            data.GetPointData().SetActiveScalars("Distance")
        self.facts, self.result = vars(result), result
        return result.warnings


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
        paths = producer.result.shortest_paths(np.concatenate([np.empty((0, 3)), *(
            points_in(data, {}) for data, _ in leaves(self.input(1)))]), self.progress)
        sizes = np.array(list(map(len, paths.corners)), np.int64)
        found, points, lines = np.flatnonzero(sizes), vtkPoints(), vtkCellArray()
        points.SetData(numpy_to_vtk(np.concatenate([np.empty((0, 3)), *paths.corners])))
        lines.SetData(*(numpy_to_vtk(own, deep=True, array_type=VTK_ID_TYPE)
                        for own in (np.cumsum([0, *sizes[found]]), np.arange(sizes.sum()))))
        output.SetPoints(points)
        output.SetLines(lines)
        output.GetCellData().AddArray(vtk_array("Length", paths.lengths[found]))
        output.GetCellData().AddArray(vtk_array("StartId", found))
        return paths.warnings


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


def parse(formula: str) -> Callable[[Any], float]:
    parser = vtkExprTkFunctionParser()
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
    parser.SetFunction(formula)
    if not formula or not parser.IsScalarResult():
        raise InputError(f"The Reference Expression '{formula}' does not parse. Write a number in "
                         "terms of x, y and z, such as sqrt(x^2 + y^2) - 1.")
    return value_at
