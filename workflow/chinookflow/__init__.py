"""From CalSim and HEC-5Q output to Sacramento River Chinook salmon populations."""

from importlib import import_module
from typing import Any

__all__ = ["InputError", "__version__", "open_study"]
__version__ = "0.1.0"


def __getattr__(name: str) -> Any:
    """The Python API loads on first use, so that a job does not pay for it."""
    if name not in __all__:
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
    return getattr(import_module(f"{__name__}.api"), name)
