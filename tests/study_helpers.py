"""Small synthetic studies, of a user's own files."""

import os
from dataclasses import replace

import numpy as np
import yaml

from chinookflow.demo.generator import calsim_ii, hec5q
from chinookflow.demo.scenarios import SCENARIOS, SUFFIX
from chinookflow.demo.writers import write_export
from chinookflow.formats.dss import write_dss

LONG_AGO = (1e9, 1e9)


def write_run(path, source, scenario, first="1978-01", end="2001-01"):
    """`source` is calsim_ii or hec5q."""
    found = []
    for each in source(SCENARIOS[scenario]):
        kept = (each.times >= np.datetime64(first)) & (each.times < np.datetime64(end))
        found.append(replace(each, times=each.times[kept], values=each.values[kept]))
    path.parent.mkdir(parents=True, exist_ok=True)
    write_dss(path, found, 7) if path.suffix == ".dss" else write_export(path, found)
    os.utime(path, LONG_AGO)  # as if unzipped


def write_alternative(folder, scenario, **period):
    files = {"calsim": f"runs/{scenario}/DV{SUFFIX}", "hec5q": f"runs/{scenario}/WQ{SUFFIX}"}
    for source, name in zip((calsim_ii, hec5q), files.values(), strict=True):
        write_run(folder / name, source, scenario, **period)
    return files


def save(study, folder):
    (folder / "study.yaml").write_text(yaml.safe_dump(study, sort_keys=False), encoding="utf-8")


def tables_in(results):
    return {file.name: file.read_bytes() for file in (results / "tables").iterdir()}
