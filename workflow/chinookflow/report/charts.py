"""The charts, as SVG. Each alternative keeps its colour and marker throughout."""

import base64
import io
import math
import textwrap
import warnings
from collections.abc import Mapping
from typing import Any

import matplotlib
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

from chinookflow.analysis.annual import exceedance_curve
from chinookflow.units import MONTH_NAMES

# Okabe and Ito's colours, which colour-blind readers can tell apart, without the faint yellow
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
MARKERS, DASHES = "s^vDPX<>p", ("-", "--", ":", "-.")
WIDTH_INCHES = 11
INTERVAL = (0.025, 0.975)
STYLE: Any = {
    "svg.fonttype": "none",
    "svg.hashsalt": "chinookflow",  # so that the same results give the same page
    "text.parse_math": False,  # labels are the user's text
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e8e8e8",
    "figure.constrained_layout.use": True,
}
NUMBERS = FuncFormatter(lambda value, _: f"{round(value, 10) + 0:,g}".replace("-", "−"))


class Charts:
    """Use within `chart_style()`. Each method returns an image as a data address."""

    def __init__(self, labels: Mapping[str, str], baseline: str) -> None:
        self.labels, self.baseline = labels, baseline
        others = [name for name in labels if name != baseline]
        self.styles: dict[str, dict[str, Any]] = {
            name: {
                "color": COLOURS[at % len(COLOURS)],
                "marker": MARKERS[at % len(MARKERS)],
                "linestyle": DASHES[at // len(COLOURS) % len(DASHES)],
            }
            for at, name in enumerate(others)
        }
        self.styles[baseline] = {"color": "black", "marker": "o", "linestyle": "-", "zorder": 3}

    def by_alternative(self, panels: Mapping[str, tuple[xr.DataArray, xr.DataArray | None]]) -> str:
        """A panel for each number: its deterministic value, and the spread of its iterations."""
        figure = Figure((WIDTH_INCHES, 1.1 + 0.34 * len(self.labels)))
        all_axes = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
        for axes, (title, (values, iterations)) in zip(all_axes, panels.items(), strict=True):
            axes.axvline(values.sel(alternative=self.baseline).item(), color="#999", linewidth=0.8)
            for row, name in enumerate(self.labels):
                style = self.styles[name]
                if iterations is not None:
                    low, first, third, high = np.quantile(
                        iterations.sel(alternative=name), [INTERVAL[0], 0.25, 0.75, INTERVAL[1]]
                    )
                    axes.hlines([row] * 2, [low, first], [high, third], style["color"], lw=[1.2, 7], alpha=0.35)
                axes.plot(values.sel(alternative=name), row, **style, markersize=6)
            axes.set_title(title)
            axes.xaxis.set(major_locator=MaxNLocator(3), major_formatter=NUMBERS)
            axes.grid(False, axis="y")
        all_axes[0].set_yticks(range(len(self.labels)), [self._label(name) for name in self.labels])
        all_axes[0].set_ylim(len(self.labels) - 0.5, -0.5)
        return image_of(figure)

    def by_year(self, title: str, values: xr.DataArray, differences: xr.DataArray, in_points: bool) -> str:
        figure = Figure((WIDTH_INCHES, 3.6 + self.legend_inches()))
        panels = figure.subplots(1, min(2, len(self.labels)), squeeze=False)[0]
        kind = "Percentage points of difference" if in_points else "Percent difference"
        titles = (title, f"{kind} from {self._label(self.baseline)}")
        for axes, array, heading in zip(panels, (values, differences), titles, strict=False):
            self.lines(axes, array.year.values, array)
            axes.set_title(heading)
            axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=True))
            axes.yaxis.set_major_formatter(NUMBERS)
        panels[0].set_ylim(bottom=0)
        self.legend(figure)
        return image_of(figure)

    def exceedance(self, title: str, values: xr.DataArray) -> str:
        """As agencies draw it, with the rarest values on the right."""
        figure = Figure((WIDTH_INCHES, 3.4 + self.legend_inches()))
        axes = figure.subplots()
        for name in self.labels:
            chance, ranked = exceedance_curve(values.sel(alternative=name).values)
            axes.plot(100 * chance, ranked, **self.styles[name], linewidth=1.2, markersize=3)
        axes.set(
            title=title,
            xlabel="Probability of exceedance (%)",
            xlim=(101, -1),
            xticks=range(0, 101, 10),
            ylim=(0, None),
        )
        axes.yaxis.set_major_formatter(NUMBERS)
        self.legend(figure)
        return image_of(figure)

    def by_category(self, title: str, values: xr.DataArray) -> str:
        (dim,) = (str(each) for each in values.dims if each != "alternative")
        figure = Figure((WIDTH_INCHES, 2.6 + self.legend_inches()))
        axes = figure.subplots()
        self.lines(axes, np.array([str(key).removesuffix(".0") for key in values[dim].values]), values)
        axes.set(title=title, xlabel=dim.replace("_", " ").capitalize(), ylim=(0, None))
        axes.xaxis.set_major_locator(MaxNLocator(15, integer=True))
        self.legend(figure)
        return image_of(figure)

    def iterations_by_year(self, values: xr.DataArray, iterations: xr.DataArray) -> str:
        """A panel for each alternative, all on one scale."""
        columns = min(5, len(self.labels))
        rows = math.ceil(len(self.labels) / columns)
        figure = Figure((WIDTH_INCHES, 0.4 + 2.2 * rows))
        highest = float(np.fmax(iterations.quantile(INTERVAL[1], "iteration").max(), values.max()))
        for at, name in enumerate(self.labels):
            axes = figure.add_subplot(rows, columns, at + 1)
            own, colour = iterations.sel(alternative=name), self.styles[name]["color"]
            axes.fill_between(own.year, *own.quantile(INTERVAL, "iteration"), color=colour, alpha=0.2, linewidth=0)
            axes.plot(own.year, own.mean("iteration"), color=colour)
            axes.plot(own.year, values.sel(alternative=name), color="#444", linestyle="--", linewidth=1)
            axes.set(title=self._label(name), ylim=(0, 1.05 * highest or 1))
            axes.xaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10], integer=True))
            axes.yaxis.set_major_formatter(NUMBERS)
            axes.tick_params(labelleft=at % columns == 0)
        return image_of(figure)

    def by_stage(self, values: xr.DataArray) -> str:
        """A row for each stage and a column for each water-year type, by month."""
        stages, types = values.stage.values, values.water_year_type.values
        figure = Figure((WIDTH_INCHES, 1.8 * len(stages) + self.legend_inches()))
        grid = figure.subplots(len(stages), len(types), sharex=True, sharey="row", squeeze=False)
        months = np.array([MONTH_NAMES[month - 1] for month in values.month.values])
        for (row, column), axes in np.ndenumerate(grid):
            self.lines(axes, months, values.isel(stage=row, water_year_type=column))
            axes.set_title(types[column] if row == 0 else "")
            axes.set_ylabel(stages[row].replace(", ", ",\n") if column == 0 else "")
            axes.yaxis.set(major_locator=MaxNLocator(4), major_formatter=NUMBERS)
            axes.tick_params(axis="x", labelsize=7.5)
        self.legend(figure)
        return image_of(figure)

    def _label(self, name: str) -> str:
        return "\n".join(textwrap.wrap(self.labels[name], 28, max_lines=2, placeholder="…"))

    def lines(self, axes: Axes, x: np.ndarray, values: xr.DataArray) -> None:
        for name, y in zip(values.alternative.values, values.transpose("alternative", ...).values, strict=True):
            axes.plot(x, y, **self.styles[name], linewidth=1.2, markersize=3)

    def legend_inches(self) -> float:
        return 0.25 * math.ceil(len(self.labels) / 4)

    def legend(self, figure: Figure) -> None:
        handles = [Line2D([], [], **self.styles[name], markersize=5) for name in self.labels]
        labels = [self._label(name) for name in self.labels]
        figure.legend(handles, labels, loc="outside lower center", ncols=4, frameon=False, handlelength=3)


def image_of(figure: Figure) -> str:
    svg = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # the browser draws the text, and has more fonts
        figure.savefig(svg, format="svg", metadata=dict.fromkeys(["Creator", "Date", "Format", "Type"]))
    return "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode()


def chart_style() -> Any:
    return matplotlib.rc_context(STYLE)
