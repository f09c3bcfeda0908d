"""Adults return, hold and spawn. Each function fills in its part of one origin's brood."""

import math

import numpy as np

from chinookflow.compiled import Record, compiled
from chinookflow.models.sit.chance import Rng, counted, logistic, some_of, split
from chinookflow.models.sit.life_history import ARRIVAL_MONTHS, ARRIVAL_SHARES, RETURN_AGES, SIZES, SPAWNING_SHARES
from chinookflow.models.sit.parameters import Parameters

NONZERO = 0.0001  # added to each divisor that can be 0

_TOTALS = (
    *("returning_adults", "hatchery_adults", "spawners", "natural_spawners", "natural_fraction", "holding_survival"),
    *("adults_after_holding", "spawning_survival", "spawning_habitat_m2", "egg_to_fry_survival", "fry"),
    *("juveniles_at_golden_gate", "ocean_recruits"),
)
BROOD = np.dtype(
    [(name, "f8") for name in _TOTALS]
    + [(name, "f8", len(ARRIVAL_MONTHS)) for name in ("natural_due", "hatchery_due", "en_route_survival", "arrivals")]
    + [("spawning_by_month", "f8", len(SPAWNING_SHARES)), ("returns_by_age", "f8", len(RETURN_AGES))]
    + [("juveniles_at_chipps", "f8", SIZES)]
)


@compiled
def share_hatchery_adults(broods: np.ndarray, origins: np.ndarray, p: Parameters, rng: Rng) -> None:
    adults = p.hatchery_adults
    if rng is not None:
        adults = np.rint(rng.uniform(adults - p.hatchery_adults_spread, adults + p.hatchery_adults_spread))
    split(adults, origins["hatchery_share"], broods["hatchery_adults"], rng)


@compiled
def en_route_survival(origin: Record, adult: Record, month: int, p: Parameters) -> float:
    bypass_flows = (origin.passes_sutter and adult.sutter_overtopped[month] > 0) or (
        origin.passes_yolo and adult.yolo_overtopped[month] > 0
    )
    survival = logistic(p.adult_en_route_intercept - 0.26 * adult.warm_day_fraction[month] - 0.019 * bypass_flows)
    return max(0.0, survival - origin.harvest_rate)


@compiled
def arrive(brood: Record, origin: Record, adult: Record, p: Parameters, rng: Rng) -> None:
    """The reported spawners are those that arrive, before any die while holding."""
    split(brood.returning_adults, ARRIVAL_SHARES, brood.natural_due, rng)
    split(brood.hatchery_adults, ARRIVAL_SHARES, brood.hatchery_due, rng)
    for month in range(len(ARRIVAL_MONTHS)):
        survival = brood.en_route_survival[month] = en_route_survival(origin, adult, month, p)
        left_to_spawn = some_of(some_of(brood.natural_due[month], survival, rng), 1 - origin.broodstock_removal, rng)
        brood.arrivals[month] = left_to_spawn + some_of(brood.hatchery_due[month], survival, rng)
        brood.natural_spawners += left_to_spawn
    brood.spawners = brood.arrivals.sum()
    brood.natural_fraction = brood.natural_spawners / (brood.spawners + NONZERO)


@compiled
def arrive_for_warm_up(brood: Record, origin: Record) -> None:
    for month, share in enumerate(ARRIVAL_SHARES):
        brood.arrivals[month] = origin.initial_adults * share * (1 - origin.broodstock_removal)
    brood.spawners = brood.arrivals.sum()
    brood.natural_fraction = 1 - origin.initial_hatchery_fraction


@compiled
def prespawn_survival(degree_days: float) -> float:
    return logistic(3 - 0.000669526 * degree_days)


@compiled
def hold(brood: Record, adult: Record, rng: Rng) -> None:
    """Each fish gathers degree days from the month it arrives to the month it spawns."""
    exposure = 0.0
    for month, fish in enumerate(brood.arrivals):
        exposure += fish * adult.holding_degree_days[month:].sum()
    brood.holding_survival = prespawn_survival(exposure / (brood.spawners + NONZERO))
    brood.adults_after_holding = some_of(brood.spawners, brood.holding_survival, rng)

    exposure = 0.0
    split(brood.adults_after_holding, SPAWNING_SHARES, brood.spawning_by_month, rng)
    for month, fish in enumerate(brood.spawning_by_month):
        exposure += fish * adult.spawning_degree_days[: month + 1].sum()
    brood.spawning_survival = prespawn_survival(exposure / (brood.adults_after_holding + NONZERO))


@compiled
def spawn(brood: Record, origin: Record, p: Parameters, rng: Rng) -> None:
    redds = some_of(brood.adults_after_holding, p.female_fraction * brood.spawning_survival, rng)
    room_for_redds = brood.spawning_habitat_m2 / p.redd_area_m2
    if redds > room_for_redds:
        redds = counted(room_for_redds, rng)

    scour = origin.scour_probability
    brood.egg_to_fry_survival = p.egg_to_fry_intercept * logistic(  # a multiplier, not an intercept [D8]
        0.041 + 0.533 * brood.natural_fraction - 0.655 * scour
    )
    brood.fry = redds * (1 - scour) * p.fecundity_eggs * brood.egg_to_fry_survival
    if rng is not None:
        brood.fry = max(0.0, np.rint(rng.normal(brood.fry, math.sqrt(brood.fry) / 2)))
