"""The river network, as data.

    15 upper tributaries ─► Upper-mid ─┬─────────────────► Lower-mid ─┬─► Lower ─┬─► North Delta ─► Chipps
                                       └─► Sutter Bypass ─┘           │          └─► South Delta ─► Island
                                                                      └─► Yolo Bypass ─► North Delta

The Bear, Feather and Yuba join the Lower-mid Sacramento, and the American the Lower. The Calaveras,
Cosumnes, Mokelumne and San Joaquin flow into the South Delta.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from chinookflow.places import BYPASSES, DELTA_REGIONS, WATERSHEDS


class Kind(IntEnum):
    TRIBUTARY = 0
    SACRAMENTO = 1
    SAN_JOAQUIN = 2
    BYPASS = 3
    NORTH_DELTA = 4
    SOUTH_DELTA = 5


class DeltaRoute(IntEnum):
    """The way through the South Delta, which depends on where a fish was born."""

    SACRAMENTO = 0
    CALAVERAS = 1
    COSUMNES_MOKELUMNE = 2
    SAN_JOAQUIN = 3


class Link(NamedTuple):
    kind: Kind
    flows_to: str | None  # None is Chipps Island
    spills_to: str | None = None  # takes a share of all the fish present
    entrained_to: str | None = None  # takes a share of the fish that leave


UPPER_MID, LOWER_MID, LOWER = (f"{reach} Sacramento River" for reach in ("Upper-mid", "Lower-mid", "Lower"))
SAN_JOAQUIN = "San Joaquin River"
SUTTER, YOLO = BYPASSES
NORTH_DELTA, SOUTH_DELTA = DELTA_REGIONS

# Each place comes after all that feed it, so one pass takes a fish to the sea.
LINKS = {
    **dict.fromkeys(WATERSHEDS[: WATERSHEDS.index(UPPER_MID)], Link(Kind.TRIBUTARY, UPPER_MID)),
    UPPER_MID: Link(Kind.SACRAMENTO, LOWER_MID, spills_to=SUTTER),
    SUTTER: Link(Kind.BYPASS, LOWER_MID),
    **dict.fromkeys(["Bear River", "Feather River", "Yuba River"], Link(Kind.TRIBUTARY, LOWER_MID)),
    LOWER_MID: Link(Kind.SACRAMENTO, LOWER, spills_to=YOLO),
    YOLO: Link(Kind.BYPASS, NORTH_DELTA),
    "American River": Link(Kind.TRIBUTARY, LOWER),
    LOWER: Link(Kind.SACRAMENTO, NORTH_DELTA, entrained_to=SOUTH_DELTA),
    **dict.fromkeys(["Calaveras River", "Cosumnes River", "Mokelumne River"], Link(Kind.TRIBUTARY, SOUTH_DELTA)),
    **dict.fromkeys(["Merced River", "Stanislaus River", "Tuolumne River"], Link(Kind.TRIBUTARY, SAN_JOAQUIN)),
    SAN_JOAQUIN: Link(Kind.SAN_JOAQUIN, SOUTH_DELTA),
    NORTH_DELTA: Link(Kind.NORTH_DELTA, None),
    SOUTH_DELTA: Link(Kind.SOUTH_DELTA, None),
}
TRIBUTARIES = tuple(name for name, link in LINKS.items() if link.kind == Kind.TRIBUTARY)
DELTA_ROUTES = {
    "Calaveras River": DeltaRoute.CALAVERAS,
    **dict.fromkeys(["Cosumnes River", "Mokelumne River"], DeltaRoute.COSUMNES_MOKELUMNE),
    **dict.fromkeys(["Merced River", "Stanislaus River", "Tuolumne River"], DeltaRoute.SAN_JOAQUIN),
}
DELTA_CONTACT_POINTS = {NORTH_DELTA: 718, SOUTH_DELTA: 1437}
ONLY_LARGE_FISH_SETTLE = (LOWER_MID, LOWER, SAN_JOAQUIN)  # in deterministic runs [D1]
LEAVERS_VANISH = (YOLO,)  # in stochastic runs [D2]

NOWHERE = -1
PLACE = np.dtype(
    [(name, "i8") for name in ("kind", "flows_to", "spills_to", "entrained_to")]
    + [(name, "?") for name in ("only_large_fish_settle", "leavers_vanish")]
    + [(name, "f8") for name in ("high_predation_probability", "contact_points", "channel_retention")],
    align=True,
)
_ORIGIN_CONSTANTS = (
    *("initial_adults", "initial_hatchery_fraction", "hatchery_share", "broodstock_removal"),
    *("harvest_rate", "scour_probability", "spawning_retention"),
)
ORIGIN = np.dtype(
    [("place", "i8"), ("delta_route", "i8"), ("passes_sutter", "?"), ("passes_yolo", "?")]
    + [(name, "f8") for name in _ORIGIN_CONSTANTS],
    align=True,
)


@dataclass(frozen=True)
class Network:
    place_names: list[str]
    origin_names: list[str]
    places: np.ndarray  # of PLACE
    origins: np.ndarray  # of ORIGIN


def build_network(origin_names: list[str], constants: Mapping[str, Mapping[str, float]]) -> Network:
    """The part of the network that fish born in these tributaries can reach."""
    names = [name for name in LINKS if any(name in _reachable(origin) for origin in origin_names)]

    def position(name: str | None) -> int:
        return NOWHERE if name is None else names.index(name)

    def constant(key: str, name: str) -> float:
        if key.endswith("_retention") and not constants["habitat_decays"].get(name):
            return 1
        return constants[key].get(name, 0)

    places = [
        (
            LINKS[name].kind,
            *map(position, LINKS[name][1:]),
            name in ONLY_LARGE_FISH_SETTLE,
            name in LEAVERS_VANISH,
            constant("high_predation_probability", name),
            DELTA_CONTACT_POINTS.get(name, constant("contact_points", name)),
            constant("channel_retention", name),
        )
        for name in names
    ]
    origins = [
        (
            position(name),
            DELTA_ROUTES.get(name, DeltaRoute.SACRAMENTO),
            SUTTER in _reachable(name),
            YOLO in _reachable(name),
            *(constant(key, name) for key in _ORIGIN_CONSTANTS),
        )
        for name in origin_names
    ]
    return Network(names, origin_names, np.array(places, PLACE), np.array(origins, ORIGIN))


def _reachable(name: str) -> set[str]:
    return {name}.union(*(_reachable(below) for below in LINKS[name][1:] if below))
