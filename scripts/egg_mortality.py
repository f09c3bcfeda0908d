from typing import Any

from chinookflow.formats.netcdf import read_netcdf, write_netcdf
from chinookflow.jobs import logged
from chinookflow.models.egg_mortality.settings import EggOverrides
from chinookflow.models.egg_mortality.simulate import simulate

snakemake: Any
with logged(snakemake):
    inputs = {name: read_netcdf(path) for name, path in snakemake.input.items()}
    result = simulate(**inputs, settings=EggOverrides(**snakemake.params.settings))
    write_netcdf(result, snakemake.output.result, snakemake.params, snakemake.input)
