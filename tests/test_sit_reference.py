"""The SIT winter-run model against the results of Reclamation's own program."""

import numpy as np
import pytest
import xarray as xr
from scipy import stats

from chinookflow.models.sit import network
from chinookflow.models.sit.metrics import metrics
from chinookflow.models.sit.network import LINKS, TRIBUTARIES, Kind
from chinookflow.models.sit.parameters import published
from helpers import SHARED, read_csv
from sit_helpers import baseline_inputs, published_inputs, winter

EXPECTED = SHARED / "sit/expected/winter"
ALTERNATIVES = [
    *("naa", "exp1", "exp3", "alt1", "alt3", "alt4_2024", "calsim2_baseline"),
    *(f"alt2{name}_{year}" for name in ("v1_wtucp", "v1_wotucp", "v2", "v3") for year in (2023, 2024)),
]
pytestmark = pytest.mark.usefixtures("shared")


def assert_matches(ours, table, column, **renamed):
    """Every row of `table`, looked up by the columns that are dimensions of `ours`."""
    table = table.rename(columns={"size": "size_class", **renamed})
    assert len(table)
    at_rows = ours.sel({dim: xr.DataArray(table[dim].to_numpy(), dims="row") for dim in ours.dims})
    np.testing.assert_allclose(
        at_rows, table[column], rtol=1e-9, atol=1e-9 * (table[column].max() > 100), err_msg=column
    )


@pytest.fixture(scope="module")
def naa():
    return winter(published_inputs("naa"))


@pytest.fixture(scope="module")
def everywhere():
    """NAA with a fish due in every tributary, which makes the model work out every watershed's rates."""
    inputs = published_inputs("naa")
    return winter(inputs | {"seeds": inputs["seeds"].clip(min=1)})


def test_the_alternatives_here_are_all_that_have_results():
    assert set(ALTERNATIVES) == {path.parent.name for path in EXPECTED.glob("*/spawners.csv")}


@pytest.mark.parametrize("alternative", ALTERNATIVES)
def test_deterministic_results(alternative):
    result, folder = winter(published_inputs(alternative)), EXPECTED / alternative
    spawners, biomass = read_csv(folder / "spawners.csv"), read_csv(folder / "juvenile_biomass.csv")
    assert_matches(result.spawners, spawners, "spawners")
    assert_matches(result.natural_spawners, spawners, "natural_spawners")
    assert_matches(result.biomass_at_chipps_g, biomass, "biomass_at_chipps")
    assert_matches(result.juveniles_at_golden_gate, biomass, "juveniles_at_golden_gate")
    assert_matches(result.juveniles_at_chipps, read_csv(folder / "juveniles_at_chipps.csv"), "juveniles")


def test_seed_returns_are_computed(shared):
    expected = read_csv(shared / "sit/inputs/winter/seed_returns.csv")
    seeds = baseline_inputs()["seeds"].returning_adults
    assert_matches(seeds, expected, "returning_adults")
    assert seeds.sum() == pytest.approx(expected.returning_adults.sum())


def test_annual_trace(naa):
    trace = read_csv(EXPECTED / "naa/annual_trace.csv")
    for column in trace.columns[2:]:
        assert_matches(naa[column], trace, column)


def test_monthly_trace(naa):
    trace = read_csv(EXPECTED / "naa/monthly_trace.csv")
    assert_matches(naa.juveniles, trace.query("stage != 'passing'"), "fish")
    assert_matches(naa.passing_chipps_island.sum("watershed"), trace.query("location == 'Chipps Island'"), "fish")
    assert_matches(naa.passing_golden_gate.sum("watershed"), trace.query("location == 'Golden Gate'"), "fish")


def rates(name):
    return read_csv(EXPECTED / "naa/rates" / name)


def test_adult_rates(naa, everywhere):
    """The reference also lists the reaches and bypasses, where no adult ever goes."""
    migration = rates("adult_migration.csv").query("watershed in @TRIBUTARIES")
    assert_matches(everywhere.en_route_survival, migration, "en_route_survival", month="arrival_month")
    prespawn = rates("prespawn_survival.csv").query("watershed == 'Upper Sacramento River'")
    assert_matches(naa.holding_survival, prespawn.query("period == 'holding'"), "survival")
    assert_matches(naa.spawning_survival, prespawn.query("period == 'spawning'"), "survival")


def test_prespawn_survival_where_there_are_no_adults():
    inputs = published_inputs("naa")
    next_to_none = winter(inputs | {"seeds": inputs["seeds"].clip(min=1e-300)})
    prespawn = rates("prespawn_survival.csv").query("watershed in @TRIBUTARIES")
    assert_matches(next_to_none.holding_survival, prespawn.query("period == 'holding'"), "survival")
    assert_matches(next_to_none.spawning_survival, prespawn.query("period == 'spawning'"), "survival")


def test_river_rates(everywhere):
    """The reference works out river rates for the bypasses too, and never uses them."""
    rearing = rates("river_rearing.csv.gz").query("~watershed.str.endswith('Bypass')")
    for column in ("channel_survival", "floodplain_survival", "pulse_departure"):
        assert_matches(everywhere[column], rearing, column, watershed="location")
    reaches = {"upper_mid": network.UPPER_MID, "lower_mid": network.LOWER_MID, "lower": network.LOWER}
    for name, reach in reaches.items():
        leaving = everywhere.leaving_survival.sel(location=reach)
        assert_matches(leaving, rates("sacramento_migration.csv"), f"{name}_survival")


