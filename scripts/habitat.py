from typing import Any

from chinookflow.formats.netcdf import read_netcdf, write_netcdf
from chinookflow.habitat.capacity import habitat_of
from chinookflow.habitat.classes import PARTS
from chinookflow.habitat.settings import DensitySettings
from chinookflow.jobs import logged

snakemake: Any
with logged(snakemake):
    inputs, params = snakemake.input, snakemake.params
    tables = {part: read_netcdf(inputs[part]) for part in PARTS}
    stage = next(map(read_netcdf, inputs.stage), None)
    habitat = habitat_of(tables, read_netcdf(inputs.drivers), stage, DensitySettings(**params.densities))
    write_netcdf(habitat, snakemake.output.habitat, params, inputs)
