"""Many runs with different parameters, for a sensitivity analysis."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from chinookflow.models.metric import Trials, Values, each_row
from chinookflow.models.wrhap.broods import broods_of
from chinookflow.models.wrhap.journey import journey
from chinookflow.models.wrhap.parameters import parameters_of
from chinookflow.models.wrhap.results import TOTALS, yearly_totals
from chinookflow.models.wrhap.season import SEASONAL, Season, season_of
from chinookflow.models.wrhap.settings import WrhapSettings
from chinookflow.provenance import Provenance


def trials(
    inputs: Mapping[str, xr.Dataset], run: str, settings: WrhapSettings, years: slice, provenance: Provenance
) -> Trials:
    """All rows go through at once, unless they change the season itself."""
    settings = settings.model_copy(update={"years": (years.start, years.stop)} if years.stop else {})
    broods = broods_of(inputs, settings, provenance)
    usual = season_of(broods, parameters_of(settings.parameters))

    def totals(values: Mapping[str, Any], season: Season | None) -> np.ndarray:
        p = parameters_of({**settings.parameters, **values})
        return np.array(list(yearly_totals(journey(broods, season or season_of(broods, p), p)).values()))

    def run_trials(values: Values) -> xr.Dataset:
        if values.keys() & SEASONAL:
            found = np.concatenate([totals(row, None) for row in each_row(values)], axis=1)
        else:
            found = totals({name: column[:, None] for name, column in values.items()}, usual)
            # Parameters that have no effect leave one row.
            found = np.broadcast_to(found, (len(TOTALS), len(next(iter(values.values()))), len(broods.years)))
        by_name = zip(TOTALS, found, strict=True)
        return xr.Dataset({name: (("trial", "year"), each) for name, each in by_name}, {"year": broods.years})

    return run_trials
