"""Numbers as tables write them."""

import math
import re
from collections.abc import Callable, Iterable

from chinookflow.errors import InputError

MISSING_TEXT = {"", "NA", "N/A", "#N/A", "NAN", "NULL", "M", "---"}
MISSING_NUMBERS = (-901.0, -902.0, -9999.0, -99999.0)
NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)(E[+-]?\d+)?", re.ASCII)
SPACED_THOUSANDS = re.compile(r"[+-]?\d{1,3}([ \u00a0\u202f'’]\d{3})+(\.\d+)?", re.ASCII)
DIGITS_ROUND_A_COMMA = re.compile(r"\d,\d")


def _spellings(decimal: str, thousands: str) -> re.Pattern[str]:
    return re.compile(
        rf"[+−-]?(\d+|[1-9]\d{{0,2}}([{thousands} \u00a0\u202f]\d{{3}})+)([{decimal}]\d+)?([Ee][+-]?\d+)?"
    )


WITH_POINT, WITH_COMMA = _spellings(".", ","), _spellings(",", ".")


def parse_number(cell: object, file: str, row: int, column: str) -> float:
    """NaN for a mark of a missing value."""
    text = str(cell).strip().upper()
    if text in MISSING_TEXT:
        return math.nan
    if not NUMBER.fullmatch(text):
        text = text.replace("−", "-")
        text = re.sub(r"[^\d.-]", "", text) if SPACED_THOUSANDS.fullmatch(text) else text
    if not NUMBER.fullmatch(text) or math.isinf(value := float(text)):
        doubt = ", or the table does not show what its comma marks" * bool(DIGITS_ROUND_A_COMMA.search(text))
        raise InputError(
            f"{file}, row {row}, column {column}: '{str(cell)[:60]}' is not a number{doubt}. "
            "Write numbers like 1234.5, with a decimal point and no thousands separator."
        )
    return math.nan if value in MISSING_NUMBERS else value


def comma_remover(cells: Iterable[str], file: str) -> Callable[[str], str] | None:
    """What rewrites a number as 1234.5, if all the cells together show whether a comma marks decimals or thousands.

    1,234 alone could be either.
    """
    needs_point = needs_comma = grouped_by_points = doubtful_point = ""
    for cell in map(str.strip, cells):
        with_point, with_comma = WITH_POINT.fullmatch(cell), WITH_COMMA.fullmatch(cell)
        if with_point and with_comma:
            doubtful_point = cell if "." in cell else doubtful_point
        elif with_point:
            needs_point = cell
        elif with_comma and "," in cell:
            needs_comma, grouped_by_points = cell, cell if "." in cell else grouped_by_points
    if needs_point and not needs_comma:
        return lambda cell: cell.replace(",", "") if WITH_POINT.fullmatch(cell.strip()) else cell
    if needs_point or not needs_comma:
        return None
    if doubtful_point and not grouped_by_points:
        raise InputError(
            f"{file} has the decimal comma of {needs_comma}, so the point of {doubtful_point} could mark decimals or "
            "thousands. Write numbers like 1234.5, with a decimal point and no thousands separator."
        )
    return lambda cell: cell.replace(".", "").replace(",", ".") if WITH_COMMA.fullmatch(cell.strip()) else cell
