from typing import Any

from chinookflow.formats.netcdf import read_netcdf, write_netcdf
from chinookflow.jobs import logged
from chinookflow.models.sit.flow_habitat import habitat_from_flows

snakemake: Any
with logged(snakemake):
    habitat = habitat_from_flows(read_netcdf(snakemake.input.drivers))
    write_netcdf(habitat, snakemake.output.habitat, snakemake.params)
