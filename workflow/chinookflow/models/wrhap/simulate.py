"""One alternative's broods (wrhap.nc)."""

import json
from collections.abc import Mapping

import xarray as xr

from chinookflow.models.wrhap.broods import broods_of
from chinookflow.models.wrhap.journey import journey
from chinookflow.models.wrhap.parameters import described, parameters_of
from chinookflow.models.wrhap.results import as_dataset
from chinookflow.models.wrhap.season import season_of
from chinookflow.models.wrhap.settings import WrhapSettings
from chinookflow.provenance import Provenance


def simulate(inputs: Mapping[str, xr.Dataset], settings: WrhapSettings) -> xr.Dataset:
    provenance, p = Provenance.of(*(each.attrs for each in inputs.values())), parameters_of(settings.parameters)
    broods = broods_of(inputs, settings, provenance)
    season = season_of(broods, p)
    for name, value in settings.parameters.items():
        provenance.note("Override", f"WRHAP: {name} = {value:g}.")
    if settings.spawners in ("lcm", "sit"):
        provenance.note("Setting", f"WRHAP's spawners are those of the deterministic run of {settings.spawners}.")
    return as_dataset(broods, season, journey(broods, season, p)).assign_attrs(
        model="wrhap",
        run="winter",
        title="WRHAP rearing model, winter-run",
        parameters=json.dumps(described(settings.parameters)),
        **provenance.attrs(),
    )
