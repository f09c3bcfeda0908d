from typing import Any

from chinookflow.analysis.sensitivity import evaluate
from chinookflow.formats.netcdf import read_netcdf, write_netcdf
from chinookflow.jobs import logged
from chinookflow.models.sensitivity import SensitivitySettings
from chinookflow.study import Models

snakemake: Any
with logged(snakemake):
    analysis = SensitivitySettings(**snakemake.params.analysis)
    settings = getattr(Models(**{analysis.model: snakemake.params.settings}), analysis.model)
    inputs = {name: read_netcdf(path) for name, path in snakemake.input.items()}
    trials = evaluate(analysis, int(snakemake.wildcards.job), inputs, settings)
    write_netcdf(trials, snakemake.output.trials, snakemake.params, snakemake.input)
