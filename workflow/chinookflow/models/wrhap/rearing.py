"""Who rears where, how many survive, and how they grow: equations 4 to 6, 10, 14 and 15.

A fish spends one stay in one other habitat of a section, or none, and its other days there in the mainstem.
"""

from typing import NamedTuple

import numpy as np

from chinookflow.models.wrhap.bioenergetics import after_a_day
from chinookflow.models.wrhap.broods import DAYS
from chinookflow.models.wrhap.parameters import Parameters
from chinookflow.models.wrhap.season import MAINSTEM, Season, Section


class Stay(NamedTuple):
    share: np.ndarray  # of the fish that reach the section
    first_day: np.ndarray
    days: np.ndarray
    daily_survival: np.ndarray
    daily_growth: np.ndarray | None  # None for bioenergetics


Stays = dict[str, Stay]  # by habitat


def on(day: np.ndarray, daily: np.ndarray) -> np.ndarray:
    """Each brood's value on its own day."""
    return daily.take(day + daily.shape[1] * np.arange(len(daily)))


def upper_stays(season: Season, fish: np.ndarray, p: Parameters) -> Stays:
    river = season.upper
    tributary_days, off_channel_days = (
        _fitting(river, p.upper_tributary_days),
        _fitting(river, p.upper_off_channel_days),
    )
    flood = on(river.departure - off_channel_days, river.peak_day)  # the highest that leaves time for the stay
    to_tributary, to_off_channel = _within_one(
        _given(p.upper_tributary_share, p.upper_tributary_fish_per_m2 * (river.tributary_m2 + p.battle_creek_m2), fish),
        _given(p.upper_off_channel_share, p.upper_off_channel_fish_per_m2 * on(flood, river.off_channel_m2), fish),
    )
    return _with_mainstem(
        river,
        p.upper_mainstem_survival,
        p,
        tributary=Stay(to_tributary, river.arrival, tributary_days, p.upper_tributary_survival, p.tributary_growth),
        off_channel=Stay(to_off_channel, flood, off_channel_days, p.off_channel_survival, p.off_channel_growth),
    )


def lower_stays(season: Season, fish: np.ndarray, p: Parameters) -> Stays:
    """The weirs take their share first."""
    river = season.lower
    to_floodplain = season.floodplain_share if p.floodplain_share is None else p.floodplain_share
    entry = season.first_spill.clip(river.arrival, river.departure)
    flooded_days = season.spill_days + p.draining_days if p.floodplain_days is None else p.floodplain_days
    floodplain_days = np.minimum(_fitting(river, flooded_days), river.departure - entry)

    tributary_days, off_channel_days = (
        _fitting(river, p.lower_tributary_days),
        _fitting(river, p.lower_off_channel_days),
    )
    flood, left = on(river.departure - off_channel_days, river.peak_day), fish * (1 - to_floodplain)
    to_tributary, to_off_channel = (
        (1 - to_floodplain) * share
        for share in _within_one(
            _given(p.lower_tributary_share, p.lower_tributary_fish_per_m2 * river.tributary_m2, left),
            _given(p.lower_off_channel_share, p.lower_off_channel_fish_per_m2 * on(flood, river.off_channel_m2), left),
        )
    )
    return _with_mainstem(
        river,
        p.lower_mainstem_survival,
        p,
        tributary=Stay(to_tributary, river.arrival, tributary_days, p.lower_tributary_survival, p.tributary_growth),
        off_channel=Stay(to_off_channel, flood, off_channel_days, p.off_channel_survival, p.off_channel_growth),
        floodplain=Stay(to_floodplain, entry, floodplain_days, p.floodplain_survival, p.floodplain_growth),
    )


def _fitting(river: Section, days: np.ndarray) -> np.ndarray:
    return np.minimum(np.rint(days).astype(int), river.departure - river.arrival)


def _given(share: np.ndarray | None, room: np.ndarray, fish: np.ndarray) -> np.ndarray:
    """Equations 4 and 5: γ = ρ A / P, unless the study gives the share."""
    return room / np.maximum(fish, 1e-30) if share is None else share


def _within_one(first: np.ndarray, second: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where there is room for more than all the fish, they divide in proportion to it."""
    excess = np.maximum(first + second, 1)
    return first / excess, second / excess


def _with_mainstem(river: Section, daily_survival: np.ndarray, p: Parameters, **others: Stay) -> Stays:
    rest = 1 - sum(stay.share for stay in others.values())
    rest = np.where(rest > 1e-14, rest, 0)  # or a speck left by rounding would be compared between alternatives
    return {MAINSTEM: Stay(rest, river.arrival, 0 * river.arrival, daily_survival, p.mainstem_growth), **others}


def survival(river: Section, stays: Stays, habitat: str) -> np.ndarray:
    """β_main^(D − d) β^d θ(T_main)^((D − d)/7) θ(T)^(d/7)"""
    stay = stays[habitat]

    def hazard(place: str, first: np.ndarray, end: np.ndarray) -> np.ndarray:
        return on(end, river.heat_hazard[place]) - on(first, river.heat_hazard[place])

    away = stay.first_day, stay.first_day + stay.days
    heat = hazard(MAINSTEM, river.arrival, river.departure) - hazard(MAINSTEM, *away) + hazard(habitat, *away)
    mainstem_days = river.departure - river.arrival - stay.days
    return stays[MAINSTEM].daily_survival ** mainstem_days * stay.daily_survival**stay.days * np.exp(-heat)


def growth(river: Section, stay: Stay, habitat: str, weight_g: np.ndarray, p: Parameters) -> tuple[np.ndarray, ...]:
    """W (1 + r_main)^(D − d) (1 + r)^d, and the part of it that is gained during the stay."""
    entering_g = leaving_g = weight_g * (1 + p.mainstem_growth) ** (stay.first_day - river.arrival)
    if stay.daily_growth is not None:
        leaving_g = entering_g * (1 + stay.daily_growth) ** stay.days
    else:
        for day in range(stay.days.max()):
            temperature_c = on(np.minimum(stay.first_day + day, DAYS - 1), river.temperature_c[habitat])
            leaving_g = np.where(day < stay.days, after_a_day(leaving_g, temperature_c, p), leaving_g)
    days_after = river.departure - stay.first_day - stay.days
    return leaving_g * (1 + p.mainstem_growth) ** days_after, leaving_g - entering_g
