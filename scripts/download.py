from pathlib import Path
from typing import Any

from chinookflow.datasets.sources import fetch_all
from chinookflow.files import write_text
from chinookflow.jobs import logged

snakemake: Any
with logged(snakemake):
    checksums = snakemake.params.checksums
    files = fetch_all({"download": name} for name in checksums)
    lines = (f"{checksum}  {file.origin}\n" for checksum, file in zip(checksums.values(), files, strict=True))
    write_text(Path(snakemake.output.listing), "".join(lines))
