"""Time series in tables: HEC-DSSVue exports, wide tables with a column for each series, and long ones."""

from array import array
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import chain, islice

import numpy as np

from chinookflow.errors import InputError, listed, near_matches
from chinookflow.formats import sacpas
from chinookflow.formats.dates import days_of_readings, periods_of
from chinookflow.formats.headers import Header, Label, find_header, label_of
from chinookflow.formats.input_file import InputFile
from chinookflow.formats.medians import by_month, monthly_medians
from chinookflow.formats.numbers import parse_number
from chinookflow.formats.series import Contents, Series, normal_name, without_marks
from chinookflow.formats.sheets import MOST_HEADER_ROWS, Row, is_blank, name_in, require_width, sheets_of
from chinookflow.units import span

MOST_VALUES = 100_000_000  # of the series that are read, gaps included

Rows = Iterator[tuple[int, Row]]  # with their numbers


@dataclass
class Block:
    """Series that share their rows."""

    row_numbers: list[int] = field(default_factory=list)
    dates: list[object] = field(default_factory=list)
    values: array = field(default_factory=lambda: array("d"))  # row by row


def read_table(file: InputFile, wanted: Collection[str] | None = None, medians_of: str | None = None) -> Contents:
    """The monthly or daily series with the `wanted` names, in their normal spelling; or all.

    With `medians_of`, the monthly medians of those with that C-part or none. A day can then have many rows.
    """

    def is_wanted(label: Label) -> bool:
        path = label[0].normal()
        return (wanted is None or path.b in wanted) and (not medians_of or path.c in (medians_of, ""))

    place, header, rows = _find_table(file, wanted or ())
    if header is None:
        observed = sacpas.read_observations(rows, place)
        contents = Contents([s for s in observed if wanted is None or s.name in wanted], {s.name for s in observed})
    else:
        contents, blocks, labels = Contents(), defaultdict[tuple[Label, ...], Block](Block), {*header.columns.values()}
        wide = {index: label for index, label in header.columns.items() if is_wanted(label)}
        of_parts = cache(lambda *cells: label_of(dict(zip(header.long_columns, map(name_in, cells), strict=True))))
        wide_block = blocks[tuple(wide.values())] if wide else Block()
        for number, row in _of_scenario(rows, header, file.scenario, place):
            columns, block = wide, wide_block
            if long := header.long_columns:
                labels.add(label := of_parts(*("" if key == "value" else row[index] for key, index in long.items())))
                if not is_wanted(label):
                    continue
                columns, block = {long["value"]: label}, blocks[label,]
            block.row_numbers.append(number)
            block.dates.append(header.date_in(row))
            block.values.extend([parse_number(row[at], place, number, label[0].b) for at, label in columns.items()])
        contents.names = {normal_name(pathname.b) for pathname, _ in labels}
        for own, block in blocks.items():
            _add_series(contents, own, block, file, place, bool(medians_of))
    contents.series = [by_month(each) if medians_of else each for each in contents.series]
    return contents


def _of_scenario(rows: Rows, header: Header, scenario: str | None, place: str) -> Rows:
    """The rows of values: of the one run that the study names, if the table stacks several."""
    if scenario is not None and header.scenario_column is None:
        raise InputError(f"{place} has no column headed scenario, alternative or run. Remove `scenario`.")
    found: dict[str, str] = {}
    for number, row in rows:
        if not is_blank(row):
            require_width(row, header.width, place, number)
            name = "" if header.scenario_column is None else name_in(row[header.scenario_column])
            found.setdefault(normal_name(name), name)
            if scenario is None or normal_name(name) == normal_name(scenario):
                yield number, row
    if scenario is None and len(found) > 1:
        raise InputError(
            f"{place} stacks several runs: {listed(found.values())}. Name one beside the file in the study, "
            f"as in `scenario: {next(iter(found.values()))}`."
        )
    if scenario is not None and normal_name(scenario) not in found:
        hint = near_matches(scenario, found.values())
        raise InputError(f"{place} has no run '{scenario}'{hint}. Set `scenario` to one of {listed(found.values())}.")


def _add_series(
    contents: Contents, labels: tuple[Label, ...], block: Block, file: InputFile, place: str, takes_readings: bool
) -> None:
    columns = without_marks(np.array(block.values)).reshape(len(block.dates), len(labels)).T
    dating = block.dates, block.row_numbers, place, file.first_year
    if takes_readings and (days := days_of_readings(*dating)) is not None:
        records = [monthly_medians(days, column) for column in columns]
    else:
        periods, notes = periods_of(*dating, file.stamps)
        contents.notes += [f"{file.path.name}: {note}." for note in notes]
        times = span(periods.min(), periods.max())
        if len(times) * len(labels) + sum(each.values.size for each in contents.series) > MOST_VALUES:
            raise InputError(f"{place} spans more than the limit of {MOST_VALUES:,} values. Check its dates.")
        values = np.full((len(labels), len(times)), np.nan)
        values[:, (periods - times[0]).astype(int)] = columns
        records = [(times, column) for column in values]
    for (pathname, units), record in zip(labels, records, strict=True):
        contents.series.append(Series(pathname, *record, units, place).trimmed())


def _find_table(file: InputFile, wanted: Collection[str]) -> tuple[str, Header | None, Rows]:
    """The one sheet that holds a table: its name for messages, its header (None for SacPAS), and its rows."""
    path, tables = file.path, dict[str, tuple[str, Header | None, Rows]]()
    for name, rows in sheets_of(path, file.sheet).items():
        opening = list(islice(rows, MOST_HEADER_ROWS))
        first = next((at + 1 for at, row in enumerate(opening) if sacpas.is_header(row)), 0)
        header = None if first else find_header(opening, wanted)
        if first := header.first_row if header else first:
            numbered = enumerate(chain(opening[first:], rows), start=first + 1)
            tables[name] = f"{path}, sheet '{name}'" if name else str(path), header, numbered
    if len(tables) > 1:
        raise InputError(
            f"{path} has tables on several sheets: {listed(tables)}. Name one in the study, "
            f"as in {{file: {path.name}, sheet: {next(iter(tables))}}}."
        )
    if not tables:
        raise InputError(
            f"{path}: no table was found in its first {MOST_HEADER_ROWS} rows. Give a DSS file, a HEC-DSSVue export, "
            "or a table with a column headed `date` and either one for each series, or `node` and `value`."
        )
    return next(iter(tables.values()))
