"""A comparison's charts and tables. The dimensions of a metric decide how it is shown."""

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import xarray as xr

from chinookflow.analysis.comparison import Comparison
from chinookflow.models.metric import Metric
from chinookflow.report.charts import Charts
from chinookflow.units import MONTH_NAMES

SPREAD = "Bars span the middle 50% and 95% of {} stochastic iterations."


class Cell(NamedTuple):
    value: str
    aside: str = ""  # in smaller type


class Chart(NamedTuple):
    image: str
    caption: str


@dataclass
class Table:
    caption: str
    headings: list[str]
    rows: list[tuple[str, list[Cell]]]
    name: str = ""  # while it is folded away, if not its section's


@dataclass
class Section:
    title: str
    about: str
    charts: list[Chart]
    tables: list[Table]
    is_summary: bool = False


def sections_of(comparison: Comparison, labels: Mapping[str, str]) -> Iterator[Section]:
    charts = Charts(labels, comparison.baseline)
    yield _summary(comparison, [metric for metric in comparison.metrics if metric.values.ndim == 1], charts)
    for metric in comparison.metrics:
        if metric.values.ndim > 1:
            table = _table(comparison, metric, labels)
            yield Section(metric.title, metric.about, list(_charts(comparison, metric, charts)), [table])


def number(value: float, decimals: int, sign: str = "") -> str:
    return f"{value:{sign}z,.{decimals}f}".replace("-", "−") if math.isfinite(value) else "n/a"


def value_cell(value: float, difference: float, decimals: int, is_baseline: bool) -> Cell:
    percent = f"{number(difference, 2, '+' if difference >= 0.005 else '')}%" if math.isfinite(difference) else "n/a"
    return Cell(number(value, decimals), "" if is_baseline else percent)


def _dots(metric: Metric) -> str:
    spread = "" if metric.iterations is None else SPREAD.format(metric.iterations.sizes["iteration"])
    return f"Markers are the deterministic run, and the grey line is the baseline's. {spread}"


def _summary(comparison: Comparison, metrics: list[Metric], charts: Charts) -> Section:
    def deterministic(metric: Metric, name: str) -> Cell:
        value, difference = (each.sel(alternative=name).item() for each in (metric.values, differences[metric.name]))
        return value_cell(value, difference, metric.decimals, name == comparison.baseline)

    def stochastic(metric: Metric, name: str) -> Cell:
        if metric.iterations is None:
            return Cell("")
        values = metric.iterations.sel(alternative=name).values
        error = values.std(ddof=1) / math.sqrt(len(values)) if len(values) > 1 else math.nan
        return Cell(number(values.mean(), metric.decimals), f"± {number(error, metric.decimals)}")

    differences = {metric.name: comparison.percent_difference(metric) for metric in metrics}
    kinds = {"Deterministic run, and its percent difference from the baseline": deterministic}
    if any(metric.iterations is not None for metric in metrics):
        kinds["Stochastic mean, and its standard error. A gap of less than three of these can be chance"] = stochastic
    headings = ["Alternative", *(metric.title for metric in metrics)]
    tables = [
        Table(caption, headings, [(label, [cell(m, name) for m in metrics]) for name, label in charts.labels.items()])
        for caption, cell in kinds.items()
    ]
    image = charts.by_alternative({metric.title: (metric.values, metric.iterations) for metric in metrics})
    about = " ".join(f"{metric.title}: {metric.about[0].lower()}{metric.about[1:]}" for metric in metrics)
    return Section("Summary", about, [Chart(image, _dots(metrics[0]))], tables, is_summary=True)


def _charts(comparison: Comparison, metric: Metric, charts: Charts) -> Iterator[Chart]:
    values, iterations = metric.values, metric.iterations
    if "year" in values.dims:
        image = charts.by_year(metric.title, values, comparison.percent_difference(metric))
        yield Chart(image, f"{metric.title} in the deterministic run, by year.")
        if iterations is not None:
            yield Chart(
                charts.iterations_by_year(values, iterations),
                f"{metric.title} in {iterations.sizes['iteration']} stochastic iterations: their mean (solid) and "
                "middle 95% (shaded), with the deterministic run (dashed).",
            )
    elif "stage" in values.dims:
        yield Chart(charts.by_stage(values), f"{metric.title} in the deterministic run. Each row has its own scale.")
    else:
        panels: dict[str, tuple[xr.DataArray, xr.DataArray | None]] = {
            name: (
                values.sel(water_year_type=name),
                None if iterations is None else iterations.sel(water_year_type=name),
            )
            for name in values.water_year_type.values
        }
        yield Chart(charts.by_alternative(panels), _dots(metric))


def _table(comparison: Comparison, metric: Metric, labels: Mapping[str, str]) -> Table:
    values = metric.values.transpose(..., "alternative")
    differences = comparison.percent_difference(metric).transpose(*values.dims)
    dims = [str(dim) for dim in values.dims[:-1]]
    keys = [[MONTH_NAMES[key - 1] if dim == "month" else str(key) for key in values[dim].values] for dim in dims]
    pairs = np.stack([values, differences], axis=-1).reshape(-1, len(labels), 2)
    rows = [
        (
            " · ".join(key),
            [
                value_cell(pair[0], pair[1], metric.decimals, name == comparison.baseline)
                for name, pair in zip(labels, row, strict=True)
            ],
        )
        for key, row in zip(itertools.product(*keys), pairs, strict=True)
    ]
    heading = " · ".join(dims).replace("_", " ").capitalize()
    return Table("Deterministic run, and its percent difference from the baseline", [heading, *labels.values()], rows)
