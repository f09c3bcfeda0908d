from typing import Any

from chinookflow.datasets.sources import fetch_all
from chinookflow.formats.netcdf import write_netcdf
from chinookflow.jobs import logged
from chinookflow.models.sit.r_inputs import read_prepared_temperature

snakemake: Any
with logged(snakemake):
    temperature = read_prepared_temperature(fetch_all(snakemake.params.sources))
    write_netcdf(temperature, snakemake.output.temperature, snakemake.params)
