"""Small tables with named columns, in delimited text or a workbook."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import Self

import numpy as np

from chinookflow.errors import InputError, listed
from chinookflow.formats.numbers import parse_number
from chinookflow.formats.sheets import MOST_HEADER_ROWS, Row, is_blank, require_width, sheets_of

MOST_ROWS = 200_000


@dataclass(frozen=True)
class Columns:
    file: str  # for messages
    names: list[str]  # in lower case, without spaces
    rows: dict[int, Row]  # by row number

    def cells(self, name: str) -> list[object]:
        if self.names.count(name) > 1:
            raise InputError(f"{self.file} has two columns named {name}. Remove one.")
        return [row[self.names.index(name)] for row in self.rows.values()]

    def numbers(self, name: str, signed: bool = False) -> np.ndarray:
        """A column that has a number in every row, and none below 0 unless it is `signed`."""
        values = [
            parse_number(cell, self.file, row, name) for row, cell in zip(self.rows, self.cells(name), strict=True)
        ]
        for row, value in zip(self.rows, values, strict=True):
            if math.isnan(value) or (value < 0 and not signed):
                problem = "it is blank or marked as missing" if math.isnan(value) else f"{value:g} is below 0"
                raise InputError(f"{self.file}, row {row}, column {name}: {problem}. Give a number, if only 0.")
        return np.array(values)

    def whole_numbers(self, name: str, low: int, high: int) -> np.ndarray:
        values = self.numbers(name)
        for row, value in zip(self.rows, values, strict=True):
            if value % 1 or not low <= value <= high:
                raise InputError(f"{self.file}, row {row}: {value:g} is no {name}. Give {low} to {high}.")
        return values.astype(int)

    def months(self) -> np.ndarray:
        """From the columns year and month."""
        year, month = self.whole_numbers("year", 1000, 9999), self.whole_numbers("month", 1, 12)
        return (12 * (year - 1970) + month - 1).astype("M8[M]")

    def require(self, names: Sequence[str]) -> None:
        if missing := [name for name in names if name not in self.names]:
            raise InputError(f"{self.file} has no column {missing[0]}. It needs {', '.join(names)}.")

    def where(self, keep: Sequence[bool]) -> Self:
        return replace(self, rows={at: row for (at, row), kept in zip(self.rows.items(), keep, strict=True) if kept})


def read_columns(path: Path, sheet: str | None, is_heading: Callable[[str], bool], expected: str) -> Columns:
    """The table whose header is the first row with a cell that `is_heading`."""
    tables = {}
    for name, rows in sheets_of(path, sheet).items():
        numbered = enumerate(rows, start=1)
        for _, row in islice(numbered, MOST_HEADER_ROWS):
            names = ["".join(str(cell).split()).lower() for cell in row]
            if any(map(is_heading, names)):
                tables[name] = names, numbered
                break
    if len(tables) > 1:
        raise InputError(f"{path} has tables on several sheets: {listed(tables)}. Name one with `sheet`.")
    if not tables:
        raise InputError(f"{path}: no table was found in its first {MOST_HEADER_ROWS} rows. It needs {expected}.")

    ((name, (names, numbered)),) = tables.items()
    file = f"{path}, sheet '{name}'" if name else str(path)
    width = max(at for at, heading in enumerate(names) if heading) + 1
    body = {}
    for number, row in numbered:
        if number > MOST_ROWS:
            raise InputError(f"{file} has more than the limit of {MOST_ROWS:,} rows. Check that it is the right file.")
        if not is_blank(row):
            require_width(row, width, file, number)
            body[number] = row
    if not body:
        raise InputError(f"{file} has no rows below its header. Check that the file is whole.")
    return Columns(file, names[:width], body)
