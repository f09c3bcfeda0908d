"""Where and when the redds are: the appendix's distribution, or the study's (redds.nc)."""

import numpy as np
import xarray as xr

from chinookflow.datasets.sources import TableFile
from chinookflow.errors import InputError
from chinookflow.formats.columns import Columns, read_columns
from chinookflow.provenance import Provenance
from chinookflow.resources import load_resource
from chinookflow.temperature.settings import HIGHEST_MILE

NEEDED = ("river_mile", "month", "day", "redds")
MOST_CELLS = 2_000_000  # years times miles times dates
RANGES = {"year": (1, 9999), "month": (1, 12), "day": (1, 31), "river_mile": (0, HIGHEST_MILE)}


def redd_shares(table: TableFile | None) -> xr.Dataset:
    """By river mile and spawning date, and by year if the table is. Each year's shares add to 1."""
    provenance = Provenance()
    if table is None:
        shipped = load_resource("egg_mortality/redds.yaml")
        miles, dates = shipped["river_miles"], shipped["dates"]
        coords = {"river_mile": np.array(list(miles), float), "spawning_date": list(dates)}
        redds = xr.DataArray(np.outer(list(miles.values()), list(dates.values())), coords, list(coords))
    else:
        file = table.fetched()
        redds = _counts(read_columns(file.path, table.sheet, "redds".__eq__, f"the columns {', '.join(NEEDED)}"))
        provenance.read(file.label, file.path)
        provenance.note("Setting", f"The redds are those of {file.path.name}, and not the appendix's.")
    shares = (redds / redds.sum(["river_mile", "spawning_date"])).sortby("river_mile", ascending=False)
    shares.river_mile.attrs = {"units": "mile", "long_name": "Sacramento River mile"}
    attrs = {"title": "Redds", **provenance.attrs()}
    return xr.Dataset({"redd_share": shares.assign_attrs(units="1", long_name="share of the redds")}, attrs=attrs)


def miles_in_use(redds: xr.Dataset) -> list[float]:
    has_redds = (redds.redd_share > 0).any([dim for dim in redds.redd_share.dims if dim != "river_mile"])
    return redds.river_mile.values[has_redds.values].tolist()


def _counts(columns: Columns) -> xr.DataArray:
    if missing := [name for name in NEEDED if name not in columns.names]:
        raise InputError(f"{columns.file} has no column {missing[0]}. It needs {', '.join(NEEDED)}, and can have year.")
    rows, values = list(columns.rows), {name: columns.numbers(name) for name in RANGES if name in columns.names}
    for name, column in values.items():
        low, high = RANGES[name]
        for at in np.flatnonzero((column < low) | (column > high) | ((column % 1 > 0) & (name != "river_mile")))[:1]:
            raise InputError(f"{columns.file}, row {rows[at]}: {column[at]:g} is no {name}. Give {low} to {high}.")
    dates = [f"{month:02.0f}-{day:02.0f}" for month, day in zip(values["month"], values["day"], strict=True)]
    every_year = {day[5:] for day in np.arange("2001-01-01", "2002-01-01", dtype="M8[D]").astype(str)}
    for row, date in zip(rows, dates, strict=True):
        if date not in every_year:
            raise InputError(f"{columns.file}, row {row}: not every year has the date {date}. Give the day before.")

    keys = {"year": values["year"].astype(int)} if "year" in values else {}
    keys |= {"river_mile": values["river_mile"], "spawning_date": np.array(dates)}
    axes = {name: np.unique(key, return_inverse=True) for name, key in keys.items()}
    shape = [len(labels) for labels, _ in axes.values()]
    if np.prod(shape) > MOST_CELLS or np.prod(shape[-2:]) > MOST_CELLS / 100:
        raise InputError(f"{columns.file} has too many places and dates. Group them, by mile and by week say.")
    counts = np.zeros(shape)
    np.add.at(counts, tuple(position for _, position in axes.values()), columns.numbers("redds"))
    redds = xr.DataArray(counts, {name: labels for name, (labels, _) in axes.items()}, list(axes))
    if (is_empty := redds.sum(["river_mile", "spawning_date"]) == 0).any():
        when = f" in {redds.year.values[is_empty.values][0]}" if "year" in keys else ""
        raise InputError(f"{columns.file} has no redds{when}. Give some, or remove those rows.")
    return redds
