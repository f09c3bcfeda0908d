from typing import Any

from chinookflow.formats.netcdf import read_netcdf, write_netcdf
from chinookflow.jobs import logged
from chinookflow.models.sit.settings import SitSettings
from chinookflow.models.sit.simulate import seed_returns

snakemake: Any
with logged(snakemake):
    paths = {name: snakemake.input[name] for name in ("habitat", "baseline")}
    inputs = {name: read_netcdf(path) for name, path in paths.items()}
    seeds = seed_returns(inputs, snakemake.wildcards.run, SitSettings(**snakemake.params.settings))
    write_netcdf(seeds, snakemake.output.seeds, snakemake.params, paths.values())
