"""What a model reports. The comparison and the report know nothing else of a model."""

from dataclasses import dataclass

import xarray as xr


@dataclass(frozen=True)
class Metric:
    name: str  # its column in the table
    table: str  # tables/<table>.csv, shared with metrics of the same dimensions; or "" for none
    title: str
    about: str
    decimals: int  # as shown in the report; tables are not rounded
    values: xr.DataArray  # one number; or by one dimension, such as year; or by stage, water_year_type and month
    iterations: xr.DataArray | None = None  # the same, for each stochastic iteration
    model: str = ""  # where one result holds several, such as martin and anderson
    is_share: bool = False  # shown in percent, and compared in percentage points
