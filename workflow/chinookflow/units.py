"""Unit conversions."""

import numpy as np

# The factor of the published SIT inputs. The exact one, 0.028316846592, differs by 1.4e-8 of the value.
CMS_PER_CFS = 0.028316847


def celsius(fahrenheit: np.ndarray) -> np.ndarray:
    return (fahrenheit - 32) * 5 / 9


def days_in(months: np.ndarray) -> np.ndarray:
    """The length of each `datetime64[M]` month, counting leap days."""
    return ((months + 1).astype("M8[D]") - months.astype("M8[D]")).astype(float)


def calendar_month(times: np.ndarray) -> np.ndarray:
    """1 for January to 12 for December."""
    return times.astype("M8[M]").astype(int) % 12 + 1


def calendar_year(times: np.ndarray) -> np.ndarray:
    return times.astype("M8[Y]").astype(int) + 1970


def water_year(times: np.ndarray) -> np.ndarray:
    """October to September, named for the year in which it ends."""
    return calendar_year(times) + (calendar_month(times) >= 10)


def month_range(first: str, last: str) -> np.ndarray:
    """Every month from `first` to `last`, both written like 1980-01 and both included."""
    return np.arange(np.datetime64(first, "M"), np.datetime64(last, "M") + 1)
