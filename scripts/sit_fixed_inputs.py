from typing import Any

from chinookflow.datasets.sources import fetch_all
from chinookflow.formats.netcdf import write_netcdf
from chinookflow.jobs import logged
from chinookflow.models.sit.r_inputs import read_baseline, read_habitat

snakemake: Any
with logged(snakemake):
    files = fetch_all(snakemake.params.sources)
    write_netcdf(read_habitat(files), snakemake.output.habitat, snakemake.params)
    write_netcdf(read_baseline(files), snakemake.output.baseline, snakemake.params)
