"""A time series as every reader returns it, and the DSS pathname that labels it."""

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np

from chinookflow.errors import InputError

# DSS 6 marks gaps with -901 or -902, and DSS 7 with the lowest single-precision number.
MISSING_MARKS = (-901.0, -902.0)
LOWEST_REAL_VALUE = -3e38

# DSS 6 and DSS 7 spell the same interval differently: 1MON and 1Month, 15MIN and 15Minute.
_LONG_INTERVAL_ENDING = re.compile(r"(?<=MON)TH$|(?<=MIN)UTE$|(?<=SEC)OND$")


def normal_name(name: str) -> str:
    """A name as it is compared: in upper case, with single spaces."""
    return " ".join(name.split()).upper()


class Pathname(NamedTuple):
    """The parts of /A/B/C/D/E/F/ that name a series. D only names a block of its storage."""

    a: str = ""
    b: str = ""
    c: str = ""
    e: str = ""
    f: str = ""

    @classmethod
    def parse(cls, text: str) -> Self:
        parts = text.strip().split("/")
        if len(parts) != 8 or parts[0] or parts[-1]:
            raise InputError(
                f"'{text}' is not a DSS pathname. Write six parts between slashes, "
                "as in /CALSIM/C104/FLOW-CHANNEL//1MON/2020D09E/."
            )
        _, a, b, c, _, e, f, _ = parts
        return cls(a, b, c, e, f)

    def normal(self) -> "Pathname":
        """The spelling under which two names for one series are equal."""
        a, b, c, e, f = map(normal_name, self)
        return Pathname(a, b, c, _LONG_INTERVAL_ENDING.sub("", e), f)

    def __str__(self) -> str:
        if not (self.a or self.c or self.e or self.f):
            return self.b
        return f"/{self.a}/{self.b}/{self.c}//{self.e}/{self.f}/"


@dataclass(frozen=True)
class Series:
    """Values in the file's own units, NaN where missing.

    The type of `times` gives the step: `datetime64[M]` names the month that a value covers, `[D]` the
    day and `[Y]` the year, all without a break. Any other series keeps its stamps, as `[s]`.
    """

    pathname: Pathname
    times: np.ndarray
    values: np.ndarray
    units: str = ""
    file: str = ""

    @property
    def name(self) -> str:
        return normal_name(self.pathname.b)

    @property
    def step(self) -> str:
        return {"Y": "year", "M": "month", "D": "day"}.get(np.datetime_data(self.times.dtype)[0], "other")

    def trimmed(self) -> Self:
        """Without the missing values at either end, which are padding and not gaps."""
        known = np.flatnonzero(~np.isnan(self.values))
        span = slice(known[0], known[-1] + 1) if known.size else slice(0)
        return replace(self, times=self.times[span], values=self.values[span])

    def on(self, times: np.ndarray) -> np.ndarray:
        """The values at `times`, which run without a break at this series' step: NaN outside the record."""
        values = np.full(len(times), np.nan)
        if self.times.size and times.size:
            at = (self.times - times[0]).astype(int)
            within = (at >= 0) & (at < len(times))
            values[at[within]] = self.values[within]
        return values

    def __str__(self) -> str:
        return f"{self.pathname} in {self.file}"


@dataclass
class Contents:
    """What a reader found: the series asked for, and the name of every series that there is."""

    series: list[Series] = field(default_factory=list)
    names: set[str] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)


def without_marks(values: np.ndarray) -> np.ndarray:
    """A double-precision copy, with NaN for each mark of a missing value."""
    values = np.array(values, dtype=float)
    values[np.isin(values, MISSING_MARKS) | (values < LOWEST_REAL_VALUE)] = np.nan
    return values
