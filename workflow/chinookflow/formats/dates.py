"""From a table's column of dates to the months or days that its rows cover."""

import calendar
import re
from collections.abc import Sequence
from datetime import date
from typing import Literal

import numpy as np

from chinookflow.errors import InputError
from chinookflow.units import DAY, MONTH, calendar_month

Stamps = Literal["period_start", "period_end"]
MOST_YEARS = 3000
MONTH_NAMES = "january february march april may june july august september october november december"
MONTH_NUMBERS = {
    spelling: number
    for number, name in enumerate(MONTH_NAMES.split(), start=1)
    for spelling in (name, name[:3], name[:4])
}

_TIME = r"(?:[ T,]+(?:\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AP]M)?|2400)(?:Z|[+-]\d\d:?\d\d)?)?"
_SPELLINGS = [
    re.compile(pattern + _TIME, re.IGNORECASE | re.ASCII)
    for pattern in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?)(?:[-/.](?P<day>\d\d?))?",  # 1922-01-31, 1922-01
        r"(?:(?P<day>\d\d?)[- /]?)?(?P<name>[a-z]{3,9})[- /]?(?P<year>\d{4})",  # 31Jan1922, Jan 1922
        r"(?P<name>[a-z]{3,9}) (?P<day>\d\d?),? (?P<year>\d{4})",  # January 31, 1922
        r"(?P<first>\d\d?)[-/.](?P<second>\d\d?)[-/.](?P<year>\d{4})",  # 1/31/1922, 31.01.1922
    )
]


def parse_date(cell: object, day_first: bool = False) -> date | None:
    """The date in a cell, or None. A month without a day is dated on its last day, as DSS dates it."""
    if isinstance(cell, date):
        return date(cell.year, cell.month, cell.day)
    text = " ".join(str(cell).split())
    parts = next((match.groupdict() for form in _SPELLINGS if (match := form.fullmatch(text))), None)
    if parts is None:
        return None
    if "first" in parts:
        month, day = (parts["second"], parts["first"]) if day_first else (parts["first"], parts["second"])
    else:
        month, day = parts.get("month") or MONTH_NUMBERS.get(parts["name"].lower(), 0), parts["day"]
    try:
        year = int(parts["year"])
        return date(year, int(month), int(day or calendar.monthrange(year, int(month))[1]))
    except ValueError:
        return None


def is_date(cell: object) -> bool:
    return bool(parse_date(cell) or parse_date(cell, day_first=True))


def periods_of(
    cells: Sequence[object], rows: Sequence[int], file: str, stamps: Stamps | None
) -> tuple[np.ndarray, list[str]]:
    """The month or day of each row, and notes on anything that had to be inferred."""
    notes = []
    days = _days(cells, rows, file)
    if (wrap := _century_wrap(days)) is not None:
        months = days[:wrap].astype("M8[M]")
        earlier = (months - 1200 * MONTH).astype("M8[D]") + (days[:wrap] - months)
        notes.append(f"dates from {days[0]} to {days[wrap - 1]} have a wrapped century, read as {earlier[0]} on")
        days[:wrap] = earlier

    order = np.argsort(days, kind="stable")
    gaps = np.diff(days[order]).astype(int)
    if (gaps == 0).any():
        first, second = order[gaps.argmin()], order[gaps.argmin() + 1]
        raise InputError(
            f"{file}, rows {rows[first]} and {rows[second]}: both are dated {days[first]}. "
            "Give one run to a table, with one row for each month or day and one column for each series."
        )
    if gaps.sum() > 366 * MOST_YEARS:
        raise InputError(f"{file}: the dates span more than {MOST_YEARS} years. Check the first and last.")
    if gaps.size and gaps.min() < 28:
        return (days - DAY if stamps == "period_end" else days), notes

    months = days.astype("M8[M]")
    if not (days == months).all():
        return months, notes
    # Dated on the 1st: that month, or the one that has just ended, as DSS libraries return it?
    if stamps is None:
        if calendar_month(months.max()) not in (9, 12):
            raise InputError(
                f"{file}: its monthly values are dated on the 1st and end on {days.max()}, so each could "
                "belong to that month or to the month before. Say which beside the file's name in the study: "
                "`stamps: period_start` or `stamps: period_end`."
            )
        notes.append(f"values dated on the 1st are read as that month's, since they end with {months.max()}")
    return (months - MONTH if stamps == "period_end" else months), notes


def days_of_readings(cells: Sequence[object], rows: Sequence[int], file: str) -> np.ndarray | None:
    """The day of each row, if days have several rows with different times."""
    if len(set(cells)) < len(cells):
        return None
    days = _days(cells, rows, file)
    return days if len(np.unique(days)) < len(days) else None


def _days(cells: Sequence[object], rows: Sequence[int], file: str) -> np.ndarray:
    """Tell 2/1/1922 from 1/2/1922 by the whole column."""
    readings = [[parse_date(cell, day_first) for cell in cells] for day_first in (False, True)]
    whole = [np.array(reading, "M8[D]") for reading in readings if None not in reading]
    if not whole:
        bad = max(reading.index(None) for reading in readings)
        raise InputError(
            f"{file}, row {rows[bad]}: '{cells[bad]}' is not a date. Write every date the same way and "
            "with a four-digit year, such as 1922-01-31, 31Jan1922 or 1/31/1922."
        )
    if len(whole) == 2 and (whole[0] != whole[1]).any():
        whole = [days for days in whole if _is_unbroken(days)]
        if len(whole) != 1:
            raise InputError(
                f"{file}, from row {rows[0]}: dates such as '{cells[-1]}' could have the day or the month "
                "first. Write them like 1922-01-31."
            )
    return whole[0]


def _is_unbroken(days: np.ndarray) -> bool:
    return any((np.diff(np.unique(days).astype(step)).astype(int) == 1).all() for step in ("M8[D]", "M8[M]"))


def _century_wrap(days: np.ndarray) -> int | None:
    """Where the dates fall back from a December to the January 99 years before, if they do so once.

    A spreadsheet that was given two-digit years puts 1921 in 2021, and comes right only in 1930 or 2000.
    """
    steps = np.diff(days.astype("M8[M]")).astype(int)
    (falls,) = np.nonzero(steps < 0)
    return int(falls[0]) + 1 if len(falls) == 1 and steps[falls[0]] == 1 - 1200 else None
