"""An input file, with what the study says about how to read it."""

from dataclasses import dataclass
from pathlib import Path

from chinookflow.formats.dates import Stamps


@dataclass(frozen=True)
class InputFile:
    path: Path
    origin: str | None = None  # the repository, commit and path of a download
    sheet: str | None = None
    scenario: str | None = None
    stamps: Stamps | None = None
    first_year: int | None = None
    units: str | None = None
    f_part: str | None = None

    @property
    def label(self) -> str:
        """The name under which results record its checksum."""
        return self.origin or self.path.as_posix()
