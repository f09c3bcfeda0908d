from typing import Any

from chinookflow.analysis.sit_calibration.fit import search
from chinookflow.formats.netcdf import read_netcdf, write_netcdf
from chinookflow.jobs import logged
from chinookflow.models.sit.settings import SitSettings

snakemake: Any
with logged(snakemake):
    inputs = {name: read_netcdf(path) for name, path in snakemake.input.items()}
    wildcards, settings = snakemake.wildcards, SitSettings(**snakemake.params.settings)
    found = search(inputs, wildcards.run, settings, int(wildcards.start))
    write_netcdf(found, snakemake.output.search, snakemake.params)
