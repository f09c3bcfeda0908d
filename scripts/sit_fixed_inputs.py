from typing import Any

from chinookflow.datasets.sources import fetch_all
from chinookflow.formats.netcdf import write_netcdf
from chinookflow.jobs import logged
from chinookflow.models.sit.r_inputs import read_baseline, read_habitat

snakemake: Any
with logged(snakemake):
    files, run = fetch_all(snakemake.params.sources), snakemake.wildcards.run
    write_netcdf(read_habitat(files, run), snakemake.output.habitat, snakemake.params)
    write_netcdf(read_baseline(files, run), snakemake.output.baseline, snakemake.params)
