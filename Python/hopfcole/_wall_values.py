"""The wall's own arrays, at each point's nearest wall point."""
from __future__ import annotations

import ctypes
from typing import Any, Iterable, Iterator, Mapping

import numpy as np

from ._blocks import Block, split
from ._choices import listed
from ._core import Core
from ._library import InputError, pointer

LARGEST_WHOLE_NUMBER = 2**53  # the core holds them as doubles


def attach(arrays: Mapping[str, Any], walls: list[Block]) -> None:
    """Puts the caller's arrays on the one block that is wall."""
    for name, given in arrays.items():
        values = np.asarray(given)
        kinds = [kind for block in walls[:1] for kind in ("point", "cell")
                 if values.shape[:1] == (block.count(kind),) and values.ndim < 3
                 and (kind == "point" or block.dimensions.max() > 0)]
        if len(walls) != 1 or not kinds:
            raise InputError(f"The wall's array '{name}' has the shape {values.shape}. Give a "
                             "value for each point of the mesh or each face of `wall`; or else for "
                             "each point or cell of `walls`.")
        walls[0].arrays[kinds[0]][name] = values.view


def values_in(block: Block, kind: str, name: str) -> np.ndarray | None:
    values = block.arrays[kind][name]() if name in block.arrays[kind] else np.empty(0, object)
    is_whole = values.dtype != object and len(values) >= block.count(kind) > 0
    return values.reshape(len(values), -1) if is_whole else None


def read(core: Core, sources: list[Any], name: str, kind: str, mesh: list[Block],
         onto: str) -> np.ndarray:
    """`sources` has an array or None for each block."""
    given = [values for values in sources if values is not None]
    widths = sorted({values.shape[1] for values in given})
    is_discrete = all(values.dtype.kind != "f" for values in given)
    if len(widths) > 1:
        raise InputError(f"The wall's array '{name}' has {widths[0]} components in one block and "
                         f"{widths[-1]} in another. Rename one of them.")
    copies = [None if values is None else np.ascontiguousarray(values, float) for values in sources]
    if is_discrete and max(abs(values * 1.0).max() for values in given) >= LARGEST_WHOLE_NUMBER:
        raise InputError(f"The wall's array '{name}' has whole numbers from 2^53 up, which would "
                         "be rounded. Number its values anew.")
    result = np.empty((sum(block.count(onto) for block in mesh), widths[0]))
    pointers = ctypes.POINTER(ctypes.c_double) * len(sources)
    targets = pointers(*map(pointer, split(result, mesh, onto)))
    request = core.hcd.wall_array(
        ctypes.sizeof(core.hcd.wall_array), widths[0], kind == "cell", is_discrete,
        pointers(*map(pointer, copies)), **{f"at_{onto}s": targets})
    core.call("result_get_wall_values", core.result, request)
    result = result if widths[0] > 1 else result[:, 0]
    return np.nan_to_num(result, nan=-1).astype(np.int64) if is_discrete else result


def wall_values(core: Core, blocks: list[Block], mesh: list[Block], names: Iterable[str],
                targets: list[str], warnings: list[str]) -> Iterator[tuple[str, str, np.ndarray]]:
    """For each of `names`, its array on each of the `targets`, "point" and perhaps "cell"."""
    holders = [block for number, block in enumerate(blocks)
               if core.hcd.result_holds_wall(core.result, number)]
    for name in sorted(set(names)):
        sources = {kind: [values_in(block, kind, name) if block in holders else None
                          for block in blocks] for kind in ("point", "cell")}
        kinds = [kind for kind, own in sources.items() if any(each is not None for each in own)]
        if not kinds:
            points, cells = (listed(sorted({own for block in holders for own in block.arrays[kind]
                                            if values_in(block, kind, own) is not None}))
                             for kind in sources)
            raise InputError(f"The wall has no array '{name}'. Its point arrays: {points}. Its "
                             f"cell arrays: {cells}. Choose Wall Arrays among those, or load that "
                             "one in the reader.")
        for onto in targets:  # where the wall has both kinds, each takes its own
            kind = onto if onto in kinds else kinds[0]
            yield f"Wall_{name}", onto, read(core, sources[kind], name, kind, mesh, onto)
        if without := {f"'{block.name}'" for block, values in zip(blocks, sources[kinds[0]])
                       if block in holders and values is None}:
            warnings.append(f"Part of the wall has no array '{name}': {listed(sorted(without))}. "
                            f"Wall_{name} is NaN, or -1, where that part is nearest.")
