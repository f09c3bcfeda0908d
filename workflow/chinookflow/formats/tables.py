"""Time series in tables: HEC-DSSVue exports, and plain tables with a date column and one per series."""

import re
from array import array
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

import numpy as np

from chinookflow.errors import InputError, listed
from chinookflow.formats import sacpas
from chinookflow.formats.dates import Stamps, days_of_readings, is_date, periods_of
from chinookflow.formats.medians import by_month, monthly_medians
from chinookflow.formats.series import Contents, Pathname, Series, normal_name, without_marks
from chinookflow.formats.sheets import NUMBER, Row, is_blank, name_in, parse_number, require_width, sheets_of
from chinookflow.units import span

MOST_HEADER_ROWS = 50
MOST_ROWS = 2_000_000
DATE_HEADINGS = {"DATE", "DATES", "TIME", "DATETIME", "DATE TIME", "DATE / TIME", "DATE/TIME", "DATE_TIME"}
# HEC-DSSVue starts each row of its header with one of these.
PART_LABEL = re.compile(r"(?:PART )?([A-F]|UNITS|TYPE):?")


@dataclass
class Header:
    columns: dict[int, tuple[Pathname, str]]  # the pathname and units of each column of values
    date_column: int
    width: int


def read_table(
    path: Path,
    wanted: Collection[str] | None = None,
    sheet: str | None = None,
    stamps: Stamps | None = None,
    medians_of: str | None = None,
) -> Contents:
    """The monthly or daily series with the `wanted` names, in their normal spelling; or all.

    With `medians_of`, the monthly medians of those with that C-part or none. A day can then have many rows.
    """
    file, header, rows = _find_table(path, sheet, wanted or ())
    if header is None:
        observed = sacpas.read_observations(islice(rows, MOST_ROWS), file)
        if next(rows, None):
            raise _too_long(file)
        chosen_series = [each for each in observed if wanted is None or each.name in wanted]
        return Contents([by_month(each) if medians_of else each for each in chosen_series], {s.name for s in observed})
    names = {index: normal_name(pathname.b) for index, (pathname, _) in header.columns.items()}
    chosen = [index for index, name in names.items() if wanted is None or name in wanted]
    if medians_of:
        chosen = [index for index in chosen if normal_name(header.columns[index][0].c) in (medians_of, "")]

    row_numbers, dates, cells = [], [], array("d")
    for number, row in rows:
        if is_blank(row):
            continue
        require_width(row, header.width, file, number)
        if number > MOST_ROWS:
            raise _too_long(file)
        row_numbers.append(number)
        dates.append(row[header.date_column])
        cells.extend([parse_number(row[index], file, number, names[index]) for index in chosen])
    columns = without_marks(np.array(cells)).reshape(len(dates), len(chosen)).T

    notes: list[str] = []
    if medians_of and (days := days_of_readings(dates, row_numbers, file)) is not None:
        records = [monthly_medians(days, column) for column in columns]
    else:
        periods, notes = periods_of(dates, row_numbers, file, stamps)
        times = span(periods.min(), periods.max())
        values = np.full((len(chosen), len(times)), np.nan)
        values[:, (periods - times[0]).astype(int)] = columns
        records = [(times, column) for column in values]
    series = [
        Series(header.columns[index][0], *record, header.columns[index][1], file).trimmed()
        for index, record in zip(chosen, records, strict=True)
    ]
    series = [by_month(each) for each in series] if medians_of else series
    return Contents(series, set(names.values()), [f"{path.name}: {note}." for note in notes])


def _too_long(file: str) -> InputError:
    return InputError(f"{file} has more than the limit of {MOST_ROWS:,} rows. Give daily or monthly means.")


def _find_table(
    path: Path, sheet: str | None, wanted: Collection[str]
) -> tuple[str, Header | None, Iterator[tuple[int, Row]]]:
    """The one sheet that holds a table: its name for messages, its header (None for SacPAS), and its numbered rows."""
    tables = {}
    for name, rows in sheets_of(path, sheet).items():
        opening = list(islice(rows, MOST_HEADER_ROWS))
        if found := _find_header(opening, wanted):
            header, first = found
            numbered = enumerate(chain(opening[first:], rows), start=first + 1)
            tables[name] = f"{path}, sheet '{name}'" if name else str(path), header, numbered
    if len(tables) > 1:
        raise InputError(
            f"{path} has tables on several sheets: {listed(tables)}. Name one in the study, "
            f"as in {{file: {path.name}, sheet: {next(iter(tables))}}}."
        )
    if not tables:
        raise InputError(
            f"{path}: no table was found in its first {MOST_HEADER_ROWS} rows. Give a DSS file, "
            "a HEC-DSSVue export, or a table with a column headed `date` (four-digit years) "
            "and one column for each series."
        )
    return next(iter(tables.values()))


def _find_header(rows: list[Row], wanted: Collection[str]) -> tuple[Header | None, int] | None:
    """The header, and the position of the first row of values."""
    for at, row in enumerate(rows):
        if sacpas.is_header(row):
            return None, at + 1
    text = [[normal_name(str(cell)) for cell in row] or [""] for row in rows]
    parts = {match[1]: at for at, row in enumerate(text) if (match := PART_LABEL.fullmatch(row[0]))}
    headed = (at for at, row in enumerate(text) if any(c in DATE_HEADINGS or c in wanted for c in row))
    names_at = parts.get("B", next(headed, None))
    if names_at is None:
        return None

    below = [at for at in range(names_at + 1, len(rows)) if at not in parts.values() and any(text[at])]
    if len(below) > 1 and not any(NUMBER.fullmatch(cell) or is_date(cell) for cell in text[below[0]]):
        parts.setdefault("UNITS", below.pop(0))  # a row of words under the names gives their units
    dated = chain(
        (index for index, name in enumerate(text[names_at]) if name in DATE_HEADINGS),
        (index for at in below[:1] for index, cell in enumerate(rows[at]) if is_date(cell)),
    )
    date_column = next(dated, 1 if "B" in parts else None)
    if date_column is None or not below:
        return None

    def part(label: str, index: int) -> str:
        row = rows[parts[label]] if label in parts else ()
        return str(row[index]).strip() if index < len(row) else ""

    columns = {}
    for index, cell in enumerate(rows[names_at]):
        name = name_in(cell)
        if name and index != date_column and not ("B" in parts and index == 0):
            pathname = Pathname(part("A", index), name, part("C", index), "", part("F", index))
            is_pathname = name.count("/") == 7 and name[0] == name[-1] == "/"
            columns[index] = Pathname.parse(name) if is_pathname else pathname, part("UNITS", index)
    return Header(columns, date_column, max([date_column, *columns]) + 1), below[0]
