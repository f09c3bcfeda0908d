from typing import Any

from chinookflow.datasets.sources import fetch_all
from chinookflow.formats.netcdf import read_netcdf, write_netcdf
from chinookflow.hydrology.daily_gauges import daily_gauges
from chinookflow.jobs import logged

snakemake: Any
with logged(snakemake):
    own = fetch_all(snakemake.params.settings.get("tables", []))
    flows, temperature = daily_gauges(read_netcdf(snakemake.input.drivers), own)
    write_netcdf(flows, snakemake.output.flows, snakemake.params)
    write_netcdf(temperature, snakemake.output.temperature, snakemake.params)
