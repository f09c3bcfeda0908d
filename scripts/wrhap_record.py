from typing import Any

from chinookflow.formats.netcdf import write_netcdf
from chinookflow.jobs import logged
from chinookflow.models.wrhap.record import observed_broods

snakemake: Any
with logged(snakemake):
    write_netcdf(observed_broods(), snakemake.output.record, snakemake.params)
