"""Temperature: from HEC-5Q output to monthly means and degree days by location (temperature.nc)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import xarray as xr

from chinookflow.errors import InputError, listed, near_matches
from chinookflow.formats.input_file import InputFile
from chinookflow.formats.netcdf import month_axis
from chinookflow.formats.reader import common_record, one_series, read_files
from chinookflow.formats.series import Contents, Series, normal_name
from chinookflow.places import UPPER_SACRAMENTO, WATERSHEDS
from chinookflow.provenance import Provenance
from chinookflow.temperature.settings import BASELINE, LOCATIONS_AS_RUN, TemperatureSettings
from chinookflow.units import POSSIBLE_WATER_C, celsius, days_in

USUAL_HIGHEST_C = 35.0
TEMPERATURE_ATTRS = {"long_name": "monthly mean water temperature", "units": "degC"}
DEGREE_DAY_ATTRS = {"long_name": "sum of daily mean water temperatures above 0 degC", "units": "K day"}


def aggregate(files: Sequence[InputFile], settings: TemperatureSettings, months: tuple[str, str]) -> xr.Dataset:
    """Temperatures over the whole record, which must span `months`. A daily record is kept too."""
    named = [*LOCATIONS_AS_RUN.values(), *settings.chosen().values(), WATERSHEDS]
    contents, provenance = read_files(files, {_parts(location)[1] for group in named for location in group})
    sources = _sources(contents, settings, provenance)
    series = _read_locations({name for group in sources.values() for name in group}, contents, files, provenance)
    times = common_record(list(series.values()), months, provenance)
    temperature_c = np.array([np.mean([series[n].on(times) for n in group], axis=0) for group in sources.values()])

    dataset = xr.Dataset(coords={"location": list(sources)})
    dataset.coords["hec5q_location"] = "location", [" and ".join(group) for group in sources.values()]
    if times.dtype == np.dtype("M8[D]"):
        attrs = {"long_name": "daily mean water temperature", "units": "degC"}
        dataset.coords["day"] = "day", times.astype("M8[s]"), {"standard_name": "time"}
        dataset["daily_temperature_c"] = ("location", "day"), temperature_c, attrs
        times, temperature_c = _monthly_means(times, temperature_c, provenance)
    dataset.coords["time"] = month_axis(times)
    dataset["temperature_c"] = ("location", "time"), temperature_c, TEMPERATURE_ATTRS
    dataset["degree_days"] = ("location", "time"), temperature_c * days_in(times), DEGREE_DAY_ATTRS
    return dataset.assign_attrs(title="Water temperatures", **provenance.attrs())


def _monthly_means(days: np.ndarray, daily: np.ndarray, provenance: Provenance) -> tuple[np.ndarray, np.ndarray]:
    months, starts, counts = np.unique(days.astype("M8[M]"), return_index=True, return_counts=True)
    is_whole = counts == days_in(months)
    if not is_whole.all():
        provenance.note(
            "Reading", f"No monthly temperature is given for {listed(months[~is_whole])}: days are lacking."
        )
    return months[is_whole], (np.add.reduceat(daily, starts, axis=1) / counts)[:, is_whole]


def _parts(location: str) -> tuple[str, str]:
    a_part, _, b_part = location.rpartition("/")
    return normal_name(a_part), normal_name(b_part)


def _sources(contents: Contents, settings: TemperatureSettings, provenance: Provenance) -> dict[str, list[str]]:
    """The locations that each watershed takes the mean of."""
    # HEC-5Q has locations named COW CREEK and STONY CREEK, so only this name marks a table by watershed.
    if normal_name(UPPER_SACRAMENTO) in contents.names:
        sources = {name: [name] for name in WATERSHEDS if normal_name(name) in contents.names}
        provenance.note("Reading", f"Temperatures come from columns named for watersheds: {', '.join(sources)}.")
    else:
        sources = dict(LOCATIONS_AS_RUN)
    for watershed, locations in settings.chosen().items():
        source = "the mean of " * (len(locations) > 1) + " and ".join(locations)
        provenance.note("Setting", f"The temperature of {watershed} is taken from {source}.")
    sources = {name: group for name, group in (sources | settings.chosen()).items() if group != [BASELINE]}
    if not sources:
        raise InputError("Every watershed under `temperature: watersheds` is `baseline`. Name a location for one.")
    return sources


def _read_locations(
    locations: set[str], contents: Contents, files: Sequence[InputFile], provenance: Provenance
) -> dict[str, Series]:
    found = {location: _temperatures_at(location, contents.series) for location in sorted(locations)}
    if missing := [location for location, candidates in found.items() if not candidates]:
        lines = [f"  {name}{near_matches(_parts(name)[1], contents.names - {_parts(name)[1]})}" for name in missing]
        raise InputError(
            "\n".join([f"{listed(file.path for file in files)} has no daily or monthly temperature for:", *lines])
            + "\nName other locations under `temperature: watersheds`, as in {Clear Creek: IGO}, "
            "or keep the published baseline's, as in {Clear Creek: baseline}."
        )
    steps = set.intersection(*({series.step for series in candidates} for candidates in found.values()))
    if not steps:
        described = listed(f"{group[0]} is by {group[0].step}" for group in found.values())
        raise InputError(f"{described}. Give all locations daily, or all monthly.")
    step = "day" if "day" in steps else "month"
    return {
        location: one_series([_in_celsius(series, provenance) for series in candidates if series.step == step])
        for location, candidates in found.items()
    }


def _temperatures_at(location: str, all_series: list[Series]) -> list[Series]:
    """HEC-5Q writes flow and storage under the same B-parts, and one B-part can be on two rivers."""
    a_part, b_part = _parts(location)
    return [
        series
        for series in all_series
        if series.name == b_part
        and series.step in ("day", "month")
        and ((path := series.pathname.normal()).c == "" or "TEMP" in path.c)
        and (path.a == a_part or not (path.a and a_part))
    ]


def _in_celsius(series: Series, provenance: Provenance) -> Series:
    by_c_part = {"TEMP_F": "F", "TEMP_C": "C"}.get(series.pathname.normal().c, "")
    scale = series.units.upper().replace("DEGREES", "").replace("DEG", "").strip(" °º_.()[]") or by_c_part
    if not scale:
        provenance.note("Reading", "Temperatures in tables that give no units are read as °F, as HEC-5Q writes them.")
    elif scale not in ("F", "C", "FAHRENHEIT", "CELSIUS"):
        raise InputError(f"{series} has the units '{series.units}'. A temperature must be in DEGF or DEGC.")
    values = series.values if scale.startswith("C") else celsius(series.values)

    impossible = (values < POSSIBLE_WATER_C[0]) | (values > POSSIBLE_WATER_C[1])
    if impossible.any():
        raise InputError(
            f"{series} is {series.values[impossible][0]:g} °{scale[:1] or 'F'} "
            f"on {series.times[impossible][0]}, which no river is. Correct the value, "
            "or state the table's units, as in {file: t.csv, units: degC}."
        )
    if (too_warm := values > USUAL_HIGHEST_C).any():
        provenance.note(
            "Warning",
            f"{series.name} is above {USUAL_HIGHEST_C:g} °C {too_warm.sum()} times, first on "
            f"{series.times[too_warm][0]}, and reaches {np.nanmax(values):.1f} °C. Check the HEC-5Q run.",
        )
    return replace(series, values=values, units="degC")
