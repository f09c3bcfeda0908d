"""The temperatures of named locations, in °C and checked."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from chinookflow.errors import InputError, listed, near_matches
from chinookflow.formats.input_file import InputFile
from chinookflow.formats.reader import one_series
from chinookflow.formats.series import Contents, Series, normal_name
from chinookflow.provenance import Provenance
from chinookflow.units import POSSIBLE_WATER_C, celsius

USUAL_HIGHEST_C = 35.0


def parts_of_location(location: str) -> tuple[str, str]:
    a_part, _, b_part = location.rpartition("/")
    return normal_name(a_part), normal_name(b_part)


def read_locations(
    locations: set[str], contents: Contents, files: Sequence[InputFile], provenance: Provenance, remedy: str
) -> dict[str, Series]:
    found = {location: temperatures_at(location, contents.series) for location in sorted(locations)}
    if missing := [location for location, candidates in found.items() if not candidates]:
        lines = [
            f"  {name}{near_matches(parts_of_location(name)[1], contents.names - {parts_of_location(name)[1]})}"
            for name in missing
        ]
        raise InputError(
            "\n".join([f"{listed(file.path for file in files)} has no daily or monthly temperature for:", *lines])
            + f"\n{remedy}"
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


def temperatures_at(location: str, all_series: list[Series]) -> list[Series]:
    """HEC-5Q writes flow and storage under the same B-parts, and one B-part can be on two rivers."""
    a_part, b_part = parts_of_location(location)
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
