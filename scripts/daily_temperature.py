from typing import Any

from chinookflow.datasets.sources import fetch_all
from chinookflow.formats.netcdf import write_netcdf
from chinookflow.jobs import logged
from chinookflow.temperature.daily import at_places

snakemake: Any
with logged(snakemake):
    params = snakemake.params
    temperature = at_places(fetch_all(params.sources), params.locations, params.takes_months)
    write_netcdf(temperature, snakemake.output.temperature, params)
