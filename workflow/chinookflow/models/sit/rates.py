"""The rates of every place and juvenile month. None depends on the number of fish."""

import math
from typing import NamedTuple

import numpy as np

from chinookflow.compiled import Record, compiled, compiled_once
from chinookflow.models.sit import migration, rearing, south_delta
from chinookflow.models.sit.chance import Rng, habitat_left
from chinookflow.models.sit.conditions import Conditions
from chinookflow.models.sit.life_history import EARLY_MONTHS, JUVENILE_MONTHS, SIZES
from chinookflow.models.sit.network import NOWHERE, Kind
from chinookflow.models.sit.parameters import Parameters

_BY_SIZE = ("channel_survival", "floodplain_survival", "pulse_departure", "leaving_survival")
RATES = np.dtype([(name, "f8", SIZES) for name in _BY_SIZE] + [("entrained_fraction", "f8"), ("channel_m2", "f8")])


class Rates(NamedTuple):
    local: np.ndarray  # of RATES, by brood year, month and place
    south_delta_exit: np.ndarray  # by brood year, month, origin and size


@compiled_once
def migration_rates(places: np.ndarray, origins: np.ndarray, conditions: Conditions, p: Parameters) -> Rates:
    """The rates that chance does not touch, which all the iterations of a run share."""
    years, months, _ = conditions.local.shape
    rates = Rates(np.zeros(conditions.local.shape, RATES), np.empty((years, months, len(origins), SIZES)))
    for year, month in np.ndindex(years, months):
        system = conditions.system[year, month]
        for at, place in enumerate(places):
            _set_migration(rates.local[year, month, at], place, conditions.local[year, month, at], system, p)
        for at, origin in enumerate(origins):
            south_delta.exit_survival(origin.delta_route, system, rates.south_delta_exit[year, month, at])
    return rates


@compiled
def _set_migration(rates: Record, place: Record, local: Record, system: Record, p: Parameters) -> None:
    if place.kind == Kind.TRIBUTARY:
        rates.leaving_survival[:] = 1
    elif place.kind == Kind.SACRAMENTO:
        migration.sacramento_survival(local, system.bend_bridge_cms, p, rates.leaving_survival)
    elif place.kind == Kind.SAN_JOAQUIN:
        _fill(rates.leaving_survival, migration.san_joaquin_survival(p))
    elif place.kind == Kind.NORTH_DELTA:
        migration.north_delta_survival(local, p, rates.leaving_survival)

    if _is_river(place):
        for size in range(SIZES):
            rates.pulse_departure[size] = migration.pulse_departure(local.pulse_index, size)
    if place.entrained_to != NOWHERE:
        rates.entrained_fraction = south_delta.entrained_fraction(
            system.freeport_routing_cms, system.cross_channel_days_closed
        )


@compiled
def set_rearing(
    rates: np.ndarray, places: np.ndarray, conditions: Conditions, year: int, p: Parameters, rng: Rng
) -> None:
    """Fill in one brood year's rates that a stochastic run draws anew."""
    for month in range(len(JUVENILE_MONTHS)):
        in_bypasses = rearing.bypass_survival(conditions.system[year, month].yolo_temperature_c, p, rng)
        for at, place in enumerate(places):
            here, local = rates[year, month, at], conditions.local[year, month, at]
            if _is_river(place):
                channel, floodplain = rearing.river_survival(place, local, p, rng)
            elif place.kind == Kind.BYPASS:
                channel = floodplain = in_bypasses
                for size in range(SIZES):
                    here.leaving_survival[size] = math.sqrt(in_bypasses[size])
            else:
                channel = floodplain = rearing.delta_survival(place, local, p, rng)
            _fill(here.channel_survival, channel)
            _fill(here.floodplain_survival, floodplain)


@compiled
def set_channel_area(
    rates: np.ndarray, places: np.ndarray, conditions: Conditions, year: int, years_of_decay: int, rng: Rng
) -> None:
    """The fry area of the early months and the juvenile area of the late ones decay separately."""
    for at, place in enumerate(places):
        early = habitat_left(place.channel_retention, years_of_decay, rng)
        late = habitat_left(place.channel_retention, years_of_decay, rng)
        for month in range(len(JUVENILE_MONTHS)):
            left = early if month < len(EARLY_MONTHS) else late
            rates[year, month, at].channel_m2 = conditions.local[year, month, at].channel_m2 * left


@compiled
def _is_river(place: Record) -> bool:
    return place.kind in (Kind.TRIBUTARY, Kind.SACRAMENTO, Kind.SAN_JOAQUIN)


@compiled
def _fill(field: np.ndarray, values: rearing.BySize) -> None:
    for size in range(SIZES):
        field[size] = values[size]
