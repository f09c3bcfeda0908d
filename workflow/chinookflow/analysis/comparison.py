"""Each model's metrics, for all alternatives side by side."""

import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any

import xarray as xr

from chinookflow.models.metric import Metric
from chinookflow.provenance import Provenance


@dataclass(frozen=True)
class Comparison:
    """One model and run. Its metrics have the further dimension `alternative`."""

    model: str
    run: str
    title: str
    caveats: tuple[str, ...]
    baseline: str
    metrics: list[Metric]
    attrs: dict[str, dict[str, Any]]  # of each alternative's result

    def percent_difference(self, metric: Metric) -> xr.DataArray:
        """100·(x − baseline)/baseline, and NaN where the baseline is 0."""
        baseline = metric.values.sel(alternative=self.baseline, drop=True)
        return 100 * (metric.values - baseline) / baseline.where(baseline != 0)

    def parameters(self, alternative: str) -> dict[str, dict[str, Any]]:
        return json.loads(self.attrs[alternative]["parameters"])

    @property
    def is_synthetic(self) -> bool:
        return Provenance.of(*self.attrs.values()).synthetic


def compare(results: Iterable[tuple[str, xr.Dataset]], baseline: str) -> list[Comparison]:
    """`results` are pairs of an alternative's name and a model's result for it."""
    metrics: dict[tuple[str, str], dict[str, list[Metric]]] = defaultdict(dict)
    attrs: dict[tuple[str, str], dict[str, dict[str, Any]]] = defaultdict(dict)
    for alternative, result in results:
        key = result.attrs["model"], result.attrs["run"]
        metrics[key][alternative] = _reporting(key[0]).metrics(result)
        attrs[key][alternative] = result.attrs
    return [
        Comparison(
            model,
            run,
            attrs[model, run][baseline]["title"],
            _reporting(model).CAVEATS,
            baseline,
            [_side_by_side(same, list(by_alternative)) for same in zip(*by_alternative.values(), strict=True)],
            attrs[model, run],
        )
        for (model, run), by_alternative in metrics.items()
    ]


def _reporting(model: str) -> Any:
    return import_module(f"chinookflow.models.{model}.metrics")


def _side_by_side(metrics: tuple[Metric, ...], alternatives: list[str]) -> Metric:
    def stacked(arrays: list[Any]) -> xr.DataArray:
        return xr.concat(arrays, "alternative", join="exact").assign_coords(alternative=alternatives)

    iterations = None if metrics[0].iterations is None else stacked([each.iterations for each in metrics])
    return replace(metrics[0], values=stacked([each.values for each in metrics]), iterations=iterations)
