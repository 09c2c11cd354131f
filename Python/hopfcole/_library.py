"""Loads libhcd, and reads its constants, structs and functions from hcd.h, their one home."""
from __future__ import annotations

import ctypes
import functools
import os
import platform
import re
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np

FOLDER = Path(__file__).resolve().parent
C_TYPES: dict[str, Any] = {
    "void": None, "bool": ctypes.c_bool, "char": ctypes.c_char, "int": ctypes.c_int,
    "unsigned": ctypes.c_uint, "size_t": ctypes.c_size_t, "double": ctypes.c_double,
    "uint8_t": ctypes.c_uint8, "int32_t": ctypes.c_int32, "int64_t": ctypes.c_int64,
    "hcd_index": ctypes.c_int32, "hcd_progress_callback": ctypes.CFUNCTYPE(
        ctypes.c_bool, ctypes.c_void_p, ctypes.c_char_p, ctypes.c_double)}


class Error(RuntimeError):
    """No distance could be computed. The text gives the cause and the cure."""


class InputError(Error, ValueError):
    """The mesh, the wall or an option is invalid."""


class Cancelled(Error):
    """The `progress` function asked to stop."""


class DistanceWarning(UserWarning):
    """There is a result, but it may not be the one that was meant."""


def declared(declaration: str, types: dict[str, Any]) -> list[tuple[str, Any]]:
    """The names and types in a declaration such as `const double *first, second[3]`."""
    base, names = re.sub(r"\bconst\b", " ", declaration).split(None, 1)
    found = []
    for stars, name, lengths in re.findall(r"([* ]*)(\w+)((?:\[\d+\])*)", names):
        kind = types.get(base) if "*" in stars else types[base]  # a handle is opaque
        for _ in range(stars.count("*")):
            kind = (ctypes.c_void_p if kind is None else
                    ctypes.c_char_p if kind is ctypes.c_char else ctypes.POINTER(kind))
        for length in reversed(re.findall(r"\d+", lengths)):
            kind = kind * int(length)
        found.append((name, kind))
    return found


def open_library() -> ctypes.CDLL:
    path = FOLDER / "libraries" / ("hcd.dll" if os.name == "nt" else "libhcd.so")
    try:
        # The host may have a METIS or a BLAS of its own, whose functions must not answer for ours.
        return ctypes.CDLL(str(path), getattr(os, "RTLD_DEEPBIND", 0))
    except OSError as fault:
        system = " ".join([platform.system(), platform.machine(), *platform.libc_ver()]).strip()
        raise Error(f"HopfColeDistance's library does not load on this system ({system}): {fault}. "
                    "Unpack the whole folder again, or build it on this system with "
                    "scripts/bundle.") from None


@functools.lru_cache(maxsize=None)
def load() -> SimpleNamespace:
    """All that hcd.h declares, without the prefix: `hcd.OK`, `hcd.block`, `hcd.problem_solve`."""
    library, types, found = open_library(), dict(C_TYPES), dict[str, Any]()
    header = re.sub(r"/\*.*?\*/", " ", (FOLDER / "hcd.h").read_text("utf-8"), flags=re.DOTALL)
    for kind, name, body in re.findall(r"typedef (enum|struct) (\w+) \{(.*?)\}", header, re.DOTALL):
        if kind == "struct":
            fields = [field for line in body.split(";")[:-1] for field in declared(line, types)]
            types[name] = type(name, (ctypes.Structure,), {"_fields_": fields})
            continue
        types[name], value = ctypes.c_int, -1
        for constant, given in re.findall(r"(\w+)(?: = (-?\d+))?", body):
            found[constant] = value = int(given) if given else value + 1
    for head, parameters in re.findall(r"^HCD_API ([^(]*)\((.*?)\);", header, re.DOTALL | re.M):
        (name, result), = declared(head, types)
        found[name] = function = getattr(library, name)
        function.restype = result
        function.argtypes = [declared(parameter, types)[0][1]
                             for parameter in parameters.split(",") if parameter != "void"]
    return SimpleNamespace(**{name[4:]: value for name, value in {**types, **found}.items()
                              if name.lower().startswith("hcd_")})


def constant(prefix: str, name: str) -> int:
    """HCD_SCHEME_PAPER_LUMPED for "SCHEME" and "paper lumped"."""
    choices = names_of(prefix)
    for value, choice in choices.items():
        if choice == str(name).lower().replace("_", " "):
            return value
    raise InputError(f"{name!r} is no {prefix.lower()} option. Choose one of: "
                     f"{', '.join(choices.values())}.")


def names_of(prefix: str) -> dict[int, str]:
    return {value: name[len(prefix) + 1:].lower().replace("_", " ")
            for name, value in vars(load()).items() if name.startswith(prefix + "_")}


def pointer(values: np.ndarray | None) -> Any:
    """To a contiguous array, with its type, which ctypes then checks against the header's."""
    if values is None:
        return None
    return values.ctypes.data_as(ctypes.POINTER(np.ctypeslib.as_ctypes_type(values.dtype)))
