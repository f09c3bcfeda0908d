"""Many runs with different parameters, for a sensitivity analysis. Each repeats the warm-up."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np
import xarray as xr

from chinookflow.models.metric import Trials, Values, by_trial, each_row
from chinookflow.models.sit.life_history import RETURN_AGES, Run
from chinookflow.models.sit.model import Model
from chinookflow.models.sit.parameter_sets import parameters_of
from chinookflow.models.sit.parameters import with_overrides
from chinookflow.models.sit.settings import SitSettings
from chinookflow.models.sit.simulate import model_of, warm_up
from chinookflow.provenance import Provenance
from chinookflow.settings import by_place


def trials(
    inputs: Mapping[str, xr.Dataset], run: Run, settings: SitSettings, years: slice, provenance: Provenance
) -> Trials:
    usual = parameters_of(run, settings, provenance)

    @lru_cache(maxsize=1)
    def models(*local_values: tuple[str, float]) -> tuple[Model, Model]:
        """They are made again only if a watershed's own value changes."""
        parameters = with_overrides(usual, by_place(dict(local_values)))
        return warm_up(inputs, run, parameters, settings.mended()), model_of(
            inputs, run, settings, parameters, provenance
        )

    def totals(row: Mapping[str, float]) -> dict[str, np.ndarray]:
        before, model = models(*(item for item in row.items() if "/" in item[0]))
        seeds = np.zeros((max(RETURN_AGES), len(model.network.origins)))
        seeds[:, np.isin(model.network.origin_names, before.network.origin_names)] = before.seeds(row)
        history, _ = model.deterministic(seeds, row)
        return {name: history.broods[name].sum(axis=1, keepdims=True) for name in ("spawners", "natural_spawners")}

    def run_trials(values: Values) -> xr.Dataset:
        return by_trial(map(totals, each_row(values)), ("year", "watershed"), {"year": models()[1].years}).sel(
            year=years
        )

    return run_trials
