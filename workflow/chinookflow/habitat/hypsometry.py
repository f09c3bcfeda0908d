"""From a reduced grid to the estuary's area by quality class in any month, by looking up the area below a level."""

import numpy as np
import xarray as xr

from chinookflow.habitat.classes import Part, class_number

CM_PER_M, STEPS_PER_KM = 100, 10  # elevations are rounded to 1 cm, and distances to 100 m
LOWEST_M, HIGHEST_M = -10, 15  # a bed beyond these is always too deep, or always dry
POSSIBLE_STAGE_M = (-5, HIGHEST_M)
OUTSIDE, MASKED, DRY = -3, -2, -1  # on a map, beside the numbers of the classes


def area_by_class(
    table: xr.Dataset, part: Part, stage_m: np.ndarray, x10_km: np.ndarray, depth_m: tuple[float, float]
) -> np.ndarray:
    """In m², by class and month. `stage_m` is by channel and month.

    A blind channel always holds water. Its depth is of high quality when that of the marsh around it is.
    """
    columns = [table[name].values for name in ("is_blind", "is_sheltered", "distance_steps", "elevation_cm", "area_m2")]
    starts = np.searchsorted(table.channel_of.values, np.arange(len(stage_m) + 1))
    first_fresh = np.floor(np.round(x10_km * STEPS_PER_KM, 6)).astype(int) + 1
    area_m2 = np.zeros((8, stage_m.shape[1]))
    for channel, stage in enumerate(stage_m):
        # The first centimetre that is not below each level: too deep ends, good depth ends, and water ends
        levels_cm = np.ceil(np.round((stage - np.c_[[depth_m[1], depth_m[0], 0]]) * CM_PER_M, 6)).astype(int)
        entries = [column[starts[channel] : starts[channel + 1]] for column in columns]
        below = _area_below(entries, levels_cm, first_fresh)
        for is_blind, is_sheltered, is_fresh in np.ndindex(2, 2, 2):
            too_deep, not_too_shallow, wet, whole = below[is_blind, is_sheltered, is_fresh]
            good_depth = not_too_shallow - too_deep
            third = is_fresh if part == "bay" else is_blind
            area_m2[class_number(True, is_sheltered, third)] += good_depth
            area_m2[class_number(False, is_sheltered, third)] += (whole if is_blind else wet) - good_depth
    return area_m2.round(4) + 0  # differences of large sums leave specks, some of them below 0


def _area_below(entries: list[np.ndarray], levels_cm: np.ndarray, first_fresh: np.ndarray) -> np.ndarray:
    """Of one channel: by blind, sheltered, fresh, level and month. A last level lies above everything."""
    is_blind, is_sheltered, distance, elevation_cm, area_m2 = entries
    lowest, highest = levels_cm.min() - 1, levels_cm.max()
    nearest, farthest = distance.min(), distance.max()
    shape = (2, 2, farthest - nearest + 2, highest - lowest + 1)
    bins = (is_blind, is_sheltered, distance - nearest + 1, elevation_cm.clip(lowest, highest) - lowest)
    within = np.bincount(np.ravel_multi_index(bins, shape), area_m2, np.prod(shape)).reshape(shape).cumsum(2).cumsum(3)

    last_below = np.vstack([levels_cm - 1, np.full(len(first_fresh), highest)]) - lowest
    salty = within[:, :, (first_fresh - nearest).clip(0, shape[2] - 1), last_below]
    return np.stack([salty, within[:, :, -1, last_below] - salty], axis=2)


def quality_map(
    table: xr.Dataset, part: Part, stage_m: np.ndarray, x10_km: float, depth_m: tuple[float, float]
) -> np.ndarray:
    """The class of each sampled cell, at one stage for each channel. A wetland shows that of its blind channels."""
    depth = stage_m[table.map_channel.values] - table.map_elevation_m.values
    is_blind = table.map_blind_share.values > 0
    third = table.map_distance_km.values > x10_km if part == "bay" else is_blind
    quality = class_number((depth > depth_m[0]) & (depth <= depth_m[1]), table.map_is_sheltered.values > 0, third)
    cases = [table.map_is_masked.values > 0, table.map_is_open.values == 0, (depth > 0) | is_blind]
    return np.select(cases, [MASKED, OUTSIDE, quality], DRY).astype(np.int8)
