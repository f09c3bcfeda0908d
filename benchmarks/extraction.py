"""Time extraction from a full-size, synthetic CalSim 3 file: `python benchmarks/extraction.py [FOLDER]`.

It measures a new process from start to exit: imports, checksum, reading, and writing series.nc. Memory is the
peak of that process and its DSS worker together. With FOLDER, the two files are kept there for the next time.
"""

import contextlib
import statistics
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

from chinookflow.demo.generator import calsim_3
from chinookflow.formats.dss import write_dss
from chinookflow.resources import ROOT

SERIES, REPEATS = 20_000, 5
# The rule's own script, given what Snakemake would give it
JOB = """
import runpy, sys
from types import SimpleNamespace

class Named(dict):
    __getattr__ = dict.get

script, file, output = sys.argv[1:]
params = Named(sources=[{"file": file}], mapping={}, drivers=["sit"], months=("1980-01", "2000-12"))
job = SimpleNamespace(rule="extract", input=[file], output=Named(series=output), log=[output + ".log"], params=params)
runpy.run_path(script, {"snakemake": job})
"""


def seconds(command: list[str]) -> float:
    started = time.perf_counter()
    subprocess.run(command, check=True)
    return time.perf_counter() - started


def peak_mb(command: list[str]) -> float:
    """In a run of its own, since the sampling takes one of the cores."""
    job, peak = psutil.Popen(command), 0
    while job.poll() is None:
        with contextlib.suppress(psutil.Error):  # a process ended between two looks
            peak = max(peak, sum(process.memory_info().rss for process in [job, *job.children(recursive=True)]))
        time.sleep(0.005)
    return peak / 1e6


def main() -> None:
    with TemporaryDirectory() as scratch:
        for version in (7, 6):
            file = Path(sys.argv[1] if sys.argv[1:] else scratch, f"synthetic-calsim3-v{version}.dss")
            if not file.exists():
                write_dss(file, calsim_3(SERIES), version)
            command = [
                sys.executable,
                "-c",
                JOB,
                str(ROOT / "scripts/extract.py"),
                str(file),
                str(Path(scratch, "series.nc")),
            ]
            median = statistics.median(seconds(command) for _ in range(REPEATS))
            print(
                f"DSS {version}, {file.stat().st_size / 1e6:.0f} MB: {median:.2f} s (target 3 s), "
                f"{peak_mb(command):.0f} MB (target 300 MB)"
            )


if __name__ == "__main__":
    main()
