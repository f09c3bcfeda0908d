"""The life cycle, brood year by brood year."""

from typing import NamedTuple

import numpy as np

from chinookflow.compiled import compiled, compiled_once
from chinookflow.models.sit import adults, juveniles, routing
from chinookflow.models.sit.adults import BROOD
from chinookflow.models.sit.chance import Rng, habitat_left, split
from chinookflow.models.sit.conditions import Conditions
from chinookflow.models.sit.juveniles import GROUP
from chinookflow.models.sit.life_history import JUVENILE_MONTHS, RETURN_AGES, RETURN_SHARES, SIZES, SMALL
from chinookflow.models.sit.migration import ocean_transition_month
from chinookflow.models.sit.network import NOWHERE
from chinookflow.models.sit.parameters import Parameters
from chinookflow.models.sit.rates import Rates, set_channel_area, set_rearing
from chinookflow.models.sit.routing import PASSAGE


class World(NamedTuple):
    """All that a run reads."""

    places: np.ndarray
    origins: np.ndarray
    conditions: Conditions
    growth: np.ndarray
    p: Parameters


class History(NamedTuple):
    broods: np.ndarray  # of BROOD, by brood year and origin
    groups: np.ndarray  # of GROUP, by brood year, month, place and origin
    passage: np.ndarray  # of PASSAGE, by brood year, month and origin


@compiled_once
def run(world: World, rates: Rates, seed_returns: np.ndarray, rng: Rng) -> History:
    """`seed_returns` are the natural adults due in the first years, by year and origin.

    With no such years this is the warm-up, in which every brood starts from the initial adults and no habitat
    decays.
    """
    places, origins, conditions, _, p = world
    years, months = conditions.system.shape
    history = History(
        np.zeros((years, len(origins)), BROOD),
        np.zeros((years, months, len(places), len(origins)), GROUP),
        np.zeros((years, months, len(origins)), PASSAGE),
    )
    due = np.zeros((years + max(RETURN_AGES), len(origins)))
    for (year, at), fish in np.ndenumerate(seed_returns):
        due[year, at] = fish
    is_warm_up = len(seed_returns) == 0

    for year in range(years):
        years_of_decay = 0 if is_warm_up else year
        adults.share_hatchery_adults(history.broods[year], origins, p, rng)
        for at, origin in enumerate(origins):
            brood, adult = history.broods[year, at], conditions.adult[year, at]
            if is_warm_up:
                adults.arrive_for_warm_up(brood, origin)
            else:
                brood.returning_adults = due[year, at]
                adults.arrive(brood, origin, adult, p, rng)
            adults.hold(brood, adult, rng)
            left = habitat_left(origin.spawning_retention, years_of_decay, rng)
            brood.spawning_habitat_m2 = adult.spawning_m2.min() * left
            adults.spawn(brood, origin, p, rng)
            history.groups[year, 0, origin.place, at].present[SMALL] = brood.fry

        set_rearing(rates.local, places, conditions, year, p, rng)
        set_channel_area(rates.local, places, conditions, year, years_of_decay, rng)
        juvenile_season(history, world, rates, year, rng)

        for at, brood in enumerate(history.broods[year]):
            split(brood.ocean_recruits, RETURN_SHARES, brood.returns_by_age, rng)
            for cohort, age in enumerate(RETURN_AGES):
                due[year + age, at] += brood.returns_by_age[cohort]
    return history


@compiled
def juvenile_season(history: History, world: World, rates: Rates, year: int, rng: Rng) -> None:
    places, origins, conditions, growth, p = world
    transition_month = ocean_transition_month(rng)
    for month, calendar_month in enumerate(JUVENILE_MONTHS):
        groups, passage = history.groups[year, month], history.passage[year, month]
        for at, place in enumerate(places):
            local, local_rates = conditions.local[year, month, at], rates.local[year, month, at]
            if place.spills_to != NOWHERE:
                routing.spill(groups[at], groups[place.spills_to], local.spilled_fraction, rng)
            if calendar_month == JUVENILE_MONTHS[-1]:
                _all_leave(groups[at])
            else:
                juveniles.rear(groups[at], place, local, local_rates, growth, p, rng)
                _stay_on(groups[at], history.groups[year, month + 1, at])
            routing.move_on(groups, passage, at, place, local_rates, rates.south_delta_exit[year, month], rng)
        for at in range(len(origins)):
            routing.enter_ocean(history.broods[year, at], passage[at], calendar_month, transition_month, p, rng)


@compiled
def _all_leave(groups: np.ndarray) -> None:
    for group in groups:
        for size in range(SIZES):
            group.leaving[size] = group.present[size]


@compiled
def _stay_on(this_month: np.ndarray, next_month: np.ndarray) -> None:
    for origin in range(len(this_month)):
        for size in range(SIZES):
            next_month[origin].present[size] = this_month[origin].end_of_month[size]
