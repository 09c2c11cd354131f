"""The one call of the package: from the caller's words to a case of the core."""
from __future__ import annotations

import ctypes
import functools
import warnings
from typing import Any, Callable, Mapping, Sequence

import numpy as np

from ._arrays import KINDS, attach, dataset_of, patch_of, points_of
from ._core import Core, Progress
from ._library import DistanceWarning, InputError, constant, in_c, load
from ._result import Result


class Cache:
    """Give one to each call of a series. A call whose mesh, wall and options are those of the one
    before, by their content, then solves nothing. `solve_count` tells how many did."""

    def __init__(self) -> None:
        self._core = Core()
        self._runner = self._core.make("runner", "runner_create")
        self._hooks: dict[str, Callable] = {}  # the callbacks that only a filter has

    @property
    def solve_count(self) -> int:
        return self._core.hcd.runner_get_report(self._runner).contents.solve_count


def reader_of(case: dict[str, Any]) -> Callable[[str], bool]:
    """It tells whether the core reads an array's values."""
    stated = in_c(load().case, case)
    return functools.lru_cache(None)(lambda name: load().case_reads_array(stated, name.encode()))


def read(mesh: Any, cells: Any, highest: int | None, *arguments: Any) -> list[dict]:
    if not hasattr(mesh, "IsA"):
        return [dataset_of(points_of(mesh), cells, highest or np.shape(mesh)[1])]
    if cells is not None:
        raise InputError("A dataset has its own cells. Leave `cells` out.")
    from ._datasets import datasets_of  # only these need VTK
    return datasets_of(mesh, *arguments)


