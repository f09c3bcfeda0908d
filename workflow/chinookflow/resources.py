"""The files that ship with chinookflow: the workflow, mappings, parameter sets and short tables."""

from functools import cache
from pathlib import Path
from typing import Any

import yaml

PACKAGE = Path(__file__).resolve().parent
# A wheel carries these files inside the package; a checkout keeps them at its root.
ROOT = PACKAGE / "bundled" if (PACKAGE / "bundled" / "Snakefile").exists() else PACKAGE.parents[1]
RESOURCES = ROOT / "resources"
DEMO_STUDY = ROOT / "config" / "config.yaml"


@cache
def load_resource(name: str) -> dict[str, Any]:
    """A YAML file under resources/. It is shared between callers, so they must not change it."""
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return yaml.load((RESOURCES / name).read_text(encoding="utf-8"), loader)
