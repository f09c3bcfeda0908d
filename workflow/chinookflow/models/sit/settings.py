"""The SIT model's section of the study file, and what it needs of each alternative."""

from typing import Annotated, Literal

from pydantic import Field, field_validator

from chinookflow.datasets.sources import Location, Source
from chinookflow.models.sit import layouts
from chinookflow.models.sit.parameters import Value, with_overrides
from chinookflow.settings import OneOrMany, Settings

Run = Literal["winter"]
DRIVERS = "sit"  # a group in resources/mapping/drivers.yaml
FLOW_MONTHS = ("1980-01", "2000-12")  # the first and the last
TEMPERATURE_MONTHS = ("1979-01", "2000-05")
# Each table that the metrics fill, and whether it has a stochastic counterpart
TABLES = {
    "summary": True,
    "spawners": True,
    "annual_lambda": False,
    "lambda_by_water_year_type": True,
    "stage_survival": False,
}
SUMMARY = ("mean_spawners", "mean_natural_spawners", "mean_lambda", "terminal_lambda")

_PUBLISHED_FOLDERS = {
    layouts.SERIES: "SIT-DSM-LTO/winterRunDSM-Main",
    layouts.CORRECTED_DIVERSIONS.file: "SIT-DSM-LTO/winterRunDSM-Main_Calibration/New t.diver data for calibration",
}


class _WithParameters(Settings):
    parameters: dict[Run, dict[str, Value]] = {}

    @field_validator("parameters")
    @classmethod
    def _valid(cls, parameters: dict[Run, dict[str, Value]]) -> dict[Run, dict[str, Value]]:
        for run, overrides in parameters.items():
            with_overrides(run, overrides)
        return parameters


class SitOverrides(_WithParameters):
    """What one alternative can change."""

    @field_validator("parameters")
    @classmethod
    def _not_of_the_warm_up(cls, parameters: dict[Run, dict[str, Value]]) -> dict[Run, dict[str, Value]]:
        for name in ("initial_adults", "initial_hatchery_fraction"):
            if any(name in overrides for overrides in parameters.values()):
                raise ValueError(f"all alternatives share one warm-up. Move {name} to the study's own `models`.")
        return parameters


class SitSettings(_WithParameters):
    runs: Annotated[list[Run], OneOrMany, Field(min_length=1)] = ["winter"]
    iterations: int = Field(default=100, ge=0, le=100_000)
    seed: int = Field(default=1, ge=0, lt=2**63)
    fixed_inputs: Location | None = None  # a folder, in place of the published habitat and baseline

    @field_validator("runs")
    @classmethod
    def _distinct(cls, runs: list[Run]) -> list[Run]:
        if len(set(runs)) < len(runs):
            raise ValueError("a run is named twice. Remove one.")
        return runs

    def fixed_sources(self) -> list[Source]:
        if self.fixed_inputs is not None:
            return self.fixed_inputs.holding(layouts.FIXED_FILES)
        return [
            Source(download=f"{_PUBLISHED_FOLDERS.get(name, 'cvpiaData/data')}/{name}") for name in layouts.FIXED_FILES
        ]


class PreparedInputs(Settings):
    """Reclamation's folders of .rds files for an alternative."""

    flow: Location | None = None
    temperature: Location | None = None

    def flow_sources(self) -> list[Source]:
        return self.flow.holding(layouts.files_of(layouts.PREPARED_FLOW)) if self.flow else []

    def temperature_sources(self) -> list[Source]:
        return self.temperature.holding(layouts.files_of(layouts.PREPARED_TEMPERATURE)) if self.temperature else []
