"""What every rule's script shares: a log, and a message in place of a traceback."""

import gc
import sys
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from chinookflow import __version__
from chinookflow.errors import InputError

ERROR = "Error: "


@contextmanager
def logged(snakemake: Any) -> Iterator[None]:
    started = time.perf_counter()
    with Path(snakemake.log[0]).open("w", encoding="utf-8", buffering=1) as log:
        print(f"chinookflow {__version__}, rule {snakemake.rule}", file=log)
        for verb, files in (("Reads", snakemake.input), ("Writes", snakemake.output)):
            log.writelines(f"{verb} {file}\n" for file in files)
        log.writelines(f"With {name} = {value}\n" for name, value in snakemake.params.items())
        try:
            yield
        except (InputError, OSError) as error:
            alternative = snakemake.wildcards.get("alternative")
            remedy = ". Check the disk's free space and your rights." if isinstance(error, OSError) else ""
            message = f"{ERROR}{f'[{alternative}] ' if alternative else ''}{error}{remedy}"
            print(message, file=log)
            sys.exit(message)
        except Exception:
            traceback.print_exc(file=log)
            raise
        print(f"Done in {time.perf_counter() - started:.1f} s", file=log)
    gc.freeze()  # or the process spends a fifth of a second at exit, searching its libraries for garbage


def errors_since(started: float, logs: str) -> str:
    """The messages of the jobs that have failed, to repeat below Snakemake's own account."""
    recent = (log for log in sorted(Path(logs).rglob("*.log")) if log.stat().st_mtime >= started)
    parts = (log.read_text(encoding="utf-8").partition(f"\n{ERROR}") for log in recent)
    return "".join(dict.fromkeys(found + message for _, found, message in parts))
