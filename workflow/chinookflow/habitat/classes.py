"""Habitat quality classes (NOAA 2024, Table 2). A class is named for the variables that are high in it."""

from collections.abc import Sequence
from typing import Annotated, Literal

import numpy as np
from pydantic import AfterValidator

Part = Literal["river", "delta", "bay"]  # each has its own classes and its own area table
RiverHabitat = Literal["Upper River", "Lower River", "Yolo Bypass"]

PARTS: tuple[Part, ...] = ("river", "delta", "bay")
RIVER_HABITATS: tuple[RiverHabitat, ...] = ("Upper River", "Lower River", "Yolo Bypass")
HABITATS = (*RIVER_HABITATS, "Delta", "Bay")
VARIABLES = {
    "river": ("depth", "velocity"),
    "river_with_roughness": ("depth", "velocity", "roughness"),
    "delta": ("depth", "cover", "channel"),
    "bay": ("depth", "shoreline", "salinity"),
}
NONE_HIGH = "none"
AREA = {"units": "m2", "long_name": "wetted area"}


def _shallow_to_deep(depths: tuple[float, float]) -> tuple[float, float]:
    if not 0 <= depths[0] < depths[1] <= 5:
        raise ValueError("give the shallow limit and then the deep one, from 0 to 5 metres, as in [0.2, 1.0].")
    return depths


DepthRange = Annotated[tuple[float, float], AfterValidator(_shallow_to_deep)]  # of high quality


def class_names(variables: Sequence[str]) -> list[str]:
    """none, depth, velocity, depth+velocity and so on, in the order of `class_number`."""
    return [
        "+".join(name for bit, name in enumerate(variables) if number >> bit & 1) or NONE_HIGH
        for number in range(2 ** len(variables))
    ]


def class_number(*is_high: np.ndarray | int) -> np.ndarray:
    """The position among `class_names`, given whether each variable is of high quality."""
    return np.asarray(sum(np.asarray(high, np.int8) << bit for bit, high in enumerate(is_high)))


def high_variables(name: str) -> list[str]:
    return [] if name == NONE_HIGH else name.split("+")
