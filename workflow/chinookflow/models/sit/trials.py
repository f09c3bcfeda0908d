"""Many runs with different parameters, for a sensitivity analysis. Each repeats the warm-up."""

from collections.abc import Mapping

import numpy as np
import xarray as xr

from chinookflow.models.metric import Trials, Values, by_trial, each_row
from chinookflow.models.sit import simulate as sit
from chinookflow.models.sit.life_history import BROOD_YEARS
from chinookflow.models.sit.parameters import with_overrides
from chinookflow.models.sit.settings import Run, SitSettings
from chinookflow.provenance import Provenance
from chinookflow.settings import by_place


def trials(
    inputs: Mapping[str, xr.Dataset], run: Run, settings: SitSettings, years: slice, provenance: Provenance
) -> Trials:
    merged = sit.inputs_of(*(inputs[name] for name in ("drivers", "temperature", "habitat", "baseline")))

    def totals(row: Mapping[str, float]) -> dict[str, np.ndarray]:
        overrides = settings.parameters.get(run, {}) | by_place(row)
        seeds = sit.seed_returns(inputs["baseline"], inputs["habitat"], run, SitSettings(parameters={run: overrides}))
        parameters = with_overrides(run, overrides)
        network = sit.network_of(parameters, seeds)
        history, _ = sit.deterministic(
            sit.world_of(merged, network, parameters, BROOD_YEARS), sit.due_to(network, seeds)
        )
        return {name: history.broods[name].sum(axis=1, keepdims=True) for name in ("spawners", "natural_spawners")}

    def run_trials(values: Values) -> xr.Dataset:
        return by_trial(map(totals, each_row(values)), ("year", "watershed"), {"year": BROOD_YEARS}).sel(year=years)

    return run_trials
