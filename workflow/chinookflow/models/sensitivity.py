"""The `sensitivity` section of the study file: which parameters vary, and what is measured."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, model_validator

from chinookflow.errors import listed, near_matches
from chinookflow.models.egg_mortality import settings as egg_mortality
from chinookflow.models.lcm import settings as lcm
from chinookflow.models.sit import settings as sit
from chinookflow.models.wrhap import settings as wrhap
from chinookflow.settings import OneOrMany, Settings, by_place

MOST_EVALUATIONS = 50_000_000
SUMMARIES = {"sit": sit.SUMMARY, "lcm": lcm.SUMMARY, "egg_mortality": egg_mortality.SUMMARY, "wrhap": wrhap.SUMMARY}


class SensitivitySettings(Settings):
    model: Literal["sit", "lcm", "egg_mortality", "wrhap"]
    run: str = "winter"
    alternative: str | None = None
    metrics: Annotated[list[str], OneOrMany, Field(min_length=1)]
    ranges: dict[str, tuple[float, float]] = Field(min_length=1, max_length=200)
    years: tuple[int, int] | None = None
    samples: int = Field(default=1024, ge=16)
    second_order: bool = False
    jobs: int = Field(default=2, ge=1, le=1000)
    seed: int = Field(default=1, ge=1, lt=2**32)

    @property
    def evaluations(self) -> int:
        return self.samples * (len(self.ranges) * (1 + self.second_order) + 2)

    @model_validator(mode="after")
    def _sound(self) -> Self:
        known = SUMMARIES[self.model]
        for name in (each for each in self.metrics if each not in known):
            raise ValueError(f"'{name}' is no metric{near_matches(name, known)}. Choose from {listed(known, 9)}.")
        for name in (name for name, (low, high) in self.ranges.items() if not low < high):
            raise ValueError(f"the range of {name} must rise, as in [0.1, 0.5].")
        if self.jobs > self.samples:
            raise ValueError("there are more `jobs` than `samples`. Lower `jobs`.")
        if self.evaluations > MOST_EVALUATIONS:
            raise ValueError(
                f"{self.evaluations:,} evaluations pass the limit of {MOST_EVALUATIONS:,}. Lower `samples`."
            )
        return self

    def require_fit(self, settings: Settings) -> None:
        """That the model, with these `settings`, has this run and takes both ends of every range."""
        runs = getattr(settings, "runs", None)
        if self.run not in (runs or ["winter"]):
            raise ValueError(
                f"the study's {self.model} has no {self.run}-run. Set `run` to {listed(runs or ['winter'])}."
            )
        require_parameters(self.run, settings, self.ranges)


def require_parameters(run: str, settings: Settings, ranges: Mapping[str, tuple[float, float]]) -> None:
    for ends in zip(*ranges.values(), strict=True):
        values: Mapping[str, Any] = by_place(dict(zip(ranges, ends, strict=True)))
        try:
            type(settings)(**{"parameters": {run: values} if hasattr(settings, "runs") else values})
        except ValidationError as error:
            problem = error.errors()[0]
            raise ValueError(str(problem.get("ctx", {}).get("error", f"{problem['loc'][-1]} has no places."))) from None
