"""Whole studies, run as users run them."""

import os
import re
import shutil

import numpy as np
import pytest

from chinookflow.demo.generator import calsim_ii, hec5q
from chinookflow.demo.scenarios import SCENARIOS
from chinookflow.demo.writers import write_export
from chinookflow.formats.netcdf import read_netcdf
from helpers import ROOT, chinookflow, needs_dss, read_csv, rules_run, snakemake, state_of, succeeds


def tables_in(folder):
    return {file.name: file.read_bytes() for file in (folder / "tables").iterdir()}


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CHINOOKFLOW_MIRROR", str(folder / "nothing to download"))
        patch.setenv("CHINOOKFLOW_CACHE", str(folder / "cache"))
        succeeds(snakemake("--cores", "2", folder=folder))
    return folder


def test_the_demo_writes_the_promised_files_and_calls_them_synthetic(demo):
    results = demo / "results/demo"
    spawners = read_csv(results / "tables/spawners.csv")
    assert list(spawners) == ["model", "run", "alternative", "year", "spawners", "natural_spawners"]
    assert spawners.groupby("alternative").size().tolist() == [20, 20, 20]
    assert spawners.alternative.str.contains("synthetic").all()
    assert spawners.spawners.between(500, 30_000).all()
    for text in ("report.html", "tables/README.txt"):
        assert "SYNTHETIC DATA" in (results / text).read_text(encoding="utf-8")
    stored = [read_netcdf(path) for path in results.glob("*/*.nc")]
    assert len(stored) == 3 * 9 + 7
    for dataset in stored:
        assert {"Conventions", "settings", "input_checksums"} <= dataset.attrs.keys()
        assert ("synthetic" in dataset.attrs) == (dataset.title != "Redds")  # the redds are the appendix's
        assert all("units" in variable.attrs for variable in dataset.values())
    assert all("Done in" in log.read_text(encoding="utf-8") for log in results.glob("logs/**/*.log"))


def test_the_demo_builds_every_class_of_habitat_and_draws_it(demo):
    results = demo / "results/demo"
    areas = read_csv(results / "tables/habitat_area.csv")
    assert list(areas) == ["alternative", "habitat", "class", "year", "month", "area_m2"]
    largest = areas.groupby(["habitat", "class"]).area_m2.max()
    assert largest.groupby("habitat").size().tolist() == [8, 8, 4, 4, 4]
    assert (largest > 0).all()
    capacity = read_csv(results / "tables/habitat_capacity.csv").groupby(["habitat", "alternative"]).capacity.mean()
    for habitat in ("Lower River", "Delta", "Bay"):
        current, wetter, drier = capacity[habitat]
        assert drier < current < wetter
    page = (results / "report.html").read_text(encoding="utf-8")
    assert all(words in page for words in ("Capacity against flow", "The Delta. ", "The Bay. ", "20 assumed"))


def test_the_demo_kills_more_eggs_in_warmer_water(demo):
    eggs = read_csv(demo / "results/demo/tables/egg_mortality.csv")
    assert list(eggs) == ["model", "alternative", "year", "mortality"]
    by_year = eggs.pivot_table("mortality", ["model", "year"], "alternative")
    assert len(by_year) == 2 * 81  # 1922 to 2002, as in the appendix
    assert (by_year.synthetic_less_diversion <= by_year.synthetic_current).all()
    assert (by_year.synthetic_current < by_year.synthetic_more_diversion).all()


def test_a_second_run_does_nothing(demo):
    assert "Nothing to be done" in succeeds(snakemake("--cores", "2", folder=demo)).stderr


def test_init_then_run_on_one_core_gives_the_same_numbers(demo, tmp_path):
    succeeds(chinookflow("init", folder=tmp_path))
    assert "exists already" in chinookflow("init", folder=tmp_path).stderr
    succeeds(chinookflow("run", "--cores", "1", folder=tmp_path))
    assert tables_in(tmp_path / "results/demo") == tables_in(demo / "results/demo")


OWN_STUDY = """\
name: my study
title: 'A {title}'
notes: ['A {note}']
baseline: 2019
alternatives:
  2019: {calsim: runs/a.csv, hec5q: runs/t.csv}
  no: {calsim: "runs/b {1}.csv", hec5q: runs/t.csv}
mapping: {fallbacks: [gate_schedule]}
models:
  sit: {iterations: 0, fixed_inputs: sit}
"""


@pytest.fixture
def own(stand_ins, tmp_path):
    """A user's study, in a folder apart from the one that it is run in."""
    folder = tmp_path / "río study"
    shutil.copytree(stand_ins, folder / "sit")
    write_export(folder / "runs/a.csv", list(calsim_ii(SCENARIOS["current"])))
    write_export(folder / "runs/b {1}.csv", [node for node in calsim_ii(SCENARIOS["current"]) if node.name != "DXC"])
    write_export(folder / "runs/t.csv", list(hec5q(SCENARIOS["current"])))
    (folder / "study.yaml").write_text(OWN_STUDY)
    return folder / "study.yaml"


def test_a_users_own_files(own, tmp_path):
    before = state_of(own.parent)
    assert "Fallback: gate_schedule" in succeeds(chinookflow("check", own)).stdout
    succeeds(chinookflow("run", own, folder=tmp_path))
    assert state_of(own.parent) == before
    results = tmp_path / "results/my study"
    assert {path.name for path in results.iterdir()} == {"2019", "no", "inputs", "logs", "tables", "report.html"}
    assert "gate_schedule" in (results / "report.html").read_text(encoding="utf-8")

    spawners = read_csv(results / "tables/spawners.csv").spawners
    write_export(own.parent / "runs/a.csv", list(calsim_ii(SCENARIOS["more_diversion"])))
    os.utime(own.parent / "runs/a.csv", (1e9, 1e9))  # as if unzipped
    rerun = rules_run(chinookflow("run", own, folder=tmp_path))
    assert rerun == ["extract", "map_nodes", "report_page", "sit_simulate", "tables", "year_types"]
    assert (read_csv(results / "tables/spawners.csv").spawners < spawners).tolist() == [0] * 2 + [1] * 18 + [0] * 20


