from pathlib import Path
from typing import Any

from chinookflow.analysis.comparison import compare
from chinookflow.analysis.tables import write_tables
from chinookflow.formats.netcdf import read_netcdf
from chinookflow.jobs import logged

snakemake: Any
with logged(snakemake):
    params = snakemake.params
    results = zip(params.alternatives, map(read_netcdf, snakemake.input.results), strict=True)
    habitats = dict(zip(params.with_habitat, map(read_netcdf, snakemake.input.habitats), strict=True))
    year_types = {name: read_netcdf(path) for name, path in params.year_types.items()}
    write_tables(
        compare(results, params.baseline), habitats, year_types, [Path(path) for path in snakemake.output.tables]
    )
