"""Compiling the models with numba."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
from filelock import FileLock

from chinookflow.fingerprints import checksum_of, files_used_by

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
    source, usual = Path(function.__code__.co_filename), numba.config.CACHE_DIR
    version = checksum_of([file for file in files_used_by(source) if file.suffix == ".py"])
    numba.config.CACHE_DIR = str(Path(usual or source.parent / "__pycache__", version))
    try:
        dispatcher = numba.njit(error_model="numpy", cache=True)(function)
    finally:
        numba.config.CACHE_DIR = usual
    load_or_compile = dispatcher.compile

    def in_turn(signature: Any) -> Any:
        """Or two jobs could each write numba's index, and leave it pointing to the other's code."""
        with FileLock(Path(dispatcher.stats.cache_path, f"{function.__name__}.lock")):
            return load_or_compile(signature)

    dispatcher.compile = in_turn
    return dispatcher
