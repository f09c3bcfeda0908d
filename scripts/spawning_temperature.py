from typing import Any

from chinookflow.datasets.sources import fetch_all
from chinookflow.formats.netcdf import read_netcdf, write_netcdf
from chinookflow.jobs import logged
from chinookflow.temperature.spawning import gauged_temperature, spawning_temperature

snakemake: Any
with logged(snakemake):
    params, gauges = snakemake.params, snakemake.input.gauges
    if gauges:
        temperature = gauged_temperature(read_netcdf(gauges[0]))
    else:
        temperature = spawning_temperature(fetch_all(params.sources), params.locations)
    write_netcdf(temperature, snakemake.output.temperature, params, gauges)
