from typing import Any

from chinookflow.datasets.sources import fetch_all
from chinookflow.formats.netcdf import read_netcdf, write_netcdf
from chinookflow.jobs import logged
from chinookflow.models.egg_mortality.redds import miles_in_use
from chinookflow.temperature.river_miles import at_river_miles
from chinookflow.temperature.settings import RiverMileSettings

snakemake: Any
with logged(snakemake):
    params, miles = snakemake.params, miles_in_use(read_netcdf(snakemake.input.redds))
    temperature = at_river_miles(fetch_all(params.sources), miles, RiverMileSettings(**params.settings))
    write_netcdf(temperature, snakemake.output.temperature, params)
