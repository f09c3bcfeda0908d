from typing import Any

from chinookflow.formats.netcdf import read_netcdf, write_netcdf
from chinookflow.jobs import logged
from chinookflow.models.wrhap.settings import WrhapSettings
from chinookflow.models.wrhap.simulate import simulate

snakemake: Any
with logged(snakemake):
    inputs = {name: read_netcdf(path) for name, path in snakemake.input.items()}
    result = simulate(inputs, WrhapSettings(**snakemake.params.settings))
    write_netcdf(result, snakemake.output.result, snakemake.params, snakemake.input)
