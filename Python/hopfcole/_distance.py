"""The one call of the package: from the caller's words to a problem of the core."""
from __future__ import annotations

import ctypes
import warnings
from typing import Any, Mapping, Sequence

import numpy as np

from ._blocks import Block, block_of, points_of
from ._choices import Choices, listed
from ._core import Core, Problem, Progress, digest
from ._image import Image
from ._library import DistanceWarning, InputError, constant, load
from ._result import Result
from ._wall_values import attach, wall_values


class Cache:
    """Give one to each call of a series. A call whose mesh, wall and options are those of the one
    before, by their content, then solves nothing. `solve_count` tells how many did."""

    def __init__(self) -> None:
        self.solve_count, self._key, self._outputs = 0, b"", set[str]()
        self._core: Core | None = None


def is_a(value: Any, kind: str = "vtkDataObject") -> bool:
    return hasattr(value, "IsA") and bool(value.IsA(kind))


def read(mesh: Any, cells: Any, is_free: bool, *arguments: Any) -> list[Block]:
    if not is_a(mesh):
        points = points_of(mesh)
        highest = 2 if is_free else np.shape(mesh)[1]
        blocks = [block_of(points, cells, highest, "Walls" * is_free)]
        blocks[0].core["is_free"] = is_free
        return blocks
    if cells is not None:
        raise InputError("A dataset has its own cells. Leave `cells` out.")
    from ._datasets import blocks_of  # only datasets need VTK
    return blocks_of(mesh, is_free, *arguments)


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
        compute_first_cell_distance: bool = False, compute_shortest_way: bool = False,
        compute_nearest_wall_point: bool = False,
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
        compute_shortest_way: keeps the best distance there is, to compare the result with.
        progress: is called with a stage's name and the share that is done. False stops the solve.
        cache: spares a solve that would repeat the one before.

    Raises:
        InputError: the mesh, the wall or an option is invalid.
        Cancelled, Error, MemoryError: `progress` said to stop, the solver failed, memory ran out.
    """
    hcd, is_straight = load(), constant("ROUTE", route) != 0
    options = hcd.options(
        size=ctypes.sizeof(hcd.options), scheme=constant("SCHEME", scheme), viscosity=viscosity,
        correction=constant("CORRECTION", correction), solver=constant("SOLVER", solver),
        outer_condition=constant("OUTER", outer_condition), tolerance=tolerance,
        max_iterations=max_iterations)
    outputs = {name for name, is_asked in {
        "DIRECTION": compute_direction, "LABELS": compute_nearest_wall_id,
        "SIGNED_DISTANCE": compute_signed_distance, "CELL_DISTANCE": compute_cell_distance,
        "FIRST_CELL_DISTANCE": compute_first_cell_distance, "SHORTEST_WAY": compute_shortest_way,
        "NEAREST_POINT": compute_nearest_wall_point, "WALL_VALUES": wall_arrays
    }.items() if is_asked}
    asked = {role: (np.ravel(ids).tolist(), np.ravel(names).tolist()) for role, ids, names in [
        ("Wall", wall_ids, wall_blocks), ("Obstacle", obstacle_ids, obstacle_blocks),
        ("Periodic", periodic_ids, periodic_blocks)]}

    own = read(mesh, cells, False, is_straight,
               [selector for _, selectors in asked.values() for selector in selectors], assembly)
    if not any(block.count("point") for block in own):
        raise InputError("The mesh is empty. Give it points and cells.")
    free = [] if walls is None else read(walls[0], walls[1], True) if isinstance(walls, tuple) \
        else read(walls, None, True)
    patches = [patch_of(own, role, faces, asked[role][1]) for role, faces
               in zip(asked, [wall, obstacle, periodic]) if faces is not None]
    array = ("point", boundary_array) if isinstance(boundary_array, str) else boundary_array
    wall_arrays = [wall_arrays] if isinstance(wall_arrays, str) else wall_arrays
    if isinstance(wall_arrays, Mapping):
        attach(wall_arrays, patches[:wall is not None] + free)
    rest: list[tuple] = [*(("add_period", period) for period in periods_of(
        periodic_translations, periodic_angle, periodic_axis, periodic_center)),
        ("set_route", constant("ROUTE", route)), ("set_max_distance", max_distance)]

    def survey() -> Choices:
        return Choices(own + patches, free, array, any(ids for ids, _ in asked.values()))

    def choose(choices: Choices) -> Problem:
        choices.choose(asked, bool(array[1]), walls is not None, is_straight)
        return choices.blocks, choices.calls + rest

    choices, image, bits = survey(), None, sum(constant("OUTPUT", name) for name in outputs)
    if len(own) == 1 and "shapes" not in own[0].core and is_a(own[0].dataset, "vtkImageData"):
        image = Image(choices, {role: ids for role, (ids, _) in asked.items()}, progress,
                      route=constant("ROUTE", route), scheme=options.scheme, outputs=bits,
                      max_distance=max_distance, needs_problem=bool(
                          walls is not None or wall_arrays or rest[2:] or any(asked["Periodic"])
                          or asked["Wall"][1] or asked["Obstacle"][1]))
    blocks, calls = problem = choose(choices)
    if choices.is_whole_boundary and is_a(mesh, "vtkUniformGridAMR"):
        raise InputError("The levels of an AMR dataset have no one boundary to take as the wall. "
                         "Choose a wall, or give a surface as the Walls input.")

    is_transformed = image is not None and image.is_transformed
    key = b"" if is_transformed or not cache else digest(
        [[(block.title, block.complete()) for block in blocks], calls, options])
    cache = cache or Cache()
    if not (key and cache._core and cache._key == key and cache._outputs >= outputs):
        cache._core, core = None, image.transform(outputs) if image and is_transformed else Core()
        if not is_transformed:
            core.result = core.solve((blocks, [*calls, ("set_outputs", bits)]), progress, "result",
                                     "problem_solve", options)
            core.report = hcd.result_get_report(core.result).contents
        cache._core, cache._key, cache._outputs = core, key, outputs
        cache.solve_count += 1

    core, solved = cache._core, blocks[:len(own)]
    result = Result(core, own, solved, outputs, choices.describe_wall(core.report.wall_face_count),
                    lambda: choose(survey()) if is_transformed else problem)
    if compute_first_cell_distance and wall is not None:  # that block is no part of the mesh given
        result._arrays["FirstCellDistance", "cell"] = first = np.empty(patches[0].count("cell"))
        core.call("result_get_cell_field", core.result, 1, hcd.CELL_FIRST_DISTANCE, first)
    targets = ["point", "cell"] if compute_cell_distance else ["point"]
    for values in wall_values(core, blocks, solved, wall_arrays, targets, choices.warnings):
        result._keep(*values)
    result.warnings = choices.warnings + result.warnings + later_warnings(core, choices, outputs)
    for text in result.warnings:
        warnings.warn(text, DistanceWarning, stacklevel=2)
    return result


def patch_of(mesh: list[Block], role: str, faces: Any, selectors: list[str]) -> Block:
    """Makes `faces` a block on the mesh's own points, and adds its selector to the role's."""
    name = role.lower()
    if len(mesh) != 1 or is_a(faces):
        raise InputError(f"`{name}` holds point numbers of one dataset. Give a wall with points of "
                         f"its own as `walls`, and choose in a composite with `{name}_blocks`.")
    patch = block_of(mesh[0].complete()["points"], faces, 2, name)
    if patch.count("cell") == 0:
        raise InputError(f"`{name}` is empty. Give it faces, or leave it out.")
    patch.selectors.add(name)
    selectors.append(name)
    return patch


def periods_of(translations: Any, angle: float, axis: Any, centre: Any) -> list[Any]:
    if np.size(translations) % 3:
        raise InputError(f"Periodic Translations has {np.size(translations)} numbers. Give three "
                         "for each periodic translation.")
    period = load().period
    return ([period(tuple(row)) for row in np.reshape(translations, (-1, 3))]
            + [period(angle=angle, axis=tuple(axis), centre=tuple(centre))] * (angle != 0))


def later_warnings(core: Core, choices: Choices, outputs: set[str]) -> list[str]:
    texts = []
    if inner := {f"'{block.name}'" if block.name else "the mesh's own faces"
                 for number, block in enumerate(choices.mesh)
                 if core.hcd.result_count_inner_faces(core.result, number) > 0}:
        texts.append("The whole boundary is wall, but a patch lies inside the mesh, and paths run "
                     f"through it: {listed(sorted(inner))}. If it is a baffle, choose it among the "
                     "Wall Blocks or the Obstacle Blocks, or by its id.")
    if "FIRST_CELL_DISTANCE" in outputs and not choices.has_lower_cells:
        texts.append("FirstCellDistance is shown on the wall's faces, but the input has none, so "
                     "it is all NaN. Load the wall's patches, or use Compute Cell Distance.")
    return texts
