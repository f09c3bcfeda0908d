"""The rows of a delimited text file or a spreadsheet, as plain cells."""

import csv
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import TextIO

from python_calamine import CalamineError, CalamineWorkbook

from chinookflow.errors import InputError, listed, near_matches
from chinookflow.files import require_file, text_encoding
from chinookflow.formats.numbers import DIGITS_ROUND_A_COMMA, comma_remover

MOST_TEXT_BYTES = 2 * 10**9
MOST_WORKBOOK_BYTES = 250 * 10**6  # a sheet is held in memory whole
MOST_ROWS, MOST_HEADER_ROWS, MOST_CELLS = 2_000_000, 50, 100_000_000
LONGEST_LINE = 2**22  # characters
WORKBOOK_SIGNATURES = XLSX, XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
DELIMITERS = "\t;|,"  # the comma loses a tie, since it may be a decimal one
SHEET_EXTENT = re.compile(rb'<dimension ref="\w+:([A-Z]{1,3})(\d{1,9})"')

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
        if head.startswith(XLSX):
            _require_room(path)
        with path.open("rb") as stream:
            workbook = CalamineWorkbook.from_filelike(stream)
    except (CalamineError, zipfile.BadZipFile, zlib.error, NotImplementedError, RuntimeError, EOFError) as error:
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
    if len(row) < width or (len(row) > width and not is_blank(row[width:])):
        raise InputError(
            f"{file}, row {number}: it has {len(row)} cells and the header has {width}. "
            "Check that the file is whole, and that no number holds the mark that parts the cells."
        )


def _damaged_workbook(path: Path, error: Exception) -> InputError:
    return InputError(f"{path} cannot be opened as a workbook ({error}). Save it again as XLSX or CSV.")


def _require_room(path: Path) -> None:
    """A small workbook can unpack to far more, and one stray cell makes its sheet as large as its corner."""
    with zipfile.ZipFile(path) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_TEXT_BYTES:
            raise InputError(f"{path} unpacks to more than the limit of {MOST_TEXT_BYTES // 10**9} GB. Split it.")
        for name in (each for each in archive.namelist() if each.startswith("xl/worksheets/")):
            with archive.open(name) as sheet:
                extent = SHEET_EXTENT.search(sheet.read(4096))
            columns = sum(26**at * (letter - 64) for at, letter in enumerate(extent[1][::-1])) if extent else 0
            if extent and columns * int(extent[2]) > MOST_CELLS:
                raise InputError(
                    f"{path} has a sheet that reaches {(extent[1] + extent[2]).decode()}, past the limit of "
                    f"{MOST_CELLS:,} cells. Delete the rows and columns beyond its table."
                )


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
        has_commas, has_quoted_commas = _survey(stream, path)
        stream.seek(0)
        opening = list(islice(stream, MOST_HEADER_ROWS))
        delimiter = max(DELIMITERS, key=lambda mark: _consistency(opening, mark))

        def rows() -> Iterator[list[str]]:
            stream.seek(0)
            reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True)
            try:
                yield from reader
            except csv.Error as error:
                raise InputError(
                    f"{path}, line {reader.line_num}: this is not a table ({error}). Give a DSS, CSV or XLSX file."
                ) from None

        is_in_doubt = has_quoted_commas if delimiter == "," else has_commas
        rewritten = is_in_doubt and comma_remover((cell for row in rows() for cell in row), str(path))
        yield from (list(map(rewritten, row)) for row in rows()) if rewritten else rows()


def _survey(stream: TextIO, path: Path) -> tuple[bool, bool]:
    """Refuses a text that is too long. Says whether any comma stands between digits, and whether any does in quotes."""
    lines, bare, quoted = 0, False, False
    while text := stream.read(LONGEST_LINE):
        rest = stream.readline(LONGEST_LINE)
        text += rest
        lines += max(text.count("\n"), text.count("\r"))
        if lines > MOST_ROWS:
            raise InputError(f"{path} has more than the limit of {MOST_ROWS:,} rows. Give daily or monthly means.")
        if len(rest) == LONGEST_LINE:
            raise InputError(f"{path} has a line past the limit of {LONGEST_LINE:,} characters. Give a table.")
        bare = bare or bool(DIGITS_ROUND_A_COMMA.search(text))
        quoted = quoted or bool(re.search(r'"[\d.+ −-]{1,30},\d', text))
    return bare, quoted


def _consistency(lines: list[str], delimiter: str) -> int:
    """How many lines have the commonest non-zero number of this delimiter."""
    counts = [count for line in lines if (count := re.sub(r'"[^"]*"', "", line).count(delimiter))]
    return max(map(counts.count, counts), default=0)
