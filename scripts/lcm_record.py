from typing import Any

from chinookflow.formats.netcdf import write_netcdf
from chinookflow.jobs import logged
from chinookflow.models.lcm.record import observed_record
from chinookflow.models.lcm.settings import CalibrationSettings

snakemake: Any
with logged(snakemake):
    record = observed_record(CalibrationSettings(**snakemake.params.settings).observations)
    write_netcdf(record, snakemake.output.record, snakemake.params)
