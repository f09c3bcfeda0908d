from typing import Any

from chinookflow.datasets.sources import Source
from chinookflow.formats.netcdf import read_netcdf, write_netcdf
from chinookflow.hydrology.daily_flows import daily_flows
from chinookflow.jobs import logged

snakemake: Any
with logged(snakemake):
    pattern = snakemake.params.pattern
    flows = daily_flows(read_netcdf(snakemake.input.drivers), Source(**pattern) if pattern else None)
    write_netcdf(flows, snakemake.output.flows, snakemake.params)
