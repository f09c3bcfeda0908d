"""The model's arrays, as a labelled dataset."""

from collections.abc import Mapping

import numpy as np
import xarray as xr

from chinookflow.models.sit.juveniles import STAGES
from chinookflow.models.sit.life_cycle import History
from chinookflow.models.sit.life_history import ARRIVAL_MONTHS, BROOD_YEARS, JUVENILE_MONTHS, SIZE_CLASSES, WEIGHT_G
from chinookflow.models.sit.network import LOWER, SOUTH_DELTA, Network
from chinookflow.models.sit.rates import Rates

BY_BROOD = {
    "spawners": "adults that reach the spawning grounds, of both origins",
    "natural_spawners": "those of natural origin",
    "returning_adults": "natural adults due from the ocean",
    "holding_survival": "survival from arrival to the spawning months",
    "adults_after_holding": "adults that survive holding",
    "spawning_survival": "survival through the spawning months",
    "spawning_habitat_m2": "spawning area, after decay",
    "egg_to_fry_survival": "egg-to-fry survival",
    "fry": "fry",
    "juveniles_at_chipps": "juveniles that pass Chipps Island",
    "juveniles_at_golden_gate": "juveniles that pass the Golden Gate",
    "ocean_recruits": "juveniles that survive ocean entry",
    "en_route_survival": "survival of adults on their way upstream",
}
BY_PLACE = {
    "channel_survival": "monthly survival in the channel",
    "floodplain_survival": "monthly survival on the floodplain",
    "pulse_departure": "share of channel fish that leave on a pulse",
    "leaving_survival": "survival on leaving (for the South Delta, see south_delta_exit_survival)",
}
KEPT_FROM_ITERATIONS = ("spawners", "natural_spawners", "juveniles_at_chipps", "juveniles_at_golden_gate")
_THIRD_DIM = {"juveniles_at_chipps": ("size_class",), "en_route_survival": ("arrival_month",)}


def _described(dims: tuple[str, ...], values: np.ndarray, long_name: str, units: str = "1") -> xr.Variable:
    return xr.Variable(dims, np.array(values), {"long_name": long_name, "units": units})


def deterministic(history: History, rates: Rates, network: Network) -> xr.Dataset:
    result = xr.Dataset(
        coords={
            "year": ("year", BROOD_YEARS, {"long_name": "brood year"}),
            "month": ("month", list(JUVENILE_MONTHS), {"long_name": "calendar month; 1 to 5 follow the brood year"}),
            "arrival_month": list(ARRIVAL_MONTHS),
            "watershed": ("watershed", network.origin_names, {"long_name": "where the fish were born"}),
            "location": network.place_names,
            "stage": list(STAGES),
            "size_class": list(SIZE_CLASSES),
        }
    )
    for name, long_name in BY_BROOD.items():
        dims = ("year", "watershed", *_THIRD_DIM.get(name, ()))
        result[name] = _described(dims, history.broods[name], long_name, "m2" if name.endswith("_m2") else "1")
    biomass_g = history.broods["juveniles_at_chipps"] @ WEIGHT_G
    result["biomass_at_chipps_g"] = _described(("year", "watershed"), biomass_g.round(2), "juvenile biomass", "g")

    by_place, by_origin = (("year", "month", "location", "size_class"), ("year", "month", "watershed", "size_class"))
    for name, long_name in BY_PLACE.items():
        result[name] = _described(by_place, rates.local[name], long_name)
    result.leaving_survival.loc[{"location": SOUTH_DELTA}] = np.nan
    result["south_delta_exit_survival"] = _described(
        by_origin, rates.south_delta_exit, "survival from the South Delta to Chipps Island"
    )
    entrained = rates.local["entrained_fraction"][..., network.place_names.index(LOWER)]
    result["entrained_fraction"] = _described(("year", "month"), entrained, "share taken into the South Delta")

    by_stage = np.array([history.groups[stage].sum(axis=-2) for stage in STAGES])
    result["juveniles"] = _described(("stage", *by_place), by_stage, "juveniles of all origins")
    for name in ("chipps_island", "golden_gate"):
        result[f"passing_{name}"] = _described(by_origin, history.passage[name], "juveniles that pass in the month")
    return result


def stochastic(iterations: Mapping[str, np.ndarray]) -> xr.Dataset:
    result = xr.Dataset(coords={"iteration": np.arange(len(iterations["spawners"])) + 1})
    for name, values in iterations.items():
        dims = ("iteration", "year", "watershed", *_THIRD_DIM.get(name, ()))
        result[f"stochastic_{name}"] = _described(dims, values, BY_BROOD[name])
    return result
