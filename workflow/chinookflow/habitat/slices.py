"""The flow across a cross section, shared among its slices by conveyance as HEC-RAS shares it.

    K = A (A / P)^(2/3) / n

Each slice has a conveyance of its own. These are scaled to add up to that of the left overbank, the channel or
the right overbank taken whole, and a slice then carries the flow Q K / ΣK (HEC-RAS Hydraulic Reference Manual).
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from chinookflow.formats.hec_ras import CrossSection
from chinookflow.habitat.strips import Strips, Wetted, cut_into_strips

LEFT_OVERBANK, CHANNEL, RIGHT_OVERBANK = range(3)
STEEP_BANK = 1 / 5  # rise over run


@dataclass(frozen=True)
class Water:
    """By water surface and slice."""

    width_m: np.ndarray
    area_m2: np.ndarray
    velocity_m_s: np.ndarray
    manning_n: np.ndarray  # the mean over its width

    @property
    def depth_m(self) -> np.ndarray:
        return _ratio(self.area_m2, self.width_m)


@dataclass(frozen=True)
class Slices:
    part: np.ndarray  # of each slice: LEFT_OVERBANK, CHANNEL or RIGHT_OVERBANK
    flow_cms: np.ndarray  # by water surface and slice
    moving: Water
    still: Water  # in ineffective areas
    conveyance_cms: np.ndarray  # of the whole section


def slice_edges(section: CrossSection, counts: tuple[int, int, int]) -> np.ndarray:
    """Slices of equal width within each of the three parts."""
    bounds = np.r_[section.ground[0, 0], section.banks, section.ground[-1, 0]]
    parts = [np.linspace(bounds[part], bounds[part + 1], count + 1) for part, count in enumerate(counts)]
    return np.unique(np.concatenate(parts))


def distribute_flow(
    section: CrossSection, edges: np.ndarray, water_surface_m: np.ndarray, flow_cms: np.ndarray
) -> Slices:
    strips, surface = cut_into_strips(section, edges), water_surface_m[:, None]
    slice_of = np.searchsorted(edges[1:-1], strips.middle)
    part = np.searchsorted(section.banks, (edges[:-1] + edges[1:]) / 2)
    manning_n = section.roughness[np.searchsorted(section.roughness[1:, 0], strips.middle), 1]
    by_slice = partial(_sum_by, slice_of, len(part))

    wetted = strips.wetted(surface)
    is_still, flowing = _ineffective(section, strips, surface, wetted)
    own_conveyance = _conveyance(flowing, manning_n, slice_of, len(part))
    of_parts = _conveyance_of_parts(section, strips, surface, flowing, manning_n, part[slice_of])
    conveyance = own_conveyance * _ratio(of_parts, _sum_by(part, 3, own_conveyance))[:, part]
    slice_flow_cms = flow_cms[:, None] * _ratio(conveyance, conveyance.sum(axis=1, keepdims=True))

    def water(strip_width_m: np.ndarray, strip_area_m2: np.ndarray, velocity_m_s: np.ndarray) -> Water:
        width_m = by_slice(strip_width_m)
        return Water(
            width_m, by_slice(strip_area_m2), velocity_m_s, _ratio(by_slice(strip_width_m * manning_n), width_m)
        )

    velocity_m_s = _ratio(slice_flow_cms, by_slice(flowing.area_m2))
    moving = water(wetted.width_m * ~is_still, wetted.area_m2 * ~is_still, velocity_m_s)
    still = water(wetted.width_m * is_still, wetted.area_m2 * is_still, np.zeros_like(velocity_m_s))
    return Slices(part, slice_flow_cms, moving, still, of_parts.sum(axis=1))


def _ineffective(
    section: CrossSection, strips: Strips, surface: np.ndarray, wetted: Wetted
) -> tuple[np.ndarray, Wetted]:
    """Where water stands still, and the water that flows. Once overtopped, only a permanent block holds any back."""
    is_still, floor = np.zeros(wetted.area_m2.shape, bool), strips.bed
    for left, right, top, is_permanent in section.ineffective:
        is_still |= strips.within(left, right) & (surface <= top)
        if is_permanent:
            floor = np.where(strips.within(left, right), np.maximum(floor, top), floor)
    flowing = wetted if floor is strips.bed else replace(strips, bed=floor).wetted(surface)
    return is_still, Wetted(*(each * ~is_still for each in flowing)) if is_still.any() else flowing


def _conveyance_of_parts(
    section: CrossSection, strips: Strips, surface: np.ndarray, flowing: Wetted, manning_n: np.ndarray, part: np.ndarray
) -> np.ndarray:
    """On an overbank, each pool that dry ground sets apart conveys on its own. The channel is never split so."""
    flows = flowing.area_m2 > 0
    starts_pool = flows & ((surface <= strips.walls[0]) | ~np.roll(flows, 1, axis=1))
    conveyance = _conveyance(flowing, manning_n, part, 3, starts_pool & (part != CHANNEL))
    if _has_steep_rough_banks(section):
        area_m2, perimeter_m = (each[:, part == CHANNEL] for each in (flowing.area_m2, flowing.perimeter_m))
        composite_n = _ratio(perimeter_m @ manning_n[part == CHANNEL] ** 1.5, perimeter_m.sum(axis=1)) ** (2 / 3)
        conveyance[:, CHANNEL] = _manning(area_m2.sum(axis=1), perimeter_m.sum(axis=1), composite_n)
    return conveyance


def _has_steep_rough_banks(section: CrossSection) -> bool:
    """Then HEC-RAS gives a channel of several roughnesses one composite n."""
    changes = section.roughness[1:, 0][np.diff(section.roughness[:, 1]) != 0]
    left, right = section.banks
    inner = changes[(changes > left) & (changes < right)]
    if not inner.size:
        return False
    sides = np.array([[left, inner[0]], [inner[-1], right]])
    return bool((np.abs(np.diff(np.interp(sides, *section.ground.T))) > STEEP_BANK * np.diff(sides)).any())


def _conveyance(
    flowing: Wetted, manning_n: np.ndarray, group: np.ndarray, groups: int, also_split: np.ndarray | bool = False
) -> np.ndarray:
    """Of each group of strips: the sum over its pieces, which end where the roughness changes."""
    surfaces, strips = flowing.area_m2.shape
    starts_piece = np.r_[True, (np.diff(group) != 0) | (np.diff(manning_n) != 0)] | also_split
    starts = np.flatnonzero(np.broadcast_to(starts_piece, (surfaces, strips)))
    row, strip = np.divmod(starts, strips)
    area_m2, perimeter_m = (np.add.reduceat(each.ravel(), starts) for each in (flowing.area_m2, flowing.perimeter_m))
    pieces = _manning(area_m2, perimeter_m, manning_n[strip])
    return np.bincount(row * groups + group[strip], pieces, surfaces * groups).reshape(surfaces, groups)


def _manning(area_m2: np.ndarray, perimeter_m: np.ndarray, manning_n: np.ndarray) -> np.ndarray:
    return _ratio(area_m2 * _ratio(area_m2, perimeter_m) ** (2 / 3), manning_n)


def _sum_by(group: np.ndarray, groups: int, values: np.ndarray) -> np.ndarray:
    """Add the columns of each group, which lie side by side."""
    present, starts = np.unique(group, return_index=True)
    sums = np.zeros((len(values), groups))
    sums[:, present] = np.add.reduceat(values, starts, axis=1)
    return sums


def _ratio(numerator: np.ndarray, denominator: np.ndarray) -> np.ndarray:
    """0 where a slice is dry."""
    return np.divide(numerator, denominator, out=np.zeros(numerator.shape), where=denominator > 0)
