"""The chance events that do not depend on the number of fish.

Each kind has a stream of its own, which depends only on the seed and the iteration. So an iteration meets the same
hatchery returns, ocean and hazards under every alternative, and differences between them are not lost in noise.
"""

from typing import NamedTuple

import numpy as np

from chinookflow.models.sit.parameters import Parameters

STREAMS = ("hatchery", "ocean", "hazards", "restoration", "decay", "fish")
# Uniform numbers. A hazard strikes if its own is below its probability.
HAZARD_NAMES = ("warm", "hot", "predation", "stranding")
HAZARDS = np.dtype([(name, "f8") for name in HAZARD_NAMES])
USUAL_TRANSITION_MONTH = 2
JUMP = 0x9E3779B97F4A7C15F39CC0605CEDC835  # as in numpy's own `jumped`: the golden section of the period


class Luck(NamedTuple):
    hatchery_adults: np.ndarray  # by brood year
    transition_month: np.ndarray  # in which spring upwelling begins
    hazards: np.ndarray  # of HAZARDS, by brood year, month and place
    works: np.ndarray  # of WORKS, by brood year and place


def usual_luck(p: Parameters, works: np.ndarray, months: int) -> Luck:
    """A deterministic run reads no hazard."""
    years, places = works.shape
    hazards = np.empty((years, months, places), HAZARDS)
    return Luck(np.full(years, p.hatchery_adults), np.full(years, USUAL_TRANSITION_MONTH), hazards, works)


class Streams(dict[str, np.random.Generator]):
    """Making a generator is slow, so each is moved on to an iteration's own stretch of its stream."""

    def __init__(self, seed: int) -> None:
        super().__init__({name: np.random.Generator(np.random.PCG64([seed, at])) for at, name in enumerate(STREAMS)})
        self.starts = [rng.bit_generator.state for rng in self.values()]

    def move_to(self, iteration: int) -> None:
        for rng, start in zip(self.values(), self.starts, strict=True):
            rng.bit_generator.state = start
            rng.bit_generator.advance(iteration * JUMP)  # type: ignore[attr-defined]


def drawn_luck(usual: Luck, p: Parameters, streams: Streams) -> Luck:
    years, ocean, centre = len(usual.works), streams["ocean"], p.hatchery_adults + p.hatchery_adults_shift
    adults = streams["hatchery"].uniform(centre - p.hatchery_adults_spread, centre + p.hatchery_adults_spread, years)
    is_early = ocean.random(years) < 0.36
    day = np.where(is_early, ocean.gamma(3.212851, 6.225, years), ocean.gamma(19.349501, 3.549833, years))
    hazards = streams["hazards"].random((*usual.hazards.shape, len(HAZARD_NAMES))).view(HAZARDS)[..., 0]
    return Luck(np.rint(adults), np.rint(np.rint(day) / 30).astype(np.int64), hazards, usual.works)