def test_delta_rates(everywhere):
    delta, exits = rates("delta.csv"), rates("south_delta_exit.csv")
    assert_matches(everywhere.channel_survival, delta, "rearing_survival", region="location")
    north = delta.query("region == 'North Delta'")
    assert_matches(everywhere.leaving_survival, north, "migration_survival", region="location")
    assert_matches(everywhere.entrained_fraction, rates("entrainment.csv"), "entrained_fraction")
    origins = {"sacramento": "Feather River", "calaveras": "Calaveras River"}
    origins |= {"cosumnes_mokelumne": "Cosumnes River", "san_joaquin": "Merced River"}
    assert_matches(
        everywhere.south_delta_exit_survival, exits.assign(watershed=exits.origin_group.map(origins)), "survival"
    )


def test_the_network_and_constants_are_the_published_ones(shared):
    common = read_csv(shared / "sit/inputs/common/watersheds.csv").set_index("watershed")
    table = common.join(read_csv(shared / "sit/inputs/winter/watersheds.csv").set_index("watershed"))
    assert list(LINKS)[:31] == list(table.index)
    for name, row in table.iterrows():
        assert ";".join(filter(None, [LINKS[name].flows_to, LINKS[name].entrained_to])) == row.drains_to
        for key, parameter in published("winter").items():
            if isinstance(parameter.value, dict) and LINKS[name].kind != Kind.BYPASS:
                assert parameter.value.get(name, 0) == row[key], (name, key)
    for row in read_csv(shared / "sit/inputs/winter/calibrated_parameters.csv").itertuples():
        assert published("winter")[row.name].value == row.value
    assert set(TRIBUTARIES) == set(table.query("kind == 'tributary'").index)


def test_every_published_table():
    """Except the percent differences, which test_report.py has."""
    names = {"AllSpawners": "spawners", "NatSpawners": "natural_spawners", "MeanLambda": "mean_lambda"}
    names |= {"EndLambda": "terminal_lambda", "WYTMeanLambda": "mean_annual_lambda"}
    types = {"W": "Wet", "AN": "Above normal", "D": "Dry", "C": "Critical"}
    columns = read_csv(EXPECTED / "published_columns.csv").query("~table.str.contains('PercDiff')").dropna()
    assert len(columns) >= 75
    for alternative, rows in columns.groupby("alternative"):
        ours = {metric.name: metric.values for metric in metrics(winter(published_inputs(alternative)))}
        for row in rows.itertuples():
            table = read_csv(EXPECTED / "published-tables" / row.table)
            values = ours[names[row.table.removesuffix(".csv").partition("_")[2]]]
            values = values.sel(water_year_type=table.WYT.map(types).tolist()) if "WYT" in table else values
            is_rounded = row.table.startswith("EIS") and "Spawners" in row.table
            np.testing.assert_allclose(values.round() if is_rounded else values, table[row.column], 1e-9)


@pytest.mark.parametrize("alternative", ["naa", "alt1"])
def test_stochastic_runs_agree_in_distribution(alternative):
    """Kolmogorov-Smirnov tests of each year and of the 20-year mean, at 1% for all 84 together."""
    reference = (
        read_csv(EXPECTED / alternative / "stochastic_spawners.csv").set_index(["iteration", "year"]).to_xarray()
    )
    result = winter(published_inputs(alternative), iterations=2000)
    for name, theirs in reference.items():
        ours = result[f"stochastic_{name}"].sum(set(result[name].dims) - {"year"})
        samples = [(ours.mean("year"), theirs.mean("year"))]
        samples += [(ours.sel(year=year), theirs.sel(year=year)) for year in ours.year.values]
        assert min(stats.ks_2samp(*pair).pvalue for pair in samples) > 0.01 / 84, name

    ours, theirs = result.stochastic_spawners.mean(["year", "watershed"]), reference.spawners.mean("year")
    assert stats.ttest_ind(ours, theirs, equal_var=False).pvalue > 0.01
    assert stats.levene(ours, theirs).pvalue > 0.01


def test_the_two_largest_faults_have_their_reported_effects(monkeypatch):
    """spec-winter.md, D1 and D2. The second also shows that the stochastic comparison can fail."""
    inputs = published_inputs("naa")
    monkeypatch.setattr(network, "ONLY_LARGE_FISH_SETTLE", ())
    monkeypatch.setattr(network, "LEAVERS_VANISH", ())
    mended = winter(inputs, iterations=2000)
    assert mended.spawners.mean() == pytest.approx(6132, abs=0.5)
    assert mended.stochastic_spawners.mean() == pytest.approx(7270, abs=2 * 130)
    assert (
        stats.ttest_ind(
            mended.stochastic_spawners.mean(["year", "watershed"]),
            read_csv(EXPECTED / "naa/stochastic_spawners.csv").groupby("iteration").spawners.mean(),
            equal_var=False,
        ).pvalue
        < 0.01
    )
