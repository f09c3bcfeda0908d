from typing import Any

from chinookflow.formats.netcdf import write_netcdf
from chinookflow.habitat.area_tables import area_table
from chinookflow.habitat.settings import SETTINGS_OF
from chinookflow.jobs import logged

snakemake: Any
with logged(snakemake):
    part, params = snakemake.wildcards.part, snakemake.params
    write_netcdf(area_table(part, SETTINGS_OF[part](**params.settings)), snakemake.output.table, params)
