from pathlib import Path
from typing import Any

from chinookflow.analysis.comparison import compare
from chinookflow.files import write_text
from chinookflow.formats.netcdf import read_netcdf
from chinookflow.jobs import logged
from chinookflow.report.page import render

snakemake: Any
with logged(snakemake):
    params = snakemake.params
    results = zip(params.alternatives, map(read_netcdf, snakemake.input.results), strict=True)
    habitats = dict(zip(params.with_habitat, map(read_netcdf, snakemake.input.habitats), strict=True))
    comparisons = compare(results, params.baseline)
    year_types = {name: read_netcdf(path) for name, path in params.year_types.items()}
    page = render(comparisons, habitats, year_types, params.baseline, params.title, params.notes, params.labels)
    write_text(Path(snakemake.output.page), page)
