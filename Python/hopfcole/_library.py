"""Loads libhcd, and reads its constants, structs and functions from its headers, their one home."""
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
    "hcd_index": ctypes.c_int32}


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
    """All that they declare, without the prefix: `hcd.OK`, `hcd.case`, `hcd.runner_run`."""
    library, types, found = open_library(), dict(C_TYPES), dict[str, Any]()
    header = "".join((FOLDER / name).read_text("utf-8") for name in ("hcd.h", "hcd_case.h"))
    header = re.sub(r"/\*.*?\*/", " ", header, flags=re.S)

    def types_of(parameters: str) -> list[Any]:
        return [declared(each, types)[0][1] for each in parameters.split(",") if each != "void"]

    for kind, name, body, callback, parameters in re.findall(
            r"(enum|struct) (\w*) ?\{(.*?)\}|bool \(\*(\w+)\)\((.*?)\);", header, re.S):
        if callback:
            types[callback] = ctypes.CFUNCTYPE(ctypes.c_bool, *types_of(parameters))
        elif kind == "struct":
            fields = [field for line in body.split(";")[:-1] for field in declared(line, types)]
            types[name] = type(name, (ctypes.Structure,), {"_fields_": fields})
        else:
            types[name], value = ctypes.c_int, -1
            for constant, given in re.findall(r"(\w+)(?: = (-?\d+))?", body):
                found[constant] = value = int(given) if given else value + 1
    for head, parameters in re.findall(r"^HCD_API ([^(]*)\((.*?)\);", header, re.S | re.M):
        (name, result), = declared(head, types)
        found[name] = function = getattr(library, name)
        function.restype, function.argtypes = result, types_of(parameters)
    return SimpleNamespace(**{name[4:]: value for name, value in {**types, **found}.items()
                              if name.lower().startswith("hcd_")})


def constant(prefix: str, name: str) -> int:
    """HCD_SCHEME_PAPER_LUMPED for "SCHEME" and "paper lumped"."""
    choices = {own[len(prefix) + 1:].lower().replace("_", " "): value
               for own, value in vars(load()).items() if own.startswith(prefix + "_")}
    if (word := str(name).lower().replace("_", " ")) in choices:
        return choices[word]
    raise InputError(f"{name!r} is no {prefix.lower()} option. Choose one of: "
                     f"{', '.join(choices)}.")


def type_of(dtype: Any) -> int:
    name = np.dtype(dtype).name
    return getattr(load(), {"float64": "DOUBLE", "float32": "FLOAT"}.get(name, name).upper())


def in_c(kind: Any, value: Any) -> Any:
    """`value` as the C type `kind`. A dictionary is a struct, where a list sets the count that
    stands before it. It points into the NumPy arrays, which must outlive it."""
    if isinstance(value, np.ndarray):
        is_typed = issubclass(kind, ctypes.Structure)
        return kind(value.ctypes.data, type_of(value.dtype)) if is_typed else \
            value.ctypes.data_as(kind)
    if isinstance(value, dict):
        struct, fields = kind(), kind._fields_
        for number, (name, own) in enumerate(fields):
            if value.get(name) is not None:
                setattr(struct, name, in_c(own, value[name]))
                if issubclass(own, ctypes._Pointer):
                    setattr(struct, fields[number - 1][0], len(value[name]))
        return struct
    if isinstance(value, (list, tuple)):
        kind = kind if issubclass(kind, ctypes.Array) else kind._type_ * len(value)
        return kind(*(in_c(kind._type_, item) for item in value))
    if kind is ctypes.c_int32 and kind(int(value)).value != value:  # ctypes would wrap it round
        raise InputError(f"{value!r} is no whole number of 32 bits, as an id or a count must be.")
    return kind(value.encode() if isinstance(value, str) else value)
