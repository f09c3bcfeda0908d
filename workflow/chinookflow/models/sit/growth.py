"""The chance of growing from one size class (row) to another (column) in a month."""

from functools import lru_cache

import numpy as np
from scipy.special import gammainc

from chinookflow.models.sit.life_history import WEEKS_IN_A_MONTH

STARTING_LENGTH_MM = np.array([[39], [58], [91]])
UPPER_LENGTH_MM = np.array([43, 73, 109])
DRY = 0  # weeks flooded, as in the channel


@lru_cache(maxsize=8)
def growth_by_weeks_flooded(channel_mm_per_day: float, floodplain_mm_per_day: float) -> np.ndarray:
    """One matrix for each of 0 to 4 weeks. No fish shrinks, and each row sums to 1."""
    flooded = np.linspace(0, 1, WEEKS_IN_A_MONTH + 1).reshape(-1, 1, 1)
    in_channel, on_floodplain = map(_transitions, (channel_mm_per_day, floodplain_mm_per_day))
    growth = np.triu((1 - flooded) * in_channel + flooded * on_floodplain)
    return growth / growth.sum(axis=-1, keepdims=True)


def _transitions(mm_per_day: float) -> np.ndarray:
    """Length at the end of the month is gamma distributed."""
    mean_mm, deviation_mm = STARTING_LENGTH_MM + 30 * mm_per_day, 9 * mm_per_day
    shape, scale = mean_mm**2 / deviation_mm**2, deviation_mm**2 / mean_mm
    within_class = np.diff(gammainc(shape, UPPER_LENGTH_MM / scale), prepend=0, append=1)
    return np.vstack([within_class, [0, 0, 0, 1]])
