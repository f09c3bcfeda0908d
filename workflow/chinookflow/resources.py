"""The files that ship with chinookflow: the workflow, mappings, parameter sets and short tables."""

import sys
from collections.abc import Sequence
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


def snakemake_command(study: Path, options: Sequence[str]) -> list[str]:
    """Runs the workflow. `--profile slurm` names the profile that ships, unless a folder has that name."""
    shipped = ROOT / "config" / "profiles" / "slurm"
    given = [
        str(shipped) if (before, each) == ("--profile", "slurm") and not Path(each).exists() else each
        for before, each in zip(["", *options], options, strict=False)
    ]
    cores = [] if any(each.startswith("--profile") for each in given) else ["--cores", "all"]
    ours = [*cores, "--configfile", str(study.absolute()), "--snakefile", str(ROOT / "Snakefile")]
    return [sys.executable, "-m", "snakemake", *ours, *given]
