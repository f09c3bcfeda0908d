from typing import Any

from chinookflow.datasets.sources import fetch_all
from chinookflow.formats.netcdf import write_netcdf
from chinookflow.jobs import logged
from chinookflow.temperature.hec5q import aggregate
from chinookflow.temperature.settings import TemperatureSettings

snakemake: Any
with logged(snakemake):
    params = snakemake.params
    temperature = aggregate(fetch_all(params.sources), TemperatureSettings(**params.temperature), params.months)
    write_netcdf(temperature, snakemake.output.temperature, params)
