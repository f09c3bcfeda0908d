from typing import Any

from chinookflow.datasets.sources import TableFile, fetch_all
from chinookflow.formats.netcdf import write_netcdf
from chinookflow.hydrology.year_types import year_types
from chinookflow.jobs import logged

snakemake: Any
with logged(snakemake):
    params = snakemake.params
    if params.role == "calsim":
        types = year_types(None, fetch_all(params.sources))
    else:
        types = year_types(next((TableFile(**source) for source in params.sources), None), [])
    write_netcdf(types, snakemake.output.types, params)
