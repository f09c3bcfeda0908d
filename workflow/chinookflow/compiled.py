"""Compiling the models with numba."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba

F = TypeVar("F", bound=Callable[..., Any])
Record = Any  # one element of a structured array, whose fields numba exposes by name


def compiled(function: F) -> F:
    """For the equations. Inlined, they cost nothing for being small functions.

    They cannot make arrays, only fill them. In return numba counts no references, which took a quarter of the time.
    """
    return numba.njit(error_model="numpy", forceinline=True, _nrt=False)(function)


def compiled_once(function: F) -> F:
    """For the functions that Python calls: compiled on first use, and kept on disk.

    numba would notice an edit only in the function's own file, and go on using stale code for the
    equations that it calls. So each version of a model has a cache folder of its own.
    """
    folder, usual = Path(function.__code__.co_filename).parent, numba.config.CACHE_DIR
    sources = hashlib.sha256(b"".join(file.read_bytes() for file in [*sorted(folder.glob("*.py")), Path(__file__)]))
    numba.config.CACHE_DIR = str(Path(usual or folder / "__pycache__", sources.hexdigest()[:16]))
    try:
        return numba.njit(error_model="numpy", cache=True)(function)
    finally:
        numba.config.CACHE_DIR = usual
