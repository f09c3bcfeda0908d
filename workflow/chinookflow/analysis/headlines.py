"""Each model's headline metric: how far each alternative is from the baseline, how surely, and why."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import xarray as xr

from chinookflow.analysis.comparison import Comparison
from chinookflow.models.metric import Metric

INTERVAL = (0.025, 0.975)
STANDARD_ERRORS = 1.96  # by which a mean must differ from 0 to be told from chance
BETTER, WORSE, SAME, UNCLEAR = "better", "worse", "the same", "unclear"
OTHER_YEARS = "Years not shared"
PAIRED = ("mean_difference", "low", "high", "monte_carlo_error", "wins", "variance_saved")
ABOUT_TABLES = (
    "headline.csv: Each model's headline metric. Differences are in `unit`: percent of the baseline, or percentage "
    "points for a share. `difference` is of the deterministic run, and the columns after it of paired iterations.",
    "attribution.csv: Shapley values by driver and by water-year type. Each set adds up to that `difference`.",
)
Attributions = Mapping[tuple[str, str, str], xr.Dataset]  # by model, run and alternative


@dataclass(frozen=True)
class Headline:
    comparison: Comparison
    metric: Metric

    @property
    def title(self) -> str:
        model = self.metric.model.capitalize() or self.comparison.short_title
        return f"{model} {self.comparison.run}-run" if self.comparison.run else model

    @property
    def quantity(self) -> str:
        """As it is written after the title, or inside a sentence."""
        name = self.metric.title.removeprefix(self.title).strip()
        return name[0].lower() + name[1:]

    @property
    def unit(self) -> str:
        return "percentage points" if self.metric.is_share else "percent"

    @property
    def keys(self) -> dict[str, str]:
        return {
            "model": self.metric.model or self.comparison.model,
            "run": self.comparison.run,
            "metric": self.metric.name,
        }

    def table(self) -> pd.DataFrame:
        """By alternative."""
        values, iterations = self.metric.values, self.metric.iterations
        table = pd.DataFrame({"value": values.to_pandas(), "unit": self.unit})
        table["difference"] = self.comparison.difference(self.metric).to_pandas()
        table = table.assign(iterations=0, **dict.fromkeys(PAIRED, np.nan))
        if iterations is not None and self.comparison.has_baseline:
            own, baseline = iterations.transpose("alternative", ...).values, iterations.loc[self.comparison.baseline]
            table = table.assign(**_paired(own, baseline.values, self.metric.less_is_better))
        return table.assign(verdict=[self._verdict(row) for _, row in table.iterrows()])

    def _verdict(self, row: pd.Series) -> str:
        """By the paired iterations, if there are two or more, and unless the deterministic run points the other way."""
        difference, error = (row.mean_difference, row.monte_carlo_error) if row.iterations > 1 else (row.difference, 0)
        if np.isnan(difference):
            return ""
        if difference * row.difference < 0:
            return UNCLEAR
        if abs(difference) <= STANDARD_ERRORS * error:
            return UNCLEAR if error else SAME
        return BETTER if (difference < 0) == self.metric.less_is_better else WORSE

    def parts(self, attributions: Attributions, by: str) -> pd.DataFrame:
        """By alternative and part, in `unit`. `by` is driver or year_type."""
        comparison, found = self.comparison, {}
        baseline = comparison.of_baseline(self.metric.values).item()
        for name, difference in comparison.difference(self.metric).to_pandas().items():
            if (own := attributions.get((comparison.model, comparison.run, name))) is not None:
                parts = 100 * own[f"by_{by}"].sel(metric=self.metric.key).to_pandas()
                parts /= 1 if self.metric.is_share else baseline or np.nan
                rest = difference - parts.sum()  # where a third alternative shortens the years that are compared
                found[name] = (
                    parts if np.isclose(rest, 0, atol=1e-7) else pd.concat([parts, pd.Series({OTHER_YEARS: rest})])
                )
        return pd.DataFrame({name: dict(parts) for name, parts in found.items()}).T.fillna({OTHER_YEARS: 0})


def _paired(iterations: np.ndarray, baseline: np.ndarray, less_is_better: bool) -> dict[str, np.ndarray | int]:
    count, differences, scale = len(baseline), iterations - baseline, baseline.mean() or np.nan
    with np.errstate(all="ignore"):
        relative = differences.mean(axis=1) / scale
        residuals = differences - relative[:, None] * baseline  # for the error of a ratio of means
        each = np.where(differences == 0, 0, 100 * differences / baseline)
        variance = differences.var(axis=1)
        return {
            "iterations": count,
            "mean_difference": 100 * relative,
            "low": np.quantile(each, INTERVAL[0], axis=1, method="lower"),  # no mean of two, which may be infinite
            "high": np.quantile(each, INTERVAL[1], axis=1, method="higher"),
            "monte_carlo_error": 100 * residuals.std(axis=1) / np.sqrt(count - 1) / scale,
            "wins": (differences < 0 if less_is_better else differences > 0).mean(axis=1),
            "variance_saved": (iterations.var(axis=1) + baseline.var()) / np.where(variance > 0, variance, np.nan),
        }


def headlines_of(comparisons: Sequence[Comparison]) -> list[Headline]:
    return [Headline(each, metric) for each in comparisons for metric in each.metrics if metric.is_headline]


def headline_tables(comparisons: Sequence[Comparison], attributions: Attributions) -> dict[str, pd.DataFrame]:
    def keyed(headline: Headline, table: pd.DataFrame) -> pd.DataFrame:
        return table.assign(**headline.keys)[[*headline.keys, *table]]

    def attributed(headline: Headline) -> Iterator[pd.DataFrame]:
        for by in ("driver", "year_type"):
            rows = headline.parts(attributions, by).rename_axis("alternative").reset_index()
            rows = rows.melt("alternative", var_name="part", value_name="difference").assign(by=by, unit=headline.unit)
            yield keyed(headline, rows[["alternative", "by", "part", "unit", "difference"]])

    found = headlines_of(comparisons)
    parts = [table for each in found for table in attributed(each)]
    return {
        "headline": pd.concat(keyed(each, each.table().reset_index()) for each in found),
        "attribution": pd.concat([table for table in parts if len(table)] or parts[:1]),
    }
