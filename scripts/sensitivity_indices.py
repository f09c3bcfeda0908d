from pathlib import Path
from typing import Any

from chinookflow.analysis.sensitivity import indices, interactions
from chinookflow.files import write_text
from chinookflow.formats.netcdf import read_netcdf
from chinookflow.jobs import logged
from chinookflow.models.sensitivity import SensitivitySettings
from chinookflow.report.sensitivity import render_sensitivity

snakemake: Any
with logged(snakemake):
    analysis, jobs = SensitivitySettings(**snakemake.params.analysis), list(map(read_netcdf, snakemake.input.trials))
    tables = {"indices": indices(analysis, jobs), "interactions": interactions(analysis, jobs)}
    for name, table in tables.items():
        write_text(Path(snakemake.output[name]), table.to_csv(index=False, lineterminator="\n"))
    page = render_sensitivity(snakemake.wildcards.analysis, analysis, jobs[0], *tables.values())
    write_text(Path(snakemake.output.page), page)
