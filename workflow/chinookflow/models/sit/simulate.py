"""Simulate: from the drivers, temperatures and habitat to spawners."""

import json
from collections.abc import Mapping
from dataclasses import asdict

import numpy as np
import xarray as xr

from chinookflow.errors import InputError
from chinookflow.models.sit import life_cycle, results
from chinookflow.models.sit.conditions import conditions_of
from chinookflow.models.sit.growth import growth_by_weeks_flooded
from chinookflow.models.sit.life_cycle import History, World
from chinookflow.models.sit.life_history import BROOD_YEARS, RETURN_AGES, RETURN_SHARES, WARM_UP_BROODS
from chinookflow.models.sit.network import TRIBUTARIES, Network, build_network
from chinookflow.models.sit.parameters import Parameter, by_watershed, constants, with_overrides
from chinookflow.models.sit.rates import Rates, migration_rates
from chinookflow.models.sit.settings import Run, SitSettings
from chinookflow.places import UPPER_SACRAMENTO
from chinookflow.provenance import Provenance


def seed_returns(baseline: xr.Dataset, habitat: xr.Dataset, run: Run, settings: SitSettings) -> xr.Dataset:
    """The natural adults due in the first years, which every alternative shares.

    They come from five deterministic broods in the baseline's first five years, which return as if they
    had hatched five years earlier.
    """
    parameters = with_overrides(run, settings.parameters.get(run, {}))
    network = build_network(list(TRIBUTARIES), by_watershed(parameters))
    world = world_of(_merged(baseline, habitat), network, parameters, BROOD_YEARS[:WARM_UP_BROODS])
    recruits = deterministic(world, np.empty((0, len(TRIBUTARIES))))[0].broods["ocean_recruits"]

    due = np.zeros((WARM_UP_BROODS + max(RETURN_AGES), len(TRIBUTARIES)))
    for age, share in zip(RETURN_AGES, RETURN_SHARES, strict=True):
        due[age : age + WARM_UP_BROODS] += share * recruits
    attrs = {"long_name": "natural adults due from the warm-up broods", "units": "1"}
    return xr.Dataset(
        {"returning_adults": (("year", "watershed"), due[WARM_UP_BROODS:], attrs)},
        {"year": BROOD_YEARS[: max(RETURN_AGES)], "watershed": list(TRIBUTARIES)},
        {"title": "Seed returns of the SIT model", **Provenance.of(baseline.attrs, habitat.attrs).attrs()},
    )


def simulate(
    drivers: xr.Dataset,
    temperature: xr.Dataset,
    habitat: xr.Dataset,
    baseline: xr.Dataset,
    seeds: xr.Dataset,
    run: Run,
    settings: SitSettings,
) -> xr.Dataset:
    """One deterministic run, and `settings.iterations` stochastic ones.

    Watersheds that `temperature` lacks keep the `baseline`'s temperatures, as in Reclamation's runs.
    """
    overrides = settings.parameters.get(run, {})
    parameters = with_overrides(run, overrides)
    network = network_of(parameters, seeds)
    world = world_of(inputs_of(drivers, temperature, habitat, baseline), network, parameters, BROOD_YEARS)
    due = due_to(network, seeds)

    history, rates = deterministic(world, due)
    result = results.deterministic(history, rates, network)
    if settings.iterations:
        result.update(results.stochastic(stochastic(world, due, settings.seed, settings.iterations)))

    provenance = Provenance.of(*(each.attrs for each in (drivers, temperature, habitat, baseline, seeds)))
    for name, value in overrides.items():
        provenance.note("Override", f"SIT {run}-run parameter {name} = {value}.")
    if (highest := history.broods["egg_to_fry_survival"].max()) > 1:
        provenance.note("Warning", f"egg_to_fry_intercept makes egg-to-fry survival as high as {highest:.2f}.")
    described = json.dumps({name: asdict(each) for name, each in parameters.items()}, ensure_ascii=False)
    return result.assign_attrs(
        title=f"SIT model, {run}-run", model="sit", run=run, parameters=described, **provenance.attrs()
    )


def network_of(parameters: Mapping[str, Parameter], seeds: xr.Dataset) -> Network:
    """Only the tributaries that ever have adults, and the places below them."""
    local = by_watershed(parameters)
    shares = {name: share for name, share in local["hatchery_share"].items() if share}
    if not np.isclose(sum(shares.values()), 1) or not shares.keys() <= set(TRIBUTARIES):
        raise InputError(f"The parameter hatchery_share is {shares}. Give shares of tributaries that sum to 1.")
    seeded = seeds.watershed.values[seeds.returning_adults.values.any(axis=0)]
    return build_network([name for name in TRIBUTARIES if name in (UPPER_SACRAMENTO, *shares, *seeded)], local)


def due_to(network: Network, seeds: xr.Dataset) -> np.ndarray:
    return np.array(seeds.returning_adults.sel(watershed=network.origin_names), order="C")


def inputs_of(drivers: xr.Dataset, temperature: xr.Dataset, habitat: xr.Dataset, baseline: xr.Dataset) -> xr.Dataset:
    names = ["temperature_c", "degree_days"]
    own = temperature[names].reset_coords(drop=True).rename(location="watershed").reindex_like(baseline[names])
    is_own = baseline.watershed.isin(temperature.location.values)
    return _merged(drivers, own.where(is_own, baseline[names]), habitat)


def _merged(*datasets: xr.Dataset) -> xr.Dataset:
    return xr.merge(datasets, join="outer", compat="no_conflicts", combine_attrs="drop")


def world_of(inputs: xr.Dataset, network: Network, parameters: Mapping[str, Parameter], years: np.ndarray) -> World:
    p = constants(parameters)
    conditions = conditions_of(inputs, network, by_watershed(parameters), years)
    return World(network.places, network.origins, conditions, growth_by_weeks_flooded(p), p)


def deterministic(world: World, due: np.ndarray) -> tuple[History, Rates]:
    rates = migration_rates(world.places, world.origins, world.conditions, world.p)
    return life_cycle.run(world, rates, due, None), rates


def stochastic(world: World, due: np.ndarray, seed: int, iterations: int) -> dict[str, np.ndarray]:
    """Each iteration has a stream of its own, so its numbers depend on nothing but `seed` and its number."""
    if world.p.hatchery_adults_spread > world.p.hatchery_adults:
        raise InputError(
            f"The parameter hatchery_adults_spread ({world.p.hatchery_adults_spread:g}) exceeds hatchery_adults "
            f"({world.p.hatchery_adults:g}), so a draw could be negative. Lower it too."
        )
    rates = migration_rates(world.places, world.origins, world.conditions, world.p)
    kept: dict[str, list[np.ndarray]] = {name: [] for name in results.KEPT_FROM_ITERATIONS}
    rng = np.random.Generator(np.random.PCG64())  # seeded again each time, since numba is slow to take a new one
    for iteration in range(1, iterations + 1):
        rng.bit_generator.state = np.random.PCG64([seed, iteration]).state
        broods = life_cycle.run(world, rates, due, rng).broods
        for name, values in kept.items():
            values.append(broods[name].copy())
    return {name: np.array(values) for name, values in kept.items()}
