from typing import Any

from chinookflow.formats.netcdf import read_netcdf, write_netcdf
from chinookflow.jobs import logged
from chinookflow.models.sit.settings import SitSettings
from chinookflow.models.sit.simulate import seed_returns

snakemake: Any
with logged(snakemake):
    inputs = {name: read_netcdf(path) for name, path in snakemake.input.items()}
    settings = SitSettings(parameters=snakemake.params.parameters)
    seeds = seed_returns(**inputs, run=snakemake.wildcards.run, settings=settings)
    write_netcdf(seeds, snakemake.output.seeds, snakemake.params, snakemake.input)
