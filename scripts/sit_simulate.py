from typing import Any

from chinookflow.formats.netcdf import read_netcdf, write_netcdf
from chinookflow.jobs import logged
from chinookflow.models.sit.settings import SitSettings
from chinookflow.models.sit.simulate import simulate

snakemake: Any
with logged(snakemake):
    paths = {name: path for name, path in snakemake.input.items() if name != "files"}
    inputs = {name: read_netcdf(path) for name, path in paths.items()}
    result = simulate(inputs, snakemake.wildcards.run, SitSettings(**snakemake.params.settings))
    write_netcdf(result, snakemake.output.result, snakemake.params, paths.values())
