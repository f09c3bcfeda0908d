from pathlib import Path
from typing import Any

from chinookflow.analysis.comparison import compare
from chinookflow.analysis.tables import write_tables
from chinookflow.formats.netcdf import read_netcdf
from chinookflow.jobs import logged

snakemake: Any
with logged(snakemake):
    results = zip(snakemake.params.alternatives, map(read_netcdf, snakemake.input.results), strict=True)
    write_tables(compare(results, snakemake.params.baseline), [Path(path) for path in snakemake.output.tables])
