"""What a model reports. The comparison and the report know nothing else of a model."""

from dataclasses import dataclass

import xarray as xr


@dataclass(frozen=True)
class Metric:
    name: str  # its column in the table
    table: str  # tables/<table>.csv, shared with metrics of the same dimensions
    title: str
    about: str
    decimals: int  # as shown in the report; tables are not rounded
    values: xr.DataArray  # one number; or by year; by water_year_type; or by stage, water_year_type and month
    iterations: xr.DataArray | None = None  # the same, for each stochastic iteration
