"""What the opening rows of a table of time series say: where its dates are, and what each column holds."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from itertools import chain

from chinookflow.formats.dates import is_date
from chinookflow.formats.numbers import NUMBER
from chinookflow.formats.series import Pathname, normal_name
from chinookflow.formats.sheets import Row, name_in

# Headings are compared without their spaces and punctuation.
DATE_HEADINGS = ("DATE", "DATES", "DATETIME", "TIMESTAMP", "TIME")
SCENARIO_HEADINGS = ("SCENARIO", "ALTERNATIVE", "RUN")
LONG_HEADINGS = {
    "value": ("VALUE", "VALUES"),
    "B": ("PATHNAME", "PATH", "BPART", "PARTB", "B", "NODE", "LOCATION", "STATION", "SERIES", "NAME", "VARIABLE"),
    "UNITS": ("UNITS", "UNIT"),
    "C": ("CPART", "PARTC", "C", "PARAMETER"),
    **{part: (f"{part}PART", f"PART{part}", part) for part in "AF"},
}
# HEC-DSSVue starts each row of its header with one of these.
PART_LABEL = re.compile(r"(?:PART )?([A-F]|UNITS|TYPE):?")
NAME_AND_UNITS = re.compile(
    r"(.*\S) ?[(\[] ?(CFS|CMS|TAF|FT3/S|M3/S|(?:°|º|DEG ?)?[FC]|FT|FEET|M) ?[)\]]", re.IGNORECASE
)

Label = tuple[Pathname, str]  # a series, and its units


@dataclass(frozen=True)
class Header:
    first_row: int  # of values, from 0
    width: int
    date_columns: list[int]  # the date; or the year, the month and any day
    scenario_column: int | None
    columns: dict[int, Label]  # of a wide table, which has one for each series
    long_columns: dict[str, int]  # of a long one, which has a row for each value: by the keys of LONG_HEADINGS

    def date_in(self, row: Row) -> object:
        if len(self.date_columns) == 1:
            return row[self.date_columns[0]]
        return "-".join(name_in(row[index]) for index in self.date_columns)


def label_of(parts: dict[str, str]) -> Label:
    """From the parts A, B, C, F and UNITS. B can be a whole pathname, or end with its units in brackets."""
    name, units = " ".join(parts["B"].split()), parts.get("UNITS", "")
    if name.count("/") == 7 and name[0] == name[-1] == "/":
        return Pathname.parse(name), units
    if not units and (match := NAME_AND_UNITS.fullmatch(name)):
        name, units = match.groups()
    return Pathname(parts.get("A", ""), name, parts.get("C", ""), "", parts.get("F", "")), units


def find_header(rows: list[Row], wanted: Collection[str]) -> Header | None:
    text = [[normal_name(str(cell)) for cell in row] or [""] for row in rows]
    words = [[re.sub(r"[\W_]", "", cell) for cell in row] for row in text]
    parts = {match[1]: at for at, row in enumerate(text) if (match := PART_LABEL.fullmatch(row[0]))}
    headed = (
        at
        for at, row in enumerate(words)
        if sum(map(bool, row)) > 1 and (_date_columns(row) or any(cell in wanted for cell in text[at]))
    )
    names_at = parts.get("B", next(headed, None))
    if names_at is None:
        return None
    is_export = "B" in parts and not _long_columns(words[names_at])
    if not is_export:
        parts = {label: at for label, at in parts.items() if at > names_at and label in ("UNITS", "TYPE")}

    below = [at for at in range(names_at + 1, len(rows)) if at not in parts.values() and any(text[at])]
    if len(below) > 1 and not any(NUMBER.fullmatch(cell) or is_date(cell) for cell in text[below[0]]):
        parts.setdefault("UNITS", below.pop(0))  # a row of words under the names gives their units
    if not below:
        return None
    dated = chain((index for index, cell in enumerate(rows[below[0]]) if is_date(cell)), [1] * is_export)
    date_columns = _date_columns(words[names_at]) or list(dated)[:1]
    if not date_columns:
        return None

    def parts_in(index: int) -> dict[str, str]:
        return {
            label: name_in(rows[at][index]) for label, at in (parts | {"B": names_at}).items() if index < len(rows[at])
        }

    scenario_column, long_columns = _column(words[names_at], SCENARIO_HEADINGS), _long_columns(words[names_at])
    named = [index for index, name in enumerate(text[names_at]) if name and not (is_export and index == 0)]
    others = {*date_columns, scenario_column}
    columns = {} if long_columns else {index: label_of(parts_in(index)) for index in named if index not in others}
    return Header(below[0], max([*date_columns, *named]) + 1, date_columns, scenario_column, columns, long_columns)


def _column(words: list[str], headings: Collection[str]) -> int | None:
    return next((words.index(heading) for heading in headings if heading in words), None)


def _date_columns(words: list[str]) -> list[int]:
    if (index := _column(words, DATE_HEADINGS)) is not None:
        return [index]
    return [words.index(part) for part in ("YEAR", "MONTH", "DAY") if part in words] * ({"YEAR", "MONTH"} <= {*words})


def _long_columns(words: list[str]) -> dict[str, int]:
    found = {key: index for key, names in LONG_HEADINGS.items() if (index := _column(words, names)) is not None}
    return found if {"value", "B"} <= found.keys() else {}
