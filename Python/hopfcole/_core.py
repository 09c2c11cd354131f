"""Calls the core: its statuses become exceptions, and Ctrl+C stops it."""
from __future__ import annotations

import contextlib
import ctypes
import hashlib
import signal
import threading
import weakref
from typing import Any, Callable, Iterator, NamedTuple, Optional

import numpy as np

from ._blocks import Block
from ._library import Cancelled, Error, InputError, load, pointer

Progress = Callable[[str, float], Optional[bool]]
# Blocks, and calls: each names a function of hcd_problem, and gives its other arguments.
Problem = tuple[list[Block], list[tuple]]


class Output(NamedTuple):
    """One array of the core. It exists if all that it `needs` was asked for, or came about."""

    getter: str
    field: str = ""
    needs: tuple[str, ...] = ()
    width: int = 1
    dtype: type = np.float64

    def empty(self, count: int) -> np.ndarray:
        return np.empty((count, self.width) if self.width > 1 else count, self.dtype)


OUTPUTS = {
    "point": {
        "Distance": Output("field", "FIELD_DISTANCE"),
        "ViscousDistance": Output("field", "FIELD_VISCOUS_DISTANCE", ("phi",)),
        "Phi": Output("field", "FIELD_PHI", ("phi",)),
        "Direction": Output("field", "FIELD_DIRECTION", ("DIRECTION",), 3),
        "SignedDistance": Output("field", "FIELD_SIGNED_DISTANCE", ("SIGNED_DISTANCE",)),
        "NearestWallId": Output("labels", "", ("LABELS",), 1, np.int32),
        "NearestWallPoint": Output("field", "FIELD_NEAREST_POINT", ("NEAREST_POINT",), 3),
        "StraightDistance": Output("field", "FIELD_STRAIGHT_DISTANCE", ("straight",)),
        "ShortestWay": Output("field", "FIELD_SHORTEST_WAY", ("SHORTEST_WAY",)),
        "IsOriginal": Output("originals", "", (), 1, np.bool_)},
    "cell": {
        "Distance": Output("cell_field", "CELL_DISTANCE", ("CELL_DISTANCE",)),
        "NearestWallId": Output("cell_labels", "", ("CELL_DISTANCE", "LABELS"), 1, np.int32),
        "NearestWallPoint": Output("cell_field", "CELL_NEAREST_POINT",
                                   ("CELL_DISTANCE", "NEAREST_POINT"), 3),
        "FirstCellDistance": Output("cell_field", "CELL_FIRST_DISTANCE", ("FIRST_CELL_DISTANCE",))}}


def release(hcd: Any, handles: list[tuple[str, ctypes.c_void_p]]) -> None:
    while handles:
        kind, handle = handles.pop()
        getattr(hcd, f"{kind}_destroy")(handle)


def digest(content: Any, state: Any = None) -> bytes:
    """Of nested lists and dictionaries of arrays and plain values."""
    state = state or hashlib.sha1(usedforsecurity=False)
    if isinstance(content, (dict, list, tuple)):
        for item in content.items() if isinstance(content, dict) else content:
            digest(item, state)
    elif isinstance(content, np.ndarray):
        state.update(f"{content.dtype}{content.shape}".encode())
        state.update(content)
    else:
        state.update(bytes(content) if isinstance(content, ctypes.Structure) else
                     repr(content).encode())
    return state.digest()


class Core:
    """A context, with the objects that are made in it. They go when it does."""

    def __init__(self) -> None:
        self.hcd, self.lock, self.context = load(), threading.RLock(), ctypes.c_void_p()
        self.result = self.tracer = None
        self.report: Any = None
        self.arrays: dict[tuple[str, str], np.ndarray] = {}  # those that no result holds
        self.handles = [("context", self.context)]
        weakref.finalize(self, release, self.hcd, self.handles)
        if self.hcd.context_create(self.context) != self.hcd.OK:
            raise MemoryError

    def call(self, function: str, *arguments: Any) -> None:
        hcd = self.hcd
        with self.lock:
            status = getattr(hcd, function)(*(pointer(argument) if isinstance(argument, np.ndarray)
                                              else argument for argument in arguments))
            if status != hcd.OK:
                kinds = {hcd.CANCELLED: Cancelled, hcd.ERROR_MEMORY: MemoryError,
                         hcd.ERROR_SOLVER: Error}
                message = hcd.context_get_error(self.context).decode(errors="replace")
                raise kinds.get(status, InputError)(message)

    def make(self, kind: str, function: str, *arguments: Any) -> Any:
        self.handles.append((kind, handle := ctypes.c_void_p()))
        self.call(function, *arguments, handle)
        return handle

    @contextlib.contextmanager
    def watched(self, progress: Progress | None) -> Iterator[None]:
        """No exception can pass through C, so one is kept, stops the core, and is raised after."""
        raised: list[BaseException] = []

        def guarded(function: Callable, *arguments: Any) -> Any:
            try:
                return function(*arguments)
            except BaseException as exception:
                raised.append(exception)

        def goes_on(_: Any, stage: bytes, fraction: float) -> bool:
            answer = guarded(progress, stage.decode(), fraction) if progress else None
            return (answer is None or bool(answer)) and not raised

        callback, usual = self.hcd.progress_callback(goes_on), signal.getsignal(signal.SIGINT)
        is_main = threading.current_thread() is threading.main_thread()
        handler: Any = usual if callable(usual) and is_main else None
        self.lock.acquire()
        try:
            self.hcd.context_set_progress(self.context, callback, None)
            if handler:
                signal.signal(signal.SIGINT, lambda *arguments: guarded(handler, *arguments))
            yield
        finally:
            if handler:
                signal.signal(signal.SIGINT, handler)
            self.hcd.context_set_progress(self.context, self.hcd.progress_callback(), None)
            self.lock.release()
            if raised:
                raise raised[0] from None

    def solve(self, stated: Problem, progress: Progress | None, *how: Any) -> Any:
        """`how` gives the kind of object to make, the function, and its further arguments."""
        problem, (blocks, calls) = self.make("problem", "problem_create", self.context), stated
        entry, structs = self.handles[-1], [block.as_struct() for block in blocks]
        try:
            for function, *arguments in [*(("add_block", struct) for struct in structs), *calls]:
                self.call(f"problem_{function}", problem, *arguments)
            with self.watched(progress):
                return self.make(how[0], how[1], problem, *how[2:])
        finally:
            self.handles.remove(entry)
            release(self.hcd, [entry])
