from typing import Any

from chinookflow.datasets.sources import fetch_all
from chinookflow.formats.netcdf import write_netcdf
from chinookflow.jobs import logged
from chinookflow.models.sit.r_inputs import read_prepared_flow

snakemake: Any
with logged(snakemake):
    drivers = read_prepared_flow(fetch_all(snakemake.params.sources))
    write_netcdf(drivers, snakemake.output.drivers, snakemake.params)
