"""One way to read time series, whatever the format and however many files hold them."""

from collections.abc import Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import reduce

import numpy as np

from chinookflow.errors import InputError, listed
from chinookflow.files import require_file, sha256
from chinookflow.formats import dss
from chinookflow.formats.input_file import InputFile
from chinookflow.formats.prepared_flows import read_prepared_flows
from chinookflow.formats.series import Contents, Series, normal_name
from chinookflow.formats.sheets import MOST_TEXT_BYTES
from chinookflow.formats.tables import read_table
from chinookflow.provenance import SYNTHETIC_MARK, Provenance
from chinookflow.units import last_days, span


def read_files(
    files: Sequence[InputFile], wanted: Collection[str], medians_of: str | None = None
) -> tuple[Contents, Provenance]:
    """Every series in `files` whose B-part or column name is `wanted`; or the monthly medians of one C-part."""
    everything, provenance = Contents(), Provenance()
    for file in files:
        is_dss = require_file(file.path, dss.MOST_BYTES).startswith(dss.SIGNATURE)
        require_file(file.path, dss.MOST_BYTES if is_dss else MOST_TEXT_BYTES)  # before a checksum of all of it
        with ThreadPoolExecutor(1) as background:
            checksum = background.submit(sha256, file.path)
            if file.scenario and (is_dss or file.path.suffix.lower() == ".rds"):
                raise InputError(f"{file.path} is no table, so it has no `scenario`. For DSS, give `f_part`.")
            if is_dss or file.path.suffix.lower() == ".dss":
                contents = dss.read_dss(file.path, wanted, medians_of)
            elif file.path.suffix.lower() == ".rds":
                contents = read_prepared_flows(file.path, wanted)
            else:
                contents = read_table(file, wanted, medians_of)
        provenance.checksums[file.label] = checksum.result()
        for note in contents.notes:
            provenance.note("Reading", note)
        everything.names |= contents.names
        everything.series += [_with_units(series, file) for series in _of_f_part(contents.series, file)]
    provenance.synthetic = any(SYNTHETIC_MARK in s.pathname.f.upper() for s in everything.series)
    return everything, provenance


def _of_f_part(all_series: list[Series], file: InputFile) -> list[Series]:
    if file.f_part is None:
        return all_series
    chosen = [series for series in all_series if series.pathname.normal().f == normal_name(file.f_part)]
    if all_series and not chosen:
        f_parts = sorted({series.pathname.f or "none" for series in all_series})
        raise InputError(f"{file.path} has no F-part '{file.f_part}'. Set `f_part` to one of: {listed(f_parts)}.")
    return chosen


def _with_units(series: Series, file: InputFile) -> Series:
    return series if series.units or not file.units else replace(series, units=file.units)


def one_series(candidates: Sequence[Series]) -> Series:
    """Join the appearances of one series, which may repeat or continue each other but not disagree."""
    return reduce(_joined, candidates)


def _joined(first: Series, second: Series) -> Series:
    if not (first.times.size and second.times.size):
        return first if first.times.size else second
    times = span(min(first.times[0], second.times[0]), max(first.times[-1], second.times[-1]))
    ours, theirs = first.on(times), second.on(times)
    differ = np.flatnonzero(np.abs(ours - theirs) > 0)
    if differ.size:
        at = differ[0]
        raise InputError(
            f"{first.name} appears twice with different values: for {times[at]}, {first} has {ours[at]:.10g} "
            f"and {second} has {theirs[at]:.10g}. Remove one, or choose by F-part, as in "
            "{file: DV.dss, f_part: L2020A}."
        )
    return replace(first, times=times, values=np.where(np.isnan(ours), theirs, ours))


def common_record(all_series: Sequence[Series], needed: tuple[str, str] | None, provenance: Provenance) -> np.ndarray:
    """The times that all the series cover. They must span any `needed` months and have no gap."""
    if needed:
        _require_months(all_series, *np.array(needed, "M8[M]"))
    if empty := [series for series in all_series if not series.times.size]:
        raise InputError(f"{listed(empty, 5)}: there is no value for any whole month. Give a complete record.")
    last_to_start, first_to_end = max(all_series, key=lambda s: s.times[0]), min(all_series, key=lambda s: s.times[-1])
    times = span(last_to_start.times[0], first_to_end.times[-1])
    if not times.size:
        raise InputError(
            f"{first_to_end} ends in {first_to_end.times[-1]}, before {last_to_start} starts in "
            f"{last_to_start.times[0]}. Give records of the same years."
        )
    gaps = [
        f"{series} has no value for {listed(times[missing], 3)}"
        for series in all_series
        if (missing := np.isnan(series.on(times))).any()
    ]
    if gaps:
        raise InputError(f"{listed(gaps, 5)}. Gaps are never filled: give a complete record.")
    if longer := [series.name for series in all_series if len(series.times) > len(times)]:
        provenance.note("Reading", f"Kept {times[0]} to {times[-1]}, which all series cover. Longer: {listed(longer)}.")
    return times


def _require_months(all_series: Sequence[Series], first_month: np.datetime64, last_month: np.datetime64) -> None:
    step = all_series[0].times.dtype
    first_needed, last_needed = first_month.astype(step), last_days(np.array(last_month)).astype(step)
    short = [
        f"{series} " + (f"covers {series.times[0]} to {series.times[-1]}" if series.times.size else "is empty")
        for series in all_series
        if not series.times.size or series.times[0] > first_needed or series.times[-1] < last_needed
    ]
    if short:
        raise InputError(
            f"The study's models need {first_month} to {last_month}, but {listed(short, 5)}. "
            "Give a run that covers those months."
        )
