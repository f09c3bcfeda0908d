"""Many runs, for a sensitivity analysis or an attribution."""

from collections.abc import Mapping

import numpy as np
import xarray as xr

from chinookflow.models.egg_mortality.settings import EggSettings
from chinookflow.models.egg_mortality.simulate import simulate
from chinookflow.models.metric import Trials, Values, by_trial, each_row
from chinookflow.provenance import Provenance


def trials(
    inputs: Mapping[str, xr.Dataset], run: str, settings: EggSettings, years: slice, provenance: Provenance
) -> Trials:
    def mortality(row: Mapping[str, float]) -> xr.DataArray:
        whole = {name: round(value) if name == "critical_days" else value for name, value in row.items()}
        changed = settings.model_copy(update={"parameters": settings.parameters | whole})
        return simulate(inputs["temperature"], inputs["redds"], changed).mortality.sel(year=years)

    usual = mortality({})

    def run_trials(values: Values) -> xr.Dataset:
        rows = ({"mortality": np.asarray(mortality(row))} for row in each_row(values))
        return by_trial(rows, ("model", "year"), usual.coords)

    return run_trials


def swappable(inputs: Mapping[str, xr.Dataset], settings: EggSettings) -> Mapping[str, xr.Dataset]:
    """Only what the model reads, in a form that is the same in every alternative."""
    return inputs
