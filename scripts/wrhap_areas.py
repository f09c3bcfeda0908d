from typing import Any

from chinookflow.formats.netcdf import write_netcdf
from chinookflow.jobs import logged
from chinookflow.models.wrhap.areas import area_curves
from chinookflow.models.wrhap.settings import WrhapSettings

snakemake: Any
with logged(snakemake):
    own = WrhapSettings(areas=snakemake.params.curves).areas
    write_netcdf(area_curves(own), snakemake.output.areas, snakemake.params)
