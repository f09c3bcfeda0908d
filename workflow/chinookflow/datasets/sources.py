"""How a study names an input: a path, a pinned download, or a file of the synthetic demo."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from chinookflow.datasets.registry import pinned_file
from chinookflow.formats.dates import Stamps
from chinookflow.formats.input_file import InputFile
from chinookflow.settings import OneOrMany, Settings


class Location(Settings):
    """A file or a folder. A bare string stands for `file`."""

    file: str | None = Field(default=None, min_length=1)
    download: str | None = None
    demo: str | None = None

    @model_validator(mode="before")
    @classmethod
    def _bare_path(cls, given: Any) -> Any:
        return {"file": given} if isinstance(given, str) else given

    @field_validator("file")
    @classmethod
    def _beside_the_study(cls, path: str | None, info: ValidationInfo) -> str | None:
        if path is None or not info.context:
            return path
        # Backslashes too, so that a study written on Windows runs on a cluster.
        return (info.context["folder"] / Path(path.replace("\\", "/")).expanduser()).as_posix()

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        if [self.file, self.download, self.demo].count(None) != 2:
            raise ValueError("give a path, or exactly one of `file`, `download` and `demo`.")
        return self

    def holding(self, names: Iterable[str]) -> list["Source"]:
        """The files with these names in this folder."""
        ((key, folder),) = self.plain().items()
        return [Source.model_validate({key: f"{folder.rstrip('/')}/{name}"}) for name in names]


class Source(Location):
    """One file, and what cannot be told from the file itself."""

    sheet: str | None = None
    stamps: Stamps | None = None
    units: Literal["cfs", "cms", "degF", "degC"] | None = None
    f_part: str | None = None

    def fetched(self) -> InputFile:
        """The file on this machine, downloaded first if need be."""
        origin = None
        if self.download is not None:
            from chinookflow.datasets.download import fetch  # slow to import, and most jobs do without

            pinned = pinned_file(self.download)
            path, origin = fetch(pinned), pinned.address
        else:
            assert self.file is not None, "the workflow turns demo files into paths"
            path = Path(self.file)
        return InputFile(path, origin, self.sheet, self.stamps, self.units, self.f_part)


def fetch_all(sources: Iterable[Source | dict[str, Any]]) -> list[InputFile]:
    """A rule passes its sources to its script as plain values, which serve as well."""
    return [Source.model_validate(source).fetched() for source in sources]


Sources = Annotated[list[Source], OneOrMany, Field(min_length=1, max_length=1000)]
