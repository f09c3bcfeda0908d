"""Daily observations as SacPAS gives them: a row for each location and day, with the year apart from the date."""

import re
from collections import defaultdict
from collections.abc import Iterable
from datetime import date

import numpy as np

from chinookflow.errors import InputError
from chinookflow.formats.numbers import parse_number
from chinookflow.formats.series import Pathname, Series, normal_name
from chinookflow.formats.sheets import Row, is_blank, name_in, require_width
from chinookflow.units import span

HEADINGS = ["YEAR", "MM-DD", "LOCATION", "PARAMETER", "UNIT", "DATATYPE", "VALUE"]
LEAP_DAY_IN_EXCEL = date(2029, 2, 1)  # which reads 2-29 so in a common year


def is_header(row: Row) -> bool:
    return [normal_name(str(cell)) for cell in row[: len(HEADINGS)]] == HEADINGS


def read_observations(rows: Iterable[tuple[int, Row]], file: str) -> list[Series]:
    """`rows` are numbered, and follow the header."""
    found: dict[tuple[Pathname, str], dict[date, float]] = defaultdict(dict)
    for number, row in rows:
        if is_blank(row[1:]):  # notes and a citation follow the table
            continue
        require_width(row, len(HEADINGS), file, number)
        year, month_and_day, location, parameter, unit, _, cell = row[: len(HEADINGS)]
        if np.isnan(value := parse_number(cell, file, number, "value")):
            continue
        by_day = found[Pathname(b=str(location).strip(), c=str(parameter).strip()), str(unit).strip()]
        if (day := _day(year, month_and_day, file, number)) in by_day:
            raise InputError(f"{file}, row {number}: {location} has {day} twice. Give one daily mean for each day.")
        by_day[day] = value
    return [_series(*key, by_day, file) for key, by_day in found.items()]


def _day(year: object, cell: object, file: str, number: int) -> date:
    if isinstance(cell, date):
        cell = "2-29" if (cell.year, cell.month, cell.day) == LEAP_DAY_IN_EXCEL.timetuple()[:3] else f"{cell:%m-%d}"
    try:
        if not (match := re.fullmatch(r"(\d{4}) (\d\d?)-(\d\d?)", f"{name_in(year)} {name_in(cell)}")):
            raise ValueError
        return date(*map(int, match.groups()))
    except ValueError:
        raise InputError(
            f"{file}, row {number}: {name_in(year)} {cell} is no date. Write it like 2014, 9-30."
        ) from None


def _series(pathname: Pathname, units: str, by_day: dict[date, float], file: str) -> Series:
    days = np.array(list(by_day), "M8[D]")
    times = span(days.min(), days.max())
    values = np.full(len(times), np.nan)
    values[(days - times[0]).astype(int)] = list(by_day.values())
    return Series(pathname, times, values, units, file)
