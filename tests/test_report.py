import base64
import re
from xml.etree import ElementTree

import numpy as np
import pytest

from chinookflow.analysis.comparison import compare
from chinookflow.analysis.tables import tidy_tables
from chinookflow.hydrology.year_types import year_types
from chinookflow.report.page import render
from helpers import read_csv
from sit_helpers import baseline_inputs, published_inputs, winter

HISTORY = year_types(None, [])


def tables_of(**results):
    return tidy_tables(compare(results.items(), baseline=next(iter(results))))


@pytest.fixture(scope="module")
def result(stand_ins):
    return winter(baseline_inputs(stand_ins), iterations=3)


def test_lambda_and_differences_by_hand(result):
    doubling = result.assign(spawners=0 * result.spawners + 2.0 ** (result.year - 1980))
    tables = tables_of(steady=result.assign(spawners=0 * result.spawners + 4), doubling=doubling)
    summary = tables["summary"].set_index("alternative")
    assert summary.terminal_lambda.tolist() == [1, 2**19]
    assert summary.mean_lambda.tolist() == pytest.approx([1, 2])
    differences = tables["spawners_percent_difference"].query("alternative == 'doubling'")
    assert differences.spawners_percent_difference[:4].tolist() == [-75, -50, 0, 100]


def test_september_belongs_to_the_brood_years_water_year(result):
    by_brood_year = result.assign(channel_survival=0 * result.channel_survival + result.year)
    survival = tables_of(only=by_brood_year)["stage_survival"]
    above_normal = survival[survival.stage.str.startswith("Small")].query("water_year_type == 'Above normal'")
    # Water years 1980, 1993 and 2000
    assert above_normal.survival.tolist() == [(1980 + 1993) / 2] + [(1992 + 1999) / 2] * 8


def test_percent_differences_are_the_published_ones(shared):
    tables = tables_of(naa=winter(published_inputs("naa")), alt1=winter(published_inputs("alt1")))
    folder = shared / "sit/expected/winter/published-tables"
    summary = tables["summary_percent_difference"].iloc[1]
    for name, file in {"mean_lambda": "EIS_MeanLambdaPercDiff", "terminal_lambda": "EIS_EndLambdaPercDiff"}.items():
        assert summary[f"{name}_percent_difference"] == pytest.approx(read_csv(folder / f"{file}.csv").Alt1[0], 1e-9)
    # That table rounds to whole fish first, which is up to 1 in 2,400.
    ours = tables["spawners_percent_difference"].query("alternative == 'alt1'").spawners_percent_difference
    np.testing.assert_allclose(ours, read_csv(folder / "EIS_AllSpawnersPercDiff.csv").Alt1, atol=0.04)


def charts_of(page):
    return [base64.b64decode(svg) for svg in re.findall(r'src="data:image/svg\+xml;base64,([^"]+)"', page)]


def test_the_page_is_offline_and_keeps_users_text_as_text(result):
    text = '<script>"$x^$ & {{7*7}}'
    page = render(
        compare([("a", result), ("b", result)], "a"),
        {},
        dict.fromkeys("ab", HISTORY),
        "a",
        text,
        [text],
        {"a": text, "b": "_鮭"},
    )
    assert "<script" not in page
    assert "{{7*7}}" in page
    assert all(address.startswith(("data:", "#")) for address in re.findall(r'(?:src|href)="([^"]*)"', page))
    assert "SYNTHETIC DATA" in page
    drawn = [set(ElementTree.fromstring(svg).itertext()) for svg in charts_of(page)]
    assert len(drawn) == 11
    assert all({text, "_鮭"} <= words for words in drawn)


def test_one_alternative_with_no_fish_and_no_iterations_still_gives_a_page(stand_ins):
    inputs = baseline_inputs(stand_ins)
    comparisons = compare([("a", winter(inputs | {"seeds": 0 * inputs["seeds"]}, hatchery_adults=0))], "a")
    page = render(comparisons, {}, {"a": HISTORY}, "a", "Extinct", [], {"a": "A"})
    assert "n/a" in page
    assert "assumed: hatchery_adults" in page
    assert len(charts_of(page)) == 9
    assert tidy_tables(comparisons)["summary_stochastic"].empty
