"""A cross section as narrow strips, each with a straight bed and one roughness, and the water that stands on them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from chinookflow.formats.hec_ras import CrossSection


class Wetted(NamedTuple):
    """By water surface and strip."""

    width_m: np.ndarray
    area_m2: np.ndarray
    perimeter_m: np.ndarray


@dataclass(frozen=True)
class Strips:
    middle: np.ndarray  # station
    width_m: np.ndarray
    bed: np.ndarray  # the elevation at each strip's left side, and at its right
    walls: np.ndarray  # how high the neighbour, a levee or the section's end rises at each side
    flooded_above: np.ndarray  # the crest of the levee that keeps it dry

    def wetted(self, surface: np.ndarray) -> Wetted:
        """`surface` is a column of water-surface elevations."""
        lowest, rise = self.bed.min(axis=0), np.abs(self.bed[1] - self.bed[0])
        reached = surface > self.flooded_above
        deepest = np.maximum(surface - lowest, 0) * reached
        wet_share = np.minimum(deepest / np.maximum(rise, 1e-12), 1)
        width_m = wet_share * self.width_m
        perimeter_m = wet_share * np.hypot(self.width_m, rise)
        for bed, wall in zip(self.bed, self.walls, strict=True):
            at = wall > bed
            perimeter_m[:, at] += np.clip(surface - bed[at], 0, wall[at] - bed[at]) * reached[:, at]
        return Wetted(width_m, width_m * (deepest - wet_share * rise / 2), perimeter_m)

    def within(self, left: float, right: float) -> np.ndarray:
        return (self.middle > left) & (self.middle < right)


def cut_into_strips(section: CrossSection, slice_edges: np.ndarray) -> Strips:
    """Obstructions become bed. Where the ground steps, and at the section's two ends, the water meets a wall."""
    station, elevation = section.ground.T
    blocks = np.vstack([section.obstructions, section.ineffective[:, :3]])
    cuts = [station, slice_edges, section.roughness[:, 0], section.levees[:, 0], blocks[:, :2].ravel()]
    cuts += [_crossings(station, elevation, top) for top in blocks[:, 2]]
    edges = np.unique(np.concatenate(cuts))
    edges = edges[(edges >= station[0]) & (edges <= station[-1])]
    middle = (edges[:-1] + edges[1:]) / 2

    before = np.maximum(np.searchsorted(station, middle) - 1, 0)  # the ground point on each strip's left
    slope = np.diff(elevation)[before] / np.diff(station)[before]
    bed = elevation[before] + slope * (np.array([edges[:-1], edges[1:]]) - station[before])
    for left, right, top in section.obstructions:
        bed = np.where((middle > left) & (middle < right), np.maximum(bed, top), bed)

    tops = np.r_[np.inf, np.maximum(bed[1, :-1], bed[0, 1:]), np.inf]
    flooded_above = np.full(len(middle), -np.inf)
    behind = middle < section.levees[0, 0], middle > section.levees[1, 0]
    for (levee, crest), is_behind in zip(section.levees, behind, strict=True):
        crest = np.interp(levee, station, elevation) if np.isnan(crest) else crest  # one that only marks high ground
        flooded_above[is_behind] = crest
        tops[edges == levee] = np.maximum(tops[edges == levee], crest)
    walls = np.array([tops[:-1], tops[1:]])
    return Strips(middle, np.diff(edges), bed, np.where(walls > bed + 1e-9, walls, bed), flooded_above)


def _crossings(station: np.ndarray, elevation: np.ndarray, level: float) -> np.ndarray:
    above = elevation - level
    (at,) = np.nonzero(above[:-1] * above[1:] < 0)
    return station[at] + (station[at + 1] - station[at]) * above[at] / (above[at] - above[at + 1])
