"""From a table's column of dates to the months or days that its rows cover."""

import calendar
import re
from collections.abc import Sequence
from datetime import date
from typing import Literal

import numpy as np

from chinookflow.errors import InputError
from chinookflow.units import DAY, MONTH, calendar_month, calendar_year, last_days

Stamps = Literal["period_start", "period_end"]
MOST_YEARS = 3000
SAY_WHICH = "Say which beside the file's name in the study: `stamps: period_start` or `stamps: period_end`."
MONTH_NAMES = "january february march april may june july august september october november december"
MONTH_NUMBERS = {
    spelling: number
    for number, name in enumerate(MONTH_NAMES.split(), start=1)
    for spelling in (name, name[:3], name[:4])
}

_TIME = r"(?:[ T,]+(?:\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AP]M)?|2400)(?:Z|[+-]\d\d:?\d\d)?)?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_SPELLINGS = [
    re.compile(_WEEKDAY + pattern + _TIME, re.IGNORECASE | re.ASCII)
    for pattern in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?)(?:[-/.](?P<day>\d\d?))?",  # 1922-01-31, 1922-01
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)(?:\.0)?",  # 19220131
        r"(?P<year>\d{4})[- /](?P<name>[a-z]{3,9})(?:[- /](?P<day>\d\d?))?",  # 1922-Jan-31
        rf"(?:(?P<day>\d\d?)[- /]?)?(?P<name>[a-z]{{3,9}})\.?[- /]?{_YEAR}",  # 31Jan1922, Jan 1922, 31-Jan-22
        r"(?P<name>[a-z]{3,9})\.? (?P<day>\d\d?),? (?P<year>\d{4})",  # January 31, 1922
        rf"(?P<first>\d\d?)[-/.](?P<second>\d\d?)[-/.]{_YEAR}",  # 1/31/1922, 31.01.1922, 1/31/22
    )
]
NO_CENTURY = 400  # Two-digit years are parked from the year 400 on, which has the leap years of 2000 on.


def parse_date(cell: object, day_first: bool = False) -> date | None:
    """The date in a cell, or None. A month without a day is dated on its last day, as DSS dates it."""
    if isinstance(cell, date):
        return date(cell.year, cell.month, cell.day)
    text = " ".join(str(cell).split())
    parts = next((match.groupdict() for form in _SPELLINGS if (match := form.fullmatch(text))), None)
    if parts is None or (len(parts["year"]) == 4 and parts["year"] < "1000"):
        return None
    if "first" in parts:
        month, day = (parts["second"], parts["first"]) if day_first else (parts["first"], parts["second"])
    else:
        month, day = parts.get("month") or MONTH_NUMBERS.get(parts["name"].lower(), 0), parts["day"]
    try:
        year = int(parts["year"]) + NO_CENTURY * (len(parts["year"]) == 2)
        return date(year, int(month), int(day or calendar.monthrange(year, int(month))[1]))
    except ValueError:
        return None


def is_date(cell: object) -> bool:
    return bool(parse_date(cell) or parse_date(cell, day_first=True))


def periods_of(
    cells: Sequence[object], rows: Sequence[int], file: str, first_year: int | None, stamps: Stamps | None
) -> tuple[np.ndarray, list[str]]:
    """The month or day of each row, and notes on anything that had to be inferred."""
    days, notes = days_of(cells, rows, file, first_year)
    steps = np.diff(days.astype("M8[M]")).astype(int)
    if -11 in steps and np.isin(steps, (-11, 0, 1, 13)).all():
        row = rows[int(np.argmin(steps)) + 1]
        raise InputError(f"{file}, row {row}: January has December's year. Give calendar years, not water years.")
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
        # From the 2nd of one month to the 1st of another is how DSS libraries date whole months of days.
        if stamps is None and all(day == day.astype("M8[M]") for day in (days.min() - DAY, days.max())):
            raise InputError(
                f"{file}: its daily values run from {days.min()} to {days.max()}, so each could belong to that day "
                f"or to the day before. {SAY_WHICH}"
            )
        return (days - DAY if stamps == "period_end" else days), notes

    months = days.astype("M8[M]")
    if not (days == months).all():
        return months, notes
    # Dated on the 1st: that month, or the one that has just ended, as DSS libraries return it?
    if stamps is None:
        if calendar_month(months.min()) not in (10, 1) or calendar_month(months.max()) not in (9, 12):
            raise InputError(
                f"{file}: its monthly values are dated on the 1st, from {days.min()} to {days.max()}, so each could "
                f"belong to that month or to the month before. {SAY_WHICH}"
            )
        notes.append(f"values dated on the 1st are read as that month's: {months.min()} to {months.max()}")
    return (months - MONTH if stamps == "period_end" else months), notes


