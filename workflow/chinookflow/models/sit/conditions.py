"""Which month of which input each brood year reads. This is the only place where dates become positions."""

from typing import NamedTuple

import numpy as np
import xarray as xr

from chinookflow.errors import InputError
from chinookflow.models.sit.life_history import (
    ARRIVAL_MONTHS,
    EARLY_MONTHS,
    JUVENILE_MONTHS,
    LATE_MONTHS,
    SPAWNING_MONTHS,
)
from chinookflow.models.sit.network import LINKS, SUTTER, YOLO, Kind, Network
from chinookflow.places import DELTA_REGIONS
from chinookflow.units import CMS_PER_CFS, MONTH

_FLOWS = (
    *("bend_bridge_cms", "freeport_routing_cms", "freeport_survival_cms", "vernalis_cms", "stockton_cms"),
    *("cvp_export_cms", "swp_export_cms", "cross_channel_days_closed"),
)
_SYSTEM = (*_FLOWS, "vernalis_c", "prisoners_point_c", "yolo_temperature_c")
_LOCAL = (
    *("temperature_c", "diverted_fraction", "diverted_cfs", "diverted_cms", "inflow_cms", "pulse_index"),
    *("spilled_fraction", "stranding_probability", "floodplain_m2", "channel_m2"),
)
_ON_ARRIVAL = ("warm_day_fraction", "sutter_overtopped", "yolo_overtopped", "spawning_m2")

SYSTEM = np.dtype([(name, "f8") for name in _SYSTEM])
LOCAL = np.dtype([(name, "f8") for name in _LOCAL] + [("weeks_flooded", "i8")])
ADULT = np.dtype(
    [(name, "f8", len(ARRIVAL_MONTHS)) for name in _ON_ARRIVAL]
    + [("holding_degree_days", "f8", len(ARRIVAL_MONTHS)), ("spawning_degree_days", "f8", len(SPAWNING_MONTHS))]
)


class Conditions(NamedTuple):
    adult: np.ndarray  # of ADULT, by brood year and origin
    system: np.ndarray  # of SYSTEM, by brood year and juvenile month
    local: np.ndarray  # of LOCAL, by brood year, juvenile month and place


def conditions_of(
    inputs: xr.Dataset, network: Network, constants: dict[str, dict[str, float]], years: np.ndarray
) -> Conditions:
    """`inputs` holds the drivers, the temperatures and the habitat."""
    read = _Reader(inputs)
    juvenile = np.hstack([_months(years, EARLY_MONTHS), _months(years + 1, LATE_MONTHS)])

    system = np.zeros(juvenile.shape, SYSTEM)
    for name in (*_FLOWS, "vernalis_c", "prisoners_point_c"):
        system[name] = read(name, juvenile)
    system["yolo_temperature_c"] = read("temperature_c", juvenile, YOLO)
    adult = [_adult(read, years, origin) for origin in network.origin_names]
    local = [_local(read, juvenile, place, constants) for place in network.place_names]
    return Conditions(np.stack(adult, axis=-1), system, np.stack(local, axis=-1))


def _months(years: np.ndarray, calendar_months: tuple[int, ...]) -> np.ndarray:
    january = (years - 1970).astype("M8[Y]").astype("M8[M]")
    return january[:, np.newaxis] + (np.array(calendar_months) - 1) * MONTH


class _Reader:
    """Looks values up by date and place, and refuses any that is absent."""

    def __init__(self, inputs: xr.Dataset) -> None:
        self.variables = inputs.variables
        self.months = inputs.time.values.astype("M8[M]")
        self.places = {dim: inputs[dim].values.tolist() for dim in ("watershed", "region")}

    def __call__(self, name: str, months: np.ndarray, place: str = "") -> np.ndarray:
        variable = self.variables[name]
        record = variable.values[self.places[str(variable.dims[0])].index(place)] if place else variable.values
        at = np.searchsorted(self.months, months).clip(max=len(record) - 1)
        absent = (self.months[at] != months) | ~np.isfinite(record[at])
        if absent.any():
            raise InputError(
                f"The SIT model needs {name} {place and f'of {place} '}for {months[absent][0]}, and has none. "
                "Check the inputs, and any formula under `mapping: overrides`."
            )
        return record[at]


def _adult(read: _Reader, years: np.ndarray, origin: str) -> np.ndarray:
    adult = np.zeros(len(years), ADULT)
    adult["warm_day_fraction"] = read("warm_day_fraction", _months(years, ARRIVAL_MONTHS), origin)
    adult["sutter_overtopped"] = read("sutter_overtopped", _months(years, ARRIVAL_MONTHS))
    adult["yolo_overtopped"] = read("yolo_overtopped", _months(years, ARRIVAL_MONTHS))
    year_before = years - 1  # [D3] [D4]
    adult["spawning_m2"] = read("spawning_m2", _months(year_before, ARRIVAL_MONTHS), origin)
    adult["holding_degree_days"] = read("degree_days", _months(year_before, ARRIVAL_MONTHS), origin)
    adult["spawning_degree_days"] = read("degree_days", _months(year_before, SPAWNING_MONTHS), origin)
    return adult


def _local(read: _Reader, months: np.ndarray, place: str, constants: dict[str, dict[str, float]]) -> np.ndarray:
    local = np.zeros(months.shape, LOCAL)
    if place in DELTA_REGIONS:
        for name in ("temperature_c", "diverted_fraction", "diverted_cms", "inflow_cms"):
            local[name] = read(f"delta_{name}", months, place)
        local["channel_m2"] = read("delta_habitat_m2", months, place)
        return local

    local["weeks_flooded"] = read("weeks_flooded", months, place)
    if LINKS[place].kind == Kind.BYPASS:
        local["floodplain_m2"] = read("bypass_floodplain_m2", months, place)
        local["channel_m2"] = read("bypass_channel_m2", months, place)
        return local

    for name in ("temperature_c", "diverted_fraction", "pulse_index", "floodplain_m2"):
        local[name] = read(name, months, place)
    local["diverted_cfs"] = read("diverted_cms", months, place) / CMS_PER_CFS  # [D6]
    if bypass := LINKS[place].spills_to:
        local["spilled_fraction"] = read("sutter_flow_fraction" if bypass == SUTTER else "yolo_flow_fraction", months)
    is_early = np.isin(JUVENILE_MONTHS, EARLY_MONTHS)
    local["channel_m2"] = np.where(
        is_early, read("fry_channel_m2", months, place), read("juvenile_channel_m2", months, place)
    )
    local["stranding_probability"] = np.where(
        is_early, constants["stranding_early"][place], constants["stranding_late"][place]
    )
    return local
