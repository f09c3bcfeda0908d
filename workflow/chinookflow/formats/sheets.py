"""The rows of a delimited text file or a spreadsheet, as plain cells."""

import csv
import math
import re
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook

from chinookflow.errors import InputError, listed, near_matches
from chinookflow.files import require_file, text_encoding

MOST_TEXT_BYTES = 2 * 10**9
MOST_WORKBOOK_BYTES = 250 * 10**6  # a sheet is held in memory whole
WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # .xlsx and .xls
DELIMITERS = ",;\t|"
MISSING_TEXT = {"", "NA", "N/A", "#N/A", "NAN", "NULL", "M", "---"}
MISSING_NUMBERS = (-9999.0, -99999.0)
NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(E[+-]?\d+)?", re.ASCII)

Row = Sequence[object]


def sheets_of(path: Path, sheet: str | None) -> dict[str, Iterator[Row]]:
    """The rows of the named sheet, or of every sheet. A text file is one sheet without a name."""
    head = require_file(path, MOST_TEXT_BYTES)
    if not head.startswith(WORKBOOK_SIGNATURES):
        if sheet is not None:
            raise InputError(f"{path} is not a workbook, so it has no sheet '{sheet}'. Remove `sheet`.")
        return {"": _text_rows(path, text_encoding(head))}

    require_file(path, MOST_WORKBOOK_BYTES)
    try:
        with path.open("rb") as stream:
            workbook = CalamineWorkbook.from_filelike(stream)
    except CalamineError as error:
        raise _damaged_workbook(path, error) from None
    names = workbook.sheet_names
    if sheet is not None and sheet not in names:
        raise InputError(f"{path} has no sheet '{sheet}'{near_matches(sheet, names)}. It has {listed(names)}.")
    return {name: _workbook_rows(path, workbook, name) for name in names if sheet in (None, name)}


def name_in(cell: object) -> str:
    """A cell as a name. A spreadsheet gives channel 291 as 291.0."""
    return re.sub(r"^(\d+)\.0+$", r"\1", str(cell).strip())


def is_blank(row: Row) -> bool:
    return not any(str(cell).strip() for cell in row)


def require_width(row: Row, width: int, file: str, number: int) -> None:
    if len(row) < width or not is_blank(row[width:]):
        raise InputError(
            f"{file}, row {number}: it has {len(row)} cells and the header has {width}. "
            "Check that the file is whole, and that numbers have no thousands separator or decimal comma."
        )


def parse_number(cell: object, file: str, row: int, column: str) -> float:
    text = str(cell).strip().upper()
    if text in MISSING_TEXT:
        return math.nan
    if not NUMBER.fullmatch(text) or math.isinf(value := float(text)):
        raise InputError(
            f"{file}, row {row}, column {column}: '{cell}' is not a number. "
            "Write numbers like 1234.5, with a decimal point and no thousands separator."
        )
    return math.nan if value in MISSING_NUMBERS else value


def _damaged_workbook(path: Path, error: Exception) -> InputError:
    return InputError(f"{path} cannot be opened as a workbook ({error}). Save it again as XLSX or CSV.")


def _workbook_rows(path: Path, workbook: CalamineWorkbook, name: str) -> Iterator[Row]:
    try:
        sheet = workbook.get_sheet_by_name(name)
    except CalamineError as error:
        raise _damaged_workbook(path, error) from None
    if sheet.height:
        yield from sheet.iter_rows()


def _text_rows(path: Path, encoding: str) -> Iterator[Row]:
    # Numbers, dates and node names are ASCII, so a stray byte of a legacy code page can only be in a label.
    with path.open(encoding=encoding, errors="replace", newline="") as stream:
        opening = list(islice(stream, 50))
        delimiter = max(DELIMITERS, key=lambda mark: _consistency(opening, mark))
        stream.seek(0)
        reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True)
        try:
            yield from reader
        except csv.Error as error:
            raise InputError(
                f"{path}, line {reader.line_num}: this is not a table ({error}). Give a DSS, CSV or XLSX file."
            ) from None


def _consistency(lines: list[str], delimiter: str) -> int:
    """How many lines have the commonest non-zero number of this delimiter."""
    counts = [count for line in lines if (count := line.count(delimiter))]
    return max(map(counts.count, counts), default=0)