def days_of_readings(
    cells: Sequence[object], rows: Sequence[int], file: str, first_year: int | None
) -> np.ndarray | None:
    """The day of each row, if days have several rows with different times."""
    if len(set(cells)) < len(cells):
        return None
    days, _ = days_of(cells, rows, file, first_year)
    return days if len(np.unique(days)) < len(days) else None


def days_of(
    cells: Sequence[object], rows: Sequence[int], file: str, first_year: int | None
) -> tuple[np.ndarray, list[str]]:
    """Each in its century, with a note if that is not as it is written."""
    written = _as_written(cells, rows, file)
    years = calendar_year(written)
    if (is_short := years < 1000).any():
        if not is_short.all():
            raise InputError(
                f"{file}, row {rows[int(is_short.argmax())]}: this year has two digits. Give all years four."
            )
        meant = np.unwrap(years, period=100).astype(int)
        (turns,) = np.nonzero(np.diff(meant // 100))
        if first_year is None and len(turns) != 1:
            raise InputError(
                f"{file}, row {rows[0]}: '{cells[0]}' has no century. Write four-digit years, or give the earliest "
                "year beside the file's name in the study, as in `first_year: 1921`."
            )
        meant += 2000 - meant.max() // 100 * 100
    else:
        meant = years - 100 * (np.arange(len(years)) < (_century_wrap(written) or 0))
    if first_year is not None:
        if (first_year - meant.min()) % 100:
            raise InputError(f"{file} starts in a year that ends in {meant.min() % 100:02}. Correct `first_year`.")
        meant += first_year - meant.min()
    if (meant == years).all():
        return written, []
    months = written.astype("M8[M]")
    moved = months + 12 * (meant - years) * MONTH
    days = np.minimum(moved.astype("M8[D]") + (written - months), last_days(moved))  # 1900 had no 29 February
    fault = "have two-digit years" if is_short.any() else "have a wrapped century"
    return days, [f"its dates {fault}, and are read as {days.min()} to {days.max()}"]


def _as_written(cells: Sequence[object], rows: Sequence[int], file: str) -> np.ndarray:
    """Tell 2/1/1922 from 1/2/1922 by the whole column."""
    readings = [[parse_date(cell, day_first) for cell in cells] for day_first in (False, True)]
    whole = [np.array(reading, "M8[D]") for reading in readings if None not in reading]
    if not whole:
        bad = max(reading.index(None) for reading in readings)
        raise InputError(
            f"{file}, row {rows[bad]}: '{str(cells[bad])[:60]}' is not a date. Write every date the same way, "
            "such as 1922-01-31, 31Jan1922 or 1/31/1922."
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
    """Day by day, or month by month but for a century that is wrapped or left out."""
    months = np.diff(days.astype("M8[M]")).astype(int) % 1200
    return bool((np.diff(np.unique(days)) == DAY).all() or (months == 1).all() or (months == 1199).all())


def _century_wrap(days: np.ndarray) -> int | None:
    """Where the dates fall back from a December to the January 99 years before, if they do so once.

    A spreadsheet that was given two-digit years puts 1921 in 2021, and comes right only in 1930 or 2000.
    """
    steps = np.diff(days.astype("M8[M]")).astype(int)
    (falls,) = np.nonzero(steps < 0)
    return int(falls[0]) + 1 if len(falls) == 1 and steps[falls[0]] == 1 - 1200 else None
