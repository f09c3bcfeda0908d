from typing import Any

from chinookflow.datasets.sources import TableFile
from chinookflow.formats.netcdf import write_netcdf
from chinookflow.jobs import logged
from chinookflow.models.egg_mortality.redds import redd_shares

snakemake: Any
with logged(snakemake):
    table = next((TableFile(**source) for source in snakemake.params.sources), None)
    write_netcdf(redd_shares(table), snakemake.output.redds, snakemake.params)