def distance(
        mesh: Any, cells: Any = None, *,
        wall: Any = None, wall_ids: Sequence[int] = (), wall_blocks: Sequence[str] = (),
        walls: Any = None,
        obstacle: Any = None, obstacle_ids: Sequence[int] = (), obstacle_blocks: Sequence[str] = (),
        periodic: Any = None, periodic_ids: Sequence[int] = (), periodic_blocks: Sequence[str] = (),
        boundary_array: str | tuple[str, str] = "", assembly: str = "Hierarchy",
        periodic_translations: Any = (), periodic_angle: float = 0,
        periodic_axis: Sequence[float] = (0, 0, 1), periodic_center: Sequence[float] = (0, 0, 0),
        route: str = "inside", max_distance: float = 0, scheme: str = "fitted",
        viscosity: float = 0, correction: str = "automatic", outer_condition: str = "soner",
        solver: str = "automatic", tolerance: float = 1e-4, max_iterations: int = 2000,
        compute_direction: bool = False, compute_nearest_wall_id: bool = False,
        compute_signed_distance: bool = False, compute_cell_distance: bool = False,
        compute_first_cell_distance: bool = False, compute_nearest_wall_point: bool = False,
        reference: str = "none", reference_array: str = "", compute_relative_error: bool = False,
        wall_arrays: Sequence[str] | Mapping[str, Any] = (),
        progress: Progress | None = None, cache: Cache | None = None) -> Result:
    """The length of the shortest path from each point to the wall that stays inside the mesh.

    With no wall chosen, the whole boundary is wall. The options that are not told here are the
    ParaView filter's properties, in snake case: see docs/reference.md.

    Args:
        mesh: a VTK or PyVista dataset or composite; or points, in rows of two or three numbers.
        cells: with points, a row of point numbers for each cell; or such arrays by meshio's names
            of their shapes, as {"quad": ..., "triangle": ...}. Rows of four alone are tetrahedra,
            or quads if the points have two coordinates.
        wall, obstacle, periodic: faces on the mesh's points, given as `cells` are. The wall may
            also be a flat list of point numbers, or a mask of the points.
        walls: a wall with points of its own, anywhere: a dataset, or a pair (points, cells).
        boundary_array: the array that holds the ids: its name, or ("point" or "cell", its name).
        wall_arrays: names of the wall's arrays; or a dictionary of arrays on the points or the
            faces of `wall` or `walls`. `Result.array("Wall_" + name)` has their nearest values.
        reference: "nearest wall", "shortest way" or "array" adds `exact_distance` and `error`.
        progress: is called with a stage's name and the share that is done. False stops the solve.
        cache: spares a solve that would repeat the one before.

    Raises:
        InputError: the mesh, the wall or an option is invalid.
        Cancelled, Error, MemoryError: `progress` said to stop, the solver failed, memory ran out.
    """
    hcd, cache = load(), cache or Cache()
    kind, name = ("point", boundary_array) if isinstance(boundary_array, str) else boundary_array
    roles = dict(wall=(wall, wall_ids, wall_blocks),
                 obstacle=(obstacle, obstacle_ids, obstacle_blocks),
                 periodic=(periodic, periodic_ids, periodic_blocks))
    selectors = [np.ravel(blocks).tolist() + [name] * (faces is not None)
                 for name, (faces, _, blocks) in roles.items()]
    case: dict[str, Any] = dict(
        size=ctypes.sizeof(hcd.case), has_walls=walls is not None,
        id_array=name, id_association=KINDS.index(kind),
        selections=[dict(ids=np.ravel(ids).tolist(), selectors=own)
                    for (_, ids, _), own in zip(roles.values(), selectors)],
        translations=np.ravel(periodic_translations).tolist(),
        rotation=dict(angle=periodic_angle, axis=[*periodic_axis], centre=[*periodic_center]),
        route=constant("ROUTE", route), max_distance=max_distance,
        options=dict(size=ctypes.sizeof(hcd.options), scheme=constant("SCHEME", scheme),
                     viscosity=viscosity, correction=constant("CORRECTION", correction),
                     outer_condition=constant("OUTER", outer_condition), tolerance=tolerance,
                     solver=constant("SOLVER", solver), max_iterations=max_iterations),
        outputs=sum(constant("OUTPUT", name) for name, is_asked in dict(
            direction=compute_direction, labels=compute_nearest_wall_id,
            signed_distance=compute_signed_distance, nearest_point=compute_nearest_wall_point,
            cell_distance=compute_cell_distance, first_cell_distance=compute_first_cell_distance
        ).items() if is_asked),
        needs_relative_error=compute_relative_error, reference=constant("REFERENCE", reference),
        reference_array=reference_array,
        wall_arrays=[wall_arrays] if isinstance(wall_arrays, str) else list(wall_arrays))

    is_read = reader_of(case)
    own = read(mesh, cells, None, is_read, case["route"] != 0, sum(selectors, []), assembly)
    if not any(dataset["point_count"] for dataset in own):
        raise InputError("The mesh is empty. Give it points and cells.")
    free = [] if walls is None else read(
        *(walls if isinstance(walls, tuple) else (walls, None)), 2, is_read)
    if hasattr(mesh, "IsA"):
        from ._datasets import arrays_of
        case.update(arrays=arrays_of(mesh.GetFieldData(), 2, is_read),
                    has_overlaps=mesh.IsA("vtkUniformGridAMR"))
    patches = [patch_of(own, name, faces) for name, (faces, _, _) in roles.items()
               if faces is not None]
    if isinstance(wall_arrays, Mapping):
        attach(wall_arrays, patches[:wall is not None] + free)
    case["datasets"] = own + patches + [{**dataset, "is_free": True} for dataset in free]

    core, result = cache._core, Result(case, own, wall is not None)
    hooks = {name: core.guarded(hook)
             for name, hook in {**cache._hooks, "add_array": result._add_array}.items()}
    with core.lock:
        core.call("runner_run", cache._runner, in_c(hcd.case, {**case, **hooks}), progress=progress)
        result._take_report(hcd.runner_get_report(cache._runner).contents)
    for text in result.warnings:
        warnings.warn(text, DistanceWarning, stacklevel=2)
    return result
