"""Calls the core: its statuses become exceptions, and Ctrl+C stops it."""
from __future__ import annotations

import ctypes
import signal
import threading
import weakref
from functools import partial
from typing import Any, Callable, Optional

from ._library import Cancelled, Error, InputError, load

Progress = Callable[[str, float], Optional[bool]]


def release(hcd: Any, handles: list[tuple[str, ctypes.c_void_p]]) -> None:
    for kind, handle in reversed(handles):
        getattr(hcd, f"{kind}_destroy")(handle)


class Core:
    """A context, with the objects that are made in it. They go when it does."""

    def __init__(self) -> None:
        self.hcd, self.lock, self.context = load(), threading.RLock(), ctypes.c_void_p()
        self.handles, self.raised = [("context", self.context)], list[BaseException]()
        weakref.finalize(self, release, self.hcd, self.handles)
        if self.hcd.context_create(self.context) != self.hcd.OK:
            raise MemoryError

    def guarded(self, function: Callable) -> Callable[..., bool]:
        """No exception can pass through C, so one is kept, stops the core, and is raised after."""
        raised = self.raised

        def goes_on(_: Any, *arguments: Any) -> bool:
            try:
                answer = function(*arguments)
                return (answer is None or bool(answer)) and not raised
            except BaseException as exception:
                raised.append(exception)
                return False
        return goes_on

    def call(self, function: str, *arguments: Any, progress: Progress | None = None) -> None:
        hcd, usual = self.hcd, signal.getsignal(signal.SIGINT)
        callback = hcd.progress_callback(self.guarded(
            lambda stage, share: progress and progress(stage.decode(), share)))
        is_main = threading.current_thread() is threading.main_thread()
        handler: Any = usual if callable(usual) and is_main else None
        with self.lock:
            try:
                hcd.context_set_progress(self.context, callback, None)
                if handler:
                    signal.signal(signal.SIGINT, self.guarded(partial(handler, signal.SIGINT)))
                status = getattr(hcd, function)(*arguments)
            finally:
                if handler:
                    signal.signal(signal.SIGINT, handler)
            raised, self.raised[:] = self.raised[:], []
            if raised or status != hcd.OK:
                kinds = {hcd.CANCELLED: Cancelled, hcd.ERROR_MEMORY: MemoryError,
                         hcd.ERROR_SOLVER: Error}
                message = hcd.context_get_error(self.context).decode(errors="replace")
                raise raised[0] if raised else kinds.get(status, InputError)(message)

    def make(self, kind: str, function: str, *arguments: Any, **options: Any) -> Any:
        self.handles.append((kind, handle := ctypes.c_void_p()))
        self.call(function, self.context, *arguments, handle, **options)
        return handle
