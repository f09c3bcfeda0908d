"""What must hold of the SIT model whatever its inputs. These run on synthetic ones."""

import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

from chinookflow.errors import InputError
from chinookflow.models.sit.growth import growth_by_weeks_flooded
from chinookflow.models.sit.network import LOWER, LOWER_MID, NORTH_DELTA, SOUTH_DELTA, SUTTER, UPPER_MID, YOLO
from chinookflow.models.sit.parameters import constants, published
from chinookflow.places import UPPER_SACRAMENTO
from chinookflow.provenance import Provenance
from sit_helpers import baseline_inputs, winter


@pytest.fixture(scope="module")
def inputs(stand_ins):
    return baseline_inputs(stand_ins)


@settings(max_examples=10)
@given(fecundity=st.floats(100, 20_000), territory_m2=st.floats(0.001, 1), feather_share=st.floats(0, 1))
def test_no_fish_is_made_or_lost_unaccounted(inputs, fecundity, territory_m2, feather_share):
    habitat = inputs["habitat"].copy(deep=True)
    for name in ("spawning_m2", "fry_channel_m2", "juvenile_channel_m2"):
        habitat[name].loc["Feather River"] = habitat[name].loc[UPPER_SACRAMENTO].values
    shares = {UPPER_SACRAMENTO: 1 - feather_share, "Feather River": feather_share}
    result = winter(
        inputs | {"habitat": habitat}, fecundity_eggs=fecundity, small_territory_m2=territory_m2, hatchery_share=shares
    )
    fish = {stage: result.juveniles.sel(stage=stage, drop=True) for stage in result.stage.values}
    np.testing.assert_allclose(fish["floodplain"] + fish["channel"] + fish["leaving"], fish["present"], 1e-9, 1e-6)

    survivors = fish["floodplain"] * result.floodplain_survival + fish["channel"] * result.channel_survival
    rounding = 0.5 * 2 * 3 * result.sizes["watershed"]  # of each habitat, size and origin
    np.testing.assert_allclose(fish["end_of_month"].sum("size_class"), survivors.sum("size_class"), 0, rounding)

    arrivals = fish["present"] - fish["end_of_month"].shift(month=1, fill_value=0)
    sent = fish["leaving"] * result.leaving_survival
    below = [UPPER_MID, SUTTER, LOWER_MID, YOLO, LOWER, NORTH_DELTA, SOUTH_DELTA]
    above = sent.drop_sel(location=[NORTH_DELTA, SOUTH_DELTA])
    np.testing.assert_allclose(arrivals.sel(location=below).sum("location"), above.sum("location"), 1e-9, 1e-5)


def test_recruits_return_at_two_three_and_four(inputs):
    result = winter(inputs).squeeze()
    recruits = result.ocean_recruits.values
    np.testing.assert_allclose(result.returning_adults[4:], recruits[2:-2] / 4 + recruits[1:-3] / 2 + recruits[:-4] / 4)


def test_with_no_eggs_only_hatchery_fish_return(inputs):
    result = winter(inputs, iterations=200, fecundity_eggs=0, adult_en_route_intercept=100).sel(year=slice(1984, None))
    np.testing.assert_allclose(result.spawners, 565 * (1 - 0.2))
    assert not result.stochastic_natural_spawners.any()
    # A uniform draw over 420 fish, of which 80% escape the harvest
    assert result.stochastic_spawners.mean() == pytest.approx(452, rel=0.02)
    assert result.stochastic_spawners.std() == pytest.approx((0.64 * 420**2 / 12 + 565 * 0.16) ** 0.5, rel=0.04)


def test_growth_never_shrinks_a_fish_and_is_faster_when_flooded():
    growth = growth_by_weeks_flooded(constants(published("winter")))
    np.testing.assert_allclose(growth.sum(axis=-1), 1)
    assert not np.tril(growth, -1).any()
    assert (np.diff(growth @ np.arange(4), axis=0)[:, :3] > 0).all()


def test_an_iteration_depends_only_on_the_seed_and_its_number(inputs):
    few, many, other = (winter(inputs, n, seed).stochastic_spawners for n, seed in [(3, 1), (9, 1), (3, 2)])
    xr.testing.assert_equal(few, many[:3])
    assert len({tuple(run.values.ravel()) for run in [*many, *other]}) == 12


def test_watersheds_without_their_own_temperatures_keep_the_baselines(inputs):
    warm = inputs["temperature"].sel(location=[UPPER_SACRAMENTO]) + 8
    before, after = winter(inputs).channel_survival, winter(inputs | {"temperature": warm}).channel_survival
    assert (after < before).sel(location=UPPER_SACRAMENTO, size_class="small").all()
    xr.testing.assert_equal(after.drop_sel(location=UPPER_SACRAMENTO), before.drop_sel(location=UPPER_SACRAMENTO))


def test_a_missing_month_is_refused_and_not_taken_from_the_baseline(inputs):
    with pytest.raises(InputError, match="degree_days of Upper Sacramento River for 1979-01"):
        winter(inputs | {"temperature": inputs["temperature"].sel(time=slice("1980", None))})


def test_an_override_is_marked_assumed_and_noted(inputs):
    result = winter(inputs, harvest_rate={UPPER_SACRAMENTO: 0.1}, egg_to_fry_intercept=3)
    assert [kind for kind, _ in Provenance.of(result.attrs).notes] == ["Override", "Override", "Warning"]
    assert result.attrs["parameters"].count('"assumed"') == 2


@pytest.mark.parametrize(
    ("parameters", "message"),
    [({"hatchery_share": {"Battle Creek": 0.5}}, "sum to 1"), ({"hatchery_adults": 100}, "could be negative")],
)
def test_parameters_that_do_not_fit_together_are_refused(inputs, parameters, message):
    with pytest.raises(InputError, match=message):
        winter(inputs, iterations=1, **parameters)
