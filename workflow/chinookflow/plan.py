"""A study, as the rules see it: paths, and plain values that Snakemake can compare between runs."""

import hashlib
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, Literal, Self

from chinookflow.analysis.table_names import table_files
from chinookflow.datasets.registry import pinned_file
from chinookflow.datasets.sources import Source
from chinookflow.demo.scenarios import SCENARIOS, SIT_FOLDER, SUFFIX
from chinookflow.errors import InputError, listed
from chinookflow.models.sit import layouts
from chinookflow.models.sit.settings import TABLES
from chinookflow.resources import DEMO_STUDY, PACKAGE, RESOURCES
from chinookflow.study import Study, load_study

Role = Literal["calsim", "hec5q", "prepared_flow", "prepared_temperature", "sit_fixed"]
SHARED = "inputs"  # the folder, beside the alternatives' own, of what they all share


class Plan:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.folder = f"results/{study.name}"
        self.demo_folder = f"{self.folder}/{SHARED}/demo"
        self.tables = [f"{self.folder}/tables/{name}" for name in table_files(TABLES)]
        self._sources: dict[str, dict[Role, list[Source]]] = {SHARED: {"sit_fixed": study.models.sit.fixed_sources()}}
        for name, alternative in study.alternatives.items():
            self._sources[name] = {
                "calsim": alternative.calsim or [],
                "hec5q": alternative.hec5q or [],
                "prepared_flow": alternative.sit_inputs.flow_sources(),
                "prepared_temperature": alternative.sit_inputs.temperature_sources(),
            }
        self._require_files()

    @classmethod
    def for_snakemake(cls, study_files: Sequence[Path], overrides: Mapping[str, Any]) -> Self:
        """Snakemake merges config files and turns `no` into False, so the study file is read afresh."""
        try:
            if len(study_files) > 1:
                raise InputError(f"Give one study file, not {listed(study_files)}.")
            return cls(load_study(Path(study_files[0]) if study_files else DEMO_STUDY, overrides))
        except InputError as error:
            raise SystemExit(f"Error: {error}") from None

    def having(self, role: Role) -> str:
        """A pattern that matches the alternatives with this kind of input."""
        return any_of(name for name, roles in self._sources.items() if roles.get(role))

    def roles(self, owner: str) -> dict[Role, list[Source]]:
        """The inputs of an alternative, or the SHARED ones."""
        return {role: sources for role, sources in self._sources[owner].items() if sources}

    def downloads(self, owner: str) -> dict[str, str]:
        """Checksums by name."""
        names = (source.download for sources in self.roles(owner).values() for source in sources)
        return {name: pinned_file(name).sha256 for name in names if name}

    def files(self, owner: str, role: Role) -> list[str]:
        """A rule's inputs. Downloads stay in the cache, and a list of them stands in."""
        paths = (
            self._path(source, role) or f"{self.folder}/{owner}/downloads.txt" for source in self._sources[owner][role]
        )
        # Snakemake would take braces for a wildcard. `file_states` watches such a file all the same.
        return [path for path in dict.fromkeys(paths) if "{" not in path]

    def sources(self, owner: str, role: Role) -> list[dict[str, str]]:
        """For `fetch_all`."""
        return [
            source.model_copy(update={"file": self._path(source, role), "demo": None}).plain()
            for source in self._sources[owner][role]
        ]

    def file_states(self, owner: str, role: Role) -> list[str]:
        """Snakemake misses a file that is replaced by an older one, as unzipped runs often are."""
        states = (Path(source.file).stat() for source in self._sources[owner][role] if source.file)
        return [f"{state.st_size} bytes at {state.st_mtime_ns}" for state in states]

    def _path(self, source: Source, role: Role) -> str | None:
        if source.demo is None:
            return source.file
        if role in ("calsim", "hec5q") and source.demo in SCENARIOS:
            return f"{self.demo_folder}/{source.demo}/{role}{SUFFIX}"
        if source.demo in [f"{SIT_FOLDER}/{name}" for name in layouts.FIXED_FILES]:
            return f"{self.demo_folder}/{source.demo}"
        raise InputError(
            f"The demo has no '{source.demo}'. It has {listed(SCENARIOS)} for `calsim` and `hec5q`, "
            f"and {SIT_FOLDER} for `fixed_inputs`."
        )

    def _require_files(self) -> None:
        absent = []
        for owner in self._sources:
            self.downloads(owner)
            for role, sources in self.roles(owner).items():
                self.files(owner, role)
                missing = [s.file for s in sources if s.file and not os.path.isfile(s.file)]  # noqa: PTH113 (it never raises)
                if missing:
                    absent.append(f"  {'`fixed_inputs`' if owner == SHARED else owner}: {listed(missing, 3)}")
        if absent:
            remedy = "Correct the paths. They are relative to the study file."
            raise InputError("\n".join(["The study names files that do not exist:", *absent, remedy]))


def any_of(names: Iterable[str]) -> str:
    """A wildcard constraint."""
    return "|".join(map(re.escape, names)) or "(?!)"


@cache
def code_version(*folders: str) -> str:
    """A checksum of these parts of the library, and of their resources.

    Snakemake notices an edit to a rule's script, but not to what the script imports.
    """
    files = [*PACKAGE.glob("*.py")]
    for folder in folders:
        for root in (PACKAGE, RESOURCES):
            files += (root / folder).rglob("*.*")
    sources = sorted(file for file in files if file.suffix in (".py", ".yaml", ".html", ".css"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in sources)).hexdigest()[:16]