def test_bad_input_ends_in_a_message_and_no_result(own, tmp_path):
    own.write_text(OWN_STUDY.replace("[gate_schedule]", "[]"))
    for command in ("check", "run"):
        failed = chinookflow(command, own, folder=tmp_path)
        assert failed.returncode == 1
        assert re.search(r"(?s)b \{1\}\.csv lacks 1 of .*DXC.*fallbacks", failed.stderr)
        assert "Traceback" not in failed.stderr
    assert not list(tmp_path.glob("results/*/no/series.nc"))
    assert "DXC" in (tmp_path / "results/my study/logs/no/extract.log").read_text(encoding="utf-8")


def test_a_bad_study_file_stops_snakemake_with_a_message(tmp_path):
    (tmp_path / "study.yaml").write_text(OWN_STUDY.replace("baseline", "basline"))
    failed = snakemake("--cores", "1", "--configfile", "study.yaml", folder=tmp_path)
    assert failed.returncode == 1
    assert "did you mean baseline?" in failed.stderr
    assert "Traceback" not in failed.stderr


@needs_dss
def test_the_lto_study_gives_the_published_spawners(shared, tmp_path):
    succeeds(snakemake("--cores", "2", "--configfile", ROOT / "config/lto.yaml", folder=tmp_path))
    spawners = read_csv(tmp_path / "results/lto/tables/spawners.csv")
    naa = spawners.query("alternative == 'naa'").spawners.round().tolist()
    assert [*naa[:3], naa[-1]] == [8762, 9376, 8156, 5946]
    assert spawners.alternative.nunique() == 10
    for alternative, ours in spawners.groupby("alternative"):
        expected = read_csv(shared / "sit/expected/winter" / alternative / "spawners.csv")
        np.testing.assert_allclose(ours.iloc[:, -2:], expected.iloc[:, -2:], rtol=0, atol=1)
    assert "synthetic" not in re.sub(
        r"(?s)<style>.*</style>", "", (tmp_path / "results/lto/report.html").read_text("utf-8")
    )


def test_the_biop_study_runs_from_raw_nodes_and_gives_its_caveats(shared, tmp_path):
    succeeds(snakemake("--cores", "2", "--configfile", ROOT / "config/biop.yaml", folder=tmp_path))
    page = (tmp_path / "results/biop/report.html").read_text(encoding="utf-8")
    for words in (
        "not the effect of the 2019 opinion",
        "Fremont Weir",
        "gates_from_2009_flows",
        "gates_from_2019_flows",
    ):
        assert words in page
    assert all(words in page for words in ("x2_from_outflow", "The Delta table lacks 829 of the 972", "stand-in"))
    # Beside the capacities that NOAA's model gave for another CalSim II run, in millions
    capacity = read_netcdf(tmp_path / "results/biop/biop2019/habitat.nc").capacity / 1e6
    assert capacity.median("time")[:3].values == pytest.approx([4.68, 9.43, 7.82], rel=0.05)
    assert capacity.loc["Yolo Bypass"].quantile([0, 0.95, 1]).values == pytest.approx([5.77, 128.54, 133.59], rel=0.01)
    first_year = read_csv(tmp_path / "results/biop/tables/spawners.csv").query("year == 1980").set_index("alternative")
    # The first adults come from the seeds, and the 2009 run is the published baseline's hydrology.
    expected = read_csv(shared / "sit/expected/winter/calsim2_baseline/spawners.csv").spawners[0]
    assert first_year.spawners["biop2009"] == pytest.approx(expected, 1e-9)


@needs_dss
def test_the_lto_2024_study_labels_its_monthly_temperatures_and_its_year_types(shared, tmp_path):
    succeeds(snakemake("--cores", "2", "--configfile", ROOT / "config/lto-2024.yaml", folder=tmp_path))
    results = tmp_path / "results/lto-2024"
    page = (results / "report.html").read_text(encoding="utf-8")
    for words in ("from monthly temperatures", "leaves out 1922, 2021", "Year types are from the table wy_flags.xlsx"):
        assert words in page
    assert "monthly temperatures" in (results / "tables/README.txt").read_text(encoding="utf-8")
    statistics = read_csv(results / "tables/annual_statistics.csv").query("model == 'martin'")
    means = statistics.pivot_table("value", "alternative", "statistic")
    assert len(means) == 5
    assert (means["Critical"] > 5 * means["Wet"]).all()


def test_the_hindcast_needs_only_temperatures_and_tracks_noaas(shared, tmp_path):
    succeeds(snakemake("--cores", "2", "--configfile", ROOT / "config/hindcast.yaml", folder=tmp_path))
    eggs = read_csv(tmp_path / "results/hindcast/tables/egg_mortality.csv")
    ours = 100 * eggs.query("model == 'martin' and year >= 2002").set_index("year").mortality
    noaa = read_csv(shared / "data/hydro/obs-wr-cohort/ETF_TDM_2002_2023.csv").set_index("Brood Year").TDM_NOAA_percent
    assert (ours[[2010, 2011, 2012]] < 0.5).all()
    assert ours[[2014, 2015]].tolist() == pytest.approx([77, 85], abs=5)
    assert len(ours) == 21
    assert (ours - noaa).abs().mean() < 4
