from typing import Any

from chinookflow.formats.netcdf import read_netcdf, write_netcdf
from chinookflow.jobs import logged
from chinookflow.models.lcm.conditions import INPUTS
from chinookflow.models.lcm.settings import LcmSettings
from chinookflow.models.lcm.simulate import simulate

snakemake: Any
with logged(snakemake):
    paths = {name: path for name, path in snakemake.input.items() if name in INPUTS}
    inputs = {name: read_netcdf(path) for name, path in paths.items()}
    result = simulate(snakemake.wildcards.lcm_run, inputs, LcmSettings(**snakemake.params.settings))
    write_netcdf(result, snakemake.output.result, snakemake.params, paths.values())
